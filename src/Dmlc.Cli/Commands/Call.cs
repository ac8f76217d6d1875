using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Dmlc.Cli.Output;
using Dmlc.Settings;

namespace Dmlc.Cli.Commands;

/// <summary>One call of a command: its arguments, checked as they are asked for.</summary>
internal sealed class Call(ParseResult parsed, bool verbose, CancellationToken cancellation)
{
    public bool Verbose => verbose;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Gets what was detected in the files, and warnings. It may be called on any thread.</summary>
    public Action<string> Notice { get; init; } = Terminal.Line;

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

        return texts;
    }

    public int? Integer(Option<string> option, int least = int.MinValue, int most = int.MaxValue)
    {
        if (Text(option) is not { } text)
            return null;
        if (
            int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value)
            && value >= least
            && value <= most
        )
        {
            return value;
        }

        string range = (least, most) switch
        {
            (int.MinValue, _) => "",
            (_, int.MaxValue) => $" of {least} or more",
            _ => $" from {least} to {most}",
        };
        throw Wrong(option, text, "a whole number" + range);
    }

    public double? Number(Option<string> option) =>
        Text(option) switch
        {
            null => null,
            var text
                when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    && double.IsFinite(value) => value,
            var text => throw Wrong(option, text, "a number, such as 0.5"),
        };

    /// <summary>A size such as 512M or 2G, in binary multiples. A bare number is in mebibytes.</summary>
    public long? Bytes(Option<string> option)
    {
        if (Text(option) is not { } text)
            return null;
        string digits = text.TrimEnd("KMGTIBkmgtib".ToCharArray());
        int power = digits.Length == text.Length ? 2 : "BKMGT".IndexOf(char.ToUpperInvariant(text[digits.Length]));
        return
            power >= 0
            && double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double amount)
            && amount < 1e6
            ? (long)(amount * Math.Pow(1024, power))
            : throw Wrong(option, text, "a size, such as 512M or 2G");
    }

    public T? Choice<T>(Option<string> option)
        where T : struct, Enum
    {
        if (Text(option) is not { } text)
            return null;
        return OptionNames.Parse(typeof(T), text) is T choice
            ? choice
            : throw Wrong(option, text, "one of " + OptionNames.List(typeof(T)));
    }

    private static string[] Texts(SymbolResult? result) =>
        result is null ? [] : [.. result.Tokens.Select(token => token.Value)];

    private static InputException Wrong(Option option, string found, string expected) =>
        new($"{option.Name} is {InputException.Quote(found)}. Give {expected}.");
}
