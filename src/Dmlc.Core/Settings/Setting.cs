namespace Dmlc.Settings;

/// <summary>
/// Something that a user can set, as a message names it. A caller of the library reads the name of an option,
/// and a user of the <c>dmlc</c> tool reads the flag.
/// </summary>
internal sealed record Setting(string Option, string Flag)
{
    public static readonly Setting Dictionary = new("TagDictionary", "--dict");
    public static readonly Setting TextFormat = new("ReadOptions.TextFormat", "--input-format");
    public static readonly Setting DictionaryFormat = new("ReadOptions.DictionaryFormat", "--dict-format");
    public static readonly Setting Encoding = new("ReadOptions.Encoding", "--encoding");
    public static readonly Setting Column = new("ReadOptions.Column", "--column");
    public static readonly Setting TextField = new("ReadOptions.TextField", "--text-field");
    public static readonly Setting WordColumn = new("ReadOptions.WordColumn", "--word-column");
    public static readonly Setting TagColumn = new("ReadOptions.TagColumn", "--tag-column");
    public static readonly Setting TagMap = new("ReadOptions.TagMap", "--tag-map");
    public static readonly Setting Method = new("TrainingOptions.Method", "--method");
    public static readonly Setting UnknownWords = new("TrainingOptions.UnknownWords", "--unknown");
    public static readonly Setting Iterations = new("TrainingOptions.Iterations", "--iterations");
    public static readonly Setting Tolerance = new("TrainingOptions.Tolerance", "--tolerance");
    public static readonly Setting Restarts = new("TrainingOptions.Restarts", "--restarts");
    public static readonly Setting Alpha = new("TrainingOptions.Alpha", "--alpha");
    public static readonly Setting Beta = new("TrainingOptions.Beta", "--beta");
    public static readonly Setting TimeLimit = new("TrainingOptions.TimeLimit", "--time-limit");
    public static readonly Setting PunctuationTag = new("TrainingOptions.PunctuationTag", "--punctuation-tag");
    public static readonly Setting NumberTag = new("TrainingOptions.NumberTag", "--number-tag");
    public static readonly Setting NoAddedTags = new("TrainingOptions.AddsTags = false", "--no-added-tags");
    public static readonly Setting Threads = new("TrainingOptions.Threads", "--threads");
    public static readonly Setting Memory = new("TrainingOptions.MemoryBudget", "--memory");
    public static readonly Setting Scratch = new("TrainingOptions.ScratchFolder", "--scratch");
    public static readonly Setting Audit = new("Tagger.Audit", "'dmlc inspect MODEL --audit audit.csv'");

    /// <summary>The tool sets this once, as it starts.</summary>
    public static bool AreFlags { get; set; }

    /// <summary>The setting with a value, as in "--input-format prose" or "ReadOptions.TextFormat = Prose".</summary>
    public string With(Enum value) => AreFlags ? $"{Flag} {OptionNames.Of(value)}" : $"{Option} = {value}";

    public string With(string value) => AreFlags ? $"{Flag} {value}" : $"{Option} = \"{value}\"";

    /// <summary>A value alone, as the user would write it.</summary>
    public static string Value(Enum value) => AreFlags ? OptionNames.Of(value) : value.ToString();

    public override string ToString() => AreFlags ? Flag : Option;
}
