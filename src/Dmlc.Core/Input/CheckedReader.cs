using System.Text;
using Dmlc.Text;

namespace Dmlc.Input;

/// <summary>An input as characters, for a library's parser. It keeps the input's checks and limits.</summary>
/// <param name="input">What is left of it is read.</param>
/// <param name="cutter">Where it may be cut into pieces, which must not part a character.</param>
internal sealed class CheckedReader(TextInput input, Cutter cutter) : TextReader
{
    private readonly TextBlock block = new();
    private ReadOnlyMemory<char> piece;

    /// <summary>How many bytes have been taken from the input.</summary>
    public long BytesRead { get; private set; }

    public override int Peek() => HasMore() ? piece.Span[0] : -1;

    public override int Read()
    {
        char character = default;
        return Read(new Span<char>(ref character)) == 0 ? -1 : character;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int count = HasMore() ? Math.Min(buffer.Length, piece.Length) : 0;
        piece.Span[..count].CopyTo(buffer);
        piece = piece[count..];
        return count;
    }

    private bool HasMore()
    {
        if (piece.IsEmpty && input.Next(block, cutter))
        {
            input.Check(block);
            BytesRead += block.Text.Length;
            piece = Encoding.UTF8.GetString(block.Text).AsMemory();
        }

        return !piece.IsEmpty;
    }
}
