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
        Span<byte> header = stackalloc byte[HeaderBytes];
        if (
            file.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false) == HeaderBytes
            && BinaryPrimitives.ReadInt32LittleEndian(header) is >= 0 and var length
            && length <= file.Length - file.Position
        )
        {
            byte[] content = new byte[length];
            file.ReadExactly(content);
            if (Checksum(request, content) == BinaryPrimitives.ReadUInt64LittleEndian(header[sizeof(int)..]))
                return Counts.Parser.ParseFrom(content);
        }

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
        Counts counts = CountsCodec.Encode(total);
        byte[] record = new byte[HeaderBytes + counts.CalculateSize()];
        counts.WriteTo(record.AsSpan(HeaderBytes));
        BinaryPrimitives.WriteInt32LittleEndian(record, record.Length - HeaderBytes);
        BinaryPrimitives.WriteUInt64LittleEndian(
            record.AsSpan(sizeof(int)),
            Checksum(request, record.AsSpan(HeaderBytes))
        );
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

    private ulong Checksum(ulong request, ReadOnlySpan<byte> content) =>
        XxHash3.HashToUInt64(content, (long)(request ^ TextChecksum) ^ ReleaseSeed);
}
