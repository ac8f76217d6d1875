using Dmlc.Coordinator.Cluster;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Storage;

namespace Dmlc.Coordinator.Runs;

/// <summary>A text that the coordinator holds as word ids, and from which each worker fetches its share.</summary>
internal sealed class UploadedText : JobText
{
    /// <summary>A worker gets a partition for each of its threads only if each has this many tokens.</summary>
    private const int TokensWorthAThread = 250_000;

    private readonly SpillArray stream;
    private Placement? placement;
    private int cutFor;

    public UploadedText(ClusterLink link, SpillArray stream)
        : base(link)
    {
        this.stream = stream;
        View.Ids = Keep(link.Blobs.Store(stream));
    }

    /// <summary>How many threads of each worker a text is cut for.</summary>
    public static int ThreadsFor(long tokens, Worker[] workers) =>
        (int)Math.Clamp(tokens / TokensWorthAThread / workers.Length, 1, workers.Min(worker => worker.Threads));

    /// <summary>
    /// Results do not depend on how the text is cut, so it is cut anew when there are workers that would stand idle.
    /// </summary>
    public override Placement Layout(Worker[] workers, RunStatistics statistics)
    {
        if (placement is not null && workers.Length <= Math.Max(cutFor, placement.Count))
            return placement;
        statistics.MovedPartitions += placement?.Count ?? 0;
        cutFor = workers.Length;
        List<PartitionRange> ranges = PartitionRange.Cut(stream, ThreadsFor(stream.Length, workers), workers.Length);
        return placement = new Placement([.. ranges.Select(ShareOf)]);
    }

    private static Share ShareOf(PartitionRange range, int partition) =>
        new()
        {
            Partition = partition,
            Start = range.Start,
            Length = range.Length,
        };
}
