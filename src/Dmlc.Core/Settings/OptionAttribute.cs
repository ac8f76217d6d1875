namespace Dmlc.Settings;

/// <summary>How an option's value is written, where its property's type does not say.</summary>
internal enum OptionValue
{
    AsItsType,

    /// <summary>The path of a file that is read. A form sends the file itself, and no path is ever stored.</summary>
    File,

    /// <summary>A number of bytes, such as 512M.</summary>
    Size,
}

/// <summary>What an option bears on. A command takes only the options of the topics that it deals with.</summary>
[Flags]
internal enum OptionTopics
{
    /// <summary>What every command that has the option's record takes.</summary>
    General = 1,

    /// <summary>The reading of dictionaries.</summary>
    Dictionaries = 2,

    /// <summary>The stages after a grammar has been minimized.</summary>
    Fitting = 4,

    /// <summary>The scoring of each stage.</summary>
    Scoring = 8,

    /// <summary>
    /// The resources of this machine. They never change a result, and neither a form nor a job has them.
    /// </summary>
    Machine = 16,

    All = General | Dictionaries | Fitting | Scoring | Machine,
}

/// <summary>
/// Declares a property as an option. That is all it takes to make it a flag of the tool, a field of the coordinator's
/// form, and a part of what is sent to a cluster: see <see cref="OptionTable"/>.
/// </summary>
/// <param name="flag">Its flag. Without the dashes, that is its name in a form and on the wire.</param>
/// <param name="valueName">What help calls its value. It is empty for a switch, which turns a default around.</param>
/// <param name="help">What it does. {values} stands for the names that it takes.</param>
/// <param name="topic">What it bears on.</param>
/// <param name="value">How its value is written.</param>
/// <param name="alias">A short flag for the same.</param>
/// <remarks>It has no settable property, since the runtime would compile a stub for each at every start.</remarks>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class OptionAttribute(
    string flag,
    string valueName,
    string help,
    OptionTopics topic = OptionTopics.General,
    OptionValue value = OptionValue.AsItsType,
    string? alias = null
) : Attribute
{
    public string Flag => flag;

    public string ValueName => valueName;

    public string Help => help;

    public OptionTopics Topic => topic;

    public OptionValue Value => value;

    public string? Alias => alias;
}
