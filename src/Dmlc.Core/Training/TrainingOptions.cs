using Dmlc.Lexical;
using Dmlc.Settings;
using Dmlc.Storage;
using Dmlc.Training;

namespace Dmlc;

/// <summary>Settings for training. The defaults suit any language.</summary>
public sealed record TrainingOptions
{
    /// <summary>The method.</summary>
    [Option("--method", "M", "{values}. Default: auto, the most accurate. The others are as published.")]
    public TrainingMethod Method { get; init; }

    /// <summary>
    /// Null means <see cref="UnknownWords.Spelling"/> for <see cref="TrainingMethod.Auto"/>, and otherwise
    /// <see cref="UnknownWords.All"/>.
    /// </summary>
    [Option(
        "--unknown",
        "U",
        "Tags for words that the dictionary lacks: {values}. Default: spelling for auto, else all."
    )]
    public UnknownWords? UnknownWords { get; init; }

    /// <summary>Seeds DMLC's coin flips and EM's restarts.</summary>
    [Option("--seed", "N", "Seeds coin flips and restarts. Default: 1.")]
    public int Seed { get; init; } = 1;

    /// <summary>
    /// The most iterations of each EM run; null means the method's own. It can only shorten the runs of
    /// <see cref="TrainingMethod.Auto"/>.
    /// </summary>
    [Option(
        "--iterations",
        "N",
        "The most iterations of each EM run. It can only shorten those of auto. Default: 40 for most methods.",
        topic: OptionTopics.Fitting
    )]
    public int? Iterations { get; init; }

    /// <summary>
    /// EM stops when an iteration gains fewer nats a token than this. With 0 it runs every iteration, as
    /// <see cref="TrainingMethod.Auto"/> always does.
    /// </summary>
    [Option(
        "--tolerance",
        "X",
        "Not for auto: EM stops at a gain under this many nats a token; 0 runs every iteration. Default: 0.00001.",
        topic: OptionTopics.Fitting
    )]
    public double Tolerance { get; init; } = 1e-5;

    /// <summary>
    /// How many random starts each EM run tries beside the uniform one. The best objective is kept.
    /// <see cref="TrainingMethod.Auto"/> has no such run.
    /// </summary>
    [Option(
        "--restarts",
        "N",
        "Not for auto: random starts for each EM run, beside the uniform one. Default: 0.",
        topic: OptionTopics.Fitting
    )]
    public int Restarts { get; init; }

    /// <summary>The strength of the L0 prior.</summary>
    [Option("--alpha", "X", "For l0: the prior's strength. Default: 80.", topic: OptionTopics.Fitting)]
    public double Alpha { get; init; } = 80;

    /// <summary>The probability below which the L0 prior treats a transition as nearly absent.</summary>
    [Option("--beta", "X", "For l0: the prior's width. Default: 0.05.", topic: OptionTopics.Fitting)]
    public double Beta { get; init; } = 0.05;

    /// <summary>
    /// For <see cref="TrainingMethod.Auto"/>: the tag of unlisted punctuation. Null takes the dictionary's, or else
    /// adds PUNCT.
    /// </summary>
    [Option(
        "--punctuation-tag",
        "NAME",
        "For auto: the tag of unlisted punctuation. Default: the dictionary's, or else PUNCT.",
        topic: OptionTopics.Fitting
    )]
    public string? PunctuationTag { get; init; }

    /// <summary>
    /// For <see cref="TrainingMethod.Auto"/>: the tag of unlisted numbers in digits. Null takes the dictionary's, or
    /// else adds NUM.
    /// </summary>
    [Option(
        "--number-tag",
        "NAME",
        "For auto: the tag of unlisted numbers in digits. Default: the dictionary's, or else NUM.",
        topic: OptionTopics.Fitting
    )]
    public string? NumberTag { get; init; }

    /// <summary>
    /// Whether PUNCT and NUM are added where they are needed. A tag that is named is used in any case.
    /// </summary>
    [Option(
        "--no-added-tags",
        "",
        "For auto: add neither of those tags, unless its own flag names it.",
        topic: OptionTopics.Fitting
    )]
    public bool AddsTags { get; init; } = true;

    /// <summary>
    /// Whether words match only as they are spelled. Otherwise training learns which marks the text or the dictionary
    /// leaves out, and which letters stand for each other.
    /// </summary>
    [Option(
        "--exact-spelling",
        "",
        "Do not learn which marks and letters the text and the dictionary write differently.",
        topic: OptionTopics.Fitting
    )]
    public bool ExactSpelling { get; init; }

    /// <summary>Null means one for each core. It never changes the model.</summary>
    [Option("--threads", "N", "Default: one for each core. It never changes the result.", topic: OptionTopics.Machine)]
    public int? Threads { get; init; }

    /// <summary>
    /// Bytes of memory for the text and what grows with it; the rest goes to disk. It never changes the model.
    /// </summary>
    [Option(
        "--memory",
        "SIZE",
        "Memory for the text, such as 2G; the rest goes to disk. Default: "
            + "a quarter of what the process may use, at most 384M.",
        value: OptionValue.Size,
        topic: OptionTopics.Machine
    )]
    public long? MemoryBudget { get; init; }

    /// <summary>Where the rest goes; null means the system's folder for temporary files.</summary>
    [Option(
        "--scratch",
        "DIR",
        "The folder for that rest. Default: TMPDIR, or the system's.",
        topic: OptionTopics.Machine
    )]
    public string? ScratchFolder { get; init; }

    /// <summary>How files are read.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>
    /// For <see cref="TrainingMethod.Ilp"/>: when the solver stops with its best grammar so far. Null waits for the
    /// smallest.
    /// </summary>
    [Option("--time-limit", "SECONDS", "For ilp: stop with the best grammar so far, and its lower bound.")]
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>
    /// Tagged sentences to learn from, beside the raw text. They add entries, and counts that are certain. With them,
    /// no dictionary is needed.
    /// </summary>
    public IReadOnlyList<TaggedSentence> TaggedSentences { get; init; } = [];

    /// <summary>
    /// A speaker's answers, as to <see cref="Tagger.Questions"/>. A word's entries here replace those of the
    /// dictionary, and <see cref="TrainingMethod.Auto"/> keeps close to their weights.
    /// </summary>
    public TagDictionary? Answers { get; init; }

    /// <summary>Only benchmarks change these, and they never reach a cluster.</summary>
    internal AutoConstants Constants { get; init; } = AutoConstants.Default;

    internal UnknownWords Unknown => UnknownWords ?? Methods.Of(Method).UsualUnknownWords;

    internal int ThreadCount => Threads ?? Environment.ProcessorCount;

    internal Scratch NewScratch() => new(MemoryBudget, ScratchFolder);

    internal void Validate()
    {
        const string TagName = "be a name that is not empty, with no space at its ends and no tab or line break";
        Require(Enum.IsDefined(Method), nameof(Method), "be a known method");
        Require(Enum.IsDefined(Unknown), nameof(UnknownWords), "be all, suffix or spelling");
        Require(Iterations is null or >= 1, nameof(Iterations), "be 1 or more");
        Require(Tolerance >= 0, nameof(Tolerance), "be 0 or more");
        Require(Restarts >= 0, nameof(Restarts), "be 0 or more");
        Require(Alpha is >= 0 and < 1e12, nameof(Alpha), "be 0 or more");
        Require(Beta is > 0 and < 1e12, nameof(Beta), "be above 0");
        Require(IsTagName(PunctuationTag), nameof(PunctuationTag), TagName);
        Require(IsTagName(NumberTag), nameof(NumberTag), TagName);
        Require(Threads is null or (>= 1 and <= 1024), nameof(Threads), "be from 1 to 1024");
        Require(MemoryBudget is null or >= 0, nameof(MemoryBudget), "be 0 or more");
        Require(
            TimeLimit?.TotalSeconds is null or (> 0 and < 1e6),
            nameof(TimeLimit),
            "be above 0 and under a million seconds"
        );
        bool hasScratch = ScratchFolder is null || Directory.Exists(ScratchFolder);
        Require(hasScratch, nameof(ScratchFolder), $"name a folder that exists, and there is no {ScratchFolder}");
    }

    private static bool IsTagName(string? name) =>
        name is null || (name.Length > 0 && name == name.Trim() && !name.Any(char.IsControl));

    private static void Require(bool holds, string option, string rule)
    {
        if (!holds)
            throw new InputException($"{Setting.OfTraining(option)} must {rule}.");
    }
}
