using System.Diagnostics;
using System.Net;

namespace Dmlc.Coordinator.Http;

/// <summary>The body of a client's request, which puts off the request's deadline for as long as it moves.</summary>
/// <param name="bytes">Its length.</param>
/// <param name="write">Writes it, and calls its second argument whenever that has got further.</param>
/// <param name="deadline">Ends the request.</param>
/// <param name="patience">How long it may stand still.</param>
internal sealed class PatientContent(
    long bytes,
    Func<Stream, Action, CancellationToken, Task> write,
    CancellationTokenSource deadline,
    TimeSpan patience
) : HttpContent
{
    /// <summary>What the network may still hold when the last byte has been written.</summary>
    private const int BufferedBytes = 1 << 22;

    private const double SlowestBytesPerSecond = 100_000;

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
        SerializeToStreamAsync(stream, context, CancellationToken.None);

    protected override async Task SerializeToStreamAsync(
        Stream stream,
        TransportContext? context,
        CancellationToken cancellationToken
    )
    {
        var clock = Stopwatch.StartNew();
        await write(stream, () => deadline.CancelAfter(patience), cancellationToken).ConfigureAwait(false);

        // The coordinator then reads the whole job again to check it, which is no slower than receiving it.
        var draining = TimeSpan.FromSeconds(Math.Min(bytes, BufferedBytes) / SlowestBytesPerSecond);
        deadline.CancelAfter(patience + draining + (2 * clock.Elapsed));
    }

    protected override bool TryComputeLength(out long length)
    {
        length = bytes;
        return true;
    }
}
