using System.Buffers;
using System.Text;
using Dmlc.Input;
using Dmlc.Text;

namespace Dmlc.Formats.Lexicons.Hunspell;

/// <summary>
/// The lines of Hunspell's files, whose comments and flags may be bytes of no encoding. Each such byte becomes a
/// character of its own in Unicode's private area.
/// </summary>
internal static class RawLines
{
    private const char FirstEscape = '\uF700',
        LastEscape = '\uF7FF';

    public static IEnumerable<(long Number, string Text)> Of(TextInput input)
    {
        var block = new TextBlock();
        while (input.Next(block, BlockParser.WholeLines))
        {
            long number = block.FirstLine;
            for (int position = 0; block.NextLine(ref position, out Extent line); number++)
                yield return (number, Decode(block[line]));
        }
    }

    /// <summary>A code page's own unreadable bytes have become U+FFFF.</summary>
    public static bool HasRawBytes(string text) =>
        text.AsSpan().ContainsAnyInRange(FirstEscape, LastEscape) || text.Contains('\uFFFF');

    public static bool HasEscapes(string text) => text.AsSpan().ContainsAnyInRange(FirstEscape, LastEscape);

    /// <summary>A character for each byte that the file had.</summary>
    public static string Bytewise(string text)
    {
        static IEnumerable<byte> BytesOf(Rune character) =>
            character.Value is >= FirstEscape and <= LastEscape
                ? [(byte)(character.Value - FirstEscape)]
                : Encoding.UTF8.GetBytes(character.ToString());
        return Ascii.IsValid(text) ? text : Encoding.Latin1.GetString([.. text.EnumerateRunes().SelectMany(BytesOf)]);
    }

    private static string Decode(ReadOnlySpan<byte> line)
    {
        if (System.Text.Unicode.Utf8.IsValid(line))
            return Encoding.UTF8.GetString(line);
        var text = new StringBuilder();
        while (!line.IsEmpty)
        {
            bool isValid = Rune.DecodeFromUtf8(line, out Rune character, out int length) == OperationStatus.Done;
            text.Append((isValid ? character : new Rune(FirstEscape + line[0])).ToString());
            line = line[(isValid ? length : 1)..];
        }

        return text.ToString();
    }
}
