using Dmlc.Grammars;

namespace Dmlc.Lexical.Inflection;

/// <summary>
/// For each word of a text, the probability that it is a form of a headword with each tag. A listed word has none.
/// </summary>
/// <param name="Tags">The tags that are at all likely.</param>
/// <param name="Shares">By entry of <paramref name="Tags"/>.</param>
internal sealed record HeadwordShares(TagSets Tags, double[] Shares)
{
    public static HeadwordShares None(Lexicon lexicon) =>
        new(new TagSets(lexicon.Tags.Length, new int[lexicon.TextWords + 1], []), []);

    public double Of(int word, int tag) => Tags.Find(word, tag) is >= 0 and var entry ? Shares[entry] : 0;

    /// <summary>The probability that the word is a form of any headword.</summary>
    public double Explained(int word)
    {
        double sum = 0;
        foreach (double share in Tags.Of(Shares, word))
            sum += share;
        return sum;
    }
}
