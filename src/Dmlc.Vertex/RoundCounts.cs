using Akka.DistributedData;
using Dmlc.Protocol;

namespace Dmlc.Vertex;

/// <summary>
/// What one round changed in the labels, as a CRDT: a growing set of partitions, with one update for each largest
/// <see cref="PartitionGroup"/> within that set. Merging unites the sets. It drops an update that a larger one holds,
/// and adds up two halves, so it is commutative, associative and idempotent: counts that are repeated, late, or
/// replayed by another worker are never counted twice. A later epoch replaces an earlier one whole.
/// </summary>
/// <param name="State">It is never changed.</param>
internal sealed record RoundCounts(CounterState State) : IReplicatedData<RoundCounts>
{
    public RoundCounts Merge(RoundCounts other)
    {
        if (State.Epoch != other.State.Epoch)
            return State.Epoch > other.State.Epoch ? this : other;
        var all = new PartitionGroup(0, State.Partitions);
        var merged = new CounterState
        {
            Epoch = State.Epoch,
            Round = State.Round,
            Partitions = State.Partitions,
            Updates = { Largest(all, [.. State.Updates, .. other.State.Updates]) },
        };
        return new RoundCounts(merged);
    }

    public IReplicatedData Merge(IReplicatedData other) => Merge((RoundCounts)other);

    /// <summary>The fewest updates that say what these say of a group, in the order of their partitions.</summary>
    private static CounterUpdate[] Largest(PartitionGroup group, CounterUpdate[] updates)
    {
        CounterUpdate[] within = Array.FindAll(updates, update => group.Holds(update.Start));
        if (Array.Find(within, update => PartitionGroup.Of(update) == group) is { } whole)
            return [whole];
        if (within.Length == 0 || group.Count == 1)
            return [];

        CounterUpdate[] parts = [.. Largest(group.FirstHalf, within), .. Largest(group.SecondHalf, within)];
        if (parts is not [var first, var second] || Size(first) + Size(second) < group.Count)
            return parts;
        var sum = new CounterUpdate
        {
            Start = group.Start,
            End = group.End,
            Changes = CountsCodec.Sum(first.Changes, second.Changes),
        };
        return [sum];
    }

    private static int Size(CounterUpdate update) => PartitionGroup.Of(update).Count;
}
