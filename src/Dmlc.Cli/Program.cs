using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Runtime;
using Dmlc.Cli.Arguments;
using Dmlc.Cli.Commands;
using Dmlc.Cli.Output;
using Dmlc.Settings;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Cli;

internal static class Program
{
    private const string Introduction = """
        Learns a part-of-speech tagger or supertagger from raw text and a word/tag dictionary. For example:
          dmlc train stories/ --dict words.csv --model my.dmlc
          dmlc tag story.txt --model my.dmlc
        """;

    private const string WithoutIcu =
        "warning: .NET is running without ICU, so a letter with a separate accent did not match its "
        + "one-character spelling. Install ICU (the package libicu or icu-libs), "
        + "and unset DOTNET_SYSTEM_GLOBALIZATION_INVARIANT.";

    private static int Main(string[] args)
    {
        // The workbench must answer while it trains. Every other command is faster with no background collector.
        if (args is not ["review", ..])
            GCSettings.LatencyMode = GCLatencyMode.Batch;
        if (args is ["train", ..])
            HugePages.PrepareHeap();
        CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        Setting.AreFlags = true;
        using IDisposable? console = WindowsConsole.UseUtf8();
        var verbose = new Option<bool>("--verbose")
        {
            Description = "Name each unused entry, show a stack trace with an error, and log more on a node.",
            Arity = ArgumentArity.Zero,
            Recursive = true,
        };
        var root = new RootCommand(Introduction) { verbose };
        foreach (Subcommand command in Subcommands(args))
            root.Subcommands.Add(command);

        // A file may be named @anything, so no argument is read as a file of arguments.
        ParseResult parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        var chosen = parsed.CommandResult.Command as Subcommand;
        if (parsed.Errors.Count > 0)
        {
            // With no command, the last error names the word that was taken for one.
            (ParseError error, string call) = chosen is null
                ? (parsed.Errors[^1], "dmlc")
                : (parsed.Errors[0], $"dmlc {chosen.Name}");
            Terminal.Line($"error: {error.Message} See '{call} --help'.");
            return ExitStatus.BadInput;
        }
        if (chosen is not null && parsed.Action is null)
            return Run(chosen, parsed, verbose: parsed.GetResult(verbose) is { Implicit: false });
        if (chosen is not null && parsed.Action is HelpAction)
        {
            Destination.WriteLines(null, CommandHelp.Lines(chosen, root.Options.Where(option => option.Recursive)));
            return ExitStatus.Done;
        }
        bool wasAnswered = parsed.Invoke() == 0;
        return wasAnswered && args.Length > 0 ? ExitStatus.Done : ExitStatus.BadInput;
    }

    /// <summary>
    /// Declaring a command takes time, so the two whose start-up counts are declared alone when they are called.
    /// </summary>
    private static Subcommand[] Subcommands(string[] args) =>
        args switch
        {
            ["train", ..] => [new TrainCommand()],
            ["tag", ..] => [new TagCommand()],
            _ => AllSubcommands(),
        };

    private static Subcommand[] AllSubcommands() =>
        [
            new TrainCommand(),
            new TagCommand(),
            new ReviewCommand(),
            new QuestionsCommand(),
            new EvalCommand(),
            new MinimizeCommand(),
            new DictCommand(),
            new InspectCommand(),
            new EntriesCommand(),
            new CoordinatorCommand(),
            new WorkerCommand(),
            new SubmitCommand(),
            new StatusCommand(),
            new FetchCommand(),
            new CancelCommand(),
            new DeleteCommand(),
        ];

    private static int Run(Subcommand command, ParseResult parsed, bool verbose)
    {
        using var interruption = new Interruption(command.TimeToStop);
        try
        {
            command.Run(new Call(parsed, verbose, interruption.Token));
            if (Normalization.HasSkippedAccents)
                Terminal.Line(WithoutIcu);
            return ExitStatus.Done;
        }
        catch (Exception error) when (interruption.Token.IsCancellationRequested && error is not LastModelException)
        {
            Terminal.Line("Interrupted.");
            return ExitStatus.Interrupted;
        }
        catch (ReaderLeftException)
        {
            return ExitStatus.Done;
        }
        catch (Exception error)
        {
            bool hasNoCause = error is OutOfMemoryException and not InsufficientMemoryException;
            const string NoMemory = "there is not enough memory for this input. Allow the process more.";
            Terminal.Line("error: " + (hasNoCause ? NoMemory : error.Message));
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
