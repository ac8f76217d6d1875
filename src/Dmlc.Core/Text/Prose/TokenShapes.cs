using System.Buffers;
using System.Globalization;
using System.Text;
using static Dmlc.Text.Characters;

namespace Dmlc.Text.Prose;

/// <summary>How far a word, an address or a mark reaches by its characters alone. Lengths are in bytes.</summary>
internal static class TokenShapes
{
    private static readonly SearchValues<byte> AsciiLetters = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"u8
    );

    /// <summary>The word or mark at the start of a text. In a script without spaces it is one cluster.</summary>
    public static int TokenLength(ReadOnlySpan<byte> text)
    {
        Rune first = First(text);
        if (!IsWordPart(first))
            return MarkLength(text);
        if (Clusters.IsUnspaced(first))
            return Clusters.Length(text);
        return IsAddress(text) ? AddressLength(text) : WordLength(text);
    }

    public static int AsciiLettersLength(ReadOnlySpan<byte> text) =>
        text.IndexOfAnyExcept(AsciiLetters) is >= 0 and var end ? end : text.Length;

    public static bool IsAddress(ReadOnlySpan<byte> text)
    {
        const int LongestScheme = 8;
        int letters = AsciiLettersLength(text[..Math.Min(text.Length, LongestScheme)]);
        bool isWeb =
            letters == 3
            && Ascii.EqualsIgnoreCase(text[..letters], "www"u8)
            && text[letters..] is [(byte)'.', > (byte)' ', ..];
        return isWeb || (letters > 1 && text[letters..].StartsWith("://"u8));
    }

    /// <summary>
    /// Letters and digits, with the single marks that join them, as in "well-known", "3.14" and "a@b.org".
    /// </summary>
    private static int WordLength(ReadOnlySpan<byte> text)
    {
        int end = Width(text);
        while (end < text.Length)
        {
            Rune next = First(text[end..]);
            int after = end + Width(text[end..]);
            bool continues = IsWordPart(next)
                ? !Clusters.IsUnspaced(next)
                : Joins(Last(text[..end]), next, text[after..]);
            if (!continues)
                break;
            end = after;
        }

        return end;
    }

    private static bool Joins(Rune before, Rune mark, ReadOnlySpan<byte> rest)
    {
        // The Armenian marks that stand on a vowel belong to their word even at its end.
        if (!mark.IsAscii && IsIgnorable(mark) && !IsSpace(mark))
            return true;
        Rune after = First(rest);
        if (rest.IsEmpty || !IsWordPart(after) || Clusters.IsUnspaced(after))
            return false;
        return mark.Value switch
        {
            '·' or '.' or '@' or '&' or '׳' or '״' => true,
            ',' or '/' => Rune.IsDigit(before) && Rune.IsDigit(after),

            // As in a time, and before the ending of a number or an abbreviation.
            ':' => (Rune.IsDigit(before) && Rune.IsDigit(after))
                || ((Rune.IsDigit(before) || Rune.IsUpper(before)) && Rune.IsLower(after)),

            // Hebrew's abbreviations are typed with it.
            '"' => before.Value is >= 'א' and <= 'ת' && after.Value is >= 'א' and <= 'ת',
            // Hangul has no apostrophe, and its particles follow a closing quote with no space.
            _ => IsHyphen(mark) || (IsApostrophe(mark) && after.Value is not (>= '가' and <= '힣')),
        };
    }

    /// <summary>Up to a space or a quotation mark, without the punctuation of the sentence around it.</summary>
    private static int AddressLength(ReadOnlySpan<byte> text)
    {
        static bool Ends(Rune next) =>
            IsSpace(next) || next.Value is '"' or '<' or '>' || (!next.IsAscii && Rune.IsPunctuation(next));

        int end = 0;
        while (end < text.Length && !Ends(First(text[end..])))
            end += Width(text[end..]);
        ReadOnlySpan<byte> address = text[..end].TrimEnd(".,;:!?')]}"u8);
        bool closesOwnBracket =
            address.Count((byte)'(') > address.Count((byte)')') && text[address.Length..] is [(byte)')', ..];
        return address.Length + (closesOwnBracket ? 1 : 0);
    }

    /// <summary>One mark or symbol as a reader sees it, or a run of full stops or hyphens.</summary>
    private static int MarkLength(ReadOnlySpan<byte> text)
    {
        if (text[0] is (byte)'.' or (byte)'-')
            return text.IndexOfAnyExcept(text[0]) is >= 0 and var other ? other : text.Length;
        int width = Width(text);
        if (text[0] < 0x80 || Rune.IsPunctuation(First(text)))
            return width;

        // A longer cluster than this may have been cut off by the sample, so it is taken a character at a time.
        const int SampleBytes = 48,
            LongestCluster = SampleBytes - 4;
        string head = Encoding.UTF8.GetString(text[..Math.Min(text.Length, SampleBytes)]);
        int length = Encoding.UTF8.GetByteCount(head.AsSpan(0, StringInfo.GetNextTextElementLength(head)));
        return length < LongestCluster && length <= text.Length ? length : width;
    }
}
