using Dmlc.Settings;

namespace Dmlc;

/// <summary>What to write for each token.</summary>
public sealed record OutputOptions
{
    /// <summary>
    /// Null gives CoNLL-U, a vertical file and an analyser's output back in their own formats, and otherwise means
    /// <see cref="OutputFormat.Tsv"/>.
    /// </summary>
    public OutputFormat? Format
    {
        get => OptionNames.ValueOf<OutputFormat>(FormatName);
        init => FormatName = value is { } format ? OptionNames.Of(format) : null;
    }

    [Option("--output-format", "F", "{values}. Default: that of CoNLL-U or vertical input, else tsv.")]
    internal string? FormatName { get; init; }

    /// <summary>Whether to add each tag's probability.</summary>
    [Option("--probabilities", "", "Add each tag's probability.")]
    public bool Probabilities { get; init; }

    /// <summary>Whether to mark the words that the dictionary lacks.</summary>
    [Option("--mark-guessed", "", "Mark the words that the dictionary lacks.")]
    public bool MarkGuessed { get; init; }

    /// <summary>Whether to add the dictionary's headword that each word is a form of.</summary>
    [Option("--lemmas", "", "Add the dictionary's headword that each word is a form of.")]
    public bool Lemmas { get; init; }

    /// <summary>Whether to add each word's lemma, its morphemes and their glosses.</summary>
    [Option("--glosses", "", "Add each word's lemma, its morphemes and their glosses.")]
    public bool Glosses { get; init; }

    /// <summary>Whether to add where each token starts and ends in its file or passage.</summary>
    [Option("--offsets", "", "Add where each token starts and ends in its file or passage.")]
    public bool Offsets { get; init; }

    /// <summary>
    /// For an analyser's output, or with <see cref="Glosses"/>: every analysis with at least this probability is kept
    /// too.
    /// </summary>
    [Option("--keep", "P", "With --glosses or an analyser's output: keep every analysis that is at least so likely.")]
    public double? Keep { get; init; }

    /// <summary>
    /// For <see cref="OutputFormat.Flextext"/>: a word is marked as approved if its whole analysis has at least this
    /// probability. FLEx imports no other.
    /// </summary>
    [Option("--approve", "P", "FLExText: mark as approved each word whose analysis is at least so likely.")]
    public double? Approve { get; init; }

    /// <summary>
    /// For CoNLL-U: by each of the model's tags, that of Universal Dependencies. The model's own then goes into XPOS.
    /// </summary>
    public IReadOnlyDictionary<string, string>? UniversalTags
    {
        get =>
            UniversalPairs.Length == 0
                ? null
                : UniversalPairs.Select(PairOf).DistinctBy(pair => pair.Tag).ToDictionary();
        init => UniversalPairs = value is null ? [] : [.. value.Select(pair => $"{pair.Key}={pair.Value}")];
    }

    /// <summary>The tool puts the rows of a table in the place of its name.</summary>
    [Option("--upos", "TAG=UPOS", "CoNLL-U: a tag's name in UD; give it again for more, or name a table of both.")]
    internal string[] UniversalPairs { get; init; } = [];

    [Option("--tagger", "", "Apertium: write ^analysis$. This is the default for a stream.", alias: "-g")]
    internal bool ActsAsApertiumTagger { get; init; }

    /// <summary>For an Apertium stream: whether each unit keeps its form.</summary>
    [Option("--show-superficial", "", "Apertium: write ^form/analysis$.", alias: "-p")]
    public bool ShowsForm { get; init; }

    /// <summary>For an Apertium stream: whether each unit keeps all its analyses, the chosen one first.</summary>
    [Option("--first", "", "Apertium: write every analysis, the chosen one first.", alias: "-f")]
    public bool ListsAll { get; init; }

    /// <summary>For an Apertium stream: whether an ambiguous unit starts with <c>^=</c>.</summary>
    [Option("--mark", "", "Apertium: start an ambiguous unit with ^=.", alias: "-m")]
    public bool MarksAmbiguous { get; init; }

    [Option(
        "--null-flush",
        "",
        "Apertium: answer each request that ends in NUL, and end the output with one.",
        alias: "-z"
    )]
    internal bool FlushesAtNul { get; init; }

    /// <summary>CoNLL-U gets its tags in the column that they would be read from.</summary>
    internal TagColumn Column { get; init; }

    internal bool HasProbabilities => Probabilities || Approve is not null;

    internal bool HasLemmas => Lemmas || Glosses;

    internal bool HasExtras => Probabilities || MarkGuessed || HasLemmas || Offsets;

    /// <summary>Whether it asks for anything that only an analyser's output has.</summary>
    internal bool IsForUnits =>
        ActsAsApertiumTagger
        || ShowsForm
        || ListsAll
        || MarksAmbiguous
        || FlushesAtNul
        || (Keep is not null && !Glosses);

    private static (string Tag, string Universal) PairOf(string pair) =>
        pair.LastIndexOf('=') is >= 0 and var mark ? (pair[..mark], pair[(mark + 1)..]) : (pair, "");
}
