namespace Dmlc.Settings;

/// <summary>
/// An option as a message names it. A caller of the library reads the name of a property, and a user of the
/// <c>dmlc</c> tool reads the flag that is declared on it.
/// </summary>
/// <param name="Record">The record that has the option. It goes by its name, since it may be in a higher layer.</param>
/// <param name="Property">The property on which the option is declared.</param>
/// <param name="InLibrary">What a caller of the library sets, if that is not this property.</param>
internal sealed record Setting(string Record, string Property, string? InLibrary = null)
{
    public static readonly Setting Dictionary = OfFiles(nameof(TrainingFiles.Dictionaries), "TagDictionary");
    public static readonly Setting Tagged = OfFiles(nameof(TrainingFiles.Tagged), "TrainingOptions.TaggedSentences");
    public static readonly Setting Gold = OfFiles(nameof(TrainingFiles.Gold), "Tagger.Evaluate");
    public static readonly Setting Weights = OfFiles(nameof(TrainingFiles.Weights), "A label's weight");

    public static readonly Setting TextFormat = OfReading(nameof(ReadOptions.TextFormatName), "TextFormat");
    public static readonly Setting DictionaryFormat = OfReading(
        nameof(ReadOptions.DictionaryFormatName),
        "DictionaryFormat"
    );
    public static readonly Setting Encoding = OfReading(nameof(ReadOptions.Encoding));
    public static readonly Setting Column = OfReading(nameof(ReadOptions.Column));
    public static readonly Setting TextField = OfReading(nameof(ReadOptions.TextField));
    public static readonly Setting TagField = OfReading(nameof(ReadOptions.TagField));
    public static readonly Setting GlossLanguage = OfReading(nameof(ReadOptions.GlossLanguage));
    public static readonly Setting WordColumn = OfReading(nameof(ReadOptions.WordColumn));
    public static readonly Setting TagColumn = OfReading(nameof(ReadOptions.TagColumn));
    public static readonly Setting TagMap = OfReading(nameof(ReadOptions.TagMapSources), "TagMap");

    public static readonly Setting Glosses = OfOutput(nameof(OutputOptions.Glosses));
    public static readonly Setting OutputFormat = OfOutput(nameof(OutputOptions.FormatName), "OutputOptions.Format");
    public static readonly Setting Approve = OfOutput(nameof(OutputOptions.Approve));
    public static readonly Setting Upos = OfOutput(nameof(OutputOptions.UniversalPairs), "OutputOptions.UniversalTags");
    public static readonly Setting Keep = OfOutput(nameof(OutputOptions.Keep));

    public static readonly Setting Method = OfTraining("Method");
    public static readonly Setting UnknownWords = OfTraining("UnknownWords");
    public static readonly Setting PunctuationTag = OfTraining("PunctuationTag");
    public static readonly Setting NumberTag = OfTraining("NumberTag");
    public static readonly Setting NoAddedTags = OfTraining("AddsTags", "TrainingOptions.AddsTags = false");
    public static readonly Setting ExactSpelling = OfTraining("ExactSpelling");
    public static readonly Setting Threads = OfTraining("Threads");
    public static readonly Setting Memory = OfTraining("MemoryBudget");
    public static readonly Setting Scratch = OfTraining("ScratchFolder");

    /// <summary>The tool sets this once, as it starts.</summary>
    public static bool AreFlags { get; set; }

    /// <summary>How a dictionary is audited, which is a command and no option.</summary>
    public static string Audit => AreFlags ? "'dmlc inspect MODEL --audit audit.csv'" : "Tagger.Audit";

    /// <summary>The flag that every command of the tool has.</summary>
    public static string Verbose => "--verbose";

    public OptionRow Row => OptionTable.RowsOf(Record).First(row => row.PropertyName == Property);

    public static Setting OfTraining(string property, string? inLibrary = null) =>
        new("TrainingOptions", property, inLibrary);

    /// <summary>The setting with a value, as in "--input-format prose" or "ReadOptions.TextFormat = Prose".</summary>
    public string With(Enum value) => AreFlags ? $"{this} {OptionNames.Of(value)}" : $"{this} = {value}";

    public string With(string value) => AreFlags ? $"{this} {value}" : $"{this} = \"{value}\"";

    public override string ToString() => AreFlags ? Row.Flag : InLibrary ?? $"{Record}.{Property}";

    private static Setting OfFiles(string property, string inLibrary) =>
        new(nameof(TrainingFiles), property, inLibrary);

    private static Setting OfReading(string property, string? publicProperty = null) =>
        new(nameof(ReadOptions), property, $"{nameof(ReadOptions)}.{publicProperty ?? property}");

    private static Setting OfOutput(string property, string? inLibrary = null) =>
        new(nameof(OutputOptions), property, inLibrary);
}
