namespace Dmlc.Input.Packing;

/// <summary>A stream that can only be read from start to end.</summary>
internal abstract class ForwardStream(Stream inner) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    protected Stream Inner => inner;

    public abstract override int Read(Span<byte> buffer);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int ReadByte()
    {
        byte unit = 0;
        return Read(new Span<byte>(ref unit)) == 0 ? -1 : unit;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            inner.Dispose();
        base.Dispose(disposing);
    }
}

/// <summary>A caller's stream, which stays open when this is disposed.</summary>
internal sealed class BorrowedStream(Stream borrowed) : ForwardStream(Null)
{
    /// <summary>What messages call it.</summary>
    public const string Name = "the stream";

    public override int Read(Span<byte> buffer) => borrowed.Read(buffer);
}

/// <summary>Gives back bytes that were read ahead, then the rest of their stream.</summary>
internal sealed class RewoundStream(ReadOnlyMemory<byte> readAhead, Stream rest) : ForwardStream(rest)
{
    private long bytesRead;

    /// <summary>How many bytes it has given.</summary>
    public override long Position
    {
        get => bytesRead;
        set => throw new NotSupportedException();
    }

    public override int Read(Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, readAhead.Length);
        readAhead.Span[..count].CopyTo(buffer);
        readAhead = readAhead[count..];
        if (count == 0)
            count = Inner.Read(buffer);
        bytesRead += count;
        return count;
    }
}

/// <summary>Reads a file whose lines end in a bare carriage return, as old Macs and Excel for Mac write them.</summary>
internal sealed class CarriageReturnStream(Stream inner) : ForwardStream(inner)
{
    public override int Read(Span<byte> buffer)
    {
        int count = Inner.Read(buffer);
        buffer[..count].Replace((byte)'\r', (byte)'\n');
        return count;
    }
}
