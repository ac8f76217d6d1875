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

    public bool IsEmpty => (Tag ?? Lemma ?? Gloss ?? Features) is null && Morphs.Count == 0;

    /// <summary>
    /// A value as a file has it, or null for a blank. CoNLL-U writes a blank as _, Toolbox as ***, FieldWorks as
    /// &lt;Not Sure&gt;, and people as nothing.
    /// </summary>
    public static string? Filled(string? value) =>
        value?.Trim() is { } trimmed and not ("" or "_" or "***" or "<Not Sure>") ? trimmed : null;
}
