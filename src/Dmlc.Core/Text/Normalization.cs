using System.Globalization;
using System.Text;

namespace Dmlc.Text;

/// <summary>Words are matched in Unicode's composed form (NFC), and written back as they came.</summary>
internal static class Normalization
{
    // Nothing below U+0300, whose UTF-8 starts with this byte, combines or decomposes.
    private const byte FirstCombiningLead = 0xCC;

    /// <summary>Whether this process has met a separate accent that it could not compose, for lack of ICU.</summary>
    public static bool HasSkippedAccents { get; private set; }

    /// <summary>The composed form of valid UTF-8: the same span where that needs no work.</summary>
    public static ReadOnlySpan<byte> Compose(ReadOnlySpan<byte> word)
    {
        for (int at = 0; at < word.Length; at++)
        {
            if (word[at] >= FirstCombiningLead && !StartsWithDashOrQuote(word[at..]))
                return Encoding.UTF8.GetBytes(Compose(Encoding.UTF8.GetString(word)));
        }

        return word;
    }

    public static string Compose(string word, NormalizationForm form = NormalizationForm.FormC)
    {
        if (Ascii.IsValid(word) || HasEndlessMarks(word))
            return word;
        if (!Support.CanCompose && word.EnumerateRunes().Any(IsAccent))
            HasSkippedAccents = true;
        try
        {
            return word.Normalize(form);
        }
        catch (ArgumentException)
        {
            // U+FFFE and lone surrogates have no normal form, and match only themselves.
            return word;
        }
    }

    /// <summary>
    /// Sorting a letter's marks takes time in the square of their number, so too many stay as they are.
    /// </summary>
    private static bool HasEndlessMarks(string word)
    {
        if (word.Length <= Limits.MarksOnLetter)
            return false;
        int run = 0;
        foreach (Rune character in word.EnumerateRunes())
        {
            run = Characters.IsAttached(character) || character.Value is 0xFF9E or 0xFF9F ? run + 1 : 0;
            if (run > Limits.MarksOnLetter)
                return true;
        }

        return false;
    }

    /// <summary>U+2010 to U+203F, which are common in prose, and neither combine nor decompose.</summary>
    private static bool StartsWithDashOrQuote(ReadOnlySpan<byte> text) => text is [0xE2, 0x80, >= 0x90, ..];

    private static bool IsAccent(Rune character) =>
        Rune.GetUnicodeCategory(character) == UnicodeCategory.NonSpacingMark;

    /// <summary>A class of its own, so that text in ASCII never asks.</summary>
    private static class Support
    {
        /// <summary>In its invariant mode .NET runs without ICU, and then returns every string as it is.</summary>
        public static readonly bool CanCompose = "e\u0301".Normalize().Length == 1;
    }
}
