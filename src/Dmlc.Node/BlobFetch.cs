using System.Diagnostics;
using Akka.Actor;
using Dmlc.Protocol;
using Google.Protobuf;
using Serilog;

namespace Dmlc.Node;

/// <summary>
/// Pulls part of a blob, a few chunks at a time. Heartbeats share the connection and queue behind those chunks, so
/// chunks start small, and grow only while they come back well within a heartbeat's interval.
/// </summary>
internal sealed class BlobFetch(ICanTell server, Blob blob, NodeSettings settings, CancellationToken cancellation)
{
    private const int ChunksInFlight = 4;
    private const int SmallestChunk = 1 << 12;
    private const int FirstChunk = 1 << 14;

    /// <summary>The link may have slowed since the last fetch.</summary>
    private const int LargestFirstChunk = 1 << 17;

    private const int TimeoutsWorthAWarning = 3;

    private readonly Queue<(Task<Chunk> Reply, int Length, long AskedAt)> inFlight = [];
    private int chunkBytes = FirstChunk;

    /// <summary>The size that the link has shown that it can take. The next fetch over it starts with that.</summary>
    public int ChunkBytes
    {
        get => chunkBytes;
        init => chunkBytes = value == 0 ? FirstChunk : Math.Min(value, LargestFirstChunk);
    }

    /// <summary>
    /// Hands over the bytes in order. After a timeout it resumes with the first chunk that it lacks. It never gives up
    /// by itself, which would lose all that has arrived: the barrier judges whether a step has stalled.
    /// </summary>
    public async Task RunAsync(long start, long end, Action<ByteString> take)
    {
        int timeouts = 0;
        long received = start;
        long asked = start;
        while (received < end)
        {
            cancellation.ThrowIfCancellationRequested();
            while (asked < end && inFlight.Count < ChunksInFlight)
                asked += Ask(asked, (int)Math.Min(chunkBytes, end - asked));
            try
            {
                ByteString content = await NextAsync().ConfigureAwait(false);
                take(content);
                received += content.Length;
                timeouts = 0;
            }
            catch (AskTimeoutException)
            {
                timeouts++;
                if (timeouts == TimeoutsWorthAWarning)
                    Log.Warning("{Owner:l} does not send its chunks in time; still asking", blob.Owner);

                // Bytes are handed over in order, so the chunks behind the lost one are asked for again too.
                inFlight.Clear();
                asked = received;
                chunkBytes = SmallestChunk;
            }
        }
    }

    private int Ask(long offset, int length)
    {
        var request = new GetChunk
        {
            Blob = blob.Id,
            Offset = offset,
            Length = length,
        };
        Task<Chunk> reply = server.Ask<Chunk>(request, settings.ChunkTimeout, cancellation);
        inFlight.Enqueue((reply, length, Stopwatch.GetTimestamp()));
        return length;
    }

    private async Task<ByteString> NextAsync()
    {
        (Task<Chunk> reply, int length, long askedAt) = inFlight.Dequeue();
        ByteString content = (await reply.ConfigureAwait(false)).Content;
        if (content.Length != length)
            throw new BlobLostException($"{blob.Owner} has withdrawn a blob.");

        AdaptChunkSize(length, Stopwatch.GetElapsedTime(askedAt));
        return content;
    }

    private void AdaptChunkSize(int length, TimeSpan took)
    {
        if (took < settings.HelloInterval / 2)
            chunkBytes = Math.Max(chunkBytes, 2 * length);
        else if (took > settings.HelloInterval)
            chunkBytes = Math.Min(chunkBytes, length / 2);
        chunkBytes = Math.Clamp(chunkBytes, SmallestChunk, settings.ChunkBytes);

        // A text is fetched as 32-bit word ids, and no chunk may split one.
        chunkBytes -= chunkBytes % sizeof(int);
    }
}
