namespace Dmlc.Settings;

/// <summary>The files that a command line or a form gives for training. The library takes their contents.</summary>
internal sealed record TrainingFiles
{
    /// <summary>The raw text, which is the command's operands.</summary>
    public string[] Texts { get; init; } = [];

    [Option(
        "--dict",
        "FILE",
        "A word/tag dictionary; give it again for more. Tagged text and an analyser's output need none.",
        value: OptionValue.File
    )]
    public string[] Dictionaries { get; init; } = [];

    [Option(
        "--tagged",
        "FILE",
        "A file or folder of tagged or glossed text to learn from, such as FLExText; give it again for more.",
        value: OptionValue.File,
        topic: OptionTopics.Fitting
    )]
    public string[] Tagged { get; init; } = [];

    [Option(
        "--answers",
        "FILE",
        "Rows of word, tag and weight that replace what the dictionaries list for those words; give it again for more.",
        value: OptionValue.File,
        topic: OptionTopics.Fitting
    )]
    public string[] Answers { get; init; } = [];

    [Option(
        "--approved",
        "FILE",
        "The words that you have approved in dmlc review, to learn from.",
        value: OptionValue.File,
        topic: OptionTopics.Fitting
    )]
    public string[] Approved { get; init; } = [];

    [Option(
        "--gold",
        "FILE",
        "Tagged or glossed text to score after each stage; give it again for more. It never changes the model.",
        value: OptionValue.File,
        topic: OptionTopics.Scoring
    )]
    public string[] Gold { get; init; } = [];

    [Option(
        "--weights",
        "FILE",
        "left<TAB>right<TAB>weight lines that multiply a label's count in DMLC.",
        value: OptionValue.File
    )]
    public string? Weights { get; init; }

    /// <summary>Every file that is read, so that no output overwrites one.</summary>
    public string?[] All => [.. Texts, .. Dictionaries, .. Tagged, .. Answers, .. Approved, .. Gold, Weights];
}
