using System.Globalization;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Runs;
using Dmlc.Coordinator.Steps;
using Dmlc.ModelFiles;
using Dmlc.Node;
using Dmlc.Protocol;
using Dmlc.Settings;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Training;
using Serilog;

namespace Dmlc.Coordinator.Jobs;

/// <summary>Trains one job, with the same methods as <c>dmlc train</c> and the cluster as their runner.</summary>
internal sealed class JobExecutor(ClusterLink link)
{
    public void Run(Job job, CancellationToken cancellation)
    {
        ILogger log = link.Log.ForContext(NodeLog.Job, job.Summary.Id);
        WorkerHealth health = job.Health ?? new(link.Settings, new RunStatistics(), log, link.Clock);
        job.Health = health;
        job.Begin(health.Statistics);
        using var crew = new Crew(link, health, job.ShowWaiting, log, cancellation);
        var barrier = new SuperstepBarrier(link, crew, cancellation);

        // A job that resumes writes nothing here, so that it goes on with a full disk.
        if (job.Summary.State == JobState.Queued)
            Change(job, Started, log);

        Model model = Train(job, barrier, log, cancellation);
        try
        {
            // The checkpoint has served, and on a full disk its room may hold the model.
            File.Delete(job.Folder.Checkpoint);
            AtomicFile.Write(job.Folder.Model, stream => ModelFile.Write(model, stream));
        }
        catch (IOException error)
        {
            throw new IOException(
                "The coordinator cannot store the model: "
                    + $"{error.Message} Free space in its data folder, and submit the job again.",
                error
            );
        }
    }

    /// <summary>If it cannot be stored, then after a restart it is simply made again.</summary>
    private static void Change(Job job, Func<JobStatus, JobStatus> change, ILogger log)
    {
        JobStatus Changed(JobStatus status) => status.IsFinished ? status : change(status) with { Details = null };
        try
        {
            job.Store(Changed);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
        {
            log.Warning("The job's state could not be stored: {Reason:l}", error.Message);
            job.Update(Changed);
        }
    }

    private JobStatus Started(JobStatus status) =>
        WithVertices(status) with { State = JobState.Running, Started = DateTimeOffset.UtcNow };

    /// <summary>The choice waits until the size of the text is known.</summary>
    private JobStatus WithVertices(JobStatus status)
    {
        if (status.Tokens == 0)
            return status;
        return status with
        {
            AskedVertices = status.AskedVertices ?? status.Vertices,
            Vertices = VertexChoice.For(status, link.Workers, link.Settings),
        };
    }

    private Model Train(Job job, SuperstepBarrier barrier, ILogger log, CancellationToken cancellation)
    {
        using OpenedJob opened = Open(job.Folder.Input);
        using JobText text = opened.Corpus is { } corpus
            ? UploadedText.Serve(link, corpus.Stream, job.Summary.Id)
            : new SharedText(link, barrier, job.Summary.Id);
        TrainingJob training = text is SharedText shared ? Read(job, opened, shared, log) : opened.Job;
        if (VertexChoice.HasVertices(job.Summary))
            log.Information("Running, with {Vertices:l} vertices", OptionNames.Of(job.Summary.Vertices));
        else
            log.Information("Running");

        var file = new FileStream(
            job.Folder.Checkpoint,
            FileMode.OpenOrCreate,
            FileAccess.ReadWrite,
            FileShare.Read | FileShare.Delete,
            bufferSize: 0
        );
        using var checkpoint = new Checkpoint(file, link.Settings.MaxCheckpoint, log)
        {
            TextChecksum = (text as SharedText)?.Checksum ?? 0,
        };
        using var runner = new ClusterRunner(link, barrier, text, checkpoint)
        {
            UsesTokenVertices = job.Summary.Vertices == VertexMode.Token,
            SendsWordTasks = training.Vocabulary.Tokens >= link.Settings.WordTasksFrom,
            Counter = link.Counter,
            Cancellation = cancellation,
        };
        return Pipeline.Train(training, runner, job, cancellation);
    }

    private TrainingJob Read(Job job, OpenedJob opened, SharedText text, ILogger log)
    {
        log.Information("The workers are reading the text");
        job.Update(status => status with { Stage = TrainingProgress.Reading });
        var plan = new TextPlan(opened.Files);
        if (opened.Job.Tokens == TokenKind.Word)
            plan.KnownWords = TextCodec.Encode(opened.Job.WordsToSplitBy());

        Vocabulary vocabulary = text.Read(plan, onListed: tokens => job.LikelyTokens = tokens);
        var read = new TextRead(text.Checksum.ToString("x16", CultureInfo.InvariantCulture), Hello.CurrentVersion);

        // Another release may split the same files into other words, and so starts the job from its beginning.
        if (job.Summary.Text is { } first && first.Version == read.Version && first != read)
            throw new InputException("The text has changed since the job began. Submit the job again.");
        JobStatus Measured(JobStatus status) =>
            status.WithNotices(text.Notices) with { Tokens = vocabulary.Tokens, Text = read };
        if (job.Summary.Text != read)
            Change(job, status => WithVertices(Measured(status)), log);
        return opened.Job with { Vocabulary = vocabulary };
    }

    private static OpenedJob Open(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        return JobPackage.Open(path, file);
    }
}
