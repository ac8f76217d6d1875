using Dmlc.Glossing.Words;

namespace Dmlc.Glossing;

/// <summary>A tag with its probability.</summary>
internal sealed record TagShare(string Tag, double Share);

/// <summary>One analysis that a word may have.</summary>
/// <param name="Parse">Its morphemes.</param>
/// <param name="Probability">Its share of the word's tokens, whatever their context.</param>
/// <param name="Tags">The tags that it may have, the likeliest first. There are none if nobody gave a category.</param>
internal sealed record Choice(Parse Parse, double Probability, TagShare[] Tags)
{
    public string? Tag => Tags.Length > 0 ? Tags[0].Tag : null;

    public double ShareOf(string tag)
    {
        foreach (TagShare share in Tags)
        {
            if (share.Tag == tag)
                return share.Share;
        }

        return 0;
    }
}
