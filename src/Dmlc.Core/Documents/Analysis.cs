namespace Dmlc.Documents;

/// <summary>What is said of a word. Any part may be missing.</summary>
internal sealed record Analysis
{
    public static Analysis None { get; } = new();

    /// <summary>The category of the whole word, if it has one of its own.</summary>
    public string? Tag { get; init; }

    public string? Lemma { get; init; }

    /// <summary>The gloss of the whole word.</summary>
    public string? Gloss { get; init; }

    /// <summary>Its grammatical features, as the file writes them.</summary>
    public string? Features { get; init; }

    public IReadOnlyList<Morph> Morphs { get; init; } = [];

    /// <summary>The morphs that give the word its category: its stems, or its clitics if it has no stem.</summary>
    public IEnumerable<Morph> Heads
    {
        get
        {
            bool hasStem = Morphs.Any(morph => morph.Kind == MorphKind.Stem);
            return Morphs.Where(morph => morph.Kind == (hasStem ? MorphKind.Stem : MorphKind.Clitic));
        }
    }

    /// <summary>Its own tag, or else the category of its first stem that has one.</summary>
    public string? Category => Tag ?? Heads.FirstOrDefault(head => head.Category is not null)?.Category;

    public bool IsGlossed => Gloss is not null || Morphs.Any(morph => morph.Gloss is not null);

    /// <summary>Toolbox puts an asterisk before a morph that it could not find, and gives it no gloss.</summary>
    public bool HasFailed => Morphs.Any(morph => morph is { Form: ['*', ..], Gloss: null });

    public bool IsEmpty => (Tag ?? Lemma ?? Gloss ?? Features) is null && Morphs.Count == 0;

    /// <summary>A text with the marks of the morph in a place, as in <c>ma-</c>, <c>-in-</c> and <c>=at</c>.</summary>
    public string Marked(int at, string text) =>
        Morphs[at].Kind switch
        {
            MorphKind.Prefix => text + "-",
            MorphKind.Suffix => "-" + text,
            MorphKind.Infix => $"-{text}-",
            MorphKind.Clitic when Morphs.Skip(at).Any(later => later.Kind == MorphKind.Stem) => text + "=",
            MorphKind.Clitic when Morphs.Count > 1 => "=" + text,
            _ => text,
        };

    /// <summary>The same, where the lemma is the headword of the first stem.</summary>
    public Analysis WithLemmaAsHeadword()
    {
        Morph? head = Lemma is null ? null : Heads.FirstOrDefault();
        Morph Named(Morph morph) => ReferenceEquals(morph, head) ? morph with { Headword = Lemma } : morph;
        return head is null ? this : this with { Morphs = [.. Morphs.Select(Named)] };
    }

    /// <summary>
    /// A value as a file has it, or null for a blank. CoNLL-U writes a blank as _, Toolbox as ***, FieldWorks as
    /// &lt;Not Sure&gt;, and people as nothing.
    /// </summary>
    public static string? Filled(string? value) =>
        value?.Trim() is { } trimmed and not ("" or "_" or "***" or "<Not Sure>") ? trimmed : null;
}
