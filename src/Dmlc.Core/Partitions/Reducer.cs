namespace Dmlc.Partitions;

/// <summary>Maps partitions to counts on several threads, each into a tally of its own, and adds those up.</summary>
/// <param name="threads">Run the partitions.</param>
/// <param name="memoryBudget">
/// The threads' own tallies take at most half as much again. With thousands of tags that leaves some threads idle.
/// </param>
internal sealed class Reducer(ComputeThreads threads, long memoryBudget)
{
    /// <summary>Tallies that take no more than this in all are always afforded.</summary>
    private const long LeastRoom = 128L << 20;

    private readonly Tally?[] partials = new Tally?[threads.Count];

    public void Sum(int partitions, Action<int, Tally> count, Tally total, CancellationToken cancellation)
    {
        long tallyBytes = sizeof(long) * (total.Dense.Length + 1L);
        long affordable = 1 + (Math.Max(LeastRoom, memoryBudget / 2) / tallyBytes);
        int used = (int)Math.Min(Math.Min(threads.Count, partitions), affordable);
        Array.Clear(partials, used, partials.Length - used);
        threads.For(partitions, mostThreads: used, (partition, thread) =>
        {
            cancellation.ThrowIfCancellationRequested();
            Tally into = thread == 0 ? total : Partial(thread, total.Dense.Length);

            // A thread's first partition is the one of its own index.
            if (partition == thread)
                into.Clear();
            count(partition, into);
        });
        for (int thread = 1; thread < used; thread++)
        {
            total.Add(partials[thread]!);
            partials[thread]!.Rows.Clear();
        }
    }

    private Tally Partial(int thread, int denseLength)
    {
        if (partials[thread]?.Dense.Length != denseLength)
            partials[thread] = new Tally(denseLength);
        return partials[thread]!;
    }
}
