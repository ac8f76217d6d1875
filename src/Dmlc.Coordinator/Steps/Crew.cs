using Dmlc.Coordinator.Cluster;
using Dmlc.Node;
using Serilog;

namespace Dmlc.Coordinator.Steps;

/// <summary>
/// The workers of one run of a job. It waits until there is one, and gives them their partitions and their branches.
/// </summary>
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
) : IDisposable
{
    public const string WaitingForAWorker = "waiting for a worker; none is up";

    /// <summary>Work that has seen this many workers vanish in a row is taken for the cause.</summary>
    private const int MostLosses = 8;

    /// <summary>A worker that has outlived this many of its time-outs was not killed by its work at once.</summary>
    private const int TimeoutsOfLongLife = 5;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    private readonly LossStreaks losses = new(TimeoutsOfLongLife * link.Settings.WorkerTimeout, link.Clock);

    /// <summary>All branches since the last even share. They last as long as a step may use them.</summary>
    private readonly List<Branch> branches = [];

    /// <summary>The last even share, and among whom. Most steps can use it as it is.</summary>
    private EvenShare? even;

    private Worker[] placedAmong = [];
    private bool hasDetached;
    private string? waitingFor;

    public WorkerHealth Health => health;

    /// <summary>The workers that get work. The array is the same object until they change.</summary>
    public Worker[] Usable => health.Usable(link.Workers);

    /// <summary>
    /// Whether a worker has come, gone, been set aside or been detached since partitions were last placed.
    /// </summary>
    public bool HasChanged => hasDetached || !ReferenceEquals(placedAmong, Usable);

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

    /// <summary>Gives each worker an even share, at the start of a step.</summary>
    public List<Branch> ShareOut(Placement placement)
    {
        Worker[] workers = AwaitWorkers();
        (placedAmong, hasDetached) = (workers, false);
        HashSet<Worker> detached = Detached();
        if (even?.Placement != placement || even.Workers != workers || !even.Detached.SetEquals(detached))
        {
            ForgetBranches();
            Assign(placement, workers, evenOut: true);
            even = new EvenShare(placement, workers, detached, Plan(placement, Enumerable.Range(0, placement.Count)));
        }

        return even.Branches;
    }

    /// <summary>
    /// Within a step, moves only the partitions whose owner gets no work any more. A new worker waits for the next
    /// step, so that no work under way is thrown out for it. Returns the workers.
    /// </summary>
    public Worker[] Rehome(Placement placement)
    {
        Worker[] workers = AwaitWorkers();
        (placedAmong, hasDetached) = (workers, false);
        Assign(placement, workers, evenOut: false);
        even = null;
        return workers;
    }

    public List<Branch> Plan(Placement placement, IEnumerable<int> partitions)
    {
        List<Branch> planned = Branch.Plan(link, placement, partitions, Detached());
        branches.AddRange(planned);
        return planned;
    }

    public HashSet<Worker> Detached() => link.Peers.DetachedAmong(link.Workers);

    /// <summary>
    /// Takes workers out of the tree, since <paramref name="suspect"/> or a link to it holds up a step.
    /// </summary>
    public void Detach(IReadOnlyCollection<Worker> workers, Worker suspect, string reason)
    {
        foreach (Worker worker in workers)
        {
            link.Peers.Detach(worker, suspect);
            health.ForgetDelay(worker);
        }

        hasDetached = true;
        health.Statistics.Detached += workers.Count;
        log.Warning(
            "Worker {Worker:l} {Reason:l}. Detached for {Seconds:F0} s or until it goes: {Detached:l}",
            suspect.Address.HostAndPort(),
            reason,
            link.Peers.PeriodOf(workers.First()).TotalSeconds,
            string.Join(", ", workers.Select(worker => worker.Address.HostAndPort()))
        );
    }

    public void Dispose() => ForgetBranches();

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

    private void ForgetBranches()
    {
        branches.ForEach(branch => branch.Dispose());
        branches.Clear();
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

    private sealed record EvenShare(
        Placement Placement,
        Worker[] Workers,
        HashSet<Worker> Detached,
        List<Branch> Branches
    );
}
