using System.Diagnostics;
using Akka.Actor;
using Dmlc.Protocol;

namespace Dmlc.Coordinator.Cluster;

/// <summary>One life of a worker that is ready for work. Each has one object for as long as it stays ready.</summary>
internal sealed class Worker(Hello hello, IActorRef membership, ICanTell relay)
{
    private long fetchedChunks;

    public string Shard { get; } = hello.Shard;

    public long Uid { get; } = hello.Uid;

    public int Threads { get; } = Math.Max(1, hello.Threads);

    public IActorRef Membership => membership;

    /// <summary>Takes its orders.</summary>
    public ICanTell Relay => relay;

    public ActorPath TaggingPath => membership.Path.Parent / EmWorkers.TagWorker.Name;

    public Address Address => membership.Path.Address;

    public Load Load { get; set; } = hello.Load;

    /// <summary>When it became ready, by <see cref="ClusterLink.Clock"/>.</summary>
    public long Joined { get; init; }

    public long LastHeard { get; set; } = Stopwatch.GetTimestamp();

    /// <summary>It grows while the worker gets on with a step, and while its reply is fetched.</summary>
    public long Progress => Load.Progress + Interlocked.Read(ref fetchedChunks);

    public void OnReport(Load load)
    {
        Load = load;
        LastHeard = Stopwatch.GetTimestamp();
    }

    public void CountFetchedChunk() => Interlocked.Increment(ref fetchedChunks);
}
