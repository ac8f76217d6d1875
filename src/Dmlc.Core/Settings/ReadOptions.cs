using Dmlc.Settings;

namespace Dmlc;

/// <summary>Which CoNLL-U column holds the tag.</summary>
public enum TagColumn
{
    /// <summary>The universal tag, column 4.</summary>
    Upos,

    /// <summary>The language's own tag, column 5.</summary>
    Xpos,
}

/// <summary>Overrides for what the readers would otherwise detect.</summary>
public sealed record ReadOptions
{
    /// <summary>The layout of text files; null detects it for each file.</summary>
    public TextFormat? TextFormat
    {
        get => OptionNames.ValueOf<TextFormat>(TextFormatName);
        init => TextFormatName = value is { } format ? OptionNames.Of(format) : null;
    }

    /// <summary>The layout of dictionaries; null detects it, and refuses a file that is ambiguous.</summary>
    public DictionaryFormat? DictionaryFormat
    {
        get => OptionNames.ValueOf<DictionaryFormat>(DictionaryFormatName);
        init => DictionaryFormatName = value is { } format ? OptionNames.Of(format) : null;
    }

    [Option("--input-format", "F", "The text's layout: {values}. Default: detected.")]
    internal string? TextFormatName { get; init; }

    [Option(
        "--dict-format",
        "F",
        "The dictionary's format: {values}. Default: detected.",
        topic: OptionTopics.Dictionaries
    )]
    internal string? DictionaryFormatName { get; init; }

    /// <summary>
    /// The name of a legacy encoding, such as <c>windows-1252</c>. A byte-order mark takes precedence.
    /// </summary>
    [Option(
        "--encoding",
        "NAME",
        "The encoding of files with no byte-order mark, such as windows-1252. Default: UTF-8."
    )]
    public string? Encoding { get; init; }

    /// <summary>Which CoNLL-U column holds the tag.</summary>
    [Option("--column", "C", "The tag column of CoNLL-U: upos (default) or xpos.")]
    public TagColumn Column { get; init; }

    /// <summary>
    /// Where a text's words are: a table's column, a JSON field, an XML element, a Toolbox marker or an ELAN tier.
    /// Null looks for the usual names.
    /// </summary>
    [Option(
        "--text-field",
        "NAME",
        "Where the text is: a column, a JSON field, an XML element, a marker, a tier or a writing system."
    )]
    public string? TextField { get; init; }

    /// <summary>
    /// Where a glossed text's categories are: a Toolbox marker, an ELAN tier, or a writing system of FLExText. Null
    /// looks for the usual names.
    /// </summary>
    [Option(
        "--tag-field",
        "NAME",
        "Where a glossed text's categories are: a Toolbox marker, an ELAN tier or a writing system of FLExText."
    )]
    public string? TagField { get; init; }

    /// <summary>
    /// Whose glosses a lexicon gives: a writing system of LIFT, or a Toolbox marker such as <c>gn</c>. Null takes the
    /// language that has most.
    /// </summary>
    [Option("--gloss-language", "NAME", "The language of a lexicon's glosses, such as en or gn. Default: the fullest.")]
    public string? GlossLanguage { get; init; }

    /// <summary>A dictionary's column of words, by its name or its number from 1, or a Toolbox marker.</summary>
    [Option(
        "--word-column",
        "C",
        "The dictionary's column of words, by its name or its number.",
        topic: OptionTopics.Dictionaries
    )]
    public string? WordColumn { get; init; }

    /// <summary>Its column of tags, named in the same way.</summary>
    [Option(
        "--tag-column",
        "C",
        "The dictionary's column of tags, by its name or its number.",
        topic: OptionTopics.Dictionaries
    )]
    public string? TagColumn { get; init; }

    /// <summary>
    /// New names for the tags of dictionaries and tagged text. A key that ends in <c>*</c> stands for all tags that
    /// start so. An empty name drops a dictionary's entries.
    /// </summary>
    public IReadOnlyDictionary<string, string>? TagMap { get; init; }

    /// <summary>What the tool makes <see cref="TagMap"/> from.</summary>
    [Option(
        "--tag-map",
        "OLD=NEW",
        "Renames or merges tags; give it again for more, or name a table of old and new tags.",
        value: OptionValue.File
    )]
    internal string[] TagMapSources { get; init; } = [];

    /// <summary>
    /// The raw text's <see cref="TextField"/>, which a glossed text beside it takes if it has that too.
    /// </summary>
    internal string? LikelyTextField { get; init; }

    /// <summary>Whether the text is known to be an analyser's output, so that only its kind is detected.</summary>
    internal bool IsAnalysed { get; init; }

    /// <summary>
    /// For a model of release 0.2.0, in whose streams a full stop ends no sentence unless it is tagged so.
    /// </summary>
    internal bool EndsOnlyAtSent { get; init; }

    /// <summary>
    /// Whether what is malformed in a stream passes through as text between units, so that no request ends a server.
    /// </summary>
    internal bool PassesMalformed { get; init; }

    /// <summary>
    /// Whether <see cref="Notice"/> hears of each unused entry, and of the format of each of many files.
    /// </summary>
    internal bool IsVerbose { get; init; }

    /// <summary>
    /// Whether the dictionary has a word, in about that spelling. Readers go by it where a file could have its text in
    /// several places. It may have to wait for the dictionary.
    /// </summary>
    internal Predicate<string> IsKnownWord { get; init; } = _ => false;

    /// <summary>The same for a word with just these letters and marks.</summary>
    internal Predicate<string> IsListedAsSpelled { get; init; } = _ => false;

    /// <summary>Told how many tokens of a training text have been read, and what share of it that is.</summary>
    internal Action<long, double>? OnProgress { get; init; }

    /// <summary>Stops the reading of dictionaries and tagged text.</summary>
    internal CancellationToken Cancellation { get; init; }

    /// <summary>Told what was detected or skipped. It may be called on any thread.</summary>
    public Action<string>? Notice { get; init; }

    /// <summary>Told of each way in which a file could have been read otherwise, before any refusal of it.</summary>
    internal Action<ReadingChoice>? OnChoice { get; init; }

    /// <summary>By a file's full path: options that hold for it alone.</summary>
    internal IReadOnlyDictionary<string, GivenOptions>? OfFiles { get; init; }

    /// <summary>The options for one file, or for a member of an archive.</summary>
    internal ReadOptions For(string path)
    {
        if (OfFiles is null)
            return this;
        for (string? file = Path.GetFullPath(path); file is not null; file = Path.GetDirectoryName(file))
        {
            if (OfFiles.TryGetValue(file, out GivenOptions? own))
                return OptionTable.Fill(this with { }, own);
        }

        return this;
    }
}
