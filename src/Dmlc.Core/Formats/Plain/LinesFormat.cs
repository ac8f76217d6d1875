using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dmlc.Text;

namespace Dmlc.Formats.Plain;

/// <summary>A sentence a line, tokens split by spaces, tabs or any other ASCII control character.</summary>
internal sealed class LinesFormat() : SentenceFormat("lines")
{
    /// <summary>Any text can be read so.</summary>
    public override bool Recognises(FileStart start) => true;

    public override BlockParser NewParser(ParserSetup setup) => new LinesParser();
}

internal class LinesParser : BlockParser
{
    /// <summary>So many bytes are tested at once, as two vectors of 16.</summary>
    private const int Stride = 32;

    public override bool HasParagraphs => true;

    public override void Parse(TextBlock block)
    {
        ReadOnlySpan<byte> text = block.Text;
        int start = 0,
            at = 0;
        for (; at + Stride <= text.Length; at += Stride)
        {
            uint gaps = Gaps(text[at..]) | (Gaps(text[(at + 16)..]) << 16);

            // Each turn takes the lowest bit that is set, and then clears it.
            for (; gaps != 0; gaps &= gaps - 1)
                start = EndToken(block, text, start, at + BitOperations.TrailingZeroCount(gaps));
        }
        for (; at < text.Length; at++)
        {
            if (text[at] <= ' ')
                start = EndToken(block, text, start, at);
        }
        if (start < text.Length)
            block.Words.Add(Extent.Between(start, text.Length));
        block.EndSentence();
    }

    /// <summary>A bit for each of 16 bytes, which is set for a space or a control character.</summary>
    private static uint Gaps(ReadOnlySpan<byte> text) =>
        Vector128.LessThanOrEqual(Vector128.Create(text), Vector128.Create((byte)' ')).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndToken(TextBlock block, ReadOnlySpan<byte> text, int start, int gap)
    {
        if (gap > start)
            block.Words.Add(Extent.Between(start, gap));
        if (text[gap] == '\n')
            block.EndSentence();
        return gap + 1;
    }
}
