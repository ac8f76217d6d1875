using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Steps;

namespace Dmlc.Coordinator.Jobs;

/// <summary>Decides which job runs. Jobs go in the order they came, as far as they can start.</summary>
internal sealed class Schedule(ClusterLink link)
{
    /// <summary>A job is small beside one with at least this many times its tokens.</summary>
    private const int SmallOneIn = 10;

    /// <summary>A cluster has formed when no worker has joined for this part of the time-out.</summary>
    private const int PartsOfJoining = 4;

    /// <summary>Why a job cannot start, or null. One that has started once goes on with whoever is left.</summary>
    public string? Obstacle(JobStatus job)
    {
        Worker[] workers = link.Workers;
        bool isQueued = job.State == JobState.Queued;
        int least = isQueued ? job.MinWorkers : 1;
        int up = workers.Length;
        if (up < least)
            return least == 1 ? Crew.WaitingForAWorker : $"waiting for {least} workers; {up} up";

        // The first worker to join says little about the size of the cluster.
        if (isQueued && VertexChoice.LacksRoom(job, workers) && workers.Any(HasJustJoined))
            return "waiting for more workers, since its token vertices do not fit in those that are up";
        return null;
    }

    public Job? First(IEnumerable<Job> jobs) => jobs.FirstOrDefault(job => CanStart(job.Summary));

    /// <summary>The jobs for which a long one makes way.</summary>
    public IEnumerable<Job> SmallBeside(Job running, IEnumerable<Job> jobs) =>
        jobs.Where(job => CanStart(job.Summary) && IsSmall(job, beside: running));

    /// <summary>A text that no worker has listed yet counts as small, since only its turn can show its size.</summary>
    public static bool IsSmall(Job job, Job beside) =>
        job.LikelyTokens * SmallOneIn <= beside.LikelyTokens && beside.LikelyTokens > 0;

    private bool CanStart(JobStatus job) => !job.IsFinished && Obstacle(job) is null;

    private bool HasJustJoined(Worker worker) =>
        link.Clock.GetElapsedTime(worker.Joined) < link.Settings.CoordinatorTimeout / PartsOfJoining;
}
