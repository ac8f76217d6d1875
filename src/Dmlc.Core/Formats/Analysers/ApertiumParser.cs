using System.Buffers;
using Dmlc.Text;

namespace Dmlc.Formats.Analysers;

/// <summary>
/// Finds the units of an Apertium stream. A token is all that stands between <c>^</c> and <c>$</c>.
/// A sentence ends as <see cref="StreamText.EndsSentence"/> says, at a NUL, or at its greatest length.
/// </summary>
/// <param name="options">How strictly it is read.</param>
/// <param name="needsAnalyses">
/// Whether a unit must have a form and analyses, as an analyser writes it and a tagger need not.
/// </param>
internal sealed class ApertiumParser(ReadOptions options, bool needsAnalyses) : BlockParser
{
    private static readonly SearchValues<byte> BlankMarks = SearchValues.Create("^$\\[\0"u8);
    private static readonly SearchValues<byte> UnitMarks = SearchValues.Create("^$\\\0"u8);
    private static readonly SearchValues<byte> Slash = SearchValues.Create("/\\"u8);
    private static readonly SearchValues<byte> FormattingMarks = SearchValues.Create("]\\\0"u8);

    private enum Piece
    {
        Unit,
        Flush,
        End,
        Unfinished,
        Malformed,
    }

    public override int Cut(ReadOnlySpan<byte> text)
    {
        int cut = 0,
            units = 0;
        for (int at = 0; ;)
        {
            Piece piece = Next(text, ref at, out Extent unit);
            if (piece == Piece.Malformed && options.PassesMalformed)
            {
                at++;
                continue;
            }

            // With no sentence before it, the fault itself must go into the block, for parsing to report it.
            if (piece == Piece.Malformed)
                return cut > 0 ? cut : Math.Max(at + 1, LastCharacterStart(text));
            if (piece is Piece.End or Piece.Unfinished)
                return cut;
            units++;
            if (piece == Piece.Flush || EndsSentence(text.Slice(unit.Start, unit.Length), units))
                (cut, units) = (at, 0);
        }
    }

    public override void Parse(TextBlock block)
    {
        ReadOnlySpan<byte> text = block.Text;
        for (int at = 0, units = 0; ;)
        {
            Piece piece = Next(text, ref at, out Extent unit);
            if (piece is Piece.Malformed or Piece.Unfinished)
            {
                Reject(block.ErrorAtColumn(at, Problem(text[at])));
                at++;
                continue;
            }

            if (piece == Piece.Unit && needsAnalyses && FindUnescaped(block[unit], 0, Slash) >= unit.Length - 1)
            {
                Reject(
                    block.ErrorAtColumn(
                        unit.Start - 1,
                        $"the unit {block.Quote(unit)} has no analysis. "
                            + "Give the analyser's output, as in ^form/lemma<tag>$ or ^form/*form$."
                    )
                );
                continue;
            }

            if (piece == Piece.Unit)
                block.Words.Add(unit);
            units++;
            if (piece != Piece.Unit || EndsSentence(block[unit], units))
            {
                block.EndSentence();
                units = 0;
            }
            if (piece == Piece.End)
                return;
        }
    }

    private static int LastCharacterStart(ReadOnlySpan<byte> text) =>
        text.LastIndexOfAnyInRange((byte)0, (byte)0x7F) + 1;

    private bool EndsSentence(ReadOnlySpan<byte> unit, int unitsSoFar) =>
        unitsSoFar == StreamText.LongestSentence || StreamText.EndsSentence(unit, options.EndsOnlyAtSent);

    private void Reject(InputException fault)
    {
        if (!options.PassesMalformed)
            throw fault;
        options.Notice?.Invoke($"warning: {fault.Message} It was passed through.");
    }

    private static string Problem(byte mark) =>
        mark switch
        {
            (byte)'^' => "the unit that opens here is never closed. End it with $, or write a literal caret as \\^.",
            (byte)'$' => "this $ closes no unit. Open the unit with ^, or write a literal dollar as \\$.",
            (byte)'[' =>
                "the formatting that opens here is never closed. End it with ], or write a literal bracket as \\[.",
            _ => "the stream ends in a backslash that escapes nothing. Write a literal backslash as \\\\.",
        };

    /// <summary>Steps past the next unit or NUL. On a fault, <paramref name="at"/> is the mark to blame.</summary>
    private static Piece Next(ReadOnlySpan<byte> text, ref int at, out Extent unit)
    {
        unit = default;
        while (true)
        {
            at = FindUnescaped(text, at, BlankMarks);
            if (at == text.Length)
                return Piece.End;
            switch (text[at])
            {
                case 0:
                    at++;
                    return Piece.Flush;
                case (byte)'$':
                    return Piece.Malformed;
                case (byte)'\\':
                    return Piece.Unfinished;
            }

            bool isUnit = text[at] == '^';
            int close = FindUnescaped(text, at + 1, isUnit ? UnitMarks : FormattingMarks);
            if (close == text.Length || text[close] == '\\')
                return Piece.Unfinished;
            if (text[close] is 0 or (byte)'^')
                return Piece.Malformed;
            unit = Extent.Between(at + 1, close);
            at = close + 1;
            // An empty unit passes through.
            if (isUnit && unit.Length > 0)
                return Piece.Unit;
        }
    }

    /// <summary>
    /// The next mark that no backslash escapes. A backslash is itself returned only as the last byte.
    /// </summary>
    private static int FindUnescaped(ReadOnlySpan<byte> text, int at, SearchValues<byte> marks)
    {
        while (text[at..].IndexOfAny(marks) is >= 0 and var offset)
        {
            at += offset;
            if (text[at] != '\\' || at + 1 == text.Length)
                return at;
            // Nothing escapes the end of a request.
            at += text[at + 1] == 0 ? 1 : 2;
        }
        return text.Length;
    }
}
