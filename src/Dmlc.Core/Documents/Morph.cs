namespace Dmlc.Documents;

internal enum MorphKind
{
    /// <summary>A stem or a root, whether it is free or bound.</summary>
    Stem,
    Prefix,
    Suffix,
    Infix,
    Clitic,
}

/// <summary>One piece of an analysed word.</summary>
/// <param name="Form">As the file has it, without the hyphen or equals sign that shows its kind.</param>
/// <param name="Kind">Its part in the word.</param>
internal sealed record Morph(string Form, MorphKind Kind)
{
    /// <summary>Hyphens mark affixes, and equals signs mark clitics (Leipzig Glossing Rules, 2).</summary>
    private const string AffixMarks = "-‐‑",
        CliticMarks = "=꞊";

    private static readonly char[] Marks = [.. AffixMarks, .. CliticMarks];

    /// <summary>The lexicon's entry, if the file names it.</summary>
    public string? Headword { get; init; }

    /// <summary>The number that tells that entry from others of the same spelling.</summary>
    public string? Homonym { get; init; }

    public string? Gloss { get; init; }

    public string? Category { get; init; }

    public Listing Listing { get; init; } = Listing.None;

    /// <summary>Whether it is a guessed stem that the lexicon lacks.</summary>
    public bool IsUnlisted { get; init; }

    public static bool IsMark(char character) => Marks.AsSpan().Contains(character);

    public static string WithoutMarks(string marked) => marked.Trim(Marks);

    /// <summary>The kind that a form's marks show, as in <c>ma-</c>, <c>-ka</c>, <c>-in-</c> and <c>=at</c>.</summary>
    public static MorphKind KindOf(string marked)
    {
        if (marked.Length == 0)
            return MorphKind.Stem;
        if (CliticMarks.Contains(marked[0]) || CliticMarks.Contains(marked[^1]))
            return MorphKind.Clitic;
        return (AffixMarks.Contains(marked[0]), AffixMarks.Contains(marked[^1])) switch
        {
            (true, true) => MorphKind.Infix,
            (true, false) => MorphKind.Suffix,
            (false, true) => MorphKind.Prefix,
            _ => MorphKind.Stem,
        };
    }
}
