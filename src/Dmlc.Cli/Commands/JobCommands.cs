using System.CommandLine;
using Dmlc.Cli.Arguments;
using Dmlc.Cli.Output;
using Dmlc.Coordinator.Http;
using Dmlc.Coordinator.Jobs;
using Dmlc.ModelFiles;
using Dmlc.Settings;
using Dmlc.Storage;

namespace Dmlc.Cli.Commands;

internal sealed class StatusCommand : Subcommand
{
    private readonly Argument job;
    private readonly ClusterFlags cluster;
    private readonly Option<bool> json;

    public StatusCommand()
        : base("status", "Show a cluster's workers and jobs.")
    {
        job = Operands("JOB", "A job's id, to show it alone and in detail.", 0, 1);
        cluster = new(this);
        json = Switch("--json", "Print the status as one JSON object.");
    }

    public override string Example => "dmlc status --cluster http://127.0.0.1:8080";

    public override string[] MainFlags => ["--cluster"];

    public override void Run(Call call)
    {
        using CoordinatorClient client = cluster.Connect(call);
        ClusterStatus status = client.StatusAsync(call.Cancellation).GetAwaiter().GetResult();
        if (call.All(job) is [var id])
            status = status with { Jobs = [client.JobAsync(id, call.Cancellation).GetAwaiter().GetResult()] };
        if (call.Has(json))
        {
            JsonOutput.Print(status, ApiJson.Default);
        }
        else
        {
            Destination.WriteLines(
                null,
                status.Jobs.SelectMany(Lines).Prepend($"Workers up: {status.Workers}").Select(InputException.Printable)
            );
        }
    }

    private static IEnumerable<string> Lines(JobStatus job) =>
        [
            $"{job.Id}  {OptionNames.Of(job.State), -9}  {job.Method, -12}  {job.Tokens, 13:N0} tokens  "
                + $"{job.Name}  {job.Error ?? job.Waiting ?? job.Stage}".TrimEnd(),
            .. job.Details?.Stages.Select(stage => "  " + TrainingDisplay.Describe(stage)) ?? [],
            .. job.Details?.Statistics.SetAside.Select(reason => $"  Set aside: {reason}") ?? [],
        ];
}

internal sealed class FetchCommand : Subcommand
{
    private readonly Argument job;
    private readonly ClusterFlags cluster;
    private readonly Option<string> model;

    public FetchCommand()
        : base("fetch", "Download the model of a finished job.")
    {
        job = Operands("JOB", "The job's id.", 1, 1);
        cluster = new(this);
        model = Value("--model", "FILE", "Where to write the tagger.", required: true);
    }

    public override string Example => "dmlc fetch 8d8344ba20f7 --model my.dmlc --cluster http://127.0.0.1:8080";

    public override string[] MainFlags => ["--cluster", "--model"];

    public override void Run(Call call)
    {
        string path = call.Required(model),
            id = call.All(job)[0];
        AtomicFile.CheckWritable(path);
        using CoordinatorClient client = cluster.Connect(call);
        byte[] bytes = client.ModelAsync(id, call.Cancellation).GetAwaiter().GetResult();
        ModelFile.Read($"the model of job {id}", new MemoryStream(bytes));
        Destination.Write(path, stream => stream.Write(bytes));
        Terminal.Line($"Wrote {path}.");
    }
}

internal sealed class CancelCommand : Subcommand
{
    private readonly Argument job;
    private readonly ClusterFlags cluster;

    public CancelCommand()
        : base("cancel", "Stop a job that is queued or running.")
    {
        job = Operands("JOB", "The job's id.", 1, 1);
        cluster = new(this);
    }

    public override string Example => "dmlc cancel 8d8344ba20f7 --cluster http://127.0.0.1:8080";

    public override string[] MainFlags => ["--cluster"];

    public override void Run(Call call)
    {
        using CoordinatorClient client = cluster.Connect(call);
        JobStatus status = client.CancelAsync(call.All(job)[0], call.Cancellation).GetAwaiter().GetResult();
        Terminal.Line(
            status.State == JobState.Cancelled
                ? $"Job {status.Id} is cancelled."
                : $"Job {status.Id} had already finished: it is {OptionNames.Of(status.State)}."
        );
    }
}

internal sealed class DeleteCommand : Subcommand
{
    private readonly Argument job;
    private readonly ClusterFlags cluster;

    public DeleteCommand()
        : base("delete", "Remove a finished job and its model from the coordinator.")
    {
        job = Operands("JOB", "The job's id.", 1, 1);
        cluster = new(this);
    }

    public override string Example => "dmlc delete 8d8344ba20f7 --cluster http://127.0.0.1:8080";

    public override string[] MainFlags => ["--cluster"];

    public override void Run(Call call)
    {
        string id = call.All(job)[0];
        using CoordinatorClient client = cluster.Connect(call);
        client.DeleteAsync(id, call.Cancellation).GetAwaiter().GetResult();
        Terminal.Line($"Job {id} is deleted.");
    }
}
