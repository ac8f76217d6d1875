using System.Collections.Concurrent;
using System.Diagnostics;
using Dmlc.Coordinator.Cluster;
using Dmlc.Protocol;

namespace Dmlc.Coordinator.Steps;

/// <summary>
/// Holds a step until every partition has been counted. It asks again for what is missing, and moves the partitions of
/// a worker that is lost or set aside. Each state has a method, which does its work and returns the next state.
/// </summary>
internal sealed class SuperstepBarrier(ClusterLink link, Crew crew, CancellationToken cancellation)
{
    /// <summary>The longest wait for a reply, after which the barrier looks at the workers again.</summary>
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    private readonly RunStatistics statistics = crew.Health.Statistics;
    private readonly HashSet<string> shardsThatAnswered = [];

    private enum State
    {
        /// <summary>Some partitions have an owner that has not been asked for them.</summary>
        Sending,

        /// <summary>All have been asked for, and some are not answered.</summary>
        Waiting,

        /// <summary>No reply has come for so long that a request or its reply may be lost.</summary>
        Overdue,

        /// <summary>A worker has come, gone or been set aside.</summary>
        Reassigning,

        Done,
    }

    public BlockingCollection<Arrival> Arrivals { get; init; } = link.Arrivals;

    public Crew Crew => crew;

    /// <summary>The workers of the last step, the quickest first.</summary>
    public Worker[] LastAnswerOrder { get; private set; } = [];

    public void Run(Placement placement, ClusterStep work)
    {
        OpenStep step = Open(placement, work);
        State state = State.Sending;
        while (state != State.Done)
        {
            state = state switch
            {
                State.Sending => Send(step),
                State.Waiting => Wait(step),
                State.Overdue => PrepareToAskAgain(step),
                State.Reassigning => Reassign(step),
                _ => throw new UnreachableException(),
            };
        }

        Close(step);
    }

    private OpenStep Open(Placement placement, ClusterStep work)
    {
        long number = link.BeginStep();
        var meter = new StepMeter(work.Costs, link.Blobs);
        Worker[] workers = crew.ShareOut(placement);
        return new OpenStep(number, work, placement)
        {
            Workers = workers,
            Meter = meter,
            Requests = new StepRequests(placement),
            Resend = new ResendTimer(link.Settings.ResendAfter),
            Watch = new StepWatch(link.Settings, crew.Health, () => link.Workers) { FindsStragglers = !work.IsUneven },
        };
    }

    private static State Send(OpenStep step)
    {
        bool isRepeat = step.Resend.HasSent;
        foreach ((Worker worker, int[] partitions) in step.Requests.TakeUnsent())
            step.Work.Costs.BytesSent += step.Work.Send(step.Number, worker, partitions, isRepeat);
        step.Resend.OnSent();
        return step.Requests.AreAnswered ? State.Done : State.Waiting;
    }

    private State Wait(OpenStep step)
    {
        Arrival? arrival = step.Meter.WhileIdle(NextArrival);
        if (arrival is not null)
            Accept(arrival, step);

        // Replies may come by the hundred, and judging the workers reads every missing partition.
        if (step.Watch.SinceCheck >= Poll)
            crew.ShowWaiting(step.Watch.Check(step.Requests.Awaited()));

        if (step.Requests.AreAnswered)
            return State.Done;
        if (arrival is null && step.Resend.IsDue)
            return State.Overdue;
        return crew.HasChangedFrom(step.Workers) ? State.Reassigning : State.Waiting;
    }

    private State PrepareToAskAgain(OpenStep step)
    {
        statistics.ResentRequests += step.Requests.SendAgain();
        step.Resend.BackOff();
        return crew.HasChangedFrom(step.Workers) ? State.Reassigning : State.Sending;
    }

    private State Reassign(OpenStep step)
    {
        crew.CountLosses(step.Requests.Orphans(link.Workers));
        step.Workers = crew.Rehome(step.Placement);
        foreach (Worker heir in step.Requests.NewOwners())
            step.Watch.OnTookOver(heir);
        return State.Sending;
    }

    private void Close(OpenStep step)
    {
        step.Watch.End();
        LastAnswerOrder = step.Watch.AnswerOrder;
        crew.OnStepEnded();
        step.Meter.End();
    }

    private Arrival? NextArrival() =>
        Arrivals.TryTake(out Arrival? arrival, (int)Poll.TotalMilliseconds, cancellation) ? arrival : null;

    private void Accept(Arrival arrival, OpenStep step)
    {
        Counted reply = arrival.Reply;
        bool isCurrent = reply.Step == step.Number;
        if (arrival.Result is null)
        {
            // Its partitions may have moved since, so the reply says who failed.
            if (isCurrent && link.WorkerAt(reply.Node) is { } failed)
                crew.Health.SetAside(failed, $"failed: {reply.Error}");
            return;
        }

        // A pass's results are added up, so one that is late or overlaps another would be counted twice.
        bool isNews = isCurrent && step.Requests.Lack(reply.Partitions);
        if (!isNews && !step.Work.IsMergeIdempotent)
            return;
        step.Work.Merge(arrival.Result);
        step.Work.Costs.BytesReceived += reply.Result.Length;
        if (isCurrent)
            MarkAnswered(reply, step);
    }

    private void MarkAnswered(Counted reply, OpenStep step)
    {
        if (step.Requests.Answer(reply.Partitions) is not { } owner)
            return;
        if (!step.Requests.Await(owner))
            step.Watch.OnFinished(owner);
        shardsThatAnswered.Add(owner.Shard);
        statistics.WorkersUsed = shardsThatAnswered.Count;
        statistics.VertexMessages += reply.VertexMessages;
    }

    /// <summary>What the barrier knows of the step that it holds.</summary>
    private sealed record OpenStep(long Number, ClusterStep Work, Placement Placement)
    {
        /// <summary>Those among whom the partitions were last placed.</summary>
        public required Worker[] Workers { get; set; }

        public required StepMeter Meter { get; init; }

        public required StepRequests Requests { get; init; }

        public required ResendTimer Resend { get; init; }

        public required StepWatch Watch { get; init; }
    }
}
