using System.Diagnostics;
using Dmlc.Node;
using Serilog;

namespace Dmlc.Coordinator.Cluster;

/// <summary>
/// Which workers one job still uses. A faulty worker is set aside for the rest of the job, and a straggler for a while.
/// </summary>
internal sealed class WorkerHealth(NodeSettings settings, RunStatistics statistics, ILogger log)
{
    /// <summary>
    /// A straggler's first rest, in multiples of the delay that it may cause. Each later one doubles.
    /// </summary>
    private const int FirstRest = 15;

    /// <summary>How many times in one step the last sound worker may fail.</summary>
    private const int MostLastFailures = 8;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Dictionary<Worker, string> faults = [];
    private readonly Dictionary<Worker, (TimeSpan Until, TimeSpan Length)> rests = [];
    private readonly Dictionary<Worker, TimeSpan> delays = [];
    private (Worker[]? Ready, Worker[] Usable, TimeSpan Until) cached;
    private TimeSpan? noneSoundSince;
    private string? newFault;
    private int lastFailures;

    public RunStatistics Statistics => statistics;

    /// <summary>How long ago the job first ran.</summary>
    public TimeSpan Age => clock.Elapsed;

    /// <summary>Those of the ready workers that get work. The array is the same object until they change.</summary>
    public Worker[] Usable(Worker[] ready)
    {
        if (cached.Ready == ready && clock.Elapsed < cached.Until)
            return cached.Usable;

        Worker[] sound = Array.FindAll(ready, worker => !faults.ContainsKey(worker));
        TimeSpan now = clock.Elapsed;
        Worker[] quick = Array.FindAll(sound, worker => rests.GetValueOrDefault(worker).Until <= now);
        TimeSpan nextReturn = rests
            .Values.Select(rest => rest.Until)
            .Where(until => until > now)
            .DefaultIfEmpty(TimeSpan.MaxValue)
            .Min();
        cached = (ready, quick.Length > 0 ? quick : sound, nextReturn);
        return cached.Usable;
    }

    /// <summary>
    /// Says what a job waits for when all its workers are faulty. After an outage a faulty one may be the first to
    /// return, so the others get the time that they need to join.
    /// </summary>
    /// <exception cref="IOException">That time is over.</exception>
    public string ExplainWait(Worker faulty)
    {
        noneSoundSince ??= clock.Elapsed;
        if (clock.Elapsed - noneSoundSince > settings.CoordinatorTimeout)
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
        if (newFault is not null && ++lastFailures >= MostLastFailures)
            throw new IOException($"No sound worker is left, after {lastFailures} tries of one step. {newFault}");
        newFault = null;
    }

    public void OnStepEnded() => (newFault, lastFailures, noneSoundSince) = (null, 0, null);

    /// <summary>The next wait for a sound worker gets its full time.</summary>
    public void EndWait() => noneSoundSince = null;

    /// <summary>How long a worker has lately held up the others. It is null before its first step.</summary>
    public TimeSpan? DelayOf(Worker worker) => delays.TryGetValue(worker, out TimeSpan delay) ? delay : null;

    /// <summary>
    /// A step in which it was early pays off some of the delay, so that only steady slowness adds up.
    /// </summary>
    public void AddDelay(Worker worker, TimeSpan lateness)
    {
        TimeSpan delay = delays.GetValueOrDefault(worker) + lateness;
        delays[worker] = delay > TimeSpan.Zero ? delay : TimeSpan.Zero;
    }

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
        TimeSpan now = clock.Elapsed;
        (TimeSpan until, TimeSpan last) = rests.GetValueOrDefault(worker);
        int resting = up.Count(other => rests.GetValueOrDefault(other).Until > now);
        if (until > now || 2 * (resting + 1) > up.Length)
            return;
        TimeSpan length = last == TimeSpan.Zero ? FirstRest * settings.StragglerAfter : 2 * last;
        rests[worker] = (now + length, length);
        delays.Remove(worker);
        string name = worker.Address.HostAndPort();
        Report($"Worker {name} is much slower or has stopped, and rests for {length.TotalSeconds:F0} s.");
    }

    private void Report(string sentence)
    {
        cached = default;
        statistics.SetAside = [.. statistics.SetAside, sentence];
        log.Warning("Set aside: {Reason:l}", sentence);
    }
}
