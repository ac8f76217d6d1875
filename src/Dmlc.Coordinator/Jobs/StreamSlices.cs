namespace Dmlc.Coordinator.Jobs;

internal static class StreamSlices
{
    private const int SliceBytes = 1 << 16;

    /// <summary>Reports progress after every few kilobytes, so that a slow link is not taken for a dead one.</summary>
    public static async Task WriteInSlicesAsync(
        this Stream output,
        ReadOnlyMemory<byte> bytes,
        Action onProgress,
        CancellationToken cancellation
    )
    {
        for (int at = 0; at < bytes.Length; at += SliceBytes)
        {
            ReadOnlyMemory<byte> slice = bytes.Slice(at, Math.Min(SliceBytes, bytes.Length - at));
            await output.WriteAsync(slice, cancellation).ConfigureAwait(false);
            onProgress();
        }
    }
}
