using System.CommandLine;
using Dmlc.Settings;

namespace Dmlc.Cli.Commands;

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

    public abstract void Run(Call call);

    public Option<string> Value(string flag, string valueName, string help, bool required = false) =>
        Declare(
            new Option<string>(flag)
            {
                HelpName = valueName,
                Description = help,
                Required = required,
            }
        );

    /// <summary>The names of some choices for a help text, as in "a, b or c".</summary>
    /// <remarks>Code that is generic over an enum is not precompiled, and would be compiled at every start.</remarks>
    public static string OneOf(IEnumerable<Enum> choices)
    {
        string[] names = [.. choices.Select(OptionNames.Of)];
        return $"{string.Join(", ", names[..^1])} or {names[^1]}";
    }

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

    private T Declare<T>(T option)
        where T : Option
    {
        Options.Add(option);
        return option;
    }
}
