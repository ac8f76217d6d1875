using Dmlc.Coordinator.Cluster;

namespace Dmlc.Coordinator.Jobs;

/// <summary>Decides which job runs. Jobs go in the order they came, as far as they can start.</summary>
internal static class Schedule
{
    /// <summary>A job is small beside one with this many times its tokens.</summary>
    private const int SmallOneIn = 10;

    /// <summary>Why a job cannot start, or null. One that has started once goes on with whoever is left.</summary>
    public static string? Obstacle(JobStatus job, int workers)
    {
        int least = job.State == JobState.Queued ? job.MinWorkers : 1;
        if (workers >= least)
            return null;
        return least == 1 ? SuperstepBarrier.WaitingForAWorker : $"waiting for {least} workers; {workers} up";
    }

    public static Job? First(IEnumerable<Job> jobs, int workers) =>
        jobs.FirstOrDefault(job => CanStart(job.Summary, workers));

    /// <summary>The jobs for which a long one makes way.</summary>
    public static IEnumerable<Job> SmallBeside(Job running, IEnumerable<Job> jobs, int workers) =>
        jobs.Where(job => CanStart(job.Summary, workers) && job.Summary.Tokens * SmallOneIn <= running.Summary.Tokens);

    private static bool CanStart(JobStatus job, int workers) => !job.IsFinished && Obstacle(job, workers) is null;
}
