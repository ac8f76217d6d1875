using System.CommandLine;
using Dmlc.Cli.Output;
using Dmlc.Settings;
using Dmlc.Text;
using Dmlc.Training;

namespace Dmlc.Cli.Commands;

/// <summary>The options that decide a model, which <c>train</c>, <c>submit</c> and <c>review</c> share.</summary>
internal sealed class LearningFlags(Subcommand command, string answersHelp)
{
    private readonly CorpusFlags corpus = new(
        command,
        $"{Subcommand.OneOf(Methods.All.Select(method => (Enum)method.Id))}. Default: auto, the most accurate. "
            + "The others are as published."
    );
    private readonly Option<string> iterations = command.Value(
        "--iterations",
        "N",
        "The most iterations of each EM run. It can only shorten those of auto. Default: 40 for most methods."
    );
    private readonly Option<string> tolerance = command.Value(
        "--tolerance",
        "X",
        "Not for auto: EM stops at a gain under this many nats a token; 0 runs every iteration. Default: 0.00001."
    );
    private readonly Option<string> restarts = command.Value(
        "--restarts",
        "N",
        "Not for auto: random starts for each EM run, beside the uniform one. Default: 0."
    );
    private readonly Option<string> alpha = command.Value("--alpha", "X", "For l0: the prior's strength. Default: 80.");
    private readonly Option<string> beta = command.Value("--beta", "X", "For l0: the prior's width. Default: 0.05.");
    private readonly Option<string> punctuationTag = command.Value(
        "--punctuation-tag",
        "NAME",
        "For auto: the tag of unlisted punctuation. Default: the dictionary's, or else PUNCT."
    );
    private readonly Option<string> numberTag = command.Value(
        "--number-tag",
        "NAME",
        "For auto: the tag of unlisted numbers in digits. Default: the dictionary's, or else NUM."
    );
    private readonly Option<bool> noAddedTags = command.Switch(
        "--no-added-tags",
        "For auto: add neither of those tags, unless its own flag names it."
    );
    private readonly Option<string> tagged = command.Value(
        "--tagged",
        "FILE",
        "A few tagged sentences to learn from, beside the raw text."
    );
    public Option<string[]> Answers { get; } = command.Values("--answers", "FILE", answersHelp);

    public Option<string> Model { get; } = command.Value("--model", "FILE", "Where to write the tagger.");

    /// <summary>--input-format describes the raw text, which seldom has the layout of a tagged one.</summary>
    public static TaggedSentence[] ReadTagged(string? path, ReadOptions options) =>
        path is null ? [] : [.. TaggedText.Read(path, options with { TextFormat = null, TextField = null })];

    public string[] TextPaths(Call call) => corpus.TextPaths(call);

    public string TextName(Call call) => corpus.TextName(call);

    /// <summary>Every file that is read, beside the answers.</summary>
    public string?[] Inputs(Call call) => [.. corpus.Inputs(call), call.Text(tagged)];

    /// <summary>Reads the text and all else, with the answers of these files.</summary>
    public Workload Read(Call call, string[] answerPaths, TextIntake intake)
    {
        TrainingOptions options = Options(call);
        Destination.Check(call.Text(Model), [.. Inputs(call), .. call.All(Answers)]);
        options = options with
        {
            Answers = Dictionaries.Answers.Load(answerPaths, options.Reading) is { } table
                ? new TagDictionary(table)
                : null,
        };

        Workload workload = corpus.Read(call, options, intake);
        return workload.Corpus.DisposedOnFailure(() => WithExamples(call, workload));
    }

    private Workload WithExamples(Call call, Workload workload)
    {
        TrainingOptions options = workload.Job.Options;
        if (workload.Job.Vocabulary.IsAnalysed && (call.Has(punctuationTag) || call.Has(numberTag)))
        {
            throw new InputException(
                "An analyser's output brings its own tags for punctuation and numbers. "
                    + "Leave out --punctuation-tag and --number-tag."
            );
        }
        TaggedSentence[] examples =
            workload.Job.Vocabulary.IsAnalysed && call.Text(tagged) is { } path
                ? ReadAnalysed(path, workload)
                : ReadTagged(call.Text(tagged), options.Reading);
        return workload with { Job = workload.Job with { Options = options with { TaggedSentences = examples } } };
    }

    private static TaggedSentence[] ReadAnalysed(string path, Workload workload)
    {
        try
        {
            return [.. TaggedText.ReadAnalysed(path, workload.Job.Options.Reading)];
        }
        catch (InputException error) when (workload.Job.Vocabulary.Tokens == 0)
        {
            // A text that is left to the workers counts as analysed only because it has no dictionary.
            throw new InputException($"{error.Message} If the text is not analysed either, add --dict FILE.");
        }
    }

    private TrainingOptions Options(Call call)
    {
        TrainingOptions options = corpus.Options(call, TrainingMethod.Auto);
        options = options with
        {
            Iterations = call.Integer(iterations),
            Tolerance = call.Number(tolerance) ?? options.Tolerance,
            Restarts = call.Integer(restarts) ?? options.Restarts,
            Alpha = call.Number(alpha) ?? options.Alpha,
            Beta = call.Number(beta) ?? options.Beta,
            PunctuationTag = call.Text(punctuationTag),
            NumberTag = call.Text(numberTag),
            AddsTags = !call.Has(noAddedTags),
        };
        if (!Methods.Of(options.Method).FitsList && (call.Has(punctuationTag) || call.Has(numberTag)))
        {
            throw new InputException(
                "Only the method auto adds tags for punctuation and numbers. "
                    + "Leave out --method, or add their entries to the dictionary."
            );
        }

        Option[] ofPrior = options.Method == TrainingMethod.L0 ? [] : [alpha, beta];
        Option[] ofRuns = options.Method == TrainingMethod.Auto ? [restarts, tolerance] : [];
        foreach (Option unused in ofPrior.Concat(ofRuns).Where(call.Has))
        {
            call.Notice(
                $"warning: {unused.Name} has no effect on the method {OptionNames.Of(options.Method)}. "
                    + "Choose another --method, or leave it out."
            );
        }

        return options;
    }
}
