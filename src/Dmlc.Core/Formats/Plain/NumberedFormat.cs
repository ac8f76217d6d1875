using System.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Formats.Plain;

/// <summary>A sentence a line, after a number such as "12", "12.", "(12a)" or "3:16".</summary>
internal sealed class NumberedFormat() : ProseFormat("numbered", LineKind.Sentence, LengthAt)
{
    /// <summary>The bytes of the number at a line's start, with the space after it; or 0.</summary>
    private static int LengthAt(ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> number = line.TrimStart(" \t(["u8);
        if (number is not [>= (byte)'0' and <= (byte)'9', ..])
            return 0;
        ReadOnlySpan<byte> rest = number.TrimStart("0123456789.:"u8);
        if (rest is [>= (byte)'a' and <= (byte)'z', (byte)')' or (byte)'.', ..])
            rest = rest[1..];
        rest = rest.TrimStart(".)]"u8);
        return rest is [] or [(byte)' ' or (byte)'\t' or (byte)'|', ..]
            ? line.Length - rest.TrimStart(" \t|"u8).Length
            : 0;
    }

    /// <summary>Whether nearly all lines have a number and then a sentence, and the numbers count them.</summary>
    public override bool Recognises(FileStart start)
    {
        const int FewestLines = 3;
        string[] lines = start.Lines;
        (int filled, int rising, int sentences) = (0, 0, 0);
        long last = -1;
        foreach (string line in lines.Where(line => line.Length > 0))
        {
            // A number is ASCII, so its bytes are its characters.
            string label = line[..LengthAt(Encoding.UTF8.GetBytes(line))];
            string text = line[label.Length..];
            long number = long.TryParse(string.Concat(label.Where(char.IsAsciiDigit)), out long parsed) ? parsed : -1;

            // With only a space after it, a number may be the sentence's first word, so it must be the very next.
            bool isSetOff = label.Any(character => character != ' ' && !char.IsAsciiDigit(character));
            rising += number >= 0 && (filled == 0 || number == last + 1 || (isSetOff && number != last)) ? 1 : 0;
            sentences += !text.Contains('\t') && (text.Contains(' ') || ProseDetection.IsUnspacedRun(text)) ? 1 : 0;
            (filled, last) = (filled + 1, number);
        }

        return rising >= FewestLines
            && rising * 5 >= filled * 4
            && sentences * 2 > filled
            && lines.DistinctBy(line => line.Split(' ', '\t')[0]).Count() * 2 > filled;
    }
}
