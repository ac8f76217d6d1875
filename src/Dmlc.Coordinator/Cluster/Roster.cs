using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Dmlc.Node;
using Dmlc.Protocol;
using Serilog;

namespace Dmlc.Coordinator.Cluster;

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
    private readonly TimeProvider clock;
    private long lastTick = Stopwatch.GetTimestamp();

    public Roster(NodeSettings settings, RosterView view, ILogger log, TimeProvider clock)
    {
        (this.settings, this.view, this.log, this.clock) = (settings, view, log, clock);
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
            RefuseVersion(hello.Version);
            return;
        }

        bool isMember = IsMember(Sender.Path.Address, hello.Uid);
        Worker? known = Array.Find(view.Ready, worker => worker.Shard == hello.Shard);
        if (known is not null && hello.Ready)
            known.OnReport(hello.Load);
        else if (known is not null)
            Drop(known, "is leaving");
        else if (hello.Ready && isMember)
            Admit(hello);

        var welcome = new Welcome
        {
            IsMember = isMember,
            Release = view.Released,
            CoordinatorUid = cluster.SelfUniqueAddress.Uid,
        };
        Sender.Tell(welcome);
    }

    private void RefuseVersion(string version)
    {
        log.Warning("Refused {Worker:l}, which runs version {Version}", Sender.Path.Address.HostAndPort(), version);
        string refusal =
            $"The coordinator runs Dmlc {Hello.CurrentVersion} and this worker {version}. "
            + "Run the same release on every node.";
        Sender.Tell(new Welcome { Refusal = refusal });
    }

    private void Admit(Hello hello)
    {
        ActorSelection relay = Context.ActorSelection(Sender.Path.Parent / EmWorkers.Relay.Name);
        var worker = new Worker(hello, Sender, relay) { Joined = clock.GetTimestamp() };
        view.Ready = [.. view.Ready, worker];
        log.Information("Worker {Worker:l} is ready; {Count} up", worker.Address.HostAndPort(), view.Ready.Length);
    }

    private void OnTick()
    {
        bool wasPaused = Stopwatch.GetElapsedTime(lastTick) > settings.WorkerTimeout / 2;
        lastTick = Stopwatch.GetTimestamp();
        if (wasPaused)
            ForgiveSilence();
        else
            DropLostWorkers();
        DownUnreachableMembers();
    }

    /// <summary>After a pause of this process everyone seems silent, so all get their full time again.</summary>
    private void ForgiveSilence()
    {
        foreach (Worker worker in view.Ready)
            worker.LastHeard = lastTick;
        unreachableSince.Clear();
    }

    private void DropLostWorkers()
    {
        foreach (Worker worker in view.Ready)
        {
            if (Stopwatch.GetElapsedTime(worker.LastHeard) > settings.WorkerTimeout)
                Drop(worker, "has stopped reporting");
            else if (!IsMember(worker.Address, worker.Uid))
                Drop(worker, "is not a member any more");
        }
    }

    private void DownUnreachableMembers()
    {
        UniqueAddress[] unreachable =
        [
            .. cluster
                .State.Unreachable.Where(member => member.Status != MemberStatus.Down)
                .Select(member => member.UniqueAddress)
                .Where(member => member != cluster.SelfUniqueAddress),
        ];
        foreach (UniqueAddress settled in unreachableSince.Keys.Except(unreachable).ToList())
            unreachableSince.Remove(settled);

        foreach (UniqueAddress member in unreachable)
        {
            if (!unreachableSince.TryGetValue(member, out long since))
                unreachableSince[member] = lastTick;
            else if (Stopwatch.GetElapsedTime(since) > settings.DownAfter)
                cluster.Down(member.Address);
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
