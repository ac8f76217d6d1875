using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.DistributedData;

namespace Dmlc.Node;

/// <summary>Starts the actor system of a node.</summary>
internal static class NodeSystem
{
    public const string Name = "dmlc";
    public const string CoordinatorRole = "coordinator";
    public const string WorkerRole = "worker";
    public const string RosterName = "roster";
    public const string InboxName = "inbox";

    /// <summary>For actors whose timing must not suffer from a flood of vertex messages.</summary>
    public const string PromptDispatcher = "akka.actor.internal-dispatcher";

    public static ActorSystem Start(NodeSettings settings, NodeEndpoint endpoint, string role)
    {
        IPAddress address = endpoint.ListenAddress();
        CheckFree(address, endpoint.Port);
        Config config = OwnConfig(settings, endpoint, address, role)
            .WithFallback(settings.Config)
            .WithFallback(ClusterSharding.DefaultConfig())
            .WithFallback(ClusterSingleton.DefaultConfig())
            .WithFallback(DistributedData.DefaultConfig());
        var setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config));
        return ActorSystem.Create(Name, settings.UsesTls ? setup.And(MutualTls.Setup(settings)) : setup);
    }

    public static Address AddressOf(ActorSystem system) => ((ExtendedActorSystem)system).Provider.DefaultAddress;

    public static string HostAndPort(this Address address) => $"{address.Host}:{address.Port}";

    /// <summary>Says plainly what Akka would bury in a start-up failure.</summary>
    public static void CheckFree(IPAddress address, int port)
    {
        try
        {
            using var probe = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            probe.Bind(new IPEndPoint(address, port));
        }
        catch (SocketException error)
        {
            throw new IOException(
                $"Cannot listen on {new IPEndPoint(address, port)}: {error.Message}. "
                    + "Choose another port, or an address of this machine.",
                error
            );
        }
    }

    /// <summary>The settings of Akka that follow from Dmlc's, and that no file may override.</summary>
    private static Config OwnConfig(NodeSettings settings, NodeEndpoint endpoint, IPAddress address, string role)
    {
        // Only the coordinator watches other nodes. A worker that marked a peer as unreachable would keep the cluster
        // from admitting or removing anyone, though the job can do without that link.
        string watching = role == CoordinatorRole
            ? "monitored-by-nr-of-members = 100000"
            : "monitored-by-nr-of-members = 1, heartbeat-interval = 1d, acceptable-heartbeat-pause = 3650d";

        // The label counter travels in replies. Akka has no switch for gossip, so it is put off for ten years.
        return ConfigurationFactory.ParseString(
            $$"""
            akka.loggers = ["Dmlc.Node.AkkaLogBridge, Dmlc.Node"]
            akka.cluster.roles = [{{role}}]
            akka.cluster.failure-detector { {{watching}} }
            akka.cluster.distributed-data.gossip-interval = 3650d
            akka.remote.dot-netty.tcp {
              hostname = "{{address}}"
              public-hostname = "{{NodeEndpoint.Canonical(endpoint.Host)}}"
              port = {{endpoint.Port}}
              enable-ssl = {{(settings.UsesTls ? "on" : "off")}}
            }
            """
        );
    }
}
