using System.Collections.Concurrent;
using System.Diagnostics;

namespace Dmlc.Node;

/// <summary>
/// Dedicated threads for a worker's mathematics. On the thread pool it would starve the actors and their heartbeats.
/// </summary>
internal sealed class ComputeQueue : IDisposable
{
    private readonly BlockingCollection<Action> work = [];
    private long busyTicks;
    private long finished;
    private int running;

    private ComputeQueue(int threads) => Threads = threads;

    public int Threads { get; }

    public double BusySeconds => TimeSpan.FromTicks(Interlocked.Read(ref busyTicks)).TotalSeconds;

    public long Finished => Interlocked.Read(ref finished);

    public bool IsBusy => Volatile.Read(ref running) > 0;

    public static ComputeQueue Start(int threads)
    {
        var queue = new ComputeQueue(threads);
        for (int thread = 0; thread < threads; thread++)
            new Thread(queue.Work) { IsBackground = true, Name = "dmlc compute" }.Start();
        return queue;
    }

    public async Task<T> RunAsync<T>(Func<T> compute)
    {
        T result = default!;
        void Keep() => result = compute();
        await RunAsync(Keep).ConfigureAwait(false);
        return result;
    }

    public Task RunAsync(Action compute)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        work.Add(() =>
        {
            long start = Stopwatch.GetTimestamp();
            Interlocked.Increment(ref running);
            try
            {
                compute();
                done.SetResult();
            }
            catch (Exception error)
            {
                done.SetException(error);
            }
            Interlocked.Increment(ref finished);
            Interlocked.Decrement(ref running);
            Interlocked.Add(ref busyTicks, Stopwatch.GetElapsedTime(start).Ticks);
        });
        return done.Task;
    }

    public void Dispose() => work.CompleteAdding();

    private void Work()
    {
        foreach (Action item in work.GetConsumingEnumerable())
            item();
    }
}
