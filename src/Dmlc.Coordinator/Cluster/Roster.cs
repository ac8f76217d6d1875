using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Dmlc.Node;
using Dmlc.Protocol;
using Serilog;

namespace Dmlc.Coordinator.Cluster;

/// <summary>One life of a worker that is ready for work. Each has one object for as long as it stays ready.</summary>
internal sealed class Worker(Hello hello, IActorRef membership, ICanTell passes)
{
    private long fetchedChunks;

    public string Shard { get; } = hello.Shard;

    public long Uid { get; } = hello.Uid;

    public int Threads { get; } = Math.Max(1, hello.Threads);

    public IActorRef Membership => membership;

    public ICanTell Passes => passes;

    public ActorPath TaggingPath => membership.Path.Parent / EmWorkers.TagWorker.Name;

    public Address Address => membership.Path.Address;

    public Load Load { get; set; } = hello.Load;

    public long Joined { get; } = Stopwatch.GetTimestamp();

    public long LastHeard { get; set; } = Stopwatch.GetTimestamp();

    /// <summary>It grows while the worker gets on with a step, and while its reply is fetched.</summary>
    public long Progress => Load.Progress + Interlocked.Read(ref fetchedChunks);

    public void CountFetchedChunk() => Interlocked.Increment(ref fetchedChunks);
}

/// <summary>What the roster and the job's thread tell each other. Each value is replaced whole.</summary>
internal sealed class RosterView
{
    public volatile Worker[] Ready = [];
    public volatile Release Released = new();
}

/// <summary>
/// Knows which workers are ready, and is the only one to remove a member. Since no worker ever downs the coordinator,
/// a split network cannot make two clusters: those who are cut off start afresh and join again.
/// </summary>
internal sealed class Roster : ReceiveActor, IWithTimers
{
    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly Dictionary<UniqueAddress, long> unreachableSince = [];
    private readonly NodeSettings settings;
    private readonly RosterView view;
    private readonly ILogger log;
    private long lastTick = Stopwatch.GetTimestamp();

    public Roster(NodeSettings settings, RosterView view, ILogger log)
    {
        (this.settings, this.view, this.log) = (settings, view, log);
        Receive<Hello>(OnHello);
        Receive<Tick>(_ => OnTick());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() =>
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), settings.HelloInterval / 2);

    private void OnHello(Hello hello)
    {
        if (hello.Version != Hello.CurrentVersion)
        {
            log.Warning(
                "Refused {Worker:l}, which runs version {Version}",
                Sender.Path.Address.HostAndPort(),
                hello.Version
            );
            Sender.Tell(
                new Welcome
                {
                    Refusal =
                        $"The coordinator runs Dmlc {Hello.CurrentVersion} and this worker {hello.Version}. "
                        + "Run the same release on every node.",
                }
            );
            return;
        }
        bool isMember = IsMember(Sender.Path.Address, hello.Uid);
        Worker? known = Array.Find(view.Ready, worker => worker.Shard == hello.Shard);
        if (known is not null && hello.Ready)
        {
            (known.Load, known.LastHeard) = (hello.Load, Stopwatch.GetTimestamp());
        }
        else if (known is not null)
        {
            Drop(known, "is leaving");
        }
        else if (hello.Ready && isMember)
        {
            view.Ready =
            [
                .. view.Ready,
                new Worker(hello, Sender, Context.ActorSelection(Sender.Path.Parent / EmWorkers.PassWorker.Name)),
            ];
            log.Information(
                "Worker {Worker:l} is ready; {Count} up",
                Sender.Path.Address.HostAndPort(),
                view.Ready.Length
            );
        }
        Sender.Tell(
            new Welcome
            {
                IsMember = isMember,
                Release = view.Released,
                CoordinatorUid = cluster.SelfUniqueAddress.Uid,
            }
        );
    }

    private void OnTick()
    {
        // After a pause of this process everyone seems silent, so all get their full time again.
        bool wasPaused = Stopwatch.GetElapsedTime(lastTick) > settings.WorkerTimeout / 2;
        lastTick = Stopwatch.GetTimestamp();
        foreach (Worker worker in view.Ready)
        {
            if (wasPaused)
                worker.LastHeard = lastTick;
            else if (Stopwatch.GetElapsedTime(worker.LastHeard) > settings.WorkerTimeout)
                Drop(worker, "has stopped reporting");
            else if (!IsMember(worker.Address, worker.Uid))
                Drop(worker, "is not a member any more");
        }

        HashSet<UniqueAddress> unreachable =
        [
            .. cluster
                .State.Unreachable.Where(member => member.Status != MemberStatus.Down)
                .Select(member => member.UniqueAddress),
        ];
        foreach (
            UniqueAddress member in unreachableSince
                .Keys.Where(member => wasPaused || !unreachable.Contains(member))
                .ToList()
        )
        {
            unreachableSince.Remove(member);
        }

        foreach (UniqueAddress member in unreachable.Where(member => member != cluster.SelfUniqueAddress))
        {
            if (
                !unreachableSince.TryAdd(member, lastTick)
                && Stopwatch.GetElapsedTime(unreachableSince[member]) > settings.DownAfter
            )
            {
                cluster.Down(member.Address);
            }
        }
    }

    private bool IsMember(Address address, long uid) =>
        cluster.State.Members.Any(member =>
            member.UniqueAddress.Uid == uid
            && member.Address == address
            && member.Status is MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up
        );

    private void Drop(Worker worker, string reason)
    {
        view.Ready = Array.FindAll(view.Ready, other => other != worker);
        log.Warning(
            "Worker {Worker:l} {Reason:l}; {Count} up",
            worker.Address.HostAndPort(),
            reason,
            view.Ready.Length
        );
    }

    private sealed record Tick;
}
