using System.Diagnostics;
using Dmlc.Coordinator.Cluster;
using Dmlc.Node;

namespace Dmlc.Coordinator.Steps;

/// <summary>Watches the workers during one step, and sets aside those that stall or straggle.</summary>
internal sealed class StepWatch(ClusterLink link, WorkerHealth health)
{
    /// <summary>
    /// A worker is late after this multiple of the median time. An uneven share alone can make it take twice as long.
    /// </summary>
    private const int LateMultiple = 3;

    /// <summary>The same for a worker's first step, in which it fetches its text and catches up.</summary>
    private const int FirstLateMultiple = 10;

    /// <summary>The status tells of a stall after one part in this many of the time that it may last.</summary>
    private const int PartsOfStall = 4;

    private const int MostNamed = 5;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Dictionary<Worker, LastSigns> lastSigns = [];

    /// <summary>In the order of their answers.</summary>
    private readonly List<(Worker Worker, TimeSpan Took)> finished = [];

    /// <summary>Until when a worker may be catching up on partitions that it took over.</summary>
    private readonly Dictionary<Worker, TimeSpan> catchingUp = [];

    private TimeSpan lastReading;
    private TimeSpan paused;

    public bool FindsStragglers { get; init; }

    public Worker[] AnswerOrder => [.. finished.Select(answer => answer.Worker)];

    public void OnFinished(Worker worker) => finished.Add((worker, Now()));

    /// <summary>A replay can take as long as the job has so far.</summary>
    public void OnTookOver(Worker worker) => catchingUp[worker] = Now() + (LateMultiple * health.Age);

    /// <summary>
    /// Judges the workers that have not answered, and says what the step waits for if that is in doubt.
    /// </summary>
    public string? Check(IReadOnlyCollection<Worker> awaited)
    {
        TimeSpan now = Now();
        TimeSpan limit = link.Settings.StallAfter;
        List<string> stalled = [];
        foreach (Worker worker in awaited)
        {
            LastSigns last = LastSignsOf(worker, now);
            if (now - last.Busy > limit)
                health.SetAside(worker, $"made no progress for {limit.TotalSeconds:F0} s. See its log and its memory.");
            else if (now - last.Moved > limit / PartsOfStall)
                stalled.Add(worker.Address.HostAndPort());

            TimeSpan? delay = Lateness(worker, now, awaited.Count) + (health.DelayOf(worker) ?? TimeSpan.Zero);
            if (delay > link.Settings.StragglerAfter)
                health.Rest(worker, link.Workers);
        }

        return stalled.Count == 0 ? null : $"waiting for progress on {string.Join(", ", stalled.Take(MostNamed))}";
    }

    /// <summary>Adds each worker's lateness to its record, once all have answered.</summary>
    public void End()
    {
        foreach ((Worker worker, TimeSpan took) in finished)
        {
            if (Lateness(worker, took, awaited: 0) is not { } lateness)
                continue;
            health.AddDelay(worker, lateness);
            if (health.DelayOf(worker) > link.Settings.StragglerAfter)
                health.Rest(worker, link.Workers);
        }
    }

    /// <summary>The step's time, less the pauses of this process, which show no worker's speed.</summary>
    private TimeSpan Now()
    {
        TimeSpan reading = clock.Elapsed;
        if (reading - lastReading > link.Settings.WorkerTimeout / 2)
            paused += reading - lastReading;
        lastReading = reading;
        return reading - paused;
    }

    /// <summary>It is null until half of the workers have answered, which gives the median time.</summary>
    private TimeSpan? Lateness(Worker worker, TimeSpan took, int awaited)
    {
        int median = (finished.Count + awaited - 1) / 2;
        if (!FindsStragglers || median >= finished.Count)
            return null;
        int multiple = health.DelayOf(worker) is null ? FirstLateMultiple : LateMultiple;
        return took - catchingUp.GetValueOrDefault(worker) - (multiple * finished[median].Took);
    }

    /// <summary>
    /// A worker moves when it fetches a chunk or ends a piece of work, and while its reply is fetched. One that
    /// only computes is named in the status, but not set aside, since a large share may take any time.
    /// </summary>
    private LastSigns LastSignsOf(Worker worker, TimeSpan now)
    {
        long progress = worker.Progress;
        if (!lastSigns.TryGetValue(worker, out LastSigns last) || last.Progress != progress)
            last = new LastSigns(progress, Moved: now, Busy: now);
        return lastSigns[worker] = worker.Load.IsComputing ? last with { Busy = now } : last;
    }

    private readonly record struct LastSigns(long Progress, TimeSpan Moved, TimeSpan Busy);
}
