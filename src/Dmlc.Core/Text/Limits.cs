namespace Dmlc.Text;

/// <summary>Bounds on input, each far above real data. docs/formats.md lists them.</summary>
internal static class Limits
{
    /// <summary>A line, or a sentence that spans lines.</summary>
    public const int SentenceBytes = 64 << 20;

    public const int DictionaryCells = 100_000_000;

    public const int XmlDepth = 32;

    public const int ArchiveDepth = 3;

    /// <summary>A workbook, a Word document or an ELAN file, which is read whole.</summary>
    public const long DocumentBytes = 512 << 20;

    /// <summary>A zip file that must be held in memory.</summary>
    public const long UnseekableZipBytes = 64 << 20;

    /// <summary>The forms that Hunspell's affixes may make.</summary>
    public const int AffixedForms = 20_000_000;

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
