using System.CommandLine;
using Dmlc.Coordinator.Http;
using Dmlc.Input;

namespace Dmlc.Cli.Arguments;

/// <summary>The API's token, which is never itself an argument: other users can see those.</summary>
internal sealed class TokenFlag(Subcommand command)
{
    private readonly Option<string> file = command.Value(
        "--token-file",
        "FILE",
        "A file with the API's token. Default: the variable DMLC_TOKEN."
    );

    public string? Read(Call call)
    {
        string? path = call.Text(file);
        using StreamReader? reader = path is null ? null : new StreamReader(InputPaths.Open(path));
        string token = (reader?.ReadToEnd() ?? Environment.GetEnvironmentVariable("DMLC_TOKEN") ?? "").Trim();
        if (token.AsSpan().ContainsAnyExceptInRange('!', '~') || (path is not null && token.Length == 0))
        {
            throw new InputException(
                path ?? "DMLC_TOKEN",
                "a token is one line of visible ASCII characters. Check what it holds."
            );
        }

        return token.Length == 0 ? null : token;
    }
}

/// <summary>How a command reaches the coordinator.</summary>
internal sealed class ClusterFlags(Subcommand command, string? helpIfOptional = null)
{
    private readonly Option<string> cluster = command.Value(
        "--cluster",
        "URL",
        helpIfOptional ?? "The coordinator's API, such as http://127.0.0.1:8080.",
        required: helpIfOptional is null
    );
    private readonly TokenFlag token = new(command);

    public bool AreGiven(Call call) => call.Has(cluster);

    public CoordinatorClient Connect(Call call)
    {
        string text = call.Required(cluster);
        string withScheme = text.Contains("://", StringComparison.Ordinal) ? text : "http://" + text;
        return
            Uri.TryCreate(withScheme, UriKind.Absolute, out Uri? url)
            && url is { Scheme: "http" or "https", UserInfo: "" }
            ? new CoordinatorClient(url, token.Read(call))
            : throw new InputException("--cluster is not a plain HTTP URL. Give one such as http://127.0.0.1:8080.");
    }
}
