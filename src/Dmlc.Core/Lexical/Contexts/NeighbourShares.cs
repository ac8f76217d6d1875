using Dmlc.Grammars;

namespace Dmlc.Lexical.Contexts;

/// <summary>
/// What each column of <see cref="WordContexts"/> stands for: its likelier tags, with their shares in fixed point.
/// </summary>
internal sealed record NeighbourShares(TagSets Tags, int[] Shares)
{
    private const int Unit = 1 << 12;

    public static NeighbourShares Of(TagSets candidates, double[] shares, double least = ContextProfiles.LeastShare)
    {
        var rows = new ValuedRows<int>(capacity: 2 * candidates.Count);

        // The first column is the sentence boundary, whose tag comes after all others.
        rows.Add(candidates.TagCount, Unit);
        rows.EndRow();
        for (int word = 0; word < candidates.Count; word++)
        {
            for (int entry = candidates.Offsets[word]; entry < candidates.Offsets[word + 1]; entry++)
            {
                if (shares[entry] >= least)
                    rows.Add(candidates.Tags[entry], (int)Math.Ceiling(shares[entry] * Unit));
            }

            rows.EndRow();
        }

        (TagSets tags, int[] kept) = ValuedRows<int>.Join(candidates.TagCount + 1, [rows]);
        return new NeighbourShares(tags, kept);
    }

    /// <summary>Each word's class stands in for its one tag. A word whose class is out of range has none.</summary>
    public static NeighbourShares OfClasses(int[] classOfWord, int classCount)
    {
        var classes = new TagSets.Builder(classCount + 1, classOfWord.Length + 1);
        classes.AddRow([classCount]);
        foreach (int id in classOfWord)
        {
            if (id < classCount)
                classes.Add(id);
            classes.EndRow();
        }

        TagSets tags = classes.Build();
        return new NeighbourShares(tags, [.. Enumerable.Repeat(Unit, tags.Entries)]);
    }
}
