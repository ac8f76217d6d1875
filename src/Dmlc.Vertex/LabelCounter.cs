using Akka.Actor;
using Akka.DistributedData;
using Dmlc.Protocol;

namespace Dmlc.Vertex;

/// <summary>
/// The global counter of Algorithm 2, as one node's replica in Akka.DistributedData has it. A worker writes the counts
/// of its own vertices, merges its children's replicas, and replies with its own. So the counts of a round add up on
/// their way to the coordinator. Each cover has a higher <i>epoch</i>, since a deleted key could not be used again.
/// </summary>
/// <param name="replicator">This node's replica.</param>
internal sealed class LabelCounter(IActorRef replicator)
{
    private readonly Lock gate = new();

    /// <summary>How many rounds may hold counts, and the latest epoch that has written any.</summary>
    private (int Rounds, long Epoch) used;

    public static IActorRef StartReplica(ActorSystem system) => DistributedData.Get(system).Replicator;

    /// <summary>Merges what some replica knows. It may be repeated, late or of an earlier epoch.</summary>
    public void Merge(CounterState state)
    {
        lock (gate)
            used = (Math.Max(used.Rounds, state.Round + 1), Math.Max(used.Epoch, state.Epoch));
        Write(state);
    }

    /// <summary>All that this replica knows of a round, to which something must have been merged.</summary>
    public async Task<CounterState> ReadAsync(int round, CancellationToken cancellation)
    {
        GetSuccess read = await replicator
            .Ask<GetSuccess>(Dsl.Get(KeyOf(round), ReadLocal.Instance), cancellation)
            .ConfigureAwait(false);
        return ((RoundCounts)read.Data).State;
    }

    /// <summary>Frees the counts of the covers before an epoch, and takes nothing from a later one.</summary>
    public void CloseBelow(long epoch)
    {
        lock (gate)
        {
            for (int round = 0; round < used.Rounds; round++)
                Write(new CounterState { Epoch = epoch, Round = round });
            if (used.Epoch < epoch)
                used = default;
        }
    }

    private static RoundKey KeyOf(int round) => new($"labels-{round}");

    /// <summary>The replicator merges what an update gives into the value that it has.</summary>
    private void Write(CounterState state)
    {
        var counts = new RoundCounts(state);
        replicator.Tell(Dsl.Update(KeyOf(state.Round), counts, WriteLocal.Instance, _ => counts), ActorRefs.Nobody);
    }

    private sealed class RoundKey(string id) : Key<RoundCounts>(id);
}
