using Dmlc.Coordinator.Cluster;
using Dmlc.Node;
using Dmlc.Protocol;

namespace Dmlc.Coordinator.Runs;

/// <summary>The text of one run of a job. Workers keep their shares of it until this is disposed.</summary>
internal abstract class JobText(ClusterLink link) : IDisposable
{
    private readonly List<StoredBlob> blobs = [];

    public long Run { get; } = link.NextNumber();

    /// <summary>How a worker gets at it.</summary>
    public TextView View { get; } = new();

    protected ClusterLink Link => link;

    /// <summary>Its partitions, and who has each.</summary>
    public abstract Placement Layout(Worker[] workers, RunStatistics statistics);

    public void Dispose()
    {
        // A step that nobody runs ends the last real one, whose replies may still be being fetched.
        link.BeginStep();
        link.Release(runs: true);
        blobs.ForEach(blob => blob.Dispose());
        blobs.Clear();
    }

    protected Blob Keep(StoredBlob stored)
    {
        blobs.Add(stored);
        return stored.Blob;
    }
}
