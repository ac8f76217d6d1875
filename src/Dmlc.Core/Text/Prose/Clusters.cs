using System.Text;
using static Dmlc.Text.Characters;

namespace Dmlc.Text.Prose;

/// <summary>The kinds of character that words without spaces are made of.</summary>
internal enum ClusterKind
{
    Han,
    Hiragana,
    Katakana,

    /// <summary>Thai and the other alphabets of its region.</summary>
    Alphabetic,

    /// <summary>A word or a mark of a script that has spaces.</summary>
    Spaced,
}

/// <summary>
/// A <i>cluster</i> is a letter with the signs that cannot be parted from it. No word ends inside one.
/// </summary>
internal static class Clusters
{
    private const int MostBytesOfRun = 1024;
    private const char TibetanSyllableEnd = '་';

    /// <summary>Whether a character is of a script that is written without spaces.</summary>
    public static bool IsUnspaced(Rune rune) => rune.Value >= 0x0E00 && KindOf(rune) != ClusterKind.Spaced;

    /// <summary>Whether it is Thai or Lao, which have no mark for the end of a sentence.</summary>
    public static bool LacksTerminals(Rune rune) => rune.Value is >= 0x0E00 and <= 0x0EFF;

    public static ClusterKind KindOf(Rune rune) =>
        rune.Value switch
        {
            < 0x0E00 => ClusterKind.Spaced,
            >= 0x3041 and <= 0x309F => ClusterKind.Hiragana,
            (>= 0x30A1 and <= 0x30FF and not '・') or (>= 0x31F0 and <= 0x31FF) or (>= 0xFF66 and <= 0xFF9F) =>
                ClusterKind.Katakana,

            // With Yi, which has a character for each syllable too.
            (>= 0x3005 and <= 0x3007)
            or (>= 0x3400 and <= 0xA48F)
            or (>= 0xF900 and <= 0xFAFF)
            or (>= 0x20000 and <= 0x3FFFF) => ClusterKind.Han,

            // Thai, Lao, Tibetan and Myanmar; Khmer; the Tai scripts; Balinese; and Javanese.
            <= 0x109F
            or (>= 0x1780 and <= 0x17FF)
            or (>= 0x1950 and <= 0x1AAF)
            or (>= 0x1B00 and <= 0x1B7F)
            or (>= 0xA980 and <= 0xAADF) when !Rune.IsDigit(rune) => ClusterKind.Alphabetic,
            _ => ClusterKind.Spaced,
        };

    /// <summary>The bytes of the cluster at the start of a text.</summary>
    public static int Length(ReadOnlySpan<byte> text)
    {
        int end = Width(text);
        while (end < text.Length && IsBound(Last(text[..end]), text[end..]))
            end += Width(text[end..]);
        return end;
    }

    /// <summary>The bytes up to a space or to punctuation that no entry would span.</summary>
    public static int RunLength(ReadOnlySpan<byte> text)
    {
        static bool Ends(Rune next) => IsSpace(next) || (!IsWordPart(next) && next.Value is not ('.' or '・' or '-'));

        int end = Length(text);
        while (end < Math.Min(text.Length, MostBytesOfRun) && !Ends(First(text[end..])))
            end += TokenShapes.TokenLength(text[end..]);
        return end;
    }

    private static bool IsBound(Rune before, ReadOnlySpan<byte> rest)
    {
        Rune next = First(rest);
        if (IsAttached(next))
            return true;
        if (!IsUnspaced(next))
            return false;
        if (before.Value is >= 0x0F00 and <= 0x0FFF)
            return before.Value != TibetanSyllableEnd && (Rune.IsLetter(next) || next.Value == TibetanSyllableEnd);

        // A vowel that is written first; one that needs a last consonant; and the signs that stack a consonant.
        bool needsNext =
            before.Value is (>= 'เ' and <= 'ไ') or (>= 'ເ' and <= 'ໄ') or 0x0E31 or 0x0EB1 or 0x1039 or 0x17D2;

        // Vowels that are written as letters after their consonant, and kana that only change the one before.
        bool needsLast = next.IsBmp && "ะาำๅະາຳーｰゃゅょぁぃぅぇぉャュョァィゥェォ".Contains((char)next.Value);

        // A consonant that is silenced, or that has lost its vowel, ends a syllable.
        bool isSilenced = First(rest[Width(rest)..]).Value is 0x0E4C or 0x103A;
        return Rune.IsLetter(next) && (needsNext || needsLast || isSilenced);
    }
}
