using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Dmlc.Node;
using Dmlc.Vertex;
using Serilog;

namespace Dmlc.EmWorkers;

/// <summary>
/// A worker. It holds nothing that cannot be made again, so its answer to any trouble is a new actor system.
/// </summary>
internal sealed class WorkerNode(WorkerOptions options)
{
    private static readonly TimeSpan TimeToLeave = TimeSpan.FromSeconds(5);

    /// <summary>The current life's actor system, its replica of the label counter and its threads.</summary>
    public (ActorSystem System, LabelCounter Counter, WorkerResources Resources)? Current { get; private set; }

    /// <summary>Works until <paramref name="stopping"/>, and then leaves the cluster gracefully.</summary>
    public async Task RunAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            if (await FindEndpointAsync(stopping).ConfigureAwait(false) is { } endpoint)
                await LiveAsync(endpoint, stopping).ConfigureAwait(false);
        }
    }

    private async Task LiveAsync(NodeEndpoint endpoint, CancellationToken stopping)
    {
        ActorSystem system = NodeSystem.Start(options.Settings, endpoint, NodeSystem.WorkerRole);
        ILogger log = Log.ForContext(NodeLog.Node, NodeSystem.AddressOf(system).HostAndPort());
        var blobs = BlobStore.Start(system, options.Settings);
        using var resources = new WorkerResources(blobs, options.Scratch, ComputeQueue.Start(options.Threads), log)
        {
            HeapLimit = options.HeapLimit,
            TextFolders = options.TextFolders,
        };
        try
        {
            var ended = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
            IActorRef membership = StartActors(system, resources, ended, log);
            Task stopped = Task.Delay(Timeout.Infinite, stopping);
            if (await Task.WhenAny(ended.Task, stopped).ConfigureAwait(false) == ended.Task)
            {
                // For a worker that is refused this throws, which ends all its lives.
                string reason = await ended.Task.ConfigureAwait(false);
                log.Warning("Starting afresh, because {Reason:l}", reason);
                return;
            }

            log.Information("Leaving the cluster");
            membership.Tell(new Membership.Leave(), ActorRefs.NoSender);
            await AwaitBrieflyAsync(ended.Task).ConfigureAwait(false);
        }
        finally
        {
            await AwaitBrieflyAsync(system.Terminate()).ConfigureAwait(false);
        }
    }

    /// <summary>A peer that has gone must not keep a worker from stopping.</summary>
    private static Task<Task> AwaitBrieflyAsync(Task task) => Task.WhenAny(task, Task.Delay(TimeToLeave));

    /// <summary>Returns the membership, which starts last so that no work comes before its actor is there.</summary>
    private IActorRef StartActors(
        ActorSystem system,
        WorkerResources resources,
        TaskCompletionSource<string> ended,
        ILogger log
    )
    {
        IActorRef region = VertexSharding.Start(system, resources);
        var counter = new LabelCounter(LabelCounter.StartReplica(system));
        Current = (system, counter, resources);
        IActorRef passes = system.ActorOf(Props.Create(() => new PassWorker(resources)), PassWorker.Name);
        var parts = new WorkerParts(system, options.Settings, resources, counter) { Passes = passes, Region = region };
        system.ActorOf(Props.Create(() => new Relay(parts)).WithDispatcher(NodeSystem.PromptDispatcher), Relay.Name);
        system.ActorOf(Props.Create(() => new TagWorker(resources)), TagWorker.Name);
        Props membership = Props.Create(() => new Membership(options, resources, region, ended, log));
        return system.ActorOf(membership.WithDispatcher(NodeSystem.PromptDispatcher), "membership");
    }

    /// <summary>Null, after a pause, while the coordinator's name has no address.</summary>
    private async Task<NodeEndpoint?> FindEndpointAsync(CancellationToken stopping)
    {
        if (options.Endpoint.Host != WorkerOptions.AutomaticHost)
            return options.Endpoint;
        try
        {
            // Connecting a datagram socket picks a route, and sends nothing.
            IPAddress coordinator = options.Coordinator.ListenAddress();
            using var socket = new Socket(coordinator.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            socket.Connect(coordinator, options.Coordinator.Port);
            return options.Endpoint with { Host = ((IPEndPoint)socket.LocalEndPoint!).Address.ToString() };
        }
        catch (Exception error) when (error is InputException or SocketException)
        {
            Log.Warning("There is no route to {Coordinator:l}; still trying", options.Coordinator.Host);
            await Task.WhenAny(Task.Delay(options.Settings.WorkerTimeout / 3, stopping)).ConfigureAwait(false);
            return null;
        }
    }
}
