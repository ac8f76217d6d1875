using System.Globalization;
using System.Text;
using Dmlc.Documents;
using Dmlc.Storage;

namespace Dmlc.Writing;

/// <summary>What can be written about each token of the block that was last tagged.</summary>
/// <param name="tagNames">The model's tags.</param>
/// <param name="tags">By token: its tag. Every format asks for this, so it takes no virtual call.</param>
/// <param name="options">What is to be written.</param>
internal abstract class TokenFacts(string[] tagNames, Buffer<int> tags, OutputOptions options)
{
    /// <summary>Stands in a column for a value that is not known, as in CoNLL-U.</summary>
    public const string None = "_";

    private readonly byte[][] utf8Names = Array.ConvertAll(tagNames, Encoding.UTF8.GetBytes);
    private readonly byte[][] spacelessNames = Array.ConvertAll(tagNames, tag =>
        Encoding.UTF8.GetBytes(WithoutSpaces(tag))
    );

    public OutputOptions Options => options;

    public IReadOnlyList<string> TagNames => tagNames;

    /// <summary>For a format in which a space would end a word or a tag.</summary>
    public static string WithoutSpaces(string text) =>
        string.Concat(text.Select(character => char.IsWhiteSpace(character) ? '_' : character));

    public int TagId(int token) => tags[token];

    public ReadOnlySpan<byte> SpacelessTag(int token) => spacelessNames[tags[token]];

    public ReadOnlySpan<byte> Utf8Tag(int token) => utf8Names[tags[token]];

    public string RoundedProbability(int token) => Probability(token).ToString("F4", CultureInfo.InvariantCulture);

    public abstract bool IsGuessed(int token);

    public abstract double Probability(int token);

    /// <summary>Null if lemmas were not asked for, or the token has none.</summary>
    public abstract string? Lemma(int token);

    /// <summary>It is empty if glosses were not asked for, or the token is punctuation.</summary>
    public virtual TokenGloss Gloss(int token) => default;

    /// <summary>Null unless a person has approved it. The token's other facts then follow from it.</summary>
    public virtual Analysis? ApprovedAnalysis(int token) => null;

    public string Tag(int token) => tagNames[tags[token]];

    /// <summary>A token's tag as the user's own project calls it; null if that has no such category.</summary>
    public virtual string? ProjectTag(int token) => Tag(token);

    /// <summary>That of a token's tag together with one of its analyses.</summary>
    public double ProbabilityOf(int token, TokenGloss analysis) =>
        Math.Round(Probability(token) * analysis.Probability, 4);
}
