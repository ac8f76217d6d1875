using Akka.Actor;
using Akka.DistributedData;
using Dmlc.Protocol;

namespace Dmlc.Vertex;

/// <summary>
/// The global counter of Algorithm 2, as one node's replica in Akka.DistributedData has it. A worker writes the counts
/// of the vertices that it hosts, and its reply carries that delta. The coordinator merges every delta that reaches it,
/// and reads each round from its own replica.
/// </summary>
/// <param name="replicator">This node's replica.</param>
/// <param name="epoch">Higher for each cover, since a deleted key could not be used again.</param>
internal sealed class LabelCounter(IActorRef replicator, long epoch)
{
    private readonly Dictionary<int, PartitionCounter> partitions = [];

    public static IActorRef StartReplica(ActorSystem system) => DistributedData.Get(system).Replicator;

    public PartitionCounter Of(int partition)
    {
        if (partitions.TryGetValue(partition, out PartitionCounter? known))
            return known;
        partitions[partition] = new PartitionCounter(replicator, epoch, partition);
        return partitions[partition];
    }

    /// <summary>Merges another node's delta. It may be repeated, late or of an earlier epoch.</summary>
    public void Merge(CounterPageState delta)
    {
        foreach (CounterUpdate update in delta.Updates)
            Of(update.Partition).Merge(delta.Epoch, update);
    }

    /// <summary>What a round changed in some partitions, read from the replica.</summary>
    public async Task<CounterPageState> ReadAsync(int round, IEnumerable<int> asked, CancellationToken cancellation)
    {
        CounterUpdate[][] updates = await Task.WhenAll(
                asked.Select(partition => Of(partition).ReadAsync(round, cancellation))
            )
            .ConfigureAwait(false);
        return new CounterPageState { Epoch = epoch, Updates = { updates.SelectMany(pieces => pieces) } };
    }

    /// <summary>Frees the pages of a cover that is over.</summary>
    public void Close()
    {
        foreach (PartitionCounter partition in partitions.Values)
            partition.Close();
    }
}
