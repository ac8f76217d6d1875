using Dmlc.Coordinator.Cluster;
using Dmlc.Node;
using Dmlc.Protocol;

namespace Dmlc.Coordinator.Steps;

/// <summary>
/// Watches the workers during one step, and sets aside those that stall, hang or straggle. A worker in a tree may be
/// held up by its parent or by their link. So it is only detached, and is judged once it has been asked directly.
/// </summary>
/// <param name="number">The step's.</param>
/// <param name="link">Has the limits, and the workers that are up.</param>
/// <param name="crew">Takes the verdicts.</param>
internal sealed class StepWatch(long number, ClusterLink link, Crew crew)
{
    /// <summary>After one part in this many of the time that a stall may last, it is told of, or ends a tree.</summary>
    private const int PartsOfStall = 4;

    /// <summary>How many times as long a computation may show no progress, if no other worker could take it.</summary>
    private const int StallsOfLastResort = 10;

    private const int MostNamed = 5;

    private readonly NodeSettings settings = link.Settings;
    private readonly WorkerHealth health = crew.Health;
    private readonly StepTimes times = new(link.Settings, crew.Health);
    private readonly Dictionary<Worker, (long Progress, TimeSpan Moved)> lastSigns = [];
    private readonly Dictionary<Branch, TimeSpan> askedAt = [];
    private readonly Dictionary<Worker, Branch> lastBranch = [];
    private TimeSpan lastCheck;

    public bool FindsStragglers { get; init; }

    public Worker[] AnswerOrder => [.. times.Finished.OrderBy(answer => answer.Value).Select(answer => answer.Key)];

    public TimeSpan SinceCheck => times.Elapsed - lastCheck;

    public void OnAsked(Branch branch)
    {
        askedAt[branch] = times.Now();
        foreach (Worker worker in branch.Workers)
            lastBranch[worker] = branch;
    }

    public void OnAskedAnew(Worker worker, bool hasTakenOver)
    {
        times.OnAskedAnew(worker, hasTakenOver);
        lastSigns.Remove(worker);
    }

    public void OnAnswered(Branch branch, Counted reply)
    {
        TimeSpan now = times.Now();
        if (!branch.IsTree)
        {
            times.OnFinished(branch.Workers[0], now);
            return;
        }

        float[] seconds = reply.SecondsWithTravel(roundTrip: now - askedAt[branch]);
        foreach ((Worker worker, float took) in branch.Workers.Zip(seconds))
            times.OnFinished(worker, askedAt[branch] + TimeSpan.FromSeconds(took));
    }

    /// <summary>
    /// Judges the workers that have not answered, and says what the step waits for if that is in doubt.
    /// </summary>
    public string? Check(IReadOnlyCollection<Branch> open)
    {
        lastCheck = times.Elapsed;
        TimeSpan now = times.Now();
        foreach (Branch tree in open.Where(branch => branch.IsTree))
            CheckTree(tree, now);

        HashSet<Worker> awaited = [.. open.SelectMany(Awaited)];
        bool isAnotherFree = crew.Usable.Any(worker => !awaited.Contains(worker));
        List<string> standingStill = [];
        foreach (Worker worker in awaited)
        {
            // A worker in a tree that is not computing may only be waiting for its parent.
            if (lastBranch[worker].IsTree && !worker.Load.IsComputing)
                continue;
            TimeSpan still = StillFor(worker, now);
            if (still > (worker.Load.IsComputing ? LongestComputing(isAnotherFree) : settings.StallAfter))
                SetAsideAsStalled(worker, still);
            else if (still > settings.StallAfter / PartsOfStall)
                standingStill.Add(worker.Address.HostAndPort());
        }

        // A worker that never answers would never reach End, so its lateness so far counts now.
        if (FindsStragglers && times.Median(awaited.Count) is { } median)
        {
            // Those under a late worker may never have got the order.
            foreach (Worker worker in open.SelectMany(branch => branch.Topmost(awaited)))
                ActIfTooLate(worker, (health.DelayOf(worker) ?? TimeSpan.Zero) + times.Lateness(worker, now, median));
        }

        if (standingStill.Count == 0)
            return null;
        return $"waiting for progress on {string.Join(", ", standingStill.Take(MostNamed))}";
    }

    /// <summary>Adds each worker's lateness to its record, once all have answered.</summary>
    public void End()
    {
        if (!FindsStragglers || times.Median(awaited: 0) is not { } median)
            return;
        foreach ((Worker worker, TimeSpan took) in times.Finished)
            ActIfTooLate(worker, health.AddDelay(worker, times.Lateness(worker, took, median)));
    }

    /// <summary>A tree has one reply, so only its workers' reports tell which of them have done their part.</summary>
    private IEnumerable<Worker> Awaited(Branch branch) =>
        branch.Workers.Where(worker => !branch.IsTree || worker.Load.DoneStep != number);

    private void CheckTree(Branch tree, TimeSpan now)
    {
        Worker[] awaited = [.. Awaited(tree)];
        foreach (Worker done in tree.Workers.Except(awaited).Except(times.Finished.Keys))
            times.OnFinished(done, now);

        // A worker that computes its own part has its own limit. One that is done with that computes only to merge.
        TimeSpan still = tree.Workers.Min(worker => StillFor(worker, now));
        bool isMerging = tree.Workers.Any(worker => worker.Load.IsComputing);
        TimeSpan limit = isMerging ? StallsOfLastResort * settings.StallAfter : settings.StallAfter / PartsOfStall;
        if (still <= limit || awaited.Any(worker => worker.Load.IsComputing))
            return;

        // If all have done their own part, any of them may be holding up the sum.
        if (awaited.Length == 0)
            crew.Detach(tree.Workers, tree.Workers[0], "is the root of a tree that makes no progress");
        foreach (Worker suspect in tree.Topmost(awaited))
            crew.Detach([suspect], suspect, "holds up a tree that makes no progress");
    }

    /// <summary>
    /// Nothing tells a hung computation from a partition that takes very long. So the limit doubles with each worker
    /// that it has cost, and is far longer if the job would be left with nobody.
    /// </summary>
    private TimeSpan LongestComputing(bool isAnotherFree)
    {
        TimeSpan limit = settings.StallAfter * (isAnotherFree ? Math.Pow(2, health.Hangs) : StallsOfLastResort);
        return limit > times.LongestLikely ? limit : times.LongestLikely;
    }

    private void SetAsideAsStalled(Worker worker, TimeSpan still)
    {
        health.Hangs += worker.Load.IsComputing ? 1 : 0;
        health.SetAside(worker, $"made no progress for {still.TotalSeconds:F0} s. See its log and its memory.");
    }

    private void ActIfTooLate(Worker worker, TimeSpan delay)
    {
        if (delay <= settings.StragglerAfter)
            return;
        if (lastBranch[worker].IsTree)
            crew.Detach([worker], worker, "is late in its tree");
        else
            health.Rest(worker, link.Workers);
    }

    /// <summary>
    /// A worker moves when it fetches a chunk or ends a part of its work, and while its reply is fetched.
    /// </summary>
    private TimeSpan StillFor(Worker worker, TimeSpan now)
    {
        long progress = worker.Progress;
        if (!lastSigns.TryGetValue(worker, out (long Progress, TimeSpan Moved) last) || last.Progress != progress)
            lastSigns[worker] = last = (progress, now);
        return now - last.Moved;
    }
}
