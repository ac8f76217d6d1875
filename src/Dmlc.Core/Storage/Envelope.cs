using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace Dmlc.Storage;

/// <summary>
/// The frame of a stored file: eight bytes that name its kind, its format version, its content's length and its XXH64.
/// </summary>
/// <param name="Magic">Eight ASCII letters.</param>
/// <param name="Version">The version that this release writes.</param>
/// <param name="Kind">What users call the file.</param>
/// <param name="Remedy">What to do if it is damaged.</param>
internal sealed record Envelope(string Magic, int Version, string Kind, string Remedy)
{
    public const int HeaderBytes = 28;

    public string RemedyForOtherFile { get; init; } = "Check the name of the file.";

    public void Write(Stream stream, ReadOnlySpan<byte> content)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        Encoding.ASCII.GetBytes(Magic, header);
        BinaryPrimitives.WriteInt32LittleEndian(header[8..], Version);
        BinaryPrimitives.WriteInt64LittleEndian(header[12..], content.Length);
        BinaryPrimitives.WriteUInt64LittleEndian(header[20..], XxHash64.HashToUInt64(content));
        stream.Write(header);
        stream.Write(content);
    }

    /// <summary>
    /// Checks the content, and hands it to <paramref name="parse"/> with its version. The stream is left just after it.
    /// </summary>
    public T Read<T>(string name, Stream stream, Func<BinaryInput, int, T> parse)
    {
        (byte[] content, int version) = Open(name, stream);
        var input = new BinaryInput(content);
        try
        {
            T value = parse(input, version);
            BinaryInput.Require(input.AtEnd);
            return value;
        }
        catch (InvalidDataException error)
        {
            throw new InputException(name, $"this {Kind} is damaged: {error.Message}. {Remedy}");
        }
    }

    private (byte[] Content, int Version) Open(string name, Stream stream)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        int read = stream.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false);
        if (read == 0)
            throw new InputException(name, $"this file is empty, and not a {Kind}. {Remedy}");
        if (!Encoding.ASCII.GetBytes(Magic).AsSpan().StartsWith(header[..Math.Min(read, 8)]))
            throw new InputException(name, $"this is not a Dmlc {Kind}. {RemedyForOtherFile}");
        if (read < HeaderBytes)
            throw Truncated(name);

        int version = BinaryPrimitives.ReadInt32LittleEndian(header[8..]);
        long length = BinaryPrimitives.ReadInt64LittleEndian(header[12..]);
        if (version > Version)
        {
            throw new InputException(
                name,
                $"this {Kind} has format version {version}, which is newer than this release reads "
                    + $"({Version}). Upgrade Dmlc."
            );
        }

        if (version < 1 || length < 0 || length > Array.MaxLength)
            throw new InputException(name, $"this {Kind} is damaged: its header is impossible. {Remedy}");
        if (stream.CanSeek && length > stream.Length - stream.Position)
            throw Truncated(name);

        byte[] content = ReadContent(stream, (int)length) ?? throw Truncated(name);
        if (XxHash64.HashToUInt64(content) != BinaryPrimitives.ReadUInt64LittleEndian(header[20..]))
            throw new InputException(name, $"this {Kind} is damaged: its checksum does not match. {Remedy}");
        return (content, version);
    }

    /// <summary>
    /// Null if the stream ends first. Where its length is unknown, memory is taken only as bytes arrive.
    /// </summary>
    private static byte[]? ReadContent(Stream stream, int length)
    {
        const int FirstPiece = 1 << 20;
        byte[] content = GC.AllocateUninitializedArray<byte>(stream.CanSeek ? length : Math.Min(length, FirstPiece));
        for (int filled = 0; filled < length; filled = content.Length)
        {
            if (filled > 0)
                Array.Resize(ref content, (int)Math.Min(length, 4L * filled));
            Span<byte> room = content.AsSpan(filled);
            if (stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false) < room.Length)
                return null;
        }
        return content;
    }

    private InputException Truncated(string name) =>
        new(name, $"this {Kind} is truncated, as by a copy that did not finish. {Remedy}");
}
