using System.Collections.Immutable;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Dmlc.Node;

namespace Dmlc.Vertex;

/// <summary>
/// Each worker hosts one shard for as long as it lives. A partition moves by being addressed in another worker's shard,
/// so recovery never waits for a shard to be handed over, and a sentence's vertices are always on one node.
/// An entity id is <c>shard_cover</c>, and for a token then <c>@position</c>.
/// </summary>
internal static class VertexSharding
{
    public const string TypeName = "vertices";
    public const char TokenMark = '@';

    /// <summary>
    /// Starts the shard region. A node with no <paramref name="worker"/> only keeps the map of shards.
    /// </summary>
    public static IActorRef Start(ActorSystem system, WorkerResources? worker)
    {
        Props echo = Props.Create<Echo>(),
            token = Props.Create(() => new TokenVertex(worker!)).WithMailbox(VertexMailbox.Name);
        Props PropsOf(string id)
        {
            bool isClaim = !id.Contains('_');
            if (worker is null || isClaim)
                return echo;
            return id.Contains(TokenMark) ? token : Props.Create(() => new VertexHost(id, worker));
        }
        return ClusterSharding
            .Get(system)
            .Start(
                TypeName,
                PropsOf,
                ClusterShardingSettings.Create(system),
                new Extractor(),
                new WhereFirstAsked(),
                PoisonPill.Instance
            );
    }

    /// <summary>Makes this node the home of a shard. The reply is a <see cref="Claimed"/>.</summary>
    public static void Claim(IActorRef region, string shard, IActorRef replyTo) =>
        region.Tell(new ToEntity(shard, new Claimed()), replyTo);

    /// <summary>Gives a worker's own part of a round to the entity that hosts its vertices.</summary>
    public static void Send(IActorRef region, OwnWork work) =>
        region.Tell(new ToEntity($"{work.Order.Shard}_{work.Order.Superstep.Cover}", work), ActorRefs.NoSender);

    public sealed record Claimed;

    /// <summary>Answers a claim, and swallows what was meant for a worker that has gone.</summary>
    private sealed class Echo : UntypedActor
    {
        protected override void OnReceive(object message)
        {
            if (message is Claimed)
                Sender.Tell(message);
            Context.Stop(Self);
        }
    }

    private sealed class Extractor : IMessageExtractor
    {
        public string? EntityId(object message) => (message as ToEntity)?.Id;

        public object EntityMessage(object message) => message is ToEntity envelope ? envelope.Message : message;

        public string? ShardId(object message) => EntityId(message) is { } id ? ShardId(id) : null;

        public string ShardId(string entityId, object? messageHint = null) =>
            entityId.IndexOf('_') is >= 0 and var end ? entityId[..end] : entityId;
    }

    private sealed class WhereFirstAsked : IShardAllocationStrategy
    {
        public Task<IActorRef> AllocateShard(
            IActorRef requester,
            string shardId,
            IImmutableDictionary<IActorRef, IImmutableList<string>> currentShardAllocations
        ) => Task.FromResult(requester);

        public Task<IImmutableSet<string>> Rebalance(
            IImmutableDictionary<IActorRef, IImmutableList<string>> currentShardAllocations,
            IImmutableSet<string> rebalanceInProgress
        ) => Task.FromResult<IImmutableSet<string>>(ImmutableHashSet<string>.Empty);
    }
}
