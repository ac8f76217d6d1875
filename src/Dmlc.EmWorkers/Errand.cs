using System.Diagnostics;
using Akka.Actor;
using Dmlc.Node;
using Dmlc.Protocol;
using Google.Protobuf;

namespace Dmlc.EmWorkers;

/// <summary>
/// One order, from its coming to its reply. The worker fetches the order's tables from its parent, passes the order on
/// to its children, does its own part, and replies with all their results as one. It mends nothing itself: it tells the
/// coordinator of any setback, and the coordinator asks again by another way.
/// </summary>
internal sealed class Errand : IDisposable
{
    private readonly Stopwatch sinceOrder = Stopwatch.StartNew();
    private readonly Order order;
    private readonly IActorRef parent;
    private readonly IActorRef relay;
    private readonly WorkerParts parts;
    private readonly WorkerStep step;
    private readonly Task running;
    private volatile ChildCall[] calls = [];
    private volatile Reply? reply;

    private Errand(Order order, IActorRef parent, IActorRef relay, WorkerParts parts, WorkerStep step)
    {
        (this.order, this.parent, this.relay, this.parts, this.step) = (order, parent, relay, parts, step);
        running = Task.Run(RunAsync);
    }

    public IReadOnlyList<ChildCall> Calls => calls;

    private WorkerResources Worker => parts.Worker;

    public static Errand Start(Order order, IActorRef parent, IActorRef relay, WorkerParts parts, WorkerStep step) =>
        new(order, parent, relay, parts, step);

    /// <summary>The reply may have been lost, and so is sent again if there is one.</summary>
    public void OnRepeat()
    {
        if (reply?.Result is null)
            parent.Tell(new Working { Branch = order.Branch, Seat = order.Seat }, ActorRefs.NoSender);
        SendReply();
    }

    public void Dispose() => running.ContinueWith(_ => reply?.Dispose(), TaskScheduler.Default);

    private async Task RunAsync()
    {
        var counted = new Counted
        {
            Step = order.Step,
            Branch = order.Branch,
            Seat = order.Seat,
        };
        Reply ready = await Worker.AnswerAsync(counted, order.Job, () => GatherAsync(counted)).ConfigureAwait(false);
        counted.Span = (float)sinceOrder.Elapsed.TotalSeconds;
        reply = ready;
        SendReply();
    }

    private void SendReply()
    {
        if (reply is not { } ready || step.Over.IsCancellationRequested)
            return;
        ICanTell receiver = ready.Result is null ? parts.ActorAt(order.Coordinator, NodeSystem.InboxName) : parent;
        receiver.Tell(ready.Message, ActorRefs.NoSender);
    }

    private async Task<StepResult> GatherAsync(Counted timed)
    {
        foreach (Blob table in order.Tables().Where(table => !Worker.Blobs.HasCopyOf(table)))
            Worker.Blobs.KeepCopy(table, await FetchFromParentAsync(table).ConfigureAwait(false));
        Seating seating = await parts.SeatingAsync(order.Seating, step.Over).ConfigureAwait(false);

        calls = [.. new Subtree(order.Seat, order.Seats).Children().Select(child => CallTo(child, seating))];
        Task<TimedResult>[] asked = [.. calls.Select(call => ForChildrenAsync(call.RunAsync(step.Over)))];
        Task<TimedResult>[] all = [DoOwnPartAsync(seating.Seats[order.Seat]), .. asked];

        // A setback is told at once, and not when the rest is done.
        await foreach (Task<TimedResult> ended in Task.WhenEach(all).ConfigureAwait(false))
            await ended.ConfigureAwait(false);
        TimedResult[] results = await Task.WhenAll(all).ConfigureAwait(false);
        timed.Seconds.Add(results.SelectMany(result => result.Seconds));
        Task<StepResult> merging = MergeAsync([.. results.SelectMany(result => result.Parts)]);
        return await (calls.Length > 0 ? ForChildrenAsync(merging) : merging).ConfigureAwait(false);
    }

    /// <summary>A worker that has no room for its children's results may still be fit for its own share.</summary>
    private async Task<T> ForChildrenAsync<T>(Task<T> work)
    {
        try
        {
            return await work.ConfigureAwait(false);
        }
        catch (OutOfMemoryException)
        {
            throw new BrokenTreeException(Worker.Blobs.Address, "has too little memory for its children's results");
        }
    }

    private Task<ByteString> FetchFromParentAsync(Blob table)
    {
        if (order.Seat == 0)
            return Worker.Blobs.OpenAsync(table, onChunk: _ => { }, step.Over);
        var copy = new Blob(table) { Owner = parent.Path.Address.ToString() };
        return Worker.Blobs.OpenFromPeerAsync(copy, parts.Settings.WorkerTimeout, step.Over);
    }

    private ChildCall CallTo(Subtree child, Seating seating)
    {
        Seat seat = seating.Seats[child.Root];
        var passedOn = new Order(order)
        {
            Seat = child.Root,
            Seats = child.Seats,
            Shard = seat.Shard,
        };
        return new ChildCall(passedOn, seat.Address, relay, parts);
    }

    private async Task<TimedResult> DoOwnPartAsync(Seat seat)
    {
        if (order.Superstep is { } round && parts.Settings.ReplicatesCounter)
        {
            CoverLog log = await Worker.Blobs.OpenAsync(round.Log, CoverLog.Parser, step.Over).ConfigureAwait(false);
            foreach (CounterState earlier in log.Counts)
                parts.Counter.Merge(earlier);
        }

        StepResult[] results = await step.DoAsync(order, seat.Shares).ConfigureAwait(false);
        return new TimedResult(results, [(float)sinceOrder.Elapsed.TotalSeconds]);
    }

    private async Task<StepResult> MergeAsync(StepResult[] results)
    {
        if (order.Superstep is { HandsOver: false } round)
        {
            foreach (StepResult result in results)
                parts.Counter.Merge(result.Counter);
            return new StepResult
            {
                Counter = await parts.Counter.ReadAsync(round.Round, step.Over).ConfigureAwait(false),
                VertexMessages = results.Sum(result => result.VertexMessages),
            };
        }

        return results is [StepResult own]
            ? own
            : await Worker.Compute.RunAsync(() => StepResults.Merge(results)).ConfigureAwait(false);
    }
}
