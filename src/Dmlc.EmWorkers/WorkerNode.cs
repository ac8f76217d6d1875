using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Dmlc.Node;
using Dmlc.Node.Files;
using Dmlc.Protocol;
using Dmlc.Storage;
using Dmlc.Vertex;
using Serilog;

namespace Dmlc.EmWorkers;

/// <summary>How a worker is set up.</summary>
internal sealed record WorkerOptions(NodeSettings Settings, NodeEndpoint Coordinator)
{
    /// <summary>As a host, this stands for the address from which this machine reaches the coordinator.</summary>
    public const string AutomaticHost = "auto";

    public NodeEndpoint Endpoint { get; init; } = new();

    public int Threads { get; init; } = Environment.ProcessorCount;

    public Scratch Scratch { get; init; } = new();

    public long HeapLimit { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public TextFolders TextFolders { get; init; } = new([]);

    public string Version { get; init; } = Hello.CurrentVersion;

    /// <summary>Called whenever the coordinator answers a worker that is ready.</summary>
    public Action? OnHealthy { get; init; }
}

/// <summary>
/// A worker. It holds nothing that cannot be made again, so its answer to any trouble is a new actor system.
/// </summary>
internal sealed class WorkerNode(WorkerOptions options)
{
    private static readonly TimeSpan TimeToLeave = TimeSpan.FromSeconds(5);

    /// <summary>The current life's actor system, its replica of the label counter and its threads.</summary>
    public (ActorSystem System, IActorRef Counter, WorkerResources Resources)? Current { get; private set; }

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
        using var resources = new WorkerResources(
            new BlobStore(system, options.Settings),
            options.Scratch,
            options.Threads,
            log
        )
        {
            HeapLimit = options.HeapLimit,
            TextFolders = options.TextFolders,
        };
        try
        {
            var ended = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
            IActorRef region = VertexSharding.Start(system, resources);
            Current = (system, LabelCounter.StartReplica(system), resources);
            system.ActorOf(Props.Create(() => new PassWorker(resources)), PassWorker.Name);
            system.ActorOf(Props.Create(() => new TagWorker(resources)), TagWorker.Name);
            IActorRef membership = system.ActorOf(
                Props
                    .Create(() => new Membership(options, resources, region, ended, log))
                    .WithDispatcher(NodeSystem.PromptDispatcher),
                "membership"
            );

            if (
                await Task.WhenAny(ended.Task, Task.Delay(Timeout.Infinite, stopping)).ConfigureAwait(false)
                == ended.Task
            )
            {
                log.Warning("Starting afresh, because {Reason:l}", await ended.Task.ConfigureAwait(false));
                return;
            }
            log.Information("Leaving the cluster");
            membership.Tell(new Membership.Leave(), ActorRefs.NoSender);
            await Task.WhenAny(ended.Task, Task.Delay(TimeToLeave, CancellationToken.None)).ConfigureAwait(false);
        }
        finally
        {
            await Task.WhenAny(system.Terminate(), Task.Delay(TimeToLeave, CancellationToken.None))
                .ConfigureAwait(false);
        }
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
