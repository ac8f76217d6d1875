using Dmlc.Coordinator.Cluster;
using Dmlc.Node;

namespace Dmlc.Coordinator.Steps;

/// <summary>How long each worker has taken in one step, and how late that is beside the others.</summary>
/// <param name="settings">Has the limits.</param>
/// <param name="health">Has the job's clock, and knows the workers' earlier steps.</param>
internal sealed class StepTimes(NodeSettings settings, WorkerHealth health)
{
    /// <summary>
    /// A worker is late after this multiple of the median time. An uneven share alone can make it take twice as long.
    /// </summary>
    private const int LateMultiple = 3;

    /// <summary>The same for a worker's first step, in which it fetches its text and catches up.</summary>
    private const int FirstLateMultiple = 10;

    private readonly TimeSpan start = health.Age;
    private readonly Dictionary<Worker, TimeSpan> finished = [];

    /// <summary>Until when a worker that was asked anew cannot be late.</summary>
    private readonly Dictionary<Worker, TimeSpan> excused = [];

    private TimeSpan lastReading;
    private TimeSpan paused;

    public IReadOnlyDictionary<Worker, TimeSpan> Finished => finished;

    /// <summary>The longest that a sound worker's first step could take, as far as others have shown that.</summary>
    public TimeSpan LongestLikely => FirstLateMultiple * finished.Values.DefaultIfEmpty().Max();

    public TimeSpan Elapsed => health.Age - start;

    /// <summary>The step's time, less the pauses of this process, which show no worker's speed.</summary>
    public TimeSpan Now()
    {
        TimeSpan reading = Elapsed;

        // The barrier reads this several times a second, so a long gap means that the process stood still.
        TimeSpan gap = reading - lastReading;
        if (gap > settings.WorkerTimeout / 2)
            paused += gap;
        lastReading = reading;
        return reading - paused;
    }

    public void OnFinished(Worker worker, TimeSpan took) => finished[worker] = took;

    /// <param name="worker">One that is asked again within the step.</param>
    /// <param name="hasTakenOver">Whether it has new partitions, whose replay can take as long as the job has.</param>
    public void OnAskedAnew(Worker worker, bool hasTakenOver)
    {
        TimeSpan until = Now() + (hasTakenOver ? LateMultiple * health.Age : TimeSpan.Zero);
        if (until > excused.GetValueOrDefault(worker))
            excused[worker] = until;
        finished.Remove(worker);
    }

    /// <summary>It is null until half of the workers have answered.</summary>
    public TimeSpan? Median(int awaited)
    {
        int middle = (finished.Count + awaited - 1) / 2;
        return middle < finished.Count ? finished.Values.Order().ElementAt(middle) : null;
    }

    public TimeSpan Lateness(Worker worker, TimeSpan took, TimeSpan median)
    {
        bool isFirstStep = health.DelayOf(worker) is null;
        TimeSpan allowed = (isFirstStep ? FirstLateMultiple : LateMultiple) * median;
        return took - excused.GetValueOrDefault(worker) - allowed;
    }
}
