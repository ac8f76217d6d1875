using System.CommandLine;
using System.Globalization;
using Dmlc.Benchmarks;
using Dmlc.Benchmarks.Faults;
using Dmlc.Benchmarks.Glossing;
using Dmlc.Benchmarks.Growth;
using Dmlc.Benchmarks.Harness;
using Dmlc.Benchmarks.Tuning;

CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var dmlc = new Option<string>("--dmlc")
{
    Description = "The published executable.",
    Required = true,
    Recursive = true,
};
var corpora = new Option<string>("--corpora")
{
    Description = "A folder of tasks, each with raw.txt, dict.tsv and gold.tsv.",
    Recursive = true,
};
var carmel = new Option<string>("--carmel")
{
    Description = "Carmel's executable. Without it, no ratio to Carmel is given.",
    Recursive = true,
};
var plots = new Option<string>("--plots") { Description = "A folder to draw plots into.", Recursive = true };
var stream = new Option<string>("--stream") { Description = "An analysed Apertium stream.", Required = true };
var probabilities = new Option<string>("--prob")
{
    Description = "apertium-tagger's model for that language.",
    Required = true,
};
var wordLists = new Option<string>("--word-lists")
{
    Description = "A folder of tasks whose dictionaries are real word lists.",
    Required = true,
};
var portuguese = new Option<string[]>("--portuguese")
{
    Description = "Portuguese text from other corpora.",
    AllowMultipleArgumentsPerToken = true,
};
var treebanks = new Option<string>("--treebanks")
{
    Description = "A folder of UD treebanks, each in a folder of its own.",
    Required = true,
};
var validator = new Option<string>("--validator") { Description = "UD's validate.py, which each output must pass." };
var millions = new Option<int[]>("--millions")
{
    Description = "The sizes of the texts, in millions of tokens.",
    AllowMultipleArgumentsPerToken = true,
    DefaultValueFactory = _ => [2, 20, 200],
};
var moreText = new Option<string>("--more-text")
{
    Description = "A folder with a large tokenized text for some word lists' languages, such as de.txt.",
    Required = true,
};
var streams = new Option<string>("--streams") { Description = "A folder of analysers' tasks.", Required = true };
var weights = new Option<string>("--weights") { Description = "The file that gets the weights.", Required = true };
var runs = new Option<int>("--runs") { DefaultValueFactory = _ => Scenario.Count };
var earlier = new Option<string>("--earlier")
{
    Description = "The executable of release 0.3.0, to be timed beside it.",
};
var scored = new Option<string>("--set") { Description = "The set that is scored.", DefaultValueFactory = _ => "test" };
var task = new Option<string>("--task") { Description = "The task whose text is used.", Required = true };
var dictionaries = new Option<string>("--dictionaries") { Description = "A folder of .dic files.", Required = true };
var seed = new Option<int>("--seed") { Description = "That of the first run." };

var root = new RootCommand(
    "Measures dmlc as whole processes, beside its peers in the same run. Needs Linux and GNU time."
)
{
    dmlc,
    corpora,
    carmel,
    plots,
};
Add("speed", "EM, minimizing, auto, tagging and a small cluster, beside Carmel and wc.", (bench, parsed) =>
    Speed.RunAsync(bench, parsed.GetValue(carmel))
);
Add(
    "scale",
    "The default method on texts whose vocabulary grows.",
    (bench, parsed) => Scale.RunAsync(bench, parsed.GetRequiredValue(millions)),
    millions
);
Add("extremes", "Millions of words, and thousands of tags, in little memory.", (bench, _) =>
    Scale.ExtremesAsync(bench)
);
Add("shared-work", "The workers' share of a large job, and their gain.", (bench, _) => SharedWork.RunAsync(bench));
Add("growth", "Three sizes of cluster, and from those ten billion tokens.", (bench, _) => Projection.RunAsync(bench));
Add("cluster", "Token vertices, leaks, and traffic up to 100 members.", (bench, _) => ClusterCosts.RunAsync(bench));
Add(
    "faults",
    "Seeded faults on real processes. Full disks need the right to mount a tmpfs.",
    (bench, parsed) => FaultRunner.RunAsync(bench, parsed.GetValue(seed), parsed.GetValue(runs)),
    runs,
    seed
);
Add("recovery", "How long work pauses after a kill, with the default settings.", (bench, _) =>
    FaultRunner.TimeRecoveryAsync(bench)
);
Add(
    "short-files",
    "A task's text in 12,000 files, beside the same in one.",
    (bench, parsed) => Reading.ShortFilesAsync(bench, parsed.GetRequiredValue(task)),
    task
);
Add(
    "hunspell",
    "The time and memory that each of Hunspell's dictionaries takes.",
    (bench, parsed) => Reading.HunspellAsync(bench, parsed.GetRequiredValue(dictionaries)),
    dictionaries
);
Add("papers", "The papers' tables and plot.", (bench, _) => Papers.RunAsync(bench));
Add("auto", "What each part of the default method adds.", (bench, _) => AutoParts.RunAsync(bench));
Add("review", "How soon the review page has its next word and model.", (bench, _) => ReviewSpeed.RunAsync(bench));
Add("sentence-order", "Glosses after correcting the offered sentences, beside the first ones.", (bench, _) =>
    SentenceOrders.RunAsync(bench)
);
Add("answers", "Accuracy after simulated answers, beside asking by frequency.", (bench, _) =>
    AnswerCurves.RunAsync(bench)
);
Add(
    "text",
    "The default method with less text, more text, and none of the gold's.",
    (bench, parsed) => MoreText.RunAsync(bench, parsed.GetRequiredValue(wordLists), parsed.GetValue(portuguese) ?? []),
    wordLists,
    portuguese
);
Add(
    "tokenizer",
    "Splitting prose, against treebanks.",
    (bench, parsed) => Tokenizing.RunAsync(bench, parsed.GetRequiredValue(treebanks), parsed.GetValue(validator)),
    treebanks,
    validator
);
Add(
    "tune",
    "Fits the network of the default method's signals, and cross-validates it by language.",
    (bench, parsed) =>
    {
        string Given(Option<string> option) => parsed.GetRequiredValue(option);
        TuningTask[] tasks = TuningTasks.Gather(
            Given(wordLists),
            bench.Corpora,
            Given(streams),
            Given(treebanks),
            Given(moreText)
        );
        return NetworkTuning.RunAsync(bench, tasks, Given(weights));
    },
    wordLists,
    streams,
    treebanks,
    moreText,
    weights
);
Add(
    "tune-constants",
    "Searches for its other constants.",
    (bench, parsed) => Tune.ConstantsAsync(bench, parsed.GetRequiredValue(wordLists)),
    wordLists
);
Add("streams", "Choosing among analyses, alone and with a few examples.", (bench, _) => Streams.RunAsync(bench));
Add(
    "stream-growth",
    "Training on ten and a hundred times a stream.",
    (bench, parsed) => Streams.GrowthAsync(bench, parsed.GetRequiredValue(stream)),
    stream
);
Add(
    "apertium",
    "A million units, beside apertium-tagger.",
    (bench, parsed) =>
        Speed.ApertiumAsync(bench, parsed.GetRequiredValue(stream), parsed.GetRequiredValue(probabilities)),
    stream,
    probabilities
);
Add(
    "glossing",
    "Tags, lemmas, glosses and training time on linguists' projects.",
    (bench, parsed) => GlossedTasks.RunAsync(bench, parsed.GetValue(earlier)),
    earlier
);
Add(
    "glossing-costs",
    "Glossing ten million tokens, and words that are made to be hard.",
    (bench, parsed) => GlossingCosts.RunAsync(bench, parsed.GetRequiredValue(task)),
    task
);
Add(
    "sigmorphon",
    "Word accuracy on the SIGMORPHON 2023 shared task.",
    (bench, parsed) => Sigmorphon.RunAsync(bench, parsed.GetRequiredValue(scored)),
    scored
);
return await root.Parse(args).InvokeAsync();

void Add(string name, string description, Func<Bench, ParseResult, Task> run, params Option[] options)
{
    var command = new Command(name, description);
    Array.ForEach(options, command.Options.Add);
    command.SetAction(async parsed =>
    {
        using var bench = new Bench(
            Path.GetFullPath(parsed.GetRequiredValue(dmlc)),
            parsed.GetValue(corpora) is { } tasks ? Path.GetFullPath(tasks) : null,
            Console.WriteLine
        )
        {
            Plots = parsed.GetValue(plots),
        };
        await run(bench, parsed);
    });
    root.Subcommands.Add(command);
}
