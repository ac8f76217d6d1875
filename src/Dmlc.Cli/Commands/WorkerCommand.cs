using System.CommandLine;
using System.Globalization;
using Dmlc.Cli.Arguments;
using Dmlc.EmWorkers;
using Dmlc.Node;
using Dmlc.Node.Files;
using Dmlc.Settings;
using Dmlc.Storage;

namespace Dmlc.Cli.Commands;

internal sealed class WorkerCommand : Subcommand
{
    private readonly NodeFlags node;

    private readonly Option<string> join,
        healthFile;
    private readonly Option<string[]> textFolders;

    public WorkerCommand()
        : base("worker", "Run a worker. It needs no files, and joins again whenever the coordinator returns.")
    {
        join = Value("--join", "HOST:PORT", "The coordinator's --host and --port.", required: true);
        node = new(
            this,
            "Default: a free port.",
            "The name or address by which other nodes reach this one, or auto. Default: 127.0.0.1."
        );
        TakeOptions(OptionTopics.Machine, typeof(TrainingOptions));
        textFolders = Values(
            "--text-folder",
            "DIR",
            "A folder below which jobs may have it read text; give it again for more. Default: none."
        );
        healthFile = Value(
            "--health-file",
            "FILE",
            "A file to touch whenever the coordinator answers, for a health check."
        );
    }

    public override string Example => "dmlc worker --join 127.0.0.1:4053";

    public override string[] MainFlags => ["--join", "--host"];

    public override TimeSpan TimeToStop => NodeFlags.TimeToLeave;

    public override void Run(Call call)
    {
        string? health = call.Text(healthFile);
        if (health is not null)
            AtomicFile.CheckWritable(health);
        TrainingOptions machine = OptionTable.Fill(new TrainingOptions(), call.Given());
        machine.Validate();
        var options = new WorkerOptions(node.Settings(call), ParseJoin(call.Required(join)))
        {
            Endpoint = node.Endpoint(call, 0),
            Threads = machine.ThreadCount,
            Scratch = machine.NewScratch(),
            TextFolders = new TextFolders(call.All(textFolders)),
            OnHealthy = health is null ? null : () => Touch(health),
        };
        NodeLog.Start(options.Endpoint.Host, call.Verbose);
        new WorkerNode(options).RunAsync(call.Cancellation).GetAwaiter().GetResult();
    }

    private static NodeEndpoint ParseJoin(string text)
    {
        int colon = text.LastIndexOf(':');
        bool hasPort = ushort.TryParse(
            text.AsSpan(colon + 1),
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out ushort port
        );
        if (colon <= 0 || !hasPort || port == 0)
        {
            throw new InputException(
                $"--join is {InputException.Quote(text)}. Give the coordinator's HOST:PORT, such as 127.0.0.1:4053."
            );
        }

        return new NodeEndpoint(NodeFlags.CheckHost(text[..colon], "--join"), port);
    }

    private static void Touch(string path)
    {
        try
        {
            using var file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write);
            File.SetLastWriteTimeUtc(file, DateTime.UtcNow);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The health check fails, which is how this shows.
        }
    }
}
