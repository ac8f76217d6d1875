using Akka.Actor;
using Akka.DistributedData;
using Dmlc.Vertex;

namespace Dmlc.Tests.Cluster;

/// <summary>Stands in for a node's replica of the label counter, with a merge of the test's choice.</summary>
internal sealed class LocalReplica : ReceiveActor
{
    private readonly Dictionary<string, RoundCounts> rounds = [];

    public LocalReplica(Func<RoundCounts, RoundCounts, RoundCounts> merge)
    {
        Receive<Update>(update =>
        {
            RoundCounts known = rounds.GetValueOrDefault(update.Key.Id);
            var delta = (RoundCounts)update.Modify(known);
            rounds[update.Key.Id] = known is null ? delta : merge(known, delta);
        });
        Receive<Get>(get =>
            Sender.Tell(
                rounds.TryGetValue(get.Key.Id, out RoundCounts counts)
                    ? new GetSuccess(get.Key, get.Request, counts)
                    : new NotFound(get.Key, get.Request)
            )
        );
    }

    public static Props Merging(Func<RoundCounts, RoundCounts, RoundCounts> merge) =>
        Props.Create(() => new LocalReplica(merge));
}
