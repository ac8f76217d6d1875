using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Google.Protobuf;
using Serilog;

namespace Dmlc.Coordinator.Runs;

/// <summary>
/// The total of every step of a job so far. A method is a function of those totals, so after a restart it is simply run
/// again, and reads them here until they run out. A record counts only if its checksum matches its content, its request
/// and this release. Anything else ends the checkpoint there: damage costs time, and never gives a wrong model.
/// </summary>
internal sealed class Checkpoint(Stream file, long mostBytes, ILogger log) : IDisposable
{
    /// <summary>A record is the length of its content, its checksum, and that content.</summary>
    private const int HeaderBytes = sizeof(int) + sizeof(ulong);

    /// <summary>It rises when totals are encoded in another way.</summary>
    private const int Layout = 2;

    private static readonly long ReleaseSeed = (long)
        XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(Hello.CurrentVersion), seed: Layout);

    private bool isReplaying = true;
    private bool isWritable = true;

    /// <summary>Stands for the text, if that may differ from one run of the job to the next.</summary>
    public ulong TextChecksum { get; init; }

    /// <summary>The next recorded total, if it answers this request.</summary>
    public Counts? Next(ulong request)
    {
        if (!isReplaying)
            return null;
        long start = file.Position;
        if (ReadRecord(request) is { } content)
            return Counts.Parser.ParseFrom(content);

        if (start < file.Length)
        {
            log.Warning(
                "The checkpoint is damaged, or is of another release or text, after {Bytes} bytes; resuming from there",
                start
            );
        }

        isReplaying = false;
        file.SetLength(start);
        file.Position = start;
        return null;
    }

    public void Append(ulong request, Tally total)
    {
        if (!isWritable)
            return;
        byte[] record = RecordOf(request, CountsCodec.Encode(total));
        try
        {
            isWritable = file.Position + record.Length <= mostBytes;
            if (isWritable)
                file.Write(record);
        }
        catch (IOException error)
        {
            isWritable = false;
            log.Warning(
                error,
                "The checkpoint cannot grow, so a restart would repeat the work from here; the job goes on"
            );
        }
    }

    public void Dispose() => file.Dispose();

    /// <summary>The content of the next record; null if that is cut short, damaged or of another request.</summary>
    private byte[]? ReadRecord(ulong request)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        if (file.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false) < HeaderBytes)
            return null;
        int length = BinaryPrimitives.ReadInt32LittleEndian(header);
        ulong checksum = BinaryPrimitives.ReadUInt64LittleEndian(header[sizeof(int)..]);
        if (length < 0 || length > file.Length - file.Position)
            return null;

        byte[] content = new byte[length];
        file.ReadExactly(content);
        return Checksum(request, content) == checksum ? content : null;
    }

    private byte[] RecordOf(ulong request, Counts counts)
    {
        byte[] record = new byte[HeaderBytes + counts.CalculateSize()];
        Span<byte> content = record.AsSpan(HeaderBytes);
        counts.WriteTo(content);
        BinaryPrimitives.WriteInt32LittleEndian(record, content.Length);
        BinaryPrimitives.WriteUInt64LittleEndian(record.AsSpan(sizeof(int)), Checksum(request, content));
        return record;
    }

    private ulong Checksum(ulong request, ReadOnlySpan<byte> content) =>
        XxHash3.HashToUInt64(content, (long)(request ^ TextChecksum) ^ ReleaseSeed);
}
