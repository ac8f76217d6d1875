using Dmlc.Coordinator.Cluster;
using Dmlc.Node;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Google.Protobuf;

namespace Dmlc.Coordinator.Runs;

/// <summary>The text of one run of a job. Workers keep their shares of it until this is disposed.</summary>
internal abstract class JobText(ClusterLink link, string job) : IDisposable
{
    private readonly List<StoredBlob> blobs = [];
    private readonly long run = link.NextNumber();

    /// <summary>How a worker gets at it, once it has its final words.</summary>
    public abstract TextView View { get; }

    protected ClusterLink Link => link;

    /// <summary>Its partitions, and who has each.</summary>
    public abstract Placement Layout(Worker[] workers, RunStatistics statistics);

    /// <summary>Has the workers read it with fewer words. No pass may have run yet.</summary>
    public abstract void Renumber(Renumbering renumbering);

    /// <summary>Makes some work an order of this run.</summary>
    public Order OrderOf(Order work)
    {
        (work.Run, work.Job) = (run, job);
        return work;
    }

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

    protected Blob Store(ByteString content) => Keep(link.Blobs.Store(content));
}
