using Dmlc.Coordinator.Cluster;
using Dmlc.Node;

namespace Dmlc.Coordinator.Steps;

/// <summary>Watches the workers during one step, and sets aside those that stall or straggle.</summary>
/// <param name="settings">Has the limits.</param>
/// <param name="health">Takes the verdicts, and has the job's clock.</param>
/// <param name="up">Gives the workers that are up.</param>
internal sealed class StepWatch(NodeSettings settings, WorkerHealth health, Func<Worker[]> up)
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

    private readonly TimeSpan start = health.Age;
    private readonly Dictionary<Worker, LastSigns> lastSigns = [];

    /// <summary>In the order of their answers.</summary>
    private readonly List<(Worker Worker, TimeSpan Took)> finished = [];

    /// <summary>Until when a worker may be catching up on partitions that it took over.</summary>
    private readonly Dictionary<Worker, TimeSpan> catchingUp = [];

    private TimeSpan lastReading;
    private TimeSpan paused;
    private TimeSpan lastCheck;

    public bool FindsStragglers { get; init; }

    public Worker[] AnswerOrder => [.. finished.Select(answer => answer.Worker)];

    public TimeSpan SinceCheck => Elapsed - lastCheck;

    private TimeSpan Elapsed => health.Age - start;

    public void OnFinished(Worker worker) => finished.Add((worker, Now()));

    /// <summary>A replay can take as long as the job has so far.</summary>
    public void OnTookOver(Worker worker) => catchingUp[worker] = Now() + (LateMultiple * health.Age);

    /// <summary>
    /// Judges the workers that have not answered, and says what the step waits for if that is in doubt.
    /// </summary>
    public string? Check(IReadOnlyCollection<Worker> awaited)
    {
        lastCheck = Elapsed;
        TimeSpan now = Now();
        List<string> standingStill = [];
        foreach (Worker worker in awaited)
        {
            LastSigns last = LastSignsOf(worker, now);
            if (now - last.Busy > settings.StallAfter)
                SetAsideAsStalled(worker);
            else if (now - last.Moved > settings.StallAfter / PartsOfStall)
                standingStill.Add(worker.Address.HostAndPort());

            // A worker that never answers would never reach End, so its lateness so far counts now.
            TimeSpan earlierDelay = health.DelayOf(worker) ?? TimeSpan.Zero;
            if (Lateness(worker, now, awaited.Count) is { } lateness)
                RestIfTooLate(worker, earlierDelay + lateness);
        }

        if (standingStill.Count == 0)
            return null;
        return $"waiting for progress on {string.Join(", ", standingStill.Take(MostNamed))}";
    }

    /// <summary>Adds each worker's lateness to its record, once all have answered.</summary>
    public void End()
    {
        foreach ((Worker worker, TimeSpan took) in finished)
        {
            if (Lateness(worker, took, awaited: 0) is { } lateness)
                RestIfTooLate(worker, health.AddDelay(worker, lateness));
        }
    }

    private void SetAsideAsStalled(Worker worker)
    {
        double seconds = settings.StallAfter.TotalSeconds;
        health.SetAside(worker, $"made no progress for {seconds:F0} s. See its log and its memory.");
    }

    private void RestIfTooLate(Worker worker, TimeSpan delay)
    {
        if (delay > settings.StragglerAfter)
            health.Rest(worker, up());
    }

    /// <summary>The step's time, less the pauses of this process, which show no worker's speed.</summary>
    private TimeSpan Now()
    {
        TimeSpan reading = Elapsed;

        // The barrier reads this several times a second, so a long gap means that the process stood still.
        TimeSpan gap = reading - lastReading;
        if (gap > settings.WorkerTimeout / 2)
            paused += gap;
        lastReading = reading;
        return reading - paused;
    }

    /// <summary>It is null until half of the workers have answered, which gives the median time.</summary>
    private TimeSpan? Lateness(Worker worker, TimeSpan took, int awaited)
    {
        int median = (finished.Count + awaited - 1) / 2;
        if (!FindsStragglers || median >= finished.Count)
            return null;
        bool isFirstStep = health.DelayOf(worker) is null;
        TimeSpan allowed = (isFirstStep ? FirstLateMultiple : LateMultiple) * finished[median].Took;
        return took - catchingUp.GetValueOrDefault(worker) - allowed;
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
        if (worker.Load.IsComputing)
            last = last with { Busy = now };
        lastSigns[worker] = last;
        return last;
    }

    /// <param name="Progress">The worker's count of progress.</param>
    /// <param name="Moved">When that last changed.</param>
    /// <param name="Busy">When it last changed, or the worker was computing.</param>
    private readonly record struct LastSigns(long Progress, TimeSpan Moved, TimeSpan Busy);
}
