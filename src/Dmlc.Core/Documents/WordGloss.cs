using System.Text;

namespace Dmlc.Documents;

/// <summary>One morph of a word that Dmlc has glossed.</summary>
/// <param name="Form">Without hyphens. A null morph is ∅.</param>
/// <param name="Kind">Its part in the word.</param>
/// <param name="Gloss">Null if none is known.</param>
/// <param name="IsListed">Whether the lexicon or the glossed text has it.</param>
internal sealed record WordMorph(string Form, MorphKind Kind, string? Gloss, bool IsListed)
{
    /// <summary>That of its entry, if it is listed.</summary>
    public string? Headword { get; init; }

    public Listing Listing { get; init; } = Listing.None;

    public static WordMorph Of(Morph morph) =>
        new(morph.Form, morph.Kind, morph.Gloss, IsListed: !morph.IsUnlisted || morph.Gloss is not null)
        {
            Headword = morph.Headword,
            Listing = morph.Listing,
        };

    public Morph ToMorph() =>
        new(Form, Kind)
        {
            Headword = Headword,
            Gloss = Gloss,
            Category = Listing.Category,
            Listing = Listing,
            IsUnlisted = !IsListed,
        };
}

/// <summary>What Dmlc has chosen for one token.</summary>
/// <param name="Gloss">Null for punctuation.</param>
/// <param name="Probability">Its share among the token's analyses, given the token's tag.</param>
/// <param name="RunnersUp">The next likeliest, if they were asked for.</param>
internal readonly record struct TokenGloss(WordGloss? Gloss, double Probability, TokenGloss[]? RunnersUp = null);

/// <summary>An analysis of a word as it is written out. All its tokens share it.</summary>
/// <param name="lemma">The headword of its first stem.</param>
/// <param name="morphs">At least one.</param>
internal sealed class WordGloss(string lemma, WordMorph[] morphs)
{
    public string Lemma => lemma;

    public WordMorph[] Morphs => morphs;

    public bool IsListed => Array.TrueForAll(morphs, morph => morph.IsListed);

    /// <summary>
    /// Such as <c>ma-lako=at</c>. An asterisk marks a stem that is not listed, as it does in Toolbox.
    /// </summary>
    public string Segmentation => Joined(morph => morph.IsListed ? morph.Form : "*" + morph.Form);

    /// <summary>Such as <c>PST-go=FOC</c>. Dots join the words of one gloss (Leipzig Glossing Rules, 4).</summary>
    public string Glosses => field ??= Joined(morph => morph.Gloss is { } gloss ? Dotted(gloss) : "***");

    /// <summary>The lemma and those two in UTF-8, each after a tab.</summary>
    public byte[] Columns =>
        field ??= Encoding.UTF8.GetBytes($"\t{OnOneLine(lemma)}\t{OnOneLine(Segmentation)}\t{Glosses}");

    /// <summary>Its morphs as JSON, once a token has been written so.</summary>
    public byte[]? Json { get; set; }

    /// <summary>What a person has said of a word. One that they have not cut is one stem.</summary>
    public static WordGloss Of(Analysis analysis, string word)
    {
        Morph head = analysis.Heads.FirstOrDefault() ?? new Morph(word, MorphKind.Stem) { Gloss = analysis.Gloss };
        IEnumerable<Morph> morphs = analysis.Morphs.DefaultIfEmpty(head);
        return new WordGloss(analysis.Lemma ?? head.Headword ?? head.Form, [.. morphs.Select(WordMorph.Of)]);
    }

    public bool LooksLike(WordGloss other) => Columns.AsSpan().SequenceEqual(other.Columns);

    private static string OnOneLine(string text) => text.ReplaceLineEndings(" ").Replace('\t', ' ');

    /// <summary>
    /// A semicolon and a space, as in "call; shout", become the semicolon alone (Leipzig Glossing Rules, 4B).
    /// </summary>
    private static string Dotted(string gloss)
    {
        char[] letters = gloss.Replace("; ", ";").Replace(", ", ",").Replace(". ", ".").ToCharArray();
        foreach (ref char letter in letters.AsSpan())
            letter = char.IsWhiteSpace(letter) || Morph.IsMark(letter) ? '.' : letter;
        return new string(letters);
    }

    /// <summary>An infix stands in angle brackets before its stem (Leipzig Glossing Rules, 9).</summary>
    private string Joined(Func<WordMorph, string> textOf)
    {
        int head = Array.FindIndex(morphs, morph => morph.Kind == MorphKind.Stem);
        var joined = new StringBuilder();
        for (int at = 0; at < morphs.Length; at++)
        {
            if (at > 0 && morphs[at - 1].Kind != MorphKind.Infix)
                joined.Append(morphs[at <= head ? at - 1 : at].Kind == MorphKind.Clitic ? '=' : '-');
            joined.Append(morphs[at].Kind == MorphKind.Infix ? $"<{textOf(morphs[at])}>" : textOf(morphs[at]));
        }

        return joined.ToString();
    }
}
