using System.Text;
using static Dmlc.Text.Characters;

namespace Dmlc.Text.Prose;

/// <summary>Tells the line ends of running prose that end a sentence from those that only wrap it.</summary>
internal sealed class LineEnds(TextHabits habits, FullStops fullStops)
{
    /// <summary>No text is wrapped at more characters than this.</summary>
    private const int WidestWrap = 300;

    /// <summary>A wrapped line is about as long as the next, and a heading is under this share of it.</summary>
    private const double HeadingShare = 0.6;

    /// <summary>Whether a sentence ends with a line, whatever comes after the next one.</summary>
    /// <param name="line">The line.</param>
    /// <param name="next">The line after it, which is empty if it has not been read.</param>
    public bool EndsSentence(ReadOnlySpan<byte> line, ReadOnlySpan<byte> next)
    {
        line = TrimEnd(line, IsSpace);
        if (line.IsEmpty || EndsItemOfList(line, next))
            return true;
        next = TrimStart(next);

        bool mayStart = !next.IsEmpty && !Rune.IsLower(First(next));
        ReadOnlySpan<byte> ended = TrimEnd(line, static rune => IsSpace(rune) || MayClose(rune));
        Rune last = Last(ended);
        ReadOnlySpan<byte> before = ended[..^Math.Min(ended.Length, last.Utf8SequenceLength)];
        if (!IsTerminal(last, Last(before)))
        {
            return Clusters.LacksTerminals(last)
                || Letters.CountOf(line) > WidestWrap
                || (mayStart && IsHeading(line, next));
        }

        if (habits.IsWrapped && (!mayStart || (MayClose(First(next)) && IsSpace(First(next[Width(next)..])))))
            return false;

        int wordStart = TrimEnd(before, static rune => IsWordPart(rune) || rune.Value == '.').Length;
        if (last.Value != '.' || wordStart == before.Length)
            return true;
        ReadOnlySpan<byte> dotted = ended[wordStart..];
        return habits.IsWrapped
            ? fullStops.Judge(dotted, next, isFirst: false, hasCapitals: true).MayEndSentence
            : !fullStops.IsListedAbbreviation(dotted);
    }

    /// <summary>
    /// Whether the next line starts an item of a list, or this one is the last item. A dash may also start a line that
    /// is only wrapped, so it counts after a line that leads up to a list or is part of one.
    /// </summary>
    private static bool EndsItemOfList(ReadOnlySpan<byte> line, ReadOnlySpan<byte> next)
    {
        bool isItem = StartsItem(line);
        if (!StartsItem(next))
            return isItem && !next.IsEmpty && Rune.IsUpper(First(next)) && Rune.IsLower(Last(line));
        bool hasSureBullet = First(TrimStart(next)).Value is not ('-' or '–' or '*' or (>= '0' and <= 'z'));
        bool isIndented = (IsSpace(First(line)) && IsSpace(First(next))) || line.StartsWith("  "u8);
        return isItem || hasSureBullet || isIndented || line[^1] == ':';
    }

    /// <summary>A bullet, or a number or a letter with a bracket or a full stop, and then a space.</summary>
    private static bool StartsItem(ReadOnlySpan<byte> line)
    {
        line = TrimStart(line);
        int bullet = BulletLength(line);
        return bullet > 0 && bullet < line.Length && IsSpace(First(line[bullet..]));
    }

    private static int BulletLength(ReadOnlySpan<byte> line)
    {
        // The last is the bullet of Word's Symbol font.
        const string Bullets = "-–*+•·◦▪‣●■\uF0B7";
        return line switch
        {
            [>= (byte)'a' and <= (byte)'z', (byte)')', ..] => 2,
            [>= (byte)'0' and <= (byte)'9', (byte)')' or (byte)'.', ..] => 2,
            [>= (byte)'1' and <= (byte)'9', >= (byte)'0' and <= (byte)'9', (byte)')' or (byte)'.', ..] => 3,
            _ when First(line) is { IsBmp: true } mark && Bullets.Contains((char)mark.Value) => Width(line),
            _ => 0,
        };
    }

    private static bool IsHeading(ReadOnlySpan<byte> line, ReadOnlySpan<byte> next)
    {
        int firstWord = next.IndexOf((byte)' ') is >= 0 and var space ? space : 0;
        int longest = Math.Min(Letters.CountOf(next), (int)(WidestWrap / HeadingShare));
        return Letters.CountOf(line) + Letters.CountOf(next[..firstWord]) < HeadingShare * longest;
    }
}
