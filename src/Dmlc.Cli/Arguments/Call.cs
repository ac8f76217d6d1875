using System.CommandLine;
using System.CommandLine.Parsing;
using Dmlc.Cli.Output;
using Dmlc.Input;
using Dmlc.Jobs;
using Dmlc.Readers;
using Dmlc.Settings;

namespace Dmlc.Cli.Arguments;

/// <summary>One call of a command: its arguments, checked as they are asked for.</summary>
internal sealed class Call(ParseResult parsed, bool verbose, CancellationToken cancellation)
{
    public bool Verbose => verbose;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Gets what was detected in the files, and warnings. It may be called on any thread.</summary>
    public Action<string> Notice { get; } = Terminal.Line;

    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    public string? Text(Option<string> option) => All(option) is [.., var last] ? last : null;

    public string Required(Option<string> option) =>
        Text(option) ?? throw new InputException($"{option.Name} is required. Add {option.Name} {option.HelpName}.");

    public string[] All(Option option)
    {
        string[] texts = Texts(parsed.GetResult(option));
        if (Array.Find(texts, text => text is ['-', '-', >= 'a' and <= 'z', ..]) is { } flag)
        {
            throw new InputException(
                $"{option.Name} lacks its {option.HelpName}, since {InputException.Quote(flag)} follows it. "
                    + $"Add the value, or write a file of that name as ./{flag}."
            );
        }

        return texts;
    }

    public string[] All(Argument operands)
    {
        string[] texts = Texts(parsed.GetResult(operands));
        static bool LooksLikeFlag(string text) => text.Length > 1 && text[0] == '-' && !Path.Exists(text);
        if (Array.Find(texts, LooksLikeFlag) is { } stray)
        {
            throw new InputException(
                $"{InputException.Quote(stray)} is not an option of this command. "
                    + $"See 'dmlc {parsed.CommandResult.Command.Name} --help'."
            );
        }

        return [.. texts.SelectMany(InputPaths.WithoutWildcards)];
    }

    public int? Integer(Option<string> option, int least = int.MinValue, int most = int.MaxValue) =>
        Text(option) is { } text ? OptionText.Integer(option.Name, text, least, most) : null;

    public T? Choice<T>(Option<string> option)
        where T : struct, Enum => Text(option) is { } text ? (T)OptionText.Choice(option.Name, text, typeof(T)) : null;

    /// <summary>The options from the table that the user gave.</summary>
    public GivenOptions Given()
    {
        var given = new GivenOptions();
        foreach ((Option flag, OptionRow row) in ((Subcommand)parsed.CommandResult.Command).Rows)
        {
            if (Has(flag))
                given[row.Name] = row.IsFile ? [.. All(flag).SelectMany(InputPaths.WithoutWildcards)] : All(flag);
        }

        return given;
    }

    /// <summary>The options for reading files, ready for use.</summary>
    public ReadOptions Reading() =>
        ReadingSetup.Prepare(OptionTable.Fill(new ReadOptions { IsVerbose = verbose }, Given()), Notice);

    /// <summary>What is to be trained on some texts, with its options checked.</summary>
    public TrainingRequest Request(Argument texts, TrainingMethod usualMethod = TrainingMethod.Auto)
    {
        var request = TrainingRequest.Of(All(texts), Given(), Notice, usualMethod);
        ReadOptions reading = request.Options.Reading with { IsVerbose = verbose };
        return request with { Options = request.Options with { Reading = reading } };
    }

    private static string[] Texts(SymbolResult? result) =>
        result is null ? [] : [.. result.Tokens.Select(token => token.Value)];
}
