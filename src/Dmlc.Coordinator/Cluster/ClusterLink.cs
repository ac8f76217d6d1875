using System.Collections.Concurrent;
using Akka.Actor;
using Dmlc.Node;
using Dmlc.Protocol;
using Dmlc.Vertex;
using Google.Protobuf;
using Serilog;

namespace Dmlc.Coordinator.Cluster;

/// <summary>A worker's reply, with its result fetched. One that tells of a setback has none.</summary>
internal sealed record Arrival(Counted Reply, StepResult? Result);

/// <summary>The coordinator's actor system, as the thread of a job uses it.</summary>
internal sealed class ClusterLink : IAsyncDisposable
{
    private static readonly TimeSpan TimeToLeave = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(5);

    private readonly RosterView roster = new();
    private readonly ConcurrentDictionary<(string Owner, long Id), bool> fetching = [];
    private long lastNumber;
    private volatile CurrentStep current = new(0, new CancellationTokenSource());

    private ClusterLink(NodeSettings settings, ActorSystem system) => (Settings, System) = (settings, system);

    public NodeSettings Settings { get; }

    public ActorSystem System { get; }

    /// <summary>The clock by which jobs judge their workers. Heartbeats and resending keep to real time.</summary>
    public required TimeProvider Clock { get; init; }

    public required ILogger Log { get; init; }

    public required BlobStore Blobs { get; init; }

    public required LabelCounter Counter { get; init; }

    /// <summary>It outlasts a job, since the network does.</summary>
    public required PeerLinks Peers { get; init; }

    /// <summary>The sender of every request. What reaches it comes out of <see cref="Arrivals"/>.</summary>
    public IActorRef Inbox { get; private set; } = ActorRefs.Nobody;

    public BlockingCollection<Arrival> Arrivals { get; } = [];

    public Worker[] Workers => roster.Ready;

    /// <summary>Starts the actor system, and a cluster of which it is the first member.</summary>
    public static ClusterLink Start(NodeSettings settings, NodeEndpoint endpoint, TimeProvider clock)
    {
        ActorSystem system = NodeSystem.Start(settings, endpoint, NodeSystem.CoordinatorRole);
        var link = new ClusterLink(settings, system)
        {
            Clock = clock,
            Log = Serilog.Log.ForContext(NodeLog.Node, NodeSystem.AddressOf(system).HostAndPort()),
            Blobs = BlobStore.Start(system, settings),
            Counter = new LabelCounter(LabelCounter.StartReplica(system)),
            Peers = new PeerLinks(settings, clock),
        };
        VertexSharding.Start(system, worker: null);
        link.Inbox = system.ActorOf(Props.Create(() => new Receiver(link)), NodeSystem.InboxName);

        var cluster = Akka.Cluster.Cluster.Get(system);
        cluster.Join(cluster.SelfAddress);

        // Workers may join only once this node is up, because the oldest member holds the shard map.
        cluster.RegisterOnMemberUp(link.StartRoster);
        return link;
    }

    public Worker? WorkerAt(string address) => Array.Find(Workers, worker => worker.Address.ToString() == address);

    /// <summary>Numbers runs, covers and steps. Workers outlive no coordinator, so it may start again from 1.</summary>
    public long NextNumber() => Interlocked.Increment(ref lastNumber);

    /// <summary>Replies to any other step are dropped from now on, and are not fetched any further.</summary>
    public long BeginStep()
    {
        CurrentStep last = current;
        current = new CurrentStep(NextNumber(), new CancellationTokenSource());
        last.Over.Cancel();
        return current.Number;
    }

    /// <summary>Frees all covers so far on every node, and all runs too if asked. Each welcome repeats it.</summary>
    public void Release(bool runs)
    {
        long next = NextNumber();
        roster.Released = new Release { CoversBelow = next, RunsBelow = runs ? next : roster.Released.RunsBelow };
        Counter.CloseBelow(next);
        foreach (Worker worker in Workers)
            worker.Membership.Tell(roster.Released, ActorRefs.NoSender);
    }

    public async ValueTask DisposeAsync()
    {
        await current.Over.CancelAsync().ConfigureAwait(false);

        // Workers see it leaving, and start looking for its successor at once.
        Task leaving = Akka.Cluster.Cluster.Get(System).LeaveAsync();
        if (Workers.Length > 0)
            await Task.WhenAny(leaving, Task.Delay(TimeToLeave)).ConfigureAwait(false);
        await Task.WhenAny(System.Terminate(), Task.Delay(TimeToStop)).ConfigureAwait(false);
    }

    private void StartRoster()
    {
        Props props = Props.Create(() => new Roster(Settings, roster, Log, Clock));
        System.ActorOf(props.WithDispatcher(NodeSystem.PromptDispatcher), NodeSystem.RosterName);
    }

    private async Task TakeAsync(Counted reply, CancellationToken stepOver)
    {
        if (reply.Result is null)
        {
            Arrivals.Add(new Arrival(reply, Result: null), CancellationToken.None);
            return;
        }

        // A repeated request brings the same reply, whose result may still be on its way.
        (string Owner, long Id) blob = (reply.Result.Owner, reply.Result.Id);
        bool mustBeFetched = blob.Owner.Length > 0;
        if (mustBeFetched && !fetching.TryAdd(blob, true))
            return;
        try
        {
            Worker? owner = mustBeFetched ? WorkerAt(blob.Owner) : null;
            ByteString result = await Blobs
                .OpenAsync(reply.Result, _ => owner?.CountFetchedChunk(), stepOver)
                .ConfigureAwait(false);
            Arrivals.Add(new Arrival(reply, StepResult.Parser.ParseFrom(result)), CancellationToken.None);
        }
        catch (Exception error) when (error is BlobLostException or OperationCanceledException)
        {
            Log.Debug(error, "Dropped a reply");
        }
        catch (Exception error)
        {
            Log.Error(error, "A reply could not be read");
            reply.Error = $"Its reply could not be read: {error.Message}";
            Arrivals.Add(new Arrival(reply, Result: null), CancellationToken.None);
        }
        finally
        {
            fetching.TryRemove(blob, out _);
        }
    }

    private sealed record CurrentStep(long Number, CancellationTokenSource Over);

    private sealed class Receiver : ReceiveActor
    {
        public Receiver(ClusterLink link) =>
            Receive<Counted>(reply =>
            {
                CurrentStep step = link.current;
                if (reply.Step == step.Number)
                    _ = link.TakeAsync(reply, step.Over.Token);
            });
    }
}
