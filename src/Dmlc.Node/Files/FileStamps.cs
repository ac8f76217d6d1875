using System.IO.Hashing;
using Dmlc.Input;

namespace Dmlc.Node.Files;

/// <summary>What tells one copy of a file from another.</summary>
/// <param name="Length">In bytes.</param>
/// <param name="Checksum">That of the file, or of a sample of it.</param>
/// <param name="Written">When it was last written, if the checksum is that of a sample, and otherwise 0.</param>
internal readonly record struct FileStamp(long Length, ulong Checksum, long Written);

/// <summary>Stamps files, and reads a file again only if its length or its time has changed.</summary>
/// <param name="onProgress">Told of each block that is read.</param>
internal sealed class FileStamps(Action onProgress)
{
    public const int BlockBytes = 1 << 12;

    private const int BytesAtOnce = 1 << 20;

    private readonly Dictionary<(string Path, long Length, DateTime Written, long Read), ulong> checksums = [];

    /// <param name="file">As it is now.</param>
    /// <param name="mostBytes">A longer file is sampled, in blocks that are evenly spread over it.</param>
    public FileStamp Of(FileInfo file, long mostBytes)
    {
        bool isWhole = file.Length <= mostBytes;
        var state = (file.FullName, file.Length, file.LastWriteTimeUtc, Math.Min(file.Length, mostBytes));

        // A pipe or a device has no length, and opening one could wait for ever.
        if (!checksums.TryGetValue(state, out ulong checksum) && file.Length > 0)
        {
            using Stream bytes = InputPaths.Open(file.FullName);
            checksum = isWhole ? OfAll(bytes) : OfSample(bytes, blocks: mostBytes / BlockBytes);
            checksums[state] = checksum;
        }

        return new FileStamp(file.Length, checksum, isWhole ? 0 : file.LastWriteTimeUtc.Ticks);
    }

    private ulong OfAll(Stream bytes)
    {
        var hash = new XxHash3();
        byte[] block = new byte[Math.Min(BytesAtOnce, bytes.Length)];
        while (bytes.Read(block) is > 0 and int length)
        {
            hash.Append(block.AsSpan(0, length));
            onProgress();
        }

        return hash.GetCurrentHashAsUInt64();
    }

    private ulong OfSample(Stream bytes, long blocks)
    {
        var hash = new XxHash3();
        byte[] block = new byte[BlockBytes];
        long stride = bytes.Length / blocks;
        for (long index = 0; index < blocks; index++)
        {
            bytes.Position = index * stride;
            int length = bytes.ReadAtLeast(block, BlockBytes, throwOnEndOfStream: false);
            hash.Append(block.AsSpan(0, length));
            onProgress();
        }

        return hash.GetCurrentHashAsUInt64();
    }
}
