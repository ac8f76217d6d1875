using System.CommandLine;
using Dmlc.Cli.Arguments;
using Dmlc.Coordinator;
using Dmlc.Node;

namespace Dmlc.Cli.Commands;

internal sealed class CoordinatorCommand : Subcommand
{
    private readonly NodeFlags node;
    private readonly Option<string> httpPort,
        data;
    private readonly TokenFlag token;

    public CoordinatorCommand()
        : base("coordinator", "Run a cluster's coordinator, with its job queue, API and status page.")
    {
        node = new(
            this,
            "The port that workers join. Default: 4053.",
            "The name or address that workers join. Default: 127.0.0.1."
        );
        httpPort = Value("--http-port", "N", "The port of the API and the status page. Default: 8080.");
        data = Value("--data", "DIR", "Where jobs, checkpoints and models are stored.", required: true);
        token = new(this);
    }

    public override string Example => "dmlc coordinator --data jobs";

    public override string[] MainFlags => ["--data", "--host", "--http-port"];

    public override TimeSpan TimeToStop => NodeFlags.TimeToLeave;

    public override void Run(Call call) => RunAsync(call).GetAwaiter().GetResult();

    private async Task RunAsync(Call call)
    {
        var options = new CoordinatorOptions(node.Settings(call), call.Required(data))
        {
            Endpoint = node.Endpoint(call, 4053),
            HttpPort = call.Integer(httpPort, 0, ushort.MaxValue) ?? 8080,
            Token = token.Read(call),
        };
        NodeLog.Start($"{options.Endpoint.Host}:{options.Endpoint.Port}", call.Verbose);
        await using CoordinatorNode coordinator = await CoordinatorNode.StartAsync(options);
        await Task.WhenAny(coordinator.Link.System.WhenTerminated, Task.Delay(Timeout.Infinite, call.Cancellation));
        if (!call.Cancellation.IsCancellationRequested)
        {
            throw new InvalidOperationException(
                "The coordinator's actor system has stopped. Start the coordinator again, and its jobs resume."
            );
        }

        coordinator.Link.Log.Information("Stopping; unfinished jobs resume at the next start");
    }
}
