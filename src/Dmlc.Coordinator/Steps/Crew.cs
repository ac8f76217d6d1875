using Dmlc.Coordinator.Cluster;
using Serilog;

namespace Dmlc.Coordinator.Steps;

/// <summary>The workers of one run of a job. It waits until there is one, and gives them their partitions.</summary>
/// <param name="link">Knows which workers are up.</param>
/// <param name="health">Knows which of those the job still uses.</param>
/// <param name="onWaiting">Told what the job waits for, and null when it goes on.</param>
/// <param name="log">The job's.</param>
/// <param name="cancellation">Ends a wait for workers.</param>
internal sealed class Crew(
    ClusterLink link,
    WorkerHealth health,
    Action<string?> onWaiting,
    ILogger log,
    CancellationToken cancellation
)
{
    public const string WaitingForAWorker = "waiting for a worker; none is up";

    /// <summary>Work that has seen this many workers vanish in a row is taken for the cause.</summary>
    private const int MostLosses = 8;

    /// <summary>A worker that has outlived this many of its time-outs was not killed by its work at once.</summary>
    private const int TimeoutsOfLongLife = 5;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    private readonly LossStreaks losses = new(TimeoutsOfLongLife * link.Settings.WorkerTimeout, link.Clock);

    /// <summary>The last placement that was made even, and among whom. Most steps can use it as it is.</summary>
    private (Placement Placement, Worker[] Workers)? even;

    private string? waitingFor;

    public WorkerHealth Health => health;

    /// <summary>The workers that get work. The array is the same object until they change.</summary>
    public Worker[] Usable => health.Usable(link.Workers);

    public bool HasChangedFrom(Worker[] workers) => !ReferenceEquals(workers, Usable);

    /// <summary>The workers that get work, once there is one.</summary>
    /// <exception cref="IOException">All are faulty, and no sound one has come in time.</exception>
    public Worker[] AwaitWorkers()
    {
        while (true)
        {
            Worker[] up = link.Workers;
            if (health.Usable(up) is { Length: > 0 } usable)
            {
                ShowWaiting(null);
                return usable;
            }

            ShowWaiting(ExplainWait(up));
            cancellation.WaitHandle.WaitOne(Poll);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Gives each worker an even share, at the start of a step. Returns the workers.</summary>
    public Worker[] ShareOut(Placement placement)
    {
        Worker[] workers = AwaitWorkers();
        if (even == (placement, workers))
            return workers;
        Assign(placement, workers, evenOut: true);
        even = (placement, workers);
        return workers;
    }

    /// <summary>
    /// Within a step, moves only the partitions whose owner gets no work any more. A new worker waits for the next
    /// step, so that no work under way is thrown out for it. Returns the workers.
    /// </summary>
    public Worker[] Rehome(Placement placement)
    {
        Worker[] workers = AwaitWorkers();
        Assign(placement, workers, evenOut: false);
        even = null;
        return workers;
    }

    /// <param name="orphans">Partitions whose workers have vanished before they answered.</param>
    /// <exception cref="IOException">One of them has lost too many workers in a row.</exception>
    public void CountLosses(int[] orphans)
    {
        if (losses.Add(orphans) < MostLosses)
            return;
        throw new IOException(
            $"{MostLosses} workers in turn were lost while they ran the same partition. "
                + "See their logs, their memory limits and their links."
        );
    }

    public void OnStepEnded()
    {
        losses.OnStepEnded();
        health.OnStepEnded();
        ShowWaiting(null);
    }

    public void ShowWaiting(string? reason)
    {
        if (reason == waitingFor)
            return;
        if (reason is not null)
            log.Warning("The job is {Reason:l}", reason);
        waitingFor = reason;
        onWaiting(reason);
    }

    private string ExplainWait(Worker[] unusable)
    {
        health.OnNoneUsable();
        if (unusable.Length > 0)
            return health.ExplainWait(unusable[0]);

        // A job waits without limit for an empty cluster, so that time does not count against a sound worker.
        health.EndWait();
        return WaitingForAWorker;
    }

    private void Assign(Placement placement, Worker[] workers, bool evenOut)
    {
        int moved = placement.Assign(workers, evenOut);
        if (!placement.IsOfText)
            return;
        health.Statistics.Partitions = placement.Count;
        health.Statistics.MovedPartitions += moved;
        if (moved > 0)
            log.Information("Moved {Moved} of {Partitions} partitions", moved, placement.Count);
    }
}
