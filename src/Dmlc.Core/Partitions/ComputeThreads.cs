using System.Runtime.ExceptionServices;

namespace Dmlc.Partitions;

/// <summary>
/// Dedicated threads for loops that last a fraction of a millisecond or more. They spin briefly between loops,
/// and stay off the thread pool, where they would starve a cluster's heartbeats. One caller at a time.
/// </summary>
internal sealed class ComputeThreads(int count, bool spins = true) : IDisposable
{
    private const int Spins = 2000;

    private readonly List<ManualResetEventSlim> wakers = [];
    private readonly ManualResetEventSlim finished = new(false, spins ? Spins : 0);
    private Action<int, int>? body;
    private int items;
    private int nextItem;
    private int running;
    private Exception? failure;

    /// <summary>How many threads run a loop, the caller's among them.</summary>
    public int Count => count;

    /// <summary>Told on the caller's thread how much of a loop is done, from 0 as the loop starts.</summary>
    public Action<double>? OnProgress { get; set; }

    /// <summary>
    /// Calls <paramref name="loopBody"/> with each item, and the index of the thread that it runs on.
    /// </summary>
    public void For(int itemCount, Action<int, int> loopBody) => For(itemCount, Count, loopBody);

    public void For(int itemCount, int mostThreads, Action<int, int> loopBody)
    {
        int helpers = Math.Max(0, Math.Min(Math.Min(Count, mostThreads), itemCount) - 1);
        while (wakers.Count < helpers)
            StartHelper();

        (body, items, failure) = (loopBody, itemCount, null);
        running = helpers + 1;

        // The first items are taken already, each by the thread of its index.
        nextItem = running;
        finished.Reset();
        for (int helper = 0; helper < helpers; helper++)
            wakers[helper].Set();
        Work(0);
        finished.Wait();
        body = null;
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
    }

    /// <summary>A helper that wakes to no loop ends.</summary>
    public void Dispose() => wakers.ForEach(waker => waker.Set());

    private void StartHelper()
    {
        // Without a core of its own, a thread that spins would keep another from its work.
        bool maySpin = spins && count <= Environment.ProcessorCount;
        var waker = new ManualResetEventSlim(false, maySpin ? Spins : 0);
        wakers.Add(waker);
        int thread = wakers.Count;
        new Thread(() => Help(thread, waker)) { IsBackground = true, Name = "dmlc compute" }.Start();
    }

    private void Help(int thread, ManualResetEventSlim waker)
    {
        waker.Wait();
        while (body is not null)
        {
            waker.Reset();
            Work(thread);
            waker.Wait();
        }
    }

    /// <summary>
    /// A thread starts on the item of its own index, which keeps that item's data in one core's cache.
    /// </summary>
    private void Work(int thread)
    {
        try
        {
            for (int item = thread; item < items && failure is null; item = TakeItem())
            {
                if (thread == 0)
                    OnProgress?.Invoke(item / (double)items);
                body!(item, thread);
            }
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref failure, error, null);
        }
        if (Interlocked.Decrement(ref running) == 0)
            finished.Set();
    }

    private int TakeItem() => Interlocked.Increment(ref nextItem) - 1;
}
