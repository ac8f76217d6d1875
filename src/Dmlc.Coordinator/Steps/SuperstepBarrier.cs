using System.Collections.Concurrent;
using System.Diagnostics;
using Dmlc.Coordinator.Cluster;
using Dmlc.Protocol;
using Serilog;

namespace Dmlc.Coordinator.Steps;

/// <summary>
/// Holds a step until every partition has been counted. It asks again for what is missing, and moves the partitions of
/// a worker that is lost or set aside. A pass's results are added up, so it drops one that overlaps another.
/// </summary>
internal sealed class SuperstepBarrier(
    ClusterLink link,
    WorkerHealth health,
    Action<string?> onWaiting,
    ILogger log,
    CancellationToken cancellation
)
{
    public const string WaitingForAWorker = "waiting for a worker; none is up";

    private const int PollMilliseconds = 100;
    private const int MostBackoff = 8;

    /// <summary>Work that has seen this many workers vanish in a row is taken for the cause.</summary>
    private const int MostLosses = 8;

    /// <summary>A worker that has outlived this many of its time-outs was not killed by its work at once.</summary>
    private const int TimeoutsOfLongLife = 5;

    private readonly RunStatistics statistics = health.Statistics;
    private readonly LossStreaks losses = new(TimeoutsOfLongLife * link.Settings.WorkerTimeout);
    private readonly HashSet<string> used = [];
    private (Placement?, Worker[]?) evenedFor;
    private string? waitingFor;

    public BlockingCollection<Arrival> Arrivals { get; init; } = link.Arrivals;

    public WorkerHealth Health => health;

    /// <summary>The workers of the last step, the quickest first.</summary>
    public Worker[] LastAnswerOrder { get; private set; } = [];

    /// <summary>The workers that get work, once there is one.</summary>
    public Worker[] AwaitWorkers()
    {
        while (true)
        {
            Worker[] up = link.Workers;
            if (health.Usable(up) is { Length: > 0 } usable)
            {
                ShowWaiting(null);
                return usable;
            }

            health.OnNoneUsable();
            if (up.Length == 0)
                health.EndWait();
            ShowWaiting(up.Length == 0 ? WaitingForAWorker : health.ExplainWait(up[0]));
            cancellation.WaitHandle.WaitOne(PollMilliseconds);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    public void Run(Placement placement, ClusterStep step)
    {
        StepCosts costs = step.Costs;
        long number = link.BeginStep(),
            start = Stopwatch.GetTimestamp(),
            lastSent = start,
            lastChecked = start,
            servedBefore = link.Blobs.ServedBytes;
        TimeSpan idle = TimeSpan.Zero,
            patience = link.Settings.ResendAfter;
        Worker[] workers = Place(placement, atStart: true);
        var watch = new StepWatch(link, health) { FindsStragglers = !step.IsUneven };
        var requests = new StepRequests(placement);
        for (bool mustSend = true, isRepeat = false; !requests.AreAnswered;)
        {
            if (workers != health.Usable(link.Workers))
            {
                CountLosses(requests);
                workers = Place(placement, atStart: false);
                foreach (Worker heir in requests.NewOwners())
                    watch.OnTookOver(heir);
                mustSend = true;
            }

            if (mustSend)
            {
                foreach ((Worker worker, int[] partitions) in requests.TakeUnsent())
                    costs.BytesSent += step.Send(number, worker, partitions, isRepeat);
                (mustSend, isRepeat, lastSent) = (false, true, Stopwatch.GetTimestamp());
            }

            long waitStart = Stopwatch.GetTimestamp();
            Arrivals.TryTake(out Arrival? arrival, PollMilliseconds, cancellation);
            idle += Stopwatch.GetElapsedTime(waitStart);
            if (arrival is not null)
            {
                Accept(arrival, step, isCurrent: arrival.Reply.Step == number, requests, watch);
            }
            else if (Stopwatch.GetElapsedTime(lastSent) > patience)
            {
                statistics.ResentRequests += requests.SendAgain();
                mustSend = true;
                if (patience < MostBackoff * link.Settings.ResendAfter)
                    patience *= 2;
            }

            if (Stopwatch.GetElapsedTime(lastChecked).TotalMilliseconds >= PollMilliseconds)
            {
                ShowWaiting(watch.Check(requests.Awaited()));
                lastChecked = Stopwatch.GetTimestamp();
            }
        }

        watch.End();
        LastAnswerOrder = watch.AnswerOrder;
        losses.OnStepEnded();
        health.OnStepEnded();
        ShowWaiting(null);
        costs.Steps++;
        costs.BytesSent += link.Blobs.ServedBytes - servedBefore;
        costs.Seconds += Stopwatch.GetElapsedTime(start).TotalSeconds;
        costs.CoordinatorSeconds += (Stopwatch.GetElapsedTime(start) - idle).TotalSeconds;
    }

    private void ShowWaiting(string? reason)
    {
        if (reason == waitingFor)
            return;
        if (reason is not null)
            log.Warning("The job is {Reason:l}", reason);
        onWaiting(waitingFor = reason);
    }

    private void CountLosses(StepRequests requests)
    {
        if (losses.Add(requests.Orphans(link.Workers)) >= MostLosses)
        {
            throw new IOException(
                $"{MostLosses} workers in turn were lost while they ran the same partition. "
                    + "See their logs, their memory limits and their links."
            );
        }
    }

    /// <summary>
    /// A new worker gets its share at the start of a step, so that no work under way is thrown out for it.
    /// </summary>
    private Worker[] Place(Placement placement, bool atStart)
    {
        Worker[] workers = AwaitWorkers();
        if (evenedFor == (placement, workers))
            return workers;
        int moved = placement.Assign(workers, evenOut: atStart);
        evenedFor = atStart ? (placement, workers) : default;
        if (!placement.IsOfText)
            return workers;
        (statistics.Partitions, statistics.MovedPartitions) = (placement.Count, statistics.MovedPartitions + moved);
        if (moved > 0)
            log.Information("Moved {Moved} of {Partitions} partitions", moved, placement.Count);
        return workers;
    }

    private void Accept(Arrival arrival, ClusterStep step, bool isCurrent, StepRequests requests, StepWatch watch)
    {
        Counted reply = arrival.Reply;
        if (arrival.Result is null)
        {
            // Its partitions may have moved since, so the reply says who failed.
            if (isCurrent && link.WorkerAt(reply.Node) is { } failed)
                health.SetAside(failed, $"failed: {reply.Error}");
            return;
        }

        if (!step.IsMergeIdempotent && !(isCurrent && requests.Lack(reply.Partitions)))
            return;
        step.Merge(arrival.Result);
        step.Costs.BytesReceived += reply.Result.Length;
        if (!isCurrent || requests.Answer(reply.Partitions) is not { } owner)
            return;

        if (!requests.Await(owner))
            watch.OnFinished(owner);
        used.Add(owner.Shard);
        statistics.WorkersUsed = used.Count;
        statistics.VertexMessages += reply.VertexMessages;
    }
}
