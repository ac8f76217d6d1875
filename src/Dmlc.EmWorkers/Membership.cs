using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Dmlc.Node;
using Dmlc.Protocol;
using Dmlc.Vertex;
using Serilog;

namespace Dmlc.EmWorkers;

/// <summary>The coordinator will not have this worker, and trying again would not help.</summary>
internal sealed class WorkerRefusedException(string message) : Exception(message);

/// <summary>
/// One life of a worker in the cluster: it greets the coordinator, joins once it is welcome, claims its shard, and
/// keeps reporting. It never seeds a cluster of its own. When that life cannot go on, it completes <c>ended</c> with
/// the reason.
/// </summary>
internal sealed class Membership : ReceiveActor, IWithTimers
{
    private const string Removed = "it was removed from the cluster";

    /// <summary>How many of the coordinator's time-outs a worker may take from its welcome to being ready.</summary>
    private const int TimeoutsToJoin = 2;

    /// <summary>After this many with no answer at all, a new actor system may fare better.</summary>
    private const int TimeoutsToGreet = 5;

    private readonly Cluster cluster = Cluster.Get(Context.System);
    private readonly WorkerOptions options;
    private readonly WorkerResources resources;
    private readonly IActorRef region;
    private readonly TaskCompletionSource<string> ended;
    private readonly ILogger log;
    private readonly Address coordinator;
    private long lastAnswer = Stopwatch.GetTimestamp();
    private long joinedAt;
    private long? coordinatorUid;
    private Phase phase = Phase.Greeting;
    private bool isLeaving;
    private bool hasComplained;

    public Membership(
        WorkerOptions options,
        WorkerResources resources,
        IActorRef region,
        TaskCompletionSource<string> ended,
        ILogger log
    )
    {
        (this.options, this.resources, this.region, this.ended, this.log) = (options, resources, region, ended, log);
        coordinator = new Address(
            cluster.SelfAddress.Protocol,
            NodeSystem.Name,
            NodeEndpoint.Canonical(options.Coordinator.Host),
            options.Coordinator.Port
        );

        Receive<Tick>(_ => OnTick());
        Receive<Welcome>(OnWelcome);
        Receive<Release>(Apply);
        Receive<ClusterEvent.IMemberEvent>(OnMemberEvent);
        Receive<VertexSharding.Claimed>(_ => phase != Phase.Ready, _ => OnClaimed());
        Receive<Leave>(_ => OnLeave());

        // A race while the cluster forms can stop a region for good.
        Receive<Terminated>(_ => !isLeaving, _ => End("its shard region stopped"));
    }

    /// <summary>A life goes through these in order, and may be told to leave in any of them.</summary>
    private enum Phase
    {
        /// <summary>It says hello until the coordinator answers.</summary>
        Greeting,

        /// <summary>It has asked Akka's cluster to admit it.</summary>
        Joining,

        /// <summary>It is a member, and has asked to be the home of its shard.</summary>
        Claiming,

        /// <summary>It takes work.</summary>
        Ready,
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private bool TakesWork => phase == Phase.Ready && !isLeaving;

    protected override void PreStart()
    {
        Context.Watch(region);
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent));
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.Zero, options.Settings.HelloInterval);
    }

    protected override void PostStop() => End(Removed);

    private static bool IsIn(Member member) =>
        member.Status is MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up;

    private void OnTick()
    {
        TimeSpan timeout = options.Settings.CoordinatorTimeout;
        TimeSpan silence = Stopwatch.GetElapsedTime(lastAnswer);
        if (phase == Phase.Greeting)
        {
            if (silence > TimeoutsToGreet * timeout)
                End("the coordinator has not answered");
            else if (silence > timeout / 3 && !hasComplained)
                Complain();
        }
        else if (silence > timeout)
        {
            End("the coordinator stopped answering");
        }
        else if (phase != Phase.Ready && Stopwatch.GetElapsedTime(joinedAt) > TimeoutsToJoin * timeout)
        {
            End("joining took too long");
        }

        SayHello();
    }

    private void Complain()
    {
        hasComplained = true;
        log.Warning(
            "No answer from {Coordinator:l}; still trying. "
                + "--join must be the coordinator's --host and --port, spelled alike, "
                + "and both must have the same TLS settings",
            coordinator.HostAndPort()
        );
    }

    private void SayHello() =>
        Context
            .ActorSelection(new RootActorPath(coordinator) / "user" / NodeSystem.RosterName)
            .Tell(
                new Hello
                {
                    Version = options.Version,
                    Shard = resources.Shard,
                    Uid = cluster.SelfUniqueAddress.Uid,
                    Ready = TakesWork,
                    Threads = resources.Threads,
                    Load = resources.Load,
                }
            );

    private void OnWelcome(Welcome welcome)
    {
        lastAnswer = Stopwatch.GetTimestamp();
        if (welcome.Refusal.Length > 0)
        {
            ended.TrySetException(new WorkerRefusedException(welcome.Refusal));
            return;
        }

        // What an earlier coordinator released would cancel this one's steps, which have the same numbers.
        coordinatorUid ??= welcome.CoordinatorUid;
        if (coordinatorUid != welcome.CoordinatorUid)
        {
            End("the coordinator has restarted");
            return;
        }

        if (phase == Phase.Greeting)
            Join();
        else if (TakesWork && !welcome.IsMember)
            End("the coordinator has removed it");
        Apply(welcome.Release);
        if (phase == Phase.Ready)
            options.OnHealthy?.Invoke();
    }

    private void Join()
    {
        phase = Phase.Joining;
        joinedAt = lastAnswer;
        cluster.Join(coordinator);
    }

    private void OnMemberEvent(ClusterEvent.IMemberEvent change)
    {
        Member member = change.Member;
        bool isSelf = member.UniqueAddress == cluster.SelfUniqueAddress;
        bool isOut = member.Status is MemberStatus.Exiting or MemberStatus.Down or MemberStatus.Removed;
        if (isSelf && IsIn(member) && phase < Phase.Claiming)
            Claim();
        else if (isSelf && isOut)
            End(Removed);
        else if (member.HasRole(NodeSystem.CoordinatorRole) && !IsIn(member))
            End("the coordinator has left");
    }

    private void Claim()
    {
        phase = Phase.Claiming;
        VertexSharding.Claim(region, resources.Shard, Self);
    }

    private void OnClaimed()
    {
        phase = Phase.Ready;
        log.Information("Joined the cluster of {Coordinator:l}", coordinator.HostAndPort());
        SayHello();
    }

    private void OnLeave()
    {
        // This hello says that it is not ready, so its partitions move at once and not after a time-out.
        isLeaving = true;
        SayHello();
        if (phase >= Phase.Claiming)
            cluster.Leave(cluster.SelfAddress);
        else
            End("it was stopped");
    }

    private void Apply(Release release)
    {
        if (resources.Apply(release))
            Context.System.EventStream.Publish(release);
    }

    private void End(string reason) => ended.TrySetResult(reason);

    public sealed record Leave;

    private sealed record Tick;
}
