using Dmlc.Node;
using Dmlc.Settings;
using Serilog;

namespace Dmlc.Coordinator.Jobs;

/// <summary>The queue has no room for another job.</summary>
internal sealed class QueueFullException(string message) : Exception(message);

/// <summary>An id is taken by a job with another body or other options.</summary>
internal sealed class TakenIdException(string message) : Exception(message);

/// <summary>The jobs of a data folder. It stores each one before accepting it, and stores how it ends.</summary>
internal sealed class JobQueue
{
    private readonly List<Job> jobs = [];
    private readonly DataFolder data;
    private readonly NodeSettings settings;
    private readonly ILogger log;
    private int uploads;

    private JobQueue(DataFolder data, NodeSettings settings, ILogger log) =>
        (this.data, this.settings, this.log) = (data, settings, log);

    public Job[] All
    {
        get
        {
            lock (jobs)
                return [.. jobs];
        }
    }

    /// <summary>The job that has the workers now. One that has made way for it is also stored as running.</summary>
    public Job? BeingRun => Array.Find(All, job => job.Interrupt is not null);

    public long FreeBytes => data.FreeBytes;

    /// <summary>The queue with the jobs that a data folder has stored.</summary>
    public static JobQueue Load(DataFolder data, NodeSettings settings, ILogger log)
    {
        var queue = new JobQueue(data, settings, log);
        queue.jobs.AddRange(data.Recover().Select(folder => new Job(folder, Recover(folder))));
        return queue;
    }

    public Job? Find(string id) => Array.Find(All, job => job.Summary.Id == id);

    /// <summary>
    /// Stores and checks an upload. The same one again gets the first one's job, so a client may retry.
    /// </summary>
    public async Task<Job> AcceptAsync(JobStatus request, IJobBody body, CancellationToken cancellation)
    {
        if (Find(request.Id) is { } earlier)
            return IfSame(earlier, request, await body.ChecksumAsync(cancellation).ConfigureAwait(false));

        ReservePlace();
        JobFolder? unaccepted = null;
        try
        {
            JobFolder folder = data.NewJob();
            unaccepted = folder;
            JobStatus stored = await body.StoreAsync(request, folder, cancellation).ConfigureAwait(false);
            JobStatus status = Check(stored, folder);
            lock (jobs)
            {
                // A retry of the same request may have overtaken this one.
                if (Find(request.Id) is { } twin)
                    return IfSame(twin, request, status.Checksum);
                folder.Save(status);
                unaccepted = null;
                return Enqueue(folder, status);
            }
        }
        finally
        {
            lock (jobs)
                uploads--;
            if (unaccepted is not null)
                Directory.Delete(unaccepted.Path, recursive: true);
        }
    }

    /// <summary>Does nothing to a job that has finished.</summary>
    public void Cancel(Job job)
    {
        lock (jobs)
        {
            if (job.Summary.IsFinished)
                return;
            job.Interrupt?.Invoke();
            Finish(job, JobState.Cancelled, null);
        }
    }

    /// <summary>Removes a finished job and its model.</summary>
    public void Remove(Job job)
    {
        lock (jobs)
        {
            if (jobs.Remove(job))
                Directory.Delete(job.Folder.Path, recursive: true);
            SaveFinished();
        }
    }

    /// <summary>Returns early when a job is accepted.</summary>
    public void AwaitJob(TimeSpan longest)
    {
        lock (jobs)
            Monitor.Wait(jobs, longest);
    }

    /// <summary>Marks a job as being run, unless it has been cancelled meanwhile.</summary>
    public bool TryStart(Job job, Action interrupt)
    {
        lock (jobs)
        {
            if (job.Summary.IsFinished)
                return false;
            job.Interrupt = interrupt;
            job.ShowWaiting(null);
            return true;
        }
    }

    /// <summary>Ends a job's run. One that was interrupted but not cancelled stays in the queue.</summary>
    public void Stop(Job job, Exception? failure, bool wasInterrupted)
    {
        lock (jobs)
        {
            job.Interrupt = null;
            bool willResume = wasInterrupted && failure is not null;
            if (!job.Summary.IsFinished && !willResume)
                Finish(job, failure is null ? JobState.Done : JobState.Failed, failure);

            // A cancelled job's files took room until it closed them.
            SaveFinished();
        }
    }

    private static Job IfSame(Job earlier, JobStatus request, string? checksum)
    {
        JobStatus known = earlier.Summary;
        bool hasSameBody = checksum == (known.Checksum ?? Upload.ChecksumOf(earlier.Folder.Input));

        // Release 0.2.0 stored no checksum, and only the vertices that it chose.
        bool hasSameVertices = known.Checksum is null || request.Vertices == (known.AskedVertices ?? known.Vertices);
        if (hasSameBody && hasSameVertices && request.MinWorkers == known.MinWorkers)
            return earlier;
        throw new TakenIdException(
            $"The id {known.Id} belongs to another job. Choose a new id, or free this one with 'dmlc delete'."
        );
    }

    private static JobStatus Check(JobStatus request, JobFolder folder)
    {
        using FileStream file = File.OpenRead(folder.Input);
        using OpenedJob opened = JobPackage.Open("the upload", file);
        return request with
        {
            Method = OptionNames.Of(opened.Job.Options.Method),
            Tokens = opened.Job.Vocabulary.Tokens,
            Submitted = DateTimeOffset.UtcNow,
        };
    }

    private static JobStatus Recover(JobFolder folder) =>
        folder.Load()
        ?? new JobStatus("damaged-" + Path.GetFileName(folder.Path), "", JobState.Failed, null)
        {
            Error = $"{folder.Status} is damaged. Submit the job again.",
        };

    /// <summary>An upload counts as a job while it lasts, so that many at once cannot overfill the queue.</summary>
    private void ReservePlace()
    {
        lock (jobs)
        {
            int unfinished = jobs.Count(job => !job.Summary.IsFinished);
            if (unfinished + uploads >= settings.MaxQueue)
            {
                throw new QueueFullException(
                    $"The queue is full: it holds {settings.MaxQueue} jobs. "
                        + "Try later, cancel one, or raise dmlc.max-queue."
                );
            }

            uploads++;
        }
    }

    /// <summary>The caller holds the lock.</summary>
    private Job Enqueue(JobFolder folder, JobStatus status)
    {
        const string Accepted = "Accepted {Name}: {Tokens} tokens, method {Method:l}";
        log.ForContext(NodeLog.Job, status.Id).Information(Accepted, status.Name, status.Tokens, status.Method);
        var job = new Job(folder, status);
        jobs.Add(job);
        Monitor.Pulse(jobs);
        return job;
    }

    private void Finish(Job job, JobState state, Exception? failure)
    {
        ILogger jobLog = log.ForContext(NodeLog.Job, job.Summary.Id);
        DateTimeOffset now = DateTimeOffset.UtcNow;
        JobStatus Finished(JobStatus status) =>
            status with
            {
                State = state,
                Ended = now,
                Error = failure?.Message,
                BadInput = failure is InputException,
                Waiting = null,
                Stage = state == JobState.Done ? null : status.Stage,
            };

        // The files go last, so that a crash leaves a job that can run again. A full disk needs them gone first.
        job.IsUnsaved = !TryOnDisk(() => job.Store(Finished));
        job.Update(Finished);
        TryOnDisk(job.Folder.RemoveWorkingFiles);
        SaveFinished();
        job.OnFinished();
        jobLog.Information(failure, "The job is {State:l}", OptionNames.Of(state));
    }

    /// <summary>Stores what the disk had no room for before.</summary>
    private void SaveFinished()
    {
        foreach (Job job in jobs.Where(job => job.IsUnsaved))
            job.IsUnsaved = !TryOnDisk(() => job.Store(status => status));
    }

    private bool TryOnDisk(Action change)
    {
        try
        {
            change();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
        {
            log.Warning("The data folder could not be changed: {Reason:l}", error.Message);
            return false;
        }
    }
}
