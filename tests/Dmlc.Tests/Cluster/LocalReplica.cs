using Akka.Actor;
using Akka.DistributedData;
using Dmlc.Vertex;

namespace Dmlc.Tests.Cluster;

/// <summary>Stands in for a node's replica of the label counter, with a merge of the test's choice.</summary>
internal sealed class LocalReplica : ReceiveActor
{
    private readonly Dictionary<string, CounterPage> pages = [];

    public LocalReplica(Func<CounterPage, CounterPage, CounterPage> merge)
    {
        Receive<Update>(update =>
        {
            CounterPage known = pages.GetValueOrDefault(update.Key.Id);
            var delta = (CounterPage)update.Modify(known);
            pages[update.Key.Id] = known is null ? delta : merge(known, delta);
        });
        Receive<Get>(get =>
            Sender.Tell(
                pages.TryGetValue(get.Key.Id, out CounterPage page)
                    ? new GetSuccess(get.Key, get.Request, page)
                    : new NotFound(get.Key, get.Request)
            )
        );
    }

    public static Props Merging(Func<CounterPage, CounterPage, CounterPage> merge) =>
        Props.Create(() => new LocalReplica(merge));
}
