namespace Dmlc.Storage;

/// <summary>
/// Places arrays that are changed all over, again and again. Once a tenth of its memory holds changed pages of files,
/// Linux keeps writing them out, which for a billion tokens comes to hundreds of gigabytes. So only the first arrays
/// get the usual budget and its files, and the others draw on a reserve of memory.
/// </summary>
/// <param name="usual">For the first arrays.</param>
/// <param name="usualBytes">How much those may take.</param>
/// <param name="reserve">For the others.</param>
internal sealed class RewriteRoom(Scratch usual, long usualBytes, Scratch reserve)
{
    private const int ChangedPagesOneIn = 16,
        ReserveOneIn = 3;

    /// <summary>What a process needs for all else. One with no more than this has no reserve.</summary>
    private const long NeverReserved = 2L << 30;

    private long takenBytes;

    /// <summary>A room that keeps to one budget.</summary>
    public static RewriteRoom Within(Scratch scratch) => new(scratch, long.MaxValue, scratch);

    /// <summary>A room with a reserve that suits the memory of this machine or container.</summary>
    public static RewriteRoom Beyond(Scratch scratch, string? folder)
    {
        long memory = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (memory <= NeverReserved)
            return Within(scratch);
        var reserve = new Scratch((memory - NeverReserved) / ReserveOneIn, folder);
        return new RewriteRoom(scratch, scratch.BudgetBytes + (memory / ChangedPagesOneIn), reserve);
    }

    /// <summary>Says where arrays of about this size go, until the lease is disposed.</summary>
    public Lease Take(long bytes) =>
        new(this, bytes, Interlocked.Add(ref takenBytes, bytes) <= usualBytes ? usual : reserve);

    public sealed class Lease(RewriteRoom room, long bytes, Scratch scratch) : IDisposable
    {
        private long heldBytes = bytes;

        public Scratch Scratch => scratch;

        public void Dispose() => Interlocked.Add(ref room.takenBytes, -Interlocked.Exchange(ref heldBytes, 0));
    }
}
