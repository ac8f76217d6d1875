using System.CommandLine;
using Dmlc.Dictionaries;
using Dmlc.Minimization;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Text.Prose;
using Dmlc.Training;

namespace Dmlc.Cli.Commands;

/// <summary>What every command that learns from a text takes, and the reading of those files.</summary>
internal sealed class CorpusFlags(Subcommand command, string methodHelp)
{
    private readonly Argument text = command.Operands("TEXT", "Files or folders of raw text; - is standard input.", 1);
    private readonly Option<string[]> dictionaries = command.Values(
        "--dict",
        "FILE",
        "A word/tag dictionary; give it again for more. An analyser's output needs none."
    );
    private readonly Option<string> method = command.Value("--method", "M", methodHelp);
    private readonly Option<string> unknown = command.Value(
        "--unknown",
        "U",
        "Tags for words that the dictionary lacks: all, suffix or spelling. Default: spelling for auto, else all."
    );
    private readonly Option<string> seed = command.Value("--seed", "N", "Seeds coin flips and restarts. Default: 1.");
    private readonly Option<string> weights = command.Value(
        "--weights",
        "FILE",
        "left<TAB>right<TAB>weight lines that multiply a label's count in DMLC."
    );
    private readonly Option<string> timeLimit = command.Value(
        "--time-limit",
        "SECONDS",
        "For ilp: stop with the best grammar so far, and its lower bound."
    );
    private readonly Option<string> threads = command.Value(
        "--threads",
        "N",
        "Default: one for each core. It never changes the result."
    );
    private readonly MemoryFlags memory = new(command);
    private readonly ReadingFlags reading = new(command);

    public TrainingOptions Options(Call call, TrainingMethod defaultMethod) =>
        new()
        {
            Method = call.Choice<TrainingMethod>(method) ?? defaultMethod,
            UnknownWords = call.Choice<UnknownWords>(unknown),
            Seed = call.Integer(seed) ?? 1,
            TimeLimit = call.Number(timeLimit) is { } seconds ? TrainingOptions.InSeconds(seconds) : null,
            Threads = call.Integer(threads),
            Reading = reading.Read(call),
        };

    public string[] TextPaths(Call call) => call.All(text);

    public string TextName(Call call) =>
        Path.GetFileName(Path.TrimEndingDirectorySeparator(InputPaths.DisplayName(call.All(text)[0])));

    /// <summary>Every file that is read, so that no output overwrites one.</summary>
    public string?[] Inputs(Call call) =>
        [.. call.All(text), .. call.All(dictionaries), call.Text(weights), .. reading.Inputs(call)];

    public Workload Read(Call call, TrainingOptions options, TextIntake intake)
    {
        options.Validate();
        if (call.Has(timeLimit) && options.Method != TrainingMethod.Ilp)
            call.Notice("warning: --time-limit has no effect, since only --method ilp uses it.");
        if (call.Has(weights) && !Methods.Of(options.Method).RunsDmlc)
        {
            throw new InputException(
                "--weights acts on DMLC, which this method does not run. "
                    + "Use --method dmlc or auto, or leave the weights out."
            );
        }

        string[] paths = call.All(dictionaries);
        var dictionary = new Lazy<EntryTable?>(() =>
            paths.Length == 0 ? null : DictionaryReader.Load(paths, options.Reading)
        );
        if (options.ThreadCount > 1)
            ReadAhead(dictionary);
        else
            _ = dictionary.Value;

        Scratch scratch = memory.Read(call);
        KnownWords KnownWords() => dictionary.Value?.KnownWords ?? new();
        Corpus corpus = intake.IsLeftToWorkers
            ? Corpus.Empty(isAnalysed: paths.Length == 0)
            : CorpusBuilder.Read(
                call.All(text),
                options.Reading with { OnProgress = intake.OnProgress },
                KnownWords,
                scratch,
                options.ThreadCount,
                call.Cancellation
            );
        return corpus.DisposedOnFailure(() =>
        {
            CorpusBuilder.CheckKind(corpus.Vocabulary.IsAnalysed, hasDictionary: dictionary.Value is not null);
            var job = new TrainingJob(corpus.Vocabulary, dictionary.Value, options);
            if (call.Text(weights) is not { } path)
                return new Workload(job, corpus, scratch);
            var labelWeights = LabelWeight.Read(path, options.Reading.Encoding, dictionary.Value?.TagNames ?? []);
            return new Workload(job with { LabelWeights = labelWeights }, corpus, scratch);
        });
    }

    private static void ReadAhead(Lazy<EntryTable?> dictionary) =>
        new Thread(() =>
        {
            try
            {
                _ = dictionary.Value;
            }
            catch (Exception)
            {
                // Lazy keeps the exception for the thread that needs the value.
            }
        })
        {
            IsBackground = true,
        }.Start();
}
