using Dmlc.Coordinator.Cluster;

namespace Dmlc.Benchmarks.Faults;

/// <summary>What a run left behind.</summary>
/// <param name="StepsBefore">How many steps the job had done when the first fault struck.</param>
/// <param name="Statistics">The job's, at its end.</param>
/// <param name="Logs">Those of all nodes.</param>
/// <param name="SlowedBytes">What passed through slow links.</param>
internal sealed record Aftermath(long StepsBefore, RunStatistics Statistics, string Logs, long SlowedBytes);

/// <summary>One kind of fault.</summary>
/// <param name="Name">What the table calls it.</param>
/// <param name="StrikeAsync">Does the harm before it first waits, and ends once that is mended or the job ends.</param>
/// <param name="Shows">Whether it had its effect, when it was a run's only fault.</param>
internal sealed record Fault(string Name, Func<Victims, Task> StrikeAsync, Func<Aftermath, bool> Shows)
{
    /// <summary>Whether a worker has it before the job starts. Otherwise it strikes in the midst of a stage.</summary>
    public bool IsThereFromStart { get; init; }

    public bool NeedsSmallDataDisk { get; init; }

    public bool NeedsLargeModel { get; init; }

    /// <summary>If it may leave no sound worker or disk, a pattern for the error with which the job may fail.</summary>
    public string? Cause { get; init; }
}
