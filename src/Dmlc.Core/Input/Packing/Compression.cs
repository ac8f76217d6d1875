using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;
using SharpCompress.Compressors.ZStandard;

namespace Dmlc.Input.Packing;

/// <summary>A way to compress one file.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Open">
/// Starts a decoder, which may stop at the end of the first of several files that were joined.
/// </param>
internal sealed record Compression(string Name, Func<Stream, Stream> Open)
{
    /// <summary>The one that a file's first bytes show, or null.</summary>
    public static Compression? Of(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0x1F, 0x8B, ..] => new("gzip", packed => new StrictGzipStream(packed)),
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', 0x31 or 0x17, 0x41 or 0x72, ..] => new(
                "bzip2",
                packed => OpenBzip2(packed)
            ),
            [0xFD, (byte)'7', (byte)'z', (byte)'X', ..] => new("xz", packed => OpenXz(packed)),
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => new("Zstandard", packed =>
                OpenZstandard(packed)
            ),
            _ => null,
        };

    // Each has a method of its own, behind a lambda, so that the library is loaded only when it is needed.
    private static BZip2Stream OpenBzip2(Stream packed) =>
        BZip2Stream.Create(
            packed,
            SharpCompress.Compressors.CompressionMode.Decompress,
            decompressConcatenated: false,
            leaveOpen: true
        );

    private static XZStream OpenXz(Stream packed) => new(packed);

    private static DecompressionStream OpenZstandard(Stream packed) => new(packed);
}
