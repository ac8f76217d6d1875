using System.CommandLine;
using Dmlc.Readers;
using Dmlc.Settings;

namespace Dmlc.Cli.Arguments;

/// <summary>
/// A command of the tool. Values are declared as text and converted by <see cref="Call"/>, which words the errors.
/// </summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    /// <summary>How long it may take to wind up after Ctrl-C.</summary>
    public virtual TimeSpan TimeToStop => TimeSpan.FromMilliseconds(500);

    /// <summary>A call that shows its usual use, for its help.</summary>
    public abstract string Example { get; }

    /// <summary>The few flags that most users need, which its help puts first.</summary>
    public abstract string[] MainFlags { get; }

    /// <summary>Those of its flags that come from the table of options.</summary>
    public Dictionary<Option, OptionRow> Rows { get; } = [];

    public abstract void Run(Call call);

    /// <summary>What a flag does. It is worded only when help is asked for.</summary>
    public virtual string? HelpOf(Option flag) =>
        Rows.TryGetValue(flag, out OptionRow? row)
            ? row.Declared.Help.Replace("{values}", OneOf(ValuesOf(row)), StringComparison.Ordinal)
            : flag.Description;

    /// <summary>Takes the options of some records as flags, as far as they are of these topics.</summary>
    public void TakeOptions(OptionTopics topics, params Type[] records)
    {
        foreach (OptionRow row in records.SelectMany(OptionTable.RowsOf))
        {
            if ((row.Declared.Topic & topics) == 0)
                continue;
            Option flag =
                row.IsSwitch ? Switch(row.Flag, help: "", row.Declared.Alias is { } alias ? [alias] : [])
                : row.IsRepeatable ? Values(row.Flag, row.Declared.ValueName, help: "")
                : Value(row.Flag, row.Declared.ValueName, help: "");
            Rows[flag] = row;
        }
    }

    public Option<string> Value(string flag, string valueName, string help, bool required = false) =>
        Declare(
            new Option<string>(flag)
            {
                HelpName = valueName,
                Description = help,
                Required = required,
            }
        );

    /// <summary>Some choices for a help text, as in "a, b or c".</summary>
    public static string OneOf(IEnumerable<string> choices) =>
        choices.ToArray() is [_, .., var last] names ? $"{string.Join(", ", names[..^1])} or {last}" : "";

    public Option<string[]> Values(string flag, string valueName, string help) =>
        Declare(new Option<string[]>(flag) { HelpName = valueName, Description = help });

    public Option<bool> Switch(string flag, string help, params string[] aliases) =>
        Declare(new Option<bool>(flag, aliases) { Description = help, Arity = ArgumentArity.Zero });

    public Argument Operands(string valueName, string help, int least, int most = 100_000)
    {
        Argument operands = most == 1 ? new Argument<string>(valueName) : new Argument<string[]>(valueName);
        (operands.Description, operands.Arity) = (help, new ArgumentArity(least, most));
        Arguments.Add(operands);
        return operands;
    }

    private static IEnumerable<string> ValuesOf(OptionRow row)
    {
        if (row == Setting.TextFormat.Row)
            return FormatTable.Texts.Select(format => format.Name).Order();
        if (row == Setting.DictionaryFormat.Row)
            return FormatTable.Lexicons.Select(format => format.Name).Order();
        if (row == Setting.OutputFormat.Row)
            return FormatTable.Writers.Select(writer => writer.Name).Order();
        return row.ValueType.IsEnum ? OptionNames.Values(row.ValueType).Select(OptionNames.Of) : [];
    }

    private T Declare<T>(T option)
        where T : Option
    {
        Options.Add(option);
        return option;
    }
}
