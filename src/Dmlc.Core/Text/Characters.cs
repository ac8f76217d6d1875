using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Dmlc.Text;

/// <summary>What Unicode and its scripts say of single characters. Text here is UTF-8.</summary>
internal static class Characters
{
    /// <summary>The ways in which people type an apostrophe or a glottal stop, the plain one first.</summary>
    public const string Apostrophes = "'’ʻʼ‘ꞌ";

    /// <summary>
    /// The characters of living scripts that have Unicode's Sentence_Terminal property, and a few that act so.
    /// </summary>
    private static readonly SearchValues<char> Terminals = SearchValues.Create(
        ".!?…\u037E։؞؟۔܀܁܂߹।॥།༎၊။።፧፨᙮᜵᜶។៕᠃᠉᥄᥅᪨᪩᪪᪫᭚᭛᭞᭟᰻᰼᱾᱿‼‽⁇⁈⁉⸮。꓿꘎꘏꛳꛷꡶꡷꣎꣏꤯꧈꧉꩝꩞꩟꫰꫱꯫﹒﹖﹗！．？｡"
    );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rune First(ReadOnlySpan<byte> text)
    {
        if (text is [< 0x80 and var ascii, ..])
            return new Rune(ascii);
        Rune.DecodeFromUtf8(text, out Rune rune, out _);
        return rune;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rune Last(ReadOnlySpan<byte> text)
    {
        if (text is [.., < 0x80 and var ascii])
            return new Rune(ascii);
        Rune.DecodeLastFromUtf8(text, out Rune rune, out _);
        return rune;
    }

    /// <summary>The bytes of the first character, or of what is there in its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Width(ReadOnlySpan<byte> text)
    {
        if (text is [< 0x80, ..])
            return 1;
        Rune.DecodeFromUtf8(text, out _, out int width);
        return width;
    }

    /// <summary>Fonts for scripts that Unicode lacks put their letters in its private-use areas.</summary>
    public static bool IsLetter(Rune rune) =>
        Rune.IsLetter(rune) || (!rune.IsAscii && Rune.GetUnicodeCategory(rune) == UnicodeCategory.PrivateUse);

    public static bool IsWordPart(Rune rune) =>
        rune.IsAscii
            ? char.IsAsciiLetterOrDigit((char)rune.Value) || rune.Value == '_'
            : IsLetter(rune) || Rune.IsNumber(rune) || IsAttached(rune);

    /// <summary>With the space of no width, a stray byte-order mark, and the Ethiopic word space.</summary>
    public static bool IsSpace(Rune rune) =>
        rune.IsAscii
            ? rune.Value is <= ' ' or 0x7F
            : Rune.IsWhiteSpace(rune) || Rune.IsControl(rune) || rune.Value is 0x200B or 0xFEFF or 0x1361;

    /// <summary>Whether it belongs to the character before it, as an accent does.</summary>
    public static bool IsAttached(Rune rune) =>
        !rune.IsAscii
        && !IsSpace(rune)
        && Rune.GetUnicodeCategory(rune)
            is UnicodeCategory.NonSpacingMark
                or UnicodeCategory.SpacingCombiningMark
                or UnicodeCategory.EnclosingMark
                or UnicodeCategory.Format;

    /// <summary>
    /// Whether a word is the same without it: a soft hyphen or another invisible character, the line that stretches
    /// Arabic, or the Armenian marks of emphasis, exclamation and question, which stand on a vowel.
    /// </summary>
    public static bool IsIgnorable(Rune rune) =>
        rune.Value is 0x0640 or 0x055B or 0x055C or 0x055E or 0x034F or (>= 0xFE00 and <= 0xFE0F)
        || Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format;

    public static bool IsApostrophe(Rune rune) =>
        rune.Value == '\'' || (!rune.IsAscii && rune.IsBmp && Apostrophes.Contains((char)rune.Value));

    public static bool IsHyphen(Rune rune) => rune.Value is '-' or '‐' or '‑';

    /// <summary>
    /// Whether a mark ends a sentence after this character. Greek asks with a semicolon, and people type a colon for
    /// the Armenian full stop and a bar for the danda of India's scripts.
    /// </summary>
    public static bool IsTerminal(Rune mark, Rune before) =>
        mark.Value switch
        {
            ';' => before.Value is (>= 0x0370 and <= 0x03FF) or (>= 0x1F00 and <= 0x1FFF),
            ':' => before.Value is >= 0x0530 and <= 0x058F,
            '|' => before.Value is >= 0x0900 and <= 0x0DFF,
            _ => mark.IsBmp && Terminals.Contains((char)mark.Value),
        };

    /// <summary>
    /// Whether it may close a quotation or brackets. Some languages close with what others open with.
    /// </summary>
    public static bool MayClose(Rune mark) =>
        mark.Value is '"' or '\''
        || Rune.GetUnicodeCategory(mark)
            is UnicodeCategory.ClosePunctuation
                or UnicodeCategory.FinalQuotePunctuation
                or UnicodeCategory.InitialQuotePunctuation;

    /// <summary>The text without the spaces at its start.</summary>
    public static ReadOnlySpan<byte> TrimStart(ReadOnlySpan<byte> text)
    {
        while (!text.IsEmpty && IsSpace(First(text)))
            text = text[Width(text)..];
        return text;
    }

    /// <summary>The text without the characters at its end that pass a test.</summary>
    public static ReadOnlySpan<byte> TrimEnd(ReadOnlySpan<byte> text, Func<Rune, bool> test)
    {
        while (Rune.DecodeLastFromUtf8(text, out Rune last, out int width) == OperationStatus.Done && test(last))
            text = text[..^width];
        return text;
    }
}
