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

    private UploadedText(ClusterLink link, SpillArray stream, string job)
        : base(link, job) => this.stream = stream;

    public override TextView View { get; } = new();

    /// <summary>Lets the workers fetch a text, until the result is disposed.</summary>
    public static UploadedText Serve(ClusterLink link, SpillArray stream, string job)
    {
        var text = new UploadedText(link, stream, job);
        text.View.Ids = text.Keep(link.Blobs.Store(stream));
        return text;
    }

    /// <summary>How many threads of each worker a text is cut for.</summary>
    public static int ThreadsFor(long tokens, Worker[] workers)
    {
        long worthwhile = tokens / TokensWorthAThread / workers.Length;
        return (int)Math.Clamp(worthwhile, 1, workers.Min(worker => worker.Threads));
    }

    /// <summary>
    /// Results do not depend on how the text is cut, so it is cut anew when there are workers that would stand idle.
    /// </summary>
    public override Placement Layout(Worker[] workers, RunStatistics statistics)
    {
        // A short text may have fewer partitions than it was cut for, and cutting it again would give no more.
        if (placement is not null && workers.Length <= Math.Max(cutFor, placement.Count))
            return placement;
        statistics.MovedPartitions += placement?.Count ?? 0;
        cutFor = workers.Length;
        List<PartitionRange> ranges = PartitionRange.Cut(stream, ThreadsFor(stream.Length, workers), workers.Length);
        placement = new Placement([.. ranges.Select(ShareOf)]);
        return placement;
    }

    public override void Renumber(Renumbering renumbering) => View.NewIds = Store(VarintWriter.Of(renumbering.NewIds));

    private static Share ShareOf(PartitionRange range, int partition) =>
        new()
        {
            Partition = partition,
            Start = range.Start,
            Length = range.Length,
        };
}
