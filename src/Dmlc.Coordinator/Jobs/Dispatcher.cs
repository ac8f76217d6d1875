using System.Diagnostics;
using Dmlc.Coordinator.Cluster;
using Dmlc.Node;
using Serilog;

namespace Dmlc.Coordinator.Jobs;

/// <summary>Runs the queue's jobs one at a time, and shows why the others wait.</summary>
internal sealed class Dispatcher : IDisposable
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    /// <summary>Small jobs for which a long one has made way.</summary>
    private readonly List<(Job Small, Job Long)> overtaking = [];

    private readonly CancellationTokenSource stopping = new();
    private readonly JobQueue queue;
    private readonly ClusterLink link;
    private readonly Schedule schedule;
    private readonly Thread thread;

    private Dispatcher(JobQueue queue, ClusterLink link)
    {
        (this.queue, this.link) = (queue, link);
        schedule = new Schedule(link);
        thread = new Thread(RunAll) { IsBackground = true, Name = "dmlc jobs" };
    }

    public static Dispatcher Start(JobQueue queue, ClusterLink link)
    {
        var dispatcher = new Dispatcher(queue, link);
        dispatcher.thread.Start();
        return dispatcher;
    }

    /// <summary>A running job stays stored as running, and resumes at the next start.</summary>
    public void Dispose()
    {
        stopping.Cancel();
        thread.Join(TimeSpan.FromSeconds(3));
    }

    private ILogger LogOf(Job job) => link.Log.ForContext(NodeLog.Job, job.Summary.Id);

    private void RunAll()
    {
        while (!stopping.IsCancellationRequested)
        {
            ShowObstacles();
            overtaking.RemoveAll(pair => pair.Small.Summary.IsFinished || !Schedule.IsSmall(pair.Small, pair.Long));
            IEnumerable<Job> inTurn = overtaking.Select(pair => pair.Small).Concat(queue.All);
            if (schedule.First(inTurn) is { } next)
                Run(next);
            else
                queue.AwaitJob(Poll);
        }
    }

    private void ShowObstacles()
    {
        // The job that is being run says itself what it waits for.
        foreach (Job job in queue.All.Where(job => !job.Summary.IsFinished && job.Interrupt is null))
        {
            string? obstacle = schedule.Obstacle(job.Summary);
            if (obstacle is not null && job.Summary.Waiting is null)
                LogOf(job).Warning("The job is {Reason:l}", obstacle);
            job.ShowWaiting(obstacle ?? WhyPaused(job));
        }
    }

    private string? WhyPaused(Job job)
    {
        if (job.Turns > 0 && overtaking.Count > 0)
            return "waiting for smaller jobs";
        return job.Summary.State == JobState.Running && queue.BeingRun is not null ? "waiting for its turn" : null;
    }

    private void Run(Job job)
    {
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(stopping.Token);
        if (!queue.TryStart(job, cancellation.Cancel))
            return;

        Exception? failure = null;
        var work = new Thread(() => failure = Execute(job, cancellation.Token))
        {
            IsBackground = true,
            Name = "dmlc job",
        };
        work.Start();
        var turn = Stopwatch.StartNew();
        while (!work.Join(Poll))
        {
            ShowObstacles();
            if (cancellation.IsCancellationRequested)
                continue;
            if (HasProvedLarge(job) || TryMakeWay(job, turn.Elapsed))
                cancellation.Cancel();
        }

        queue.Stop(job, failure, cancellation.IsCancellationRequested);
        IdleHeap.CollectSoon();
    }

    private Exception? Execute(Job job, CancellationToken cancellation)
    {
        try
        {
            new JobExecutor(link).Run(job, cancellation);
            return null;
        }
        catch (Exception error)
        {
            return error;
        }
    }

    /// <summary>Whether a job that overtook before its size was known must go back to its place.</summary>
    private bool HasProvedLarge(Job job) =>
        overtaking.Exists(pair =>
            pair.Small == job && !pair.Long.Summary.IsFinished && !Schedule.IsSmall(job, beside: pair.Long)
        );

    /// <summary>
    /// A long job makes way, and later resumes from its checkpoint. Its turns double, so it ends even with none.
    /// </summary>
    private bool TryMakeWay(Job job, TimeSpan elapsed)
    {
        if (elapsed < link.Settings.MakeWayAfter * Math.Pow(2, job.Turns))
            return false;
        Job[] small = [.. schedule.SmallBeside(job, queue.All)];
        if (small.Length == 0)
            return false;
        LogOf(job).Information("Making way for small jobs: {Count}", small.Length);
        overtaking.InsertRange(0, small.Select(other => (other, job)));
        job.Turns++;
        return true;
    }
}
