namespace Dmlc.Text;

/// <summary>Bounds on input, each far above real data. docs/formats.md lists them.</summary>
internal static class Limits
{
    /// <summary>A line, or a sentence that spans lines.</summary>
    public const int SentenceBytes = 64 << 20;

    public const int DictionaryCells = 100_000_000;

    /// <summary>Unicode's own limit for text that is safe to stream (UAX #15).</summary>
    public const int MarksOnLetter = 30;

    public const int XmlDepth = 32;

    public const int ArchiveDepth = 3;

    /// <summary>A workbook, a Word document or an ELAN file, which is read whole.</summary>
    public const long DocumentBytes = 512 << 20;

    /// <summary>A zip file that must be held in memory.</summary>
    public const long UnseekableZipBytes = 64 << 20;

    /// <summary>Hunspell's forms get fewer affixes if a sample of the stems shows that there would be more.</summary>
    public const int UsualAffixedForms = 3_000_000;

    /// <summary>The same for the rules that would be tried.</summary>
    public const int UsualAffixRules = 200_000_000;

    /// <summary>The entries that Hunspell's affixes may make, whatever the sample showed.</summary>
    public const int AffixedForms = 20_000_000;

    /// <summary>The same for the rules that are tried.</summary>
    public const int AffixRules = 1_000_000_000;

    /// <summary>
    /// Rules that go on from each other multiply, so a tiny affix file can ask for any amount of work.
    /// </summary>
    public const int AffixRulesOfStem = 1_000_000;

    /// <summary>Text compresses about fourfold, and a workbook about tenfold.</summary>
    public const int Expansion = 200;

    /// <summary>What a compressed file may expand to whatever its size.</summary>
    public const long FreeExpansionBytes = 16 << 20;

    public static string LongSentence =>
        $"a line or sentence is longer than {SentenceBytes >> 20} MiB. Split the text into sentences.";

    public static bool ExpandsTooFar(long compressed, long expanded) =>
        expanded > FreeExpansionBytes && expanded > compressed * Expansion;
}
