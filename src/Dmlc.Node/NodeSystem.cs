using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.DistributedData;

namespace Dmlc.Node;

/// <summary>Where a node listens.</summary>
/// <param name="Host">The name or address by which the others reach it.</param>
/// <param name="Port">0 picks a free one.</param>
/// <param name="Bind">The address to listen on, where that is not <paramref name="Host"/>'s.</param>
internal sealed record NodeEndpoint(string Host = "127.0.0.1", int Port = 0, string? Bind = null)
{
    /// <summary>Akka drops a message whose address is spelled otherwise than its receiver's.</summary>
    public static string Canonical(string host) =>
        host.ToLowerInvariant() switch
        {
            "localhost" => "127.0.0.1",
            var name when name.Contains(':') => $"[{name.Trim('[', ']')}]",
            var name => name,
        };

    public IPAddress ListenAddress()
    {
        string name = Canonical(Bind ?? Host).Trim('[', ']');
        try
        {
            return IPAddress.TryParse(name, out IPAddress? address)
                ? address
                : Dns.GetHostAddresses(name).OrderBy(found => found.AddressFamily).First();
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InputException(
                $"The host {InputException.Quote(name)} has no address. Give --host a name or address of this machine."
            );
        }
    }
}

/// <summary>Starts the actor system of a node.</summary>
internal static class NodeSystem
{
    public const string Name = "dmlc";
    public const string CoordinatorRole = "coordinator";
    public const string WorkerRole = "worker";
    public const string RosterName = "roster";

    /// <summary>For actors whose timing must not suffer from a flood of vertex messages.</summary>
    public const string PromptDispatcher = "akka.actor.internal-dispatcher";

    public static ActorSystem Start(NodeSettings settings, NodeEndpoint endpoint, string role)
    {
        IPAddress address = endpoint.ListenAddress();
        CheckFree(address, endpoint.Port);
        // Akka has no switch for gossip, so it is put off for longer than any node lives.
        string gossip = settings.ReplicatesCounter ? "" : "akka.cluster.distributed-data.gossip-interval = 3650d";
        Config config = ConfigurationFactory
            .ParseString(
                $$"""
                akka.loggers = ["Dmlc.Node.AkkaLogBridge, Dmlc.Node"]
                akka.cluster.roles = [{{role}}]
                {{gossip}}
                akka.cluster.distributed-data.max-delta-elements = {{settings.ChunkBytes
                    / (NodeSettings.CounterPageBytes + 4000)}}
                akka.remote.dot-netty.tcp {
                  hostname = "{{address}}"
                  public-hostname = "{{NodeEndpoint.Canonical(endpoint.Host)}}"
                  port = {{endpoint.Port}}
                  enable-ssl = {{(settings.UsesTls ? "on" : "off")}}
                }
                """
            )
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
}
