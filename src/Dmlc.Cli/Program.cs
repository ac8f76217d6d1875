using System.CommandLine;
using System.Globalization;
using Dmlc.Cli.Commands;
using Dmlc.Cli.Output;
using Dmlc.Storage;

namespace Dmlc.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        if (args is ["train", ..])
            HugePages.PrepareHeap();
        CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        var verbose = new Option<bool>("--verbose") { Description = "Show a stack trace with an error, and more of a node's log.", Arity = ArgumentArity.Zero, Recursive = true };
        var root = new RootCommand("Learns a part-of-speech tagger or supertagger from raw text and a word/tag dictionary.") { verbose };
        foreach (Subcommand command in Subcommands(args))
            root.Subcommands.Add(command);

        // A file may be named @anything, so no argument is read as a file of arguments.
        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            string name = parsed.CommandResult.Command == root ? "dmlc" : "dmlc " + parsed.CommandResult.Command.Name;
            Terminal.Line($"error: {parsed.Errors[parsed.CommandResult.Command == root ? ^1 : 0].Message} See '{name} --help'.");
            return ExitStatus.BadInput;
        }
        return parsed.Action is null && parsed.CommandResult.Command is Subcommand chosen
            ? Run(chosen, parsed, parsed.GetResult(verbose) is { Implicit: false })
            : parsed.Invoke() == 0 && args.Length > 0 ? ExitStatus.Done : ExitStatus.BadInput;
    }

    /// <summary>Declaring a command takes time, so the two whose start-up counts are declared alone when they are called.</summary>
    private static Subcommand[] Subcommands(string[] args) => args switch
    {
        ["train", ..] => [new TrainCommand()],
        ["tag", ..] => [new TagCommand()],
        _ => AllSubcommands(),
    };

    private static Subcommand[] AllSubcommands() =>
    [
        new TrainCommand(), new TagCommand(), new EvalCommand(), new MinimizeCommand(), new DictCommand(), new InspectCommand(),
        new CoordinatorCommand(), new WorkerCommand(), new SubmitCommand(), new StatusCommand(), new FetchCommand(), new CancelCommand(),
    ];

    private static int Run(Subcommand command, ParseResult parsed, bool verbose)
    {
        using var interruption = new Interruption(command.TimeToStop);
        try
        {
            command.Run(new Call(parsed, verbose, interruption.Token));
            return ExitStatus.Done;
        }
        catch (Exception) when (interruption.Token.IsCancellationRequested)
        {
            Terminal.Line("Interrupted.");
            return ExitStatus.Interrupted;
        }
        catch (Exception error)
        {
            Terminal.Line("error: " + (error is OutOfMemoryException ? "there is not enough memory. Lower --memory or --threads, or allow the process more." : error.Message));
            if (verbose)
                Console.Error.WriteLine(error);
            return error is InputException ? ExitStatus.BadInput : ExitStatus.Failed;
        }
    }
}

internal static class ExitStatus
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}
