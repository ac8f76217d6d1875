using System.Collections.Concurrent;
using System.Diagnostics;
using Dmlc.Coordinator.Cluster;
using Dmlc.Protocol;

namespace Dmlc.Coordinator.Steps;

/// <summary>
/// Holds a step until every branch has answered. It asks again where a reply is overdue. A branch that cannot answer
/// is given up, and its partitions go to new branches. Each state has a method, which returns the next state.
/// </summary>
internal sealed class SuperstepBarrier(ClusterLink link, Crew crew, CancellationToken cancellation)
{
    /// <summary>The longest wait for a reply, after which the barrier looks at the workers again.</summary>
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// Asking anew mends a worker's lack of data at once, so this many times in one step are a fault.
    /// </summary>
    private const int MostRetries = 8;

    private readonly RunStatistics statistics = crew.Health.Statistics;
    private readonly HashSet<Worker> workersThatAnswered = [];
    private (StepWatch? Watch, List<Branch> Answered) last = (null, []);

    private enum State
    {
        /// <summary>All open branches have been asked.</summary>
        Waiting,

        /// <summary>No reply has come for so long that an order or its reply may be lost.</summary>
        Overdue,

        /// <summary>A branch has had a setback, or a worker has come, gone, been detached or been set aside.</summary>
        Replanning,

        Done,
    }

    public BlockingCollection<Arrival> Arrivals { get; init; } = link.Arrivals;

    public Crew Crew => crew;

    /// <summary>The workers of the last step on whom no other depended, the quickest first.</summary>
    public IEnumerable<Worker> QuickestLeaves() =>
        last.Watch?.AnswerOrder.Intersect(last.Answered.SelectMany(branch => branch.Leaves())) ?? [];

    public void Run(Placement placement, ClusterStep work)
    {
        OpenStep step = Open(placement, work);
        State state = State.Waiting;
        while (state != State.Done)
        {
            state = state switch
            {
                State.Waiting => Wait(step),
                State.Overdue => AskAgain(step),
                State.Replanning => Replan(step),
                _ => throw new UnreachableException(),
            };
        }

        Close(step);
    }

    private OpenStep Open(Placement placement, ClusterStep work)
    {
        long number = link.BeginStep();
        var meter = new StepMeter(work.Costs, link.Blobs);
        List<Branch> branches = crew.ShareOut(placement);
        var step = new OpenStep(number, work, placement)
        {
            Meter = meter,
            Resend = new ResendTimer(link.Settings.ResendAfter),
            Watch = new StepWatch(number, link, crew) { FindsStragglers = !work.IsUneven },
        };
        Ask(branches, step);
        return step;
    }

    private void Ask(List<Branch> branches, OpenStep step)
    {
        foreach (Branch branch in branches)
        {
            Order order = step.Work.OrderFor(branch);
            order.Step = step.Number;
            step.Orders[branch] = order;
            step.Watch.OnAsked(branch);
            step.Work.Costs.BytesSent += branch.Send(order, link);
        }

        step.Resend.OnSent();
    }

    private State Wait(OpenStep step)
    {
        if (step.Orders.Count == 0)
            return State.Done;
        if (step.Failed.Count > 0 || crew.HasChanged)
            return State.Replanning;

        Arrival? arrival = step.Meter.WhileIdle(NextArrival);
        if (arrival is not null)
            Accept(arrival, step);
        else
            step.Work.WhileWaiting?.Invoke();

        // Most rounds are over sooner, and judging reads every worker's report.
        if (step.Watch.SinceCheck >= Poll)
            crew.ShowWaiting(step.Watch.Check(step.Orders.Keys));
        return arrival is null && step.Resend.IsDue ? State.Overdue : State.Waiting;
    }

    private State AskAgain(OpenStep step)
    {
        foreach ((Branch branch, Order order) in step.Orders)
            step.Work.Costs.BytesSent += branch.Send(order.Clone(), link);
        statistics.ResentRequests += step.Orders.Count;
        step.Resend.BackOff();
        step.Resend.OnSent();
        return State.Waiting;
    }

    private State Replan(OpenStep step)
    {
        Worker[] up = link.Workers;
        IEnumerable<Member> asked = step.Orders.Keys.SelectMany(branch => branch.Members);
        crew.CountLosses([.. asked.Where(member => !up.Contains(member.Worker)).SelectMany(lost => lost.Partitions)]);
        Worker[] usable = crew.Rehome(step.Placement);

        HashSet<Worker> detached = crew.Detached();
        bool CannotAnswer(Branch branch) =>
            step.Failed.Contains(branch)
            || !branch.Workers.All(usable.Contains)
            || (branch.IsTree && branch.Workers.Any(detached.Contains));
        List<Branch> givenUp = [.. step.Orders.Keys.Where(CannotAnswer)];
        givenUp.ForEach(branch => step.Orders.Remove(branch));
        step.Failed.Clear();

        // Those who have done their part still have its result, so only the merging is done twice.
        Dictionary<int, Worker> formerOwners = givenUp
            .SelectMany(branch => branch.Members)
            .SelectMany(member => member.Partitions, (member, partition) => (partition, member.Worker))
            .ToDictionary();
        List<Branch> fresh = crew.Plan(step.Placement, formerOwners.Keys);
        foreach ((Worker worker, int[] partitions) in fresh.SelectMany(branch => branch.Members))
        {
            bool hasTakenOver = partitions.Any(partition => formerOwners[partition] != worker);
            step.Watch.OnAskedAnew(worker, hasTakenOver);
        }

        if (fresh.Count > 0)
            Ask(fresh, step);
        return State.Waiting;
    }

    private void Close(OpenStep step)
    {
        step.Watch.End();
        last = (step.Watch, step.Answered);
        crew.OnStepEnded();
        step.Meter.End();
    }

    private Arrival? NextArrival() =>
        Arrivals.TryTake(out Arrival? arrival, (int)Poll.TotalMilliseconds, cancellation) ? arrival : null;

    private void Accept(Arrival arrival, OpenStep step)
    {
        Counted reply = arrival.Reply;
        bool isCurrent = reply.Step == step.Number;
        Branch? branch = isCurrent ? step.Orders.Keys.FirstOrDefault(open => open.Number == reply.Branch) : null;
        if (arrival.Result is not { } result)
        {
            if (isCurrent)
                AcceptSetback(reply, branch, step);
            return;
        }

        // A pass's results are added up, so one that is repeated or of a branch that was given up would count twice.
        if (branch is null && !step.Work.IsMergeIdempotent)
            return;
        step.Work.Merge(result);
        step.Work.Costs.BytesReceived += reply.Result.Length;
        if (branch is null)
            return;
        step.Orders.Remove(branch);
        step.Answered.Add(branch);
        step.Watch.OnAnswered(branch, reply);
        workersThatAnswered.UnionWith(branch.Workers);
        statistics.WorkersUsed = workersThatAnswered.Count;
        statistics.VertexMessages += result.VertexMessages;
    }

    /// <param name="reply">One with no result.</param>
    /// <param name="branch">Null if it has been given up already.</param>
    /// <param name="step">The current one.</param>
    private void AcceptSetback(Counted reply, Branch? branch, OpenStep step)
    {
        Worker? teller = link.WorkerAt(reply.Node);
        if (teller is not null && reply.Error.Length > 0)
            crew.Health.SetAside(teller, $"failed: {reply.Error}");
        if (branch is null)
            return;
        step.Failed.Add(branch);
        if (teller is null || reply.Error.Length > 0)
            return;
        if (reply.Suspect.Length == 0)
            CountRetry(teller, step);
        else if (link.WorkerAt(reply.Suspect) is { } suspect)
            DetachAround(teller, suspect, reply.Suspicion, step);
    }

    private void CountRetry(Worker teller, OpenStep step)
    {
        step.Retries.Add(teller);
        if (step.Retries.Count(worker => worker == teller) >= MostRetries)
            crew.Health.SetAside(teller, $"lacked data {MostRetries} times in one step. See its log with --verbose.");
    }

    /// <summary>Either end of a link may be at fault. If it happens again, no tree may work on this cluster.</summary>
    private void DetachAround(Worker teller, Worker suspect, string suspicion, OpenStep step)
    {
        step.BrokenTrees++;
        IEnumerable<Worker> inTrees = step.Orders.Keys.Where(open => open.IsTree).SelectMany(tree => tree.Workers);
        IEnumerable<Worker> doubted = step.BrokenTrees == 1 ? [teller, suspect] : inTrees;
        crew.Detach([.. doubted.Distinct()], suspect, suspicion);
    }

    /// <summary>What the barrier knows of the step that it holds.</summary>
    private sealed record OpenStep(long Number, ClusterStep Work, Placement Placement)
    {
        /// <summary>By branch that has not answered: what it was asked.</summary>
        public Dictionary<Branch, Order> Orders { get; } = [];

        /// <summary>Those of them that have had a setback.</summary>
        public HashSet<Branch> Failed { get; } = [];

        public List<Branch> Answered { get; } = [];

        public int BrokenTrees { get; set; }

        /// <summary>Who has told of data that was gone, once for each time.</summary>
        public List<Worker> Retries { get; } = [];

        public required StepMeter Meter { get; init; }

        public required ResendTimer Resend { get; init; }

        public required StepWatch Watch { get; init; }
    }
}
