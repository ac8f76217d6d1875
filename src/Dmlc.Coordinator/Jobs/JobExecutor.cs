using Dmlc.Coordinator.Cluster;
using Dmlc.ModelFiles;
using Dmlc.Node;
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
        WorkerHealth health = job.Health ??= new WorkerHealth(link.Settings, new RunStatistics(), log);
        job.Begin(health.Statistics);
        var barrier = new SuperstepBarrier(link, health, job.ShowWaiting, log, cancellation);

        // A job that resumes writes nothing here, so that it goes on with a full disk.
        if (job.Summary.State == JobState.Queued)
            Start(job, log);
        if (VertexChoice.HasVertices(job.Summary))
            log.Information("Running, with {Vertices:l} vertices", OptionNames.Of(job.Summary.Vertices));
        else
            log.Information("Running");

        Model model = Train(job, barrier, health.Statistics, log, cancellation);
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

    private void Start(Job job, ILogger log)
    {
        VertexMode vertices = VertexChoice.For(job.Summary, link.Workers, link.Settings);
        JobStatus Running(JobStatus status) =>
            status.IsFinished ? status : status with { State = JobState.Running, Vertices = vertices, Details = null };

        try
        {
            job.Store(Running);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
        {
            // It stays stored as queued, so after a restart it runs just the same.
            log.Warning("The job's state could not be stored: {Reason:l}", error.Message);
            job.Update(Running);
        }
    }

    private Model Train(
        Job job,
        SuperstepBarrier barrier,
        RunStatistics statistics,
        ILogger log,
        CancellationToken cancellation
    )
    {
        (TrainingJob training, Corpus text) = Open(job.Folder.Input);
        using Corpus corpus = text;
        var file = new FileStream(
            job.Folder.Checkpoint,
            FileMode.OpenOrCreate,
            FileAccess.ReadWrite,
            FileShare.Read | FileShare.Delete,
            0
        );
        using var checkpoint = new Checkpoint(file, link.Settings.MaxCheckpoint, log);
        using var runner = new ClusterRunner(link, barrier, corpus.Stream, checkpoint, statistics)
        {
            Job = job.Summary.Id,
            UsesTokenVertices = job.Summary.Vertices == VertexMode.Token,
            Counter = link.Counter,
            Cancellation = cancellation,
        };
        return Methods.Train(new TrainingRun(training, runner, job, cancellation));
    }

    private static (TrainingJob, Corpus) Open(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        return JobPackage.Open(path, file);
    }
}
