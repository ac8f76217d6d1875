using System.Diagnostics;
using Dmlc.Coordinator.Cluster;
using Dmlc.Node;

namespace Dmlc.Coordinator.Steps;

/// <summary>Measures one step from the moment that it is made, and adds that to the costs of its kind.</summary>
internal sealed class StepMeter(StepCosts costs, BlobStore blobs)
{
    private readonly Stopwatch whole = Stopwatch.StartNew();
    private readonly Stopwatch idle = new();
    private readonly long servedBefore = blobs.ServedBytes;

    /// <summary>Runs a wait, which does not count as the coordinator's own time.</summary>
    public T WhileIdle<T>(Func<T> wait)
    {
        idle.Start();
        T result = wait();
        idle.Stop();
        return result;
    }

    public void End()
    {
        whole.Stop();
        costs.Steps++;
        costs.BytesSent += blobs.ServedBytes - servedBefore;
        costs.Seconds += whole.Elapsed.TotalSeconds;
        costs.CoordinatorSeconds += (whole.Elapsed - idle.Elapsed).TotalSeconds;
    }
}
