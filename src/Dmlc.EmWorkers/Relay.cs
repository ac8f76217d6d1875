using Akka.Actor;
using Dmlc.Protocol;

namespace Dmlc.EmWorkers;

/// <summary>
/// Takes a worker's orders, from the coordinator or from its parent in a branch, and runs an <see cref="Errand"/> for
/// each. It keeps every result until the next step, so an order that comes again or by another way starts no new work.
/// </summary>
internal sealed class Relay : ReceiveActor, IWithTimers
{
    public const string Name = "relay";

    private readonly WorkerParts parts;

    /// <summary>By branch. A worker that takes over partitions in the midst of a step is in several.</summary>
    private readonly Dictionary<long, Errand> errands = [];

    private WorkerStep? step;
    private (long Run, long Step) latest;

    public Relay(WorkerParts parts)
    {
        this.parts = parts;
        Receive<Order>(order => order.Shard == parts.Worker.Shard, OnOrder);
        Receive<Counted>(reply => reply.Step == latest.Step, reply => CallTo(reply.Branch, reply.Seat)?.OnReply(reply));
        Receive<Working>(sign => CallTo(sign.Branch, sign.Seat)?.OnSign());
        Receive<Tick>(_ => RemindChildren());
        Receive<Release>(OnRelease);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe(Self, typeof(Release));
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), parts.Settings.HelloInterval);
    }

    protected override void PostStop() => EndStep(keptTables: []);

    private void OnOrder(Order order)
    {
        // Steps are numbered in order, so the coordinator no longer waits for an earlier one.
        if (order.Step > latest.Step)
        {
            EndStep(keptTables: order.Tables());
            step = new WorkerStep(parts);
            latest = (order.Run, order.Step);
        }

        if (step is null || order.Step < latest.Step)
            return;
        if (errands.TryGetValue(order.Branch, out Errand? known))
        {
            step.SendAgain();
            known.OnRepeat();
        }
        else
        {
            errands[order.Branch] = Errand.Start(order, parent: Sender, relay: Self, parts, step);
        }
    }

    private ChildCall? CallTo(long branch, int seat) =>
        errands.GetValueOrDefault(branch)?.Calls.FirstOrDefault(call => call.Seat == seat);

    private void RemindChildren()
    {
        foreach (ChildCall call in errands.Values.SelectMany(errand => errand.Calls))
            call.Remind();
    }

    private void OnRelease(Release release)
    {
        if (release.RunsBelow > latest.Run)
            EndStep(keptTables: []);
        parts.Counter.CloseBelow(release.CoversBelow);
    }

    private void EndStep(Blob[] keptTables)
    {
        step?.Dispose();
        step = null;
        foreach (Errand errand in errands.Values)
            errand.Dispose();
        errands.Clear();
        parts.Worker.Blobs.DropCopies(except: keptTables);
    }

    private sealed record Tick;
}
