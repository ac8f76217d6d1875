using System.CommandLine;
using System.Diagnostics;
using System.Security.Cryptography;
using Dmlc.Cli.Arguments;
using Dmlc.Cli.Output;
using Dmlc.Coordinator.Http;
using Dmlc.Coordinator.Jobs;
using Dmlc.Input;
using Dmlc.Jobs;
using Dmlc.ModelFiles;
using Dmlc.Tagging;
using Dmlc.Training;

namespace Dmlc.Cli.Commands;

internal sealed class SubmitCommand : Subcommand
{
    private const int MillisecondsBetweenPolls = 20;

    private readonly TrainingFlags training;
    private readonly ClusterFlags cluster;
    private readonly Option<string> vertices,
        minWorkers,
        name,
        wait;
    private readonly Option<bool> detach,
        workersRead;

    public SubmitCommand()
        : base("submit", "Train on a cluster. The model has the same bytes as that of train.")
    {
        training = new(this);
        cluster = new(this);
        vertices = Value(
            "--vertices",
            "V",
            "token (an actor for each token), packed (one for each partition) or auto (default: by size)."
        );
        minWorkers = Value("--min-workers", "N", "Start only when this many workers are up. Default: 1.");
        name = Value("--name", "NAME", "What the status shows. Default: the text's file name.");
        wait = Value(
            "--wait",
            "SECONDS",
            "How long to keep trying a coordinator that does not answer. Default: 60, and 600 once it has the job."
        );
        workersRead = Switch(
            "--workers-read",
            "Upload no text: each worker reads its share from these paths, below its own --text-folder."
        );
        detach = Switch("--detach", "Print the job's id and return. Get the model later with fetch.");
    }

    public override string Example =>
        "dmlc submit stories/ --dict words.csv --model my.dmlc --cluster http://127.0.0.1:8080";

    public override string[] MainFlags => ["--cluster", "--dict", "--model", "--min-workers"];

    public override void Run(Call call)
    {
        if (!call.Has(detach))
            call.Required(training.Model);
        TrainingRequest asked = training.Request(call);
        string title = call.Text(name) ?? asked.TextName;
        string id = RandomNumberGenerator.GetHexString(12, lowercase: true);
        var request = new JobStatus(
            id,
            title[..Math.Min(title.Length, HttpApi.LongestName)],
            JobState.Queued,
            Stage: null
        )
        {
            Vertices = call.Choice<VertexMode>(vertices) ?? VertexMode.Auto,
            MinWorkers = call.Integer(minWorkers, 1) ?? 1,
        };
        int? seconds = call.Integer(wait, 0);
        using CoordinatorClient client = cluster.Connect(call);
        bool areReadByWorkers = call.Has(workersRead) && asked.Files.Texts.Length > 0;
        string[]? paths = areReadByWorkers ? Array.ConvertAll(asked.Files.Texts, PathForWorkers) : null;
        var display = new TrainingDisplay();
        var reader = new WorkloadReader(asked, call.Cancellation) { OnProgress = display.OnReading };
        using Workload workload = display.Show(() => paths is null ? reader.Read() : reader.ReadWithoutText());

        JobPackage package = paths is null ? new(workload.Job, workload.Corpus.Stream) : new(workload.Job, paths);
        JobStatus job = Persistence.Try(
            () => client.SubmitAsync(request, package, call.Cancellation),
            seconds ?? 60,
            call.Cancellation
        );
        if (call.Has(detach))
        {
            if (call.Has(training.Json))
                JsonOutput.Print(job with { Details = null }, ApiJson.Default);
            else
                Destination.WriteLines(null, [job.Id]);
            return;
        }

        Terminal.Line($"Submitted job {job.Id}.");
        using CancellationTokenRegistration hint = call.Cancellation.Register(() =>
            Terminal.Line($"Job {job.Id} goes on. Use 'dmlc fetch' for its model, or 'dmlc cancel' to stop it.")
        );
        int patience = seconds ?? 600;
        T Ask<T>(Func<string, CancellationToken, Task<T>> request) =>
            Persistence.Try(() => request(job.Id, call.Cancellation), patience, call.Cancellation);
        JobStatus Poll() => Ask(client.WatchAsync);
        display.Show(() => Follow(Poll, new JobDisplay(display, request.Vertices), call.Cancellation));

        byte[] model = Ask(client.ModelAsync);
        Model tagger = ModelFile.Read($"the model of job {job.Id}", new MemoryStream(model));
        training.WriteResults(call, tagger, display, training.ForReport(call, asked, workload));
    }

    private static string PathForWorkers(string path) =>
        path is InputPaths.StandardInput or ""
            ? throw new InputException("Workers cannot read standard input. Name files, or leave out --workers-read.")
            : Path.GetFullPath(path);

    /// <summary>Shows a job's course until it is done.</summary>
    private static JobStatus Follow(Func<JobStatus> poll, JobDisplay display, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            JobStatus job = poll();
            display.Show(job, clock.Elapsed);
            switch (job.State)
            {
                case JobState.Done:
                    return job;
                case JobState.Failed when job.BadInput:
                    throw new InputException($"Job {job.Id} failed. {job.Error}");
                case JobState.Failed:
                    throw new InvalidOperationException($"Job {job.Id} failed. {job.Error}");
                case JobState.Cancelled:
                    throw new InvalidOperationException($"Job {job.Id} was cancelled.");
            }

            // A coordinator of release 0.2.0 answers at once.
            Persistence.Pause(MillisecondsBetweenPolls, cancellation);
        }
    }
}
