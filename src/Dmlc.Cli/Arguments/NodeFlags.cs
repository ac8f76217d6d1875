using System.CommandLine;
using Dmlc.Node;

namespace Dmlc.Cli.Arguments;

/// <summary>What <c>coordinator</c> and <c>worker</c> share.</summary>
internal sealed class NodeFlags(Subcommand command, string portHelp, string hostHelp)
{
    private readonly Option<string> port = command.Value("--port", "N", portHelp);
    private readonly Option<string> host = command.Value("--host", "H", hostHelp);
    private readonly Option<string> bind = command.Value(
        "--bind",
        "ADDRESS",
        "The address to listen on, if not the host's, such as 0.0.0.0."
    );
    private readonly Option<string[]> config = command.Values(
        "--config",
        "FILE",
        "HOCON settings over the defaults; give it again for more."
    );

    public static TimeSpan TimeToLeave => TimeSpan.FromSeconds(15);

    public static string CheckHost(string name, string flag) =>
        Uri.CheckHostName(name) != UriHostNameType.Unknown
            ? name
            : throw new InputException(
                $"{flag} has the host {InputException.Quote(name)}. Give a host name or an IP address."
            );

    public NodeSettings Settings(Call call) => NodeSettings.Load(call.All(config));

    public NodeEndpoint Endpoint(Call call, int defaultPort)
    {
        string name = call.Text(host) ?? "127.0.0.1";
        if (name is "0.0.0.0" or "::")
        {
            throw new InputException(
                "--host is how other nodes reach this one, so it cannot mean every address. "
                    + "Give this machine's name or address, and add --bind 0.0.0.0."
            );
        }

        return new NodeEndpoint(
            CheckHost(name, host.Name),
            call.Integer(port, 0, ushort.MaxValue) ?? defaultPort,
            call.Text(bind)
        );
    }
}
