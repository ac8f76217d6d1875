using System.Text;
using Dmlc.Text;

namespace Dmlc.Formats.Analysers;

/// <summary>Finds the units and sentences of a <see cref="LinedUnitFormat"/>.</summary>
internal sealed class LinedUnitParser(LinedUnitFormat format) : BlockParser
{
    /// <summary>A unit is whole only once the next line shows that, so a sentence is handed on at that line.</summary>
    public override int Cut(ReadOnlySpan<byte> text)
    {
        (int cut, int units) = (0, 0);
        for (int at = 0; Next(text, ref at, isWhole: false) is { } piece;)
        {
            if (EndsSentence(text, piece, ref units))
                cut = at;
        }

        return cut;
    }

    public override void Parse(TextBlock block)
    {
        int units = 0;
        for (int at = 0; Next(block.Text, ref at, isWhole: true) is { } piece;)
        {
            if (piece.IsUnit)
                block.AddRespelled(piece.Lines, Encoding.UTF8.GetBytes(format.TextOf(block, piece.Lines)));
            if (EndsSentence(block.Text, piece, ref units))
                block.EndSentence();
        }

        block.EndSentence();
    }

    private static int LineLength(ReadOnlySpan<byte> text) => LinedUnitFormat.LineLength(text);

    private bool EndsSentence(ReadOnlySpan<byte> text, Piece piece, ref int units)
    {
        ReadOnlySpan<byte> lines = text[piece.Lines.Start..piece.Lines.End];
        ReadOnlySpan<byte> form = piece.IsUnit ? format.FormOf(lines[..LineLength(lines)]) : [];
        bool isTerminal =
            form.Length == Characters.Width(form) && Characters.IsTerminal(Characters.First(form), default);
        bool isTagged = piece.IsUnit && (lines.IndexOf("\" sent"u8) >= 0 || lines.IndexOf("<sent>"u8) >= 0);
        bool isFlush =
            !piece.IsUnit && (lines[^1] == 0 || lines.StartsWith("<STREAMCMD:FLUSH>"u8) || lines.StartsWith("</s>"u8));
        units += piece.IsUnit ? 1 : 0;
        bool ends = isTerminal || isTagged || isFlush || units == StreamText.LongestSentence;
        units = ends ? 0 : units;
        return ends;
    }

    /// <summary>The next unit or other line, or null where the text has no more that is whole.</summary>
    private Piece? Next(ReadOnlySpan<byte> text, ref int at, bool isWhole)
    {
        static bool IsEnded(ReadOnlySpan<byte> line) => line is [.., (byte)'\n' or 0];

        ReadOnlySpan<byte> first = text.Slice(at, LineLength(text[at..]));
        if (first.IsEmpty || !(isWhole || IsEnded(first)))
            return null;
        (int start, int end) = (at, at + first.Length);
        bool isUnit = format.StartsUnit(first);
        while (isUnit && text[end - 1] != 0)
        {
            ReadOnlySpan<byte> line = text.Slice(end, LineLength(text[end..]));
            if (!isWhole && !IsEnded(line))
                return null;
            if (line.IsEmpty || !format.ContinuesUnit(first, line))
                break;
            end += line.Length;
        }

        // A NUL is a piece of its own, and so are the empty lines after a unit, which go out with it.
        at = isUnit && text[end - 1] == 0 ? end - 1 : end;
        var piece = new Piece(Extent.Between(start, at), isUnit);
        while (isUnit && text[at..] is [(byte)'\n', ..] or [(byte)'\r', (byte)'\n', ..])
            at += LineLength(text[at..]);
        return piece;
    }

    private readonly record struct Piece(Extent Lines, bool IsUnit);
}
