namespace Dmlc.Vertex;

/// <summary>
/// Starting an actor leaves several times its own size in garbage, between the objects that stay. Left to itself, the
/// collector promotes such regions whole, gaps and all, which more than doubles a worker's memory for each token.
/// </summary>
internal static class YoungHeap
{
    private const long BytesBetweenCompactions = 8 << 20;

    private static long compactedAt;

    public static void CompactIfDue()
    {
        long allocated = GC.GetTotalAllocatedBytes();
        if (allocated - Volatile.Read(ref compactedAt) < BytesBetweenCompactions)
            return;
        Volatile.Write(ref compactedAt, allocated);
        GC.Collect(0, GCCollectionMode.Forced, blocking: true, compacting: true);
    }
}
