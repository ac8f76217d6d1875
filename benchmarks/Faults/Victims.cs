using Dmlc.Benchmarks.Harness;

namespace Dmlc.Benchmarks.Faults;

/// <summary>What one fault of a run can strike.</summary>
/// <param name="Cluster">The run's nodes.</param>
/// <param name="Links">What stands between them.</param>
/// <param name="Node">The number of the worker that it strikes, from 1, if it strikes only one.</param>
/// <param name="Random">Its own seeded source of sizes and rates.</param>
/// <param name="JobEnded">Fires when the job has ended.</param>
internal sealed record Victims(
    ProcessCluster Cluster,
    Switchboard Links,
    int Node,
    Random Random,
    CancellationToken JobEnded
)
{
    /// <summary>How long a passing fault lasts.</summary>
    public required TimeSpan Outage { get; init; }

    /// <summary>Mounts a disk that lasts as long as the run.</summary>
    public required Func<SmallDisk> NewDisk { get; init; }

    public required SmallDisk? DataDisk { get; init; }

    public NodeProcess Worker => Cluster.Workers[Node - 1];

    /// <summary>Waits for that time, or until the job has ended.</summary>
    public Task PauseAsync(TimeSpan time) => Task.WhenAny(Task.Delay(time, JobEnded));
}
