using System.Text.RegularExpressions;

namespace Dmlc.Documents;

/// <summary>When a passage is spoken, in milliseconds from the start of its recording.</summary>
internal readonly record struct SpokenTime(long Start, long End);

/// <summary>A free translation.</summary>
/// <param name="Language">What the file calls its language or its line. It may be empty.</param>
/// <param name="Text">The translation.</param>
internal sealed partial record Translation(string Language, string Text)
{
    /// <summary>
    /// Null unless its language is named by a code such as <c>en</c> or <c>pt-BR</c>, and not by a marker.
    /// </summary>
    public string? LanguageCode => Code().IsMatch(Language) ? Language : null;

    /// <summary>
    /// Each under a name of its own in ASCII: its language's code, or else "free", with a number if needed.
    /// </summary>
    public static IEnumerable<(string Key, string Text)> Keyed(IReadOnlyList<Translation> translations)
    {
        HashSet<string> taken = [];
        foreach (Translation translation in translations)
        {
            string name = translation.LanguageCode?.Replace('-', '_') ?? "free";
            string key = name;
            for (int copy = 2; !taken.Add(key); copy++)
                key = $"{name}{copy}";
            yield return (key, translation.Text);
        }
    }

    [GeneratedRegex("^(?!(ft[en]?|tre?|te|fe|fn|gl|ge|gn|gls)$)[a-z]{2,3}(-[A-Za-z0-9]{2,8})*$")]
    private static partial Regex Code();
}

/// <summary>
/// The unit that a document is made of: a sentence, an utterance, a record or a paragraph, with no markup. In glossed
/// or tagged text it is one sentence. Every format gives its file as a series of these, so no file is held whole for
/// their sake.
/// </summary>
/// <param name="Text">Its text. A line break in it ends a sentence, unless a small letter follows.</param>
/// <param name="Anchor">Where it starts.</param>
internal sealed record Passage(string Text, Anchor Anchor)
{
    /// <summary>The name of its document, in a file that holds several.</summary>
    public string Document { get; init; } = "";

    /// <summary>What the file itself calls it, such as a verse or a record's id.</summary>
    public string Label { get; init; } = "";

    public bool ContinuesParagraph { get; init; }

    public string? Speaker { get; init; }

    public SpokenTime? Time { get; init; }

    public IReadOnlyList<Translation> Translations { get; init; } = [];

    /// <summary>Its words and marks, if the file sets them apart.</summary>
    public IReadOnlyList<Token> Tokens { get; init; } = [];

    /// <summary>Where it has lines of analysis that could not be matched to its words; null if it has none.</summary>
    public Anchor? Unmatched { get; init; }

    /// <summary>
    /// Whether <see cref="Text"/> is just the tokens, with a space between each two. Otherwise it is split as prose is
    /// when it is tagged.
    /// </summary>
    public bool IsTokenized { get; private init; }

    public static Passage OfTokens(IReadOnlyList<Token> tokens, Anchor anchor) =>
        new Passage("", anchor).AsTokens(tokens);

    /// <summary>The same passage, with just these tokens as its text.</summary>
    public Passage AsTokens(IReadOnlyList<Token> tokens) =>
        this with
        {
            Text = string.Join(' ', tokens.Select(token => token.Text)),
            Tokens = tokens,
            IsTokenized = true,
        };
}
