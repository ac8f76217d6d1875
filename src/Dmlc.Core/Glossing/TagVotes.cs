using Dmlc.Dictionaries;
using Dmlc.Glossing.Words;

namespace Dmlc.Glossing;

/// <summary>
/// Says which tag a parse has. It starts as the category of its stem, and glossed words with the same category, stem or
/// affixes outvote that, since an affix may change a word's category.
/// </summary>
internal sealed class TagVotes
{
    private const double LeastShare = 1e-3;

    private readonly Inventory inventory;

    /// <summary>By the hash of a likeness: how many glossed words that are so alike have each tag.</summary>
    private readonly Dictionary<ulong, List<TagShare>> votes = [];

    public TagVotes(WordModel words)
    {
        inventory = words.Inventory;
        foreach (Parse parse in words.Approved.Where(parse => parse.Tag is not null))
        {
            foreach (ulong likeness in LikenessesOf(parse.Chain))
            {
                if (!votes.TryGetValue(likeness, out List<TagShare>? ofTags))
                    votes[likeness] = ofTags = [];
                Add(ofTags, new TagShare(parse.Tag!, 1));
            }
        }
    }

    /// <summary>The likeliest first. They add up to less than 1 if the stem has no category.</summary>
    public TagShare[] SharesOf(Parse parse)
    {
        string? first = parse.Tag ?? inventory[parse.Chain[inventory.HeadOf(parse.Chain)]].Meaning.Category;
        TagShare[] own = first is null ? [] : [new TagShare(first, 1)];
        if (parse.Tag is not null || votes.Count == 0)
            return own;

        // Each closer likeness takes the shares so far as one more vote.
        List<TagShare> shares = [.. own];
        foreach (ulong likeness in LikenessesOf(parse.Chain))
        {
            if (!votes.TryGetValue(likeness, out List<TagShare>? ofTags))
                continue;
            double total = 1;
            foreach (TagShare vote in ofTags)
            {
                Add(shares, vote);
                total += vote.Share;
            }

            shares = shares.ConvertAll(share => share with { Share = share.Share / total });
            shares.RemoveAll(share => share.Share < LeastShare);
        }

        return Likeliest.First(shares, share => share.Share);
    }

    private static void Add(List<TagShare> shares, TagShare more)
    {
        int same = shares.FindIndex(share => share.Tag == more.Tag);
        if (same < 0)
            shares.Add(more);
        else
            shares[same] = more with { Share = shares[same].Share + more.Share };
    }

    /// <summary>From the loosest to the closest.</summary>
    private ulong[] LikenessesOf(int[] chain)
    {
        int stem = chain[inventory.HeadOf(chain)];
        (ulong ofStem, ulong ofCategory) = (
            StableHash.Join((ulong)stem, 0),
            StableHash.Join((ulong)inventory.GroupOf(stem), 0)
        );
        (ulong firstAffix, ulong affixes) = (0, 0);
        foreach (int morpheme in chain)
        {
            if (inventory.SlotOf(morpheme) == Slot.Stem)
                continue;
            affixes = StableHash.Join(affixes, (ulong)inventory.GroupOf(morpheme));
            firstAffix = firstAffix == 0 ? ~affixes : firstAffix;
        }

        ulong byFirstAffix = StableHash.Join(ofCategory, firstAffix);
        return affixes == 0
            ? [ofCategory, byFirstAffix, ofStem, StableHash.Join(ofStem, affixes)]
            :
            [
                ofCategory,
                byFirstAffix,
                ofStem,
                StableHash.Join(ofCategory, affixes),
                StableHash.Join(ofStem, affixes),
            ];
    }
}
