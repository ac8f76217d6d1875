using System.CommandLine;
using System.Diagnostics;
using System.Security.Cryptography;
using Dmlc.Cli.Output;
using Dmlc.Coordinator.Http;
using Dmlc.Coordinator.Jobs;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Training;

namespace Dmlc.Cli.Commands;

internal sealed class SubmitCommand : Subcommand
{
    private readonly TrainingFlags training;
    private readonly ClusterFlags cluster;
    private readonly Option<string> vertices, minWorkers, name, wait;
    private readonly Option<bool> detach;

    public SubmitCommand()
        : base("submit", "Train on a cluster. The model has the same bytes as that of train.")
    {
        training = new(this);
        cluster = new(this);
        vertices = Value("--vertices", "V", "token (an actor for each token), packed (one for each partition) or auto (default: by size).");
        minWorkers = Value("--min-workers", "N", "Start only when this many workers are up. Default: 1.");
        name = Value("--name", "NAME", "What the status shows. Default: the text's file name.");
        wait = Value("--wait", "SECONDS", "How long to keep trying a coordinator that does not answer. Default: 60, and 600 once it has the job.");
        detach = Switch("--detach", "Print the job's id and return. Get the model later with fetch.");
    }

    public override void Run(Call call)
    {
        if (!call.Has(detach))
            call.Required(training.Model);
        string title = call.Text(name) ?? training.TextName(call);
        var request = new JobStatus(RandomNumberGenerator.GetHexString(12, lowercase: true), title[..Math.Min(title.Length, 200)], JobState.Queued, null)
        {
            Vertices = call.Choice<VertexMode>(vertices) ?? VertexMode.Auto,
            MinWorkers = call.Integer(minWorkers, 1) ?? 1,
        };
        int? seconds = call.Integer(wait, 0);
        using CoordinatorClient client = cluster.Connect(call);
        using Workload workload = training.Read(call);

        var package = new JobPackage(workload.Job, workload.Corpus.Stream);
        JobStatus job = Persist(() => client.SubmitAsync(request, package, call.Cancellation), seconds ?? 60, call.Cancellation);
        if (call.Has(detach))
        {
            if (call.Has(training.Json))
                JsonOutput.Print(job with { Details = null }, ApiJson.Default);
            else
                Destination.WriteLines(null, [job.Id]);
            return;
        }

        Terminal.Line($"Submitted job {job.Id}.");
        using CancellationTokenRegistration hint = call.Cancellation.Register(() => Terminal.Line($"Job {job.Id} goes on. Use 'dmlc fetch' for its model, or 'dmlc cancel' to stop it."));
        var display = new TrainingDisplay();
        display.Show(() => Follow(() => Persist(() => client.JobAsync(job.Id, call.Cancellation), seconds ?? 600, call.Cancellation), request.Vertices, display, call.Cancellation));
        byte[] model = Persist(() => client.ModelAsync(job.Id, call.Cancellation), seconds ?? 600, call.Cancellation);
        training.WriteResults(call, workload, ModelFile.Read($"the model of job {job.Id}", new MemoryStream(model)), display);
    }

    /// <summary>Shows a job's course as <c>train</c> would, until it is done.</summary>
    private static JobStatus Follow(Func<JobStatus> poll, VertexMode requested, TrainingDisplay display, CancellationToken cancellation)
    {
        string? lastNote = null;
        bool hasStarted = false;
        for (long start = Stopwatch.GetTimestamp(); ;)
        {
            JobStatus job = poll();
            string? note = job.Waiting ?? (job.State == JobState.Queued && Stopwatch.GetElapsedTime(start).TotalSeconds > 1 ? "queued behind another" : null);
            if (note != lastNote && (lastNote = note) is not null)
                Terminal.Line($"The job is {note}.");

            if (job.Details is { Coverage: { } coverage } details)
            {
                if (!hasStarted)
                    display.OnCoverage(coverage);
                if (!hasStarted && requested == VertexMode.Auto)
                    Terminal.Line($"Using {OptionNames.Of(job.Vertices)} vertices for {job.Tokens:N0} tokens (--vertices overrides this).");
                hasStarted = true;
                foreach (StageReport stage in details.Stages.Skip(display.Stages.Count))
                    display.OnStage(stage);
                if (details.Current is { } current)
                    display.OnProgress(new TrainingProgress(current.Name, details.Step, details.Fraction) { LogLikelihood = current.LogLikelihoods?[^1], OpenTokens = current.OpenTokens?[^1] });
            }
            if (job.IsFinished)
                return job.State == JobState.Done ? job : throw new InvalidOperationException(job.State == JobState.Failed ? $"Job {job.Id} failed. {job.Error}" : $"Job {job.Id} was cancelled.");

            // Often at first, so that a short job is not kept waiting by its watcher.
            Pause(Math.Clamp(Stopwatch.GetElapsedTime(start).TotalMilliseconds / 20, 40, 500), cancellation);
        }
    }

    /// <summary>Tries a request until the coordinator answers. Every request is safe to repeat.</summary>
    private static T Persist<T>(Func<Task<T>> request, int seconds, CancellationToken cancellation)
    {
        for (long? firstFailure = null; ; Pause(500, cancellation))
        {
            try
            {
                return request().GetAwaiter().GetResult();
            }
            catch (NoAnswerException error) when (Stopwatch.GetElapsedTime(firstFailure ?? Stopwatch.GetTimestamp()).TotalSeconds < seconds)
            {
                if (firstFailure is null)
                    Terminal.Line($"{error.Message} Trying for {seconds} s.");
                firstFailure ??= Stopwatch.GetTimestamp();
            }
        }
    }

    private static void Pause(double milliseconds, CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne((int)milliseconds);
        cancellation.ThrowIfCancellationRequested();
    }
}
