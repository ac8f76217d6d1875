using Dmlc.Coordinator.Cluster;
using Dmlc.Training;

namespace Dmlc.Coordinator.Jobs;

/// <summary>A job in the queue. It watches its own training, so that the API can show it from any thread.</summary>
internal sealed class Job(JobFolder folder, JobStatus stored) : TrainingObserver
{
    private readonly Lock gate = new();
    private JobStatus summary = stored with { Details = null };
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private JobDetails? live;

    public JobFolder Folder => folder;

    public JobStatus Summary => summary;

    /// <summary>Its text's size, as far as that is known. Until workers have listed its files, it is 0.</summary>
    public long LikelyTokens
    {
        get => summary.Tokens > 0 ? summary.Tokens : field;
        set;
    }

    /// <summary>Stops the run, while there is one.</summary>
    public Action? Interrupt { get; set; }

    /// <summary>How many times it has made way for smaller jobs.</summary>
    public int Turns { get; set; }

    /// <summary>What it has learned about the workers, which holds from one turn to the next.</summary>
    public WorkerHealth? Health { get; set; }

    /// <summary>Whether it has finished, and the disk had no room to say so.</summary>
    public bool IsUnsaved { get; set; }

    /// <summary>A finished job's details stay on disk, so that memory does not grow with the number of jobs.</summary>
    public JobStatus Detailed()
    {
        lock (gate)
        {
            if (live is null && summary.State == JobState.Queued)
                return summary with { Details = JobDetails.AtStart(new RunStatistics()) };
            if (live is not { } details)
                return summary with { Details = folder.Load()?.Details };
            return summary with { Details = details with { Current = CopyOf(details.Current) } };
        }
    }

    /// <summary>Returns when it has finished, or after some time.</summary>
    public async Task AwaitEndAsync(TimeSpan longest, CancellationToken cancellation)
    {
        if (!summary.IsFinished)
            await ended.Task.WaitAsync(longest, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Wakes those who wait for it, and forgets what only its runs needed.</summary>
    public void OnFinished()
    {
        Health = null;
        ended.TrySetResult();
    }

    public void Begin(RunStatistics statistics)
    {
        lock (gate)
            live = JobDetails.AtStart(statistics);
    }

    public void Update(Func<JobStatus, JobStatus> change)
    {
        lock (gate)
            summary = change(summary);
    }

    public void ShowWaiting(string? reason) =>
        Update(status => status.IsFinished ? status : status with { Waiting = reason });

    /// <summary>Stores a change before showing it, so that what a client has seen survives a restart.</summary>
    public void Store(Func<JobStatus, JobStatus> change)
    {
        lock (gate)
        {
            JobStatus changed = change(Detailed());
            folder.Save(changed);
            summary = changed with { Details = null };
            live = changed.IsFinished ? null : live;
        }
    }

    public override void OnCoverage(Coverage coverage)
    {
        lock (gate)
            live = live is null ? null : live with { Coverage = coverage };
    }

    public override void OnProgress(TrainingProgress step)
    {
        lock (gate)
        {
            if (live is null)
                return;
            StageReport current = live.Current?.Name == step.Stage ? live.Current : new StageReport(step.Stage);
            if (step.LogLikelihood is { } logLikelihood)
            {
                // A restart of EM begins a new curve.
                if (step.Step <= 1 || current.LogLikelihoods is null)
                    current.LogLikelihoods = [];
                current.LogLikelihoods.Add(logLikelihood);
            }
            if (step.OpenTokens is { } open)
            {
                current.OpenTokens ??= [];
                current.OpenTokens.Add(open);
            }

            live = live with { Current = current, Step = step.Step, Fraction = step.Fraction };
            summary = summary with { Stage = step.Stage };
        }
    }

    public override void OnStage(StageReport stage)
    {
        lock (gate)
            live = live is null ? null : live with { Stages = [.. live.Stages, stage], Current = null };
    }

    /// <summary>The job's thread keeps adding to a stage's curves, so a reader gets its own.</summary>
    private static StageReport? CopyOf(StageReport? stage) =>
        stage is null
            ? null
            : stage with { LogLikelihoods = stage.LogLikelihoods?.ToList(), OpenTokens = stage.OpenTokens?.ToList() };
}
