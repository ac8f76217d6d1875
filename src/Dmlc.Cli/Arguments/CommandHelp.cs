using System.CommandLine;

namespace Dmlc.Cli.Arguments;

/// <summary>
/// The help of one command: what it does, an example, the few flags that most users need, and then the rest.
/// </summary>
internal static class CommandHelp
{
    private const int NameWidth = 28;
    private const int LineWidth = 100;

    public static IEnumerable<string> Lines(Subcommand command, IEnumerable<Option> sharedOptions)
    {
        Option[] main = [.. command.MainFlags.Select(flag => command.Options.Single(option => option.Name == flag))];
        Option[] others = [.. command.Options.Except(main), .. sharedOptions];
        string usage = string.Join(' ', ["dmlc", command.Name, .. command.Arguments.Select(NameOf), "[options]"]);
        return
        [
            command.Description ?? "",
            .. Section("Usage:", ["  " + usage]),
            .. Section("Example:", ["  " + command.Example]),
            .. Section(
                "Arguments:",
                command.Arguments.SelectMany(argument => Entry(NameOf(argument), argument.Description))
            ),
            .. Section("Main options:", main.SelectMany(option => Entry(command, option))),
            .. Section("More options:", others.SelectMany(option => Entry(command, option))),
        ];
    }

    private static IEnumerable<string> Section(string title, IEnumerable<string> lines) =>
        lines.Any() ? ["", title, .. lines] : [];

    private static string NameOf(Argument argument)
    {
        string name = argument.Arity.MaximumNumberOfValues > 1 ? argument.Name + "..." : argument.Name;
        return argument.Arity.MinimumNumberOfValues == 0 ? $"[{name}]" : name;
    }

    private static IEnumerable<string> Entry(Subcommand command, Option option)
    {
        string names = string.Join(", ", [.. option.Aliases.Where(alias => alias.StartsWith('-')), option.Name]);
        string? help = command.HelpOf(option);
        return Entry($"{names} {option.HelpName}", option.Required ? $"{help} Required." : help);
    }

    /// <summary>A name, with its description wrapped in a column beside it.</summary>
    private static IEnumerable<string> Entry(string name, string? description)
    {
        string line = $"  {name}".PadRight(NameWidth - 1);
        foreach (string word in (description ?? "").Split(' '))
        {
            if (line.Length + word.Length >= LineWidth)
            {
                yield return line;
                line = new string(' ', NameWidth - 1);
            }
            line += " " + word;
        }
        yield return line;
    }
}
