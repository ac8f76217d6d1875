using System.Diagnostics;
using Dmlc.Protocol;
using Google.Protobuf;

namespace Dmlc.Node;

/// <summary>
/// Fetches a blob from another worker. Unlike a fetch from the coordinator it gives up, since there is another way.
/// </summary>
internal static class PeerFetch
{
    private const double SlowestBytesPerSecond = 250_000;

    /// <param name="blobs">This node's store.</param>
    /// <param name="blob">Its owner is the worker to fetch it from.</param>
    /// <param name="patience">How long it may be silent, or behind the slowest rate.</param>
    /// <param name="over">Fires when the blob is not wanted any more.</param>
    /// <exception cref="BrokenTreeException">That time is over.</exception>
    public static async Task<ByteString> OpenFromPeerAsync(
        this BlobStore blobs,
        Blob blob,
        TimeSpan patience,
        CancellationToken over
    )
    {
        if (blob.Owner.Length == 0)
            return blob.Content;
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(over);
        var clock = Stopwatch.StartNew();
        void PutOffDeadline(int received)
        {
            TimeSpan behind = clock.Elapsed - TimeSpan.FromSeconds(received / SlowestBytesPerSecond);
            long ticksLeft = Math.Clamp((patience - behind).Ticks, 0, patience.Ticks);
            deadline.CancelAfter(TimeSpan.FromTicks(ticksLeft));
        }

        try
        {
            PutOffDeadline(received: 0);
            return await blobs.OpenAsync(blob, PutOffDeadline, deadline.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!over.IsCancellationRequested)
        {
            throw BrokenTreeException.Silent(blob.Owner);
        }
    }
}
