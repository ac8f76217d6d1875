namespace Dmlc.Tagging.Output;

/// <summary>How tagged text is written.</summary>
internal enum OutputFormat
{
    Tsv,
    Slash,
    Conllu,
    Jsonl,
    Vertical,
}

/// <summary>What apertium-tagger's flags ask for.</summary>
internal sealed record StreamOptions(
    bool ShowsForm = false,
    bool ListsAll = false,
    bool MarksAmbiguous = false,
    bool FlushesAtNul = false
)
{
    /// <summary>Every reading with at least this probability is written too. Null writes only the chosen one.</summary>
    public double? LeastKept { get; init; }
}

/// <summary>What to write for each token.</summary>
internal sealed record OutputOptions
{
    /// <summary>Null keeps CoNLL-U and vertical files as they are, and otherwise means tab-separated columns.</summary>
    public OutputFormat? Format { get; init; }

    public bool Probabilities { get; init; }

    public bool MarkGuessed { get; init; }

    public bool Lemmas { get; init; }

    public bool Offsets { get; init; }

    public TagColumn Column { get; init; }

    public StreamOptions Stream { get; init; } = new();

    public bool HasExtras => Probabilities || MarkGuessed || Lemmas || Offsets;

    /// <summary>Whether the output may say where a sentence stands, and so depend on all the text before it.</summary>
    public bool MayBeTraced => Offsets || Format is OutputFormat.Conllu or OutputFormat.Jsonl or OutputFormat.Vertical;

    public OutputFormat FormatFor(TextFormat input) =>
        Format
        ?? input switch
        {
            TextFormat.Conllu => OutputFormat.Conllu,
            TextFormat.Vertical => OutputFormat.Vertical,
            _ => OutputFormat.Tsv,
        };
}
