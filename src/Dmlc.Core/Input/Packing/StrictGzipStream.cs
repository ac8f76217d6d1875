using System.IO.Compression;

namespace Dmlc.Input.Packing;

/// <summary>
/// Unpacks gzip, and fails on a file that was cut short. <see cref="GZipStream"/> does that only under a process-wide
/// switch, which a library cannot set. So the file is followed by bytes that are no gzip. A decoder that has finished
/// stops at them, and one that has not takes them for data.
/// </summary>
internal sealed class StrictGzipStream : ForwardStream
{
    private readonly Padded packed;

    public StrictGzipStream(Stream packed)
        : this(new Padded(packed)) { }

    private StrictGzipStream(Padded packed)
        : base(new GZipStream(packed, CompressionMode.Decompress)) => this.packed = packed;

    public override int Read(Span<byte> buffer)
    {
        int count = Inner.Read(buffer);
        bool tookPaddingForData = count > 0 && packed.IsPadding;

        // The decoder also stops at a later part whose start is damaged. Only zeros may be left over.
        bool leftSome = count == 0 && !packed.IsPadding && !packed.EndsInZeros;
        return tookPaddingForData || leftSome ? throw new InvalidDataException() : count;
    }

    private sealed class Padded(Stream packed) : ForwardStream(Null)
    {
        private const int PaddingBytes = 16;

        public bool IsPadding { get; private set; }

        public bool EndsInZeros { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            if (IsPadding)
                throw new InvalidDataException();
            int count = packed.Read(buffer);
            if (count > 0)
            {
                EndsInZeros = !buffer[Math.Max(0, count - sizeof(uint))..count].ContainsAnyExcept((byte)0);
                return count;
            }

            IsPadding = true;
            buffer[..PaddingBytes].Fill(0xFF);
            return PaddingBytes;
        }
    }
}
