using Dmlc.Node;
using Serilog;

namespace Dmlc.Coordinator.Cluster;

/// <summary>
/// Which workers one job still uses. A faulty worker is set aside for the rest of the job, and a straggler for a while.
/// </summary>
internal sealed class WorkerHealth(NodeSettings settings, RunStatistics statistics, ILogger log, TimeProvider clock)
{
    /// <summary>
    /// A straggler's first rest, in multiples of the delay that it may cause. Each later one doubles.
    /// </summary>
    private const int FirstRest = 15;

    /// <summary>How many times in one step the last sound worker may fail.</summary>
    private const int MostLastFailures = 8;

    private readonly long start = clock.GetTimestamp();
    private readonly Dictionary<Worker, string> faults = [];
    private readonly Dictionary<Worker, RestPeriod> rests = [];
    private readonly Dictionary<Worker, TimeSpan> delays = [];
    private Selection? selection;
    private TimeSpan? noneSoundSince;

    /// <summary>The latest fault, until <see cref="OnNoneUsable"/> has counted it.</summary>
    private string? newFault;

    private int lastFailures;

    public RunStatistics Statistics => statistics;

    /// <summary>How many workers were set aside for computing too long.</summary>
    public int Hangs { get; set; }

    /// <summary>How many workers got no work when the job last chose among them. Any thread may read it.</summary>
    public int Unused => selection is { } last ? last.Ready.Length - last.Usable.Length : 0;

    /// <summary>How long ago the job first ran.</summary>
    public TimeSpan Age => clock.GetElapsedTime(start);

    /// <summary>Those of the ready workers that get work. The array is the same object until they change.</summary>
    public Worker[] Usable(Worker[] ready)
    {
        if (selection is null || selection.Ready != ready || Age >= selection.HoldsUntil)
            selection = Select(ready);
        return selection.Usable;
    }

    /// <summary>
    /// Says what a job waits for when all its workers are faulty. After an outage a faulty one may be the first to
    /// return, so the others get the time that they need to join.
    /// </summary>
    /// <exception cref="IOException">That time is over.</exception>
    public string ExplainWait(Worker faulty)
    {
        noneSoundSince ??= Age;
        if (Age - noneSoundSince > settings.CoordinatorTimeout)
            throw new IOException($"No sound worker is left. {faults[faulty]}");
        return $"waiting for a sound worker. {faults[faulty]}";
    }

    /// <summary>
    /// A worker that starts afresh counts as sound again. So one that restarts after each error would keep a job
    /// waiting for ever, if those errors were not counted.
    /// </summary>
    /// <exception cref="IOException">There have been too many.</exception>
    public void OnNoneUsable()
    {
        if (newFault is null)
            return;
        lastFailures++;
        if (lastFailures >= MostLastFailures)
            throw new IOException($"No sound worker is left, after {lastFailures} tries of one step. {newFault}");
        newFault = null;
    }

    public void OnStepEnded()
    {
        newFault = null;
        lastFailures = 0;
        EndWait();
    }

    /// <summary>The next wait for a sound worker gets its full time.</summary>
    public void EndWait() => noneSoundSince = null;

    /// <summary>How long a worker has lately held up the others. It is null before its first step.</summary>
    public TimeSpan? DelayOf(Worker worker) => delays.TryGetValue(worker, out TimeSpan delay) ? delay : null;

    /// <summary>
    /// Returns the worker's delay so far. A step in which it was early pays off some of that, so that only steady
    /// slowness adds up.
    /// </summary>
    public TimeSpan AddDelay(Worker worker, TimeSpan lateness)
    {
        TimeSpan delay = delays.GetValueOrDefault(worker) + lateness;
        delays[worker] = delay > TimeSpan.Zero ? delay : TimeSpan.Zero;
        return delays[worker];
    }

    public void ForgetDelay(Worker worker) => delays.Remove(worker);

    public void SetAside(Worker worker, string fault)
    {
        string sentence = $"Worker {worker.Address.HostAndPort()} {fault}";
        if (!faults.TryAdd(worker, sentence))
            return;
        newFault = sentence;
        Report(sentence);
    }

    /// <summary>At most half of the workers rest, since slowness that more of them share is the job's own.</summary>
    public void Rest(Worker worker, Worker[] up)
    {
        TimeSpan now = Age;
        int restingThen = 1 + up.Count(other => IsResting(other, now));
        if (IsResting(worker, now) || 2 * restingThen > up.Length)
            return;
        bool hasRested = rests.TryGetValue(worker, out RestPeriod last);
        TimeSpan length = hasRested ? 2 * last.Length : FirstRest * settings.StragglerAfter;
        rests[worker] = new RestPeriod(Until: now + length, length);
        ForgetDelay(worker);
        string name = worker.Address.HostAndPort();
        Report($"Worker {name} is much slower or has stopped, and rests for {length.TotalSeconds:F0} s.");
    }

    private bool IsResting(Worker worker, TimeSpan now) => rests.GetValueOrDefault(worker).Until > now;

    private Selection Select(Worker[] ready)
    {
        TimeSpan now = Age;
        Worker[] sound = Array.FindAll(ready, worker => !faults.ContainsKey(worker));
        Worker[] quick = Array.FindAll(sound, worker => !IsResting(worker, now));
        IEnumerable<TimeSpan> returns = rests.Values.Select(rest => rest.Until).Where(until => until > now);
        TimeSpan nextReturn = returns.DefaultIfEmpty(TimeSpan.MaxValue).Min();

        // A slow worker is better than none.
        return new Selection(ready, Usable: quick.Length > 0 ? quick : sound, nextReturn);
    }

    private void Report(string sentence)
    {
        selection = selection is null ? null : Select(selection.Ready);
        statistics.SetAside = [.. statistics.SetAside, sentence];
        log.Warning("Set aside: {Reason:l}", sentence);
    }

    private readonly record struct RestPeriod(TimeSpan Until, TimeSpan Length);

    private sealed record Selection(Worker[] Ready, Worker[] Usable, TimeSpan HoldsUntil);
}
