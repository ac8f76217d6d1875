using Dmlc.Node;

namespace Dmlc.Coordinator.Cluster;

/// <summary>
/// Which workers are <i>detached</i>: the coordinator asks them directly, and no other worker depends on them. That
/// costs only traffic, so a doubt is reason enough. Only the thread of the running job uses this.
/// </summary>
internal sealed class PeerLinks(NodeSettings settings, TimeProvider clock)
{
    /// <summary>
    /// How long a worker first stays detached, in multiples of the time that a lost link takes to find. Each later time
    /// is twice as long.
    /// </summary>
    private const int FirstPeriod = 50;

    private readonly Dictionary<Worker, Detachment> detachments = [];

    /// <summary>As of the latest step. Any thread may read it.</summary>
    public int DetachedCount { get; private set; }

    /// <param name="worker">The worker to detach.</param>
    /// <param name="suspect">The one that may be at fault. If that goes, the doubt is settled.</param>
    public void Detach(Worker worker, Worker suspect)
    {
        Detachment? last = detachments.GetValueOrDefault(worker);
        if (last is not null && Lasts(last))
            return;
        TimeSpan length = last is null ? FirstPeriod * settings.WorkerTimeout : 2 * last.Length;
        detachments[worker] = new Detachment(clock.GetTimestamp(), length, suspect);
    }

    public HashSet<Worker> DetachedAmong(Worker[] up)
    {
        foreach ((Worker worker, Detachment detachment) in detachments)
        {
            if (!up.Contains(worker) || !up.Contains(detachment.Suspect))
                detachments.Remove(worker);
        }

        HashSet<Worker> detached = [.. detachments.Keys.Where(worker => Lasts(detachments[worker]))];
        DetachedCount = detached.Count;
        return detached;
    }

    public TimeSpan PeriodOf(Worker detached) => detachments[detached].Length;

    private bool Lasts(Detachment detachment) => clock.GetElapsedTime(detachment.Since) < detachment.Length;

    private sealed record Detachment(long Since, TimeSpan Length, Worker Suspect);
}
