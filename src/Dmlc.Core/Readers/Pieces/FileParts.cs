using Dmlc.Input.Packing;
using Dmlc.Text;

namespace Dmlc.Readers.Pieces;

/// <summary>
/// Reads a plain file in parts. A part is named by two offsets, each of which stands for the last sentence end before
/// it. So readers that know nothing of each other read every sentence once.
/// </summary>
/// <param name="whole">The file, opened as usual. It has a <see cref="SentenceSource.DivisibleFrom"/>.</param>
/// <param name="bytes">The same file, for seeking.</param>
internal sealed class FileParts(SentenceSource whole, Stream bytes)
{
    private const int FirstWindow = 1 << 14;

    private readonly int textStart = whole.DivisibleFrom!.Value;

    /// <summary>Hands a part to <paramref name="read"/>, which is called again if it finds a fault.</summary>
    public void Read(long start, long end, Action<SentenceSource> read)
    {
        (start, end) = (CutBefore(start), CutBefore(end));
        try
        {
            ReadFrom(firstLine: 1);
        }
        catch (InputException error) when (error.Line is not null && start > textStart)
        {
            // Only a fault is worth counting all the lines before it.
            ReadFrom(LineAt(start));
            throw;
        }

        void ReadFrom(long firstLine)
        {
            using SentenceSource part = whole.Part(new Range(bytes, start, end), firstLine);
            read(part);
        }
    }

    private long CutBefore(long offset)
    {
        if (offset >= bytes.Length)
            return bytes.Length;
        for (long length = FirstWindow; offset > textStart; length *= 4)
        {
            long first = Math.Max(textStart, offset - length);
            byte[] window = new byte[offset - first];
            bytes.Position = first;
            bytes.ReadExactly(window);

            // The window's first line may lack its start.
            int lineStart = first == textStart ? 0 : window.AsSpan().IndexOf((byte)'\n') + 1;
            if (whole.Parser.Cut(window.AsSpan(lineStart)) is > 0 and var cut)
                return first + lineStart + cut;
            if (first == textStart)
                break;
            if (length > Limits.SentenceBytes)
                throw new InputException(whole.Name, LineAt(offset), Limits.LongSentence);
        }

        return textStart;
    }

    private long LineAt(long offset)
    {
        using var before = new Range(bytes, 0, offset);
        byte[] piece = new byte[1 << 20];
        long line = 1;
        for (int length; (length = before.Read(piece)) > 0;)
            line += piece.AsSpan(0, length).Count((byte)'\n');
        return line;
    }

    private sealed class Range(Stream file, long position, long end) : ForwardStream(Null)
    {
        public override int Read(Span<byte> buffer)
        {
            file.Position = position;
            int count = file.Read(buffer[..(int)Math.Min(buffer.Length, end - position)]);
            position += count;
            return count;
        }
    }
}
