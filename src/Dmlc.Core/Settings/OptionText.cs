using System.Globalization;

namespace Dmlc.Settings;

/// <summary>Turns what a user wrote after a flag into a value, and words the error.</summary>
internal static class OptionText
{
    public static int Integer(string flag, string text, int least = int.MinValue, int most = int.MaxValue)
    {
        bool isInteger = int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value);
        if (isInteger && value >= least && value <= most)
            return value;
        string range = (least, most) switch
        {
            (int.MinValue, _) => "",
            (_, int.MaxValue) => $" of {least} or more",
            _ => $" from {least} to {most}",
        };
        throw Wrong(flag, text, "a whole number" + range);
    }

    public static double Number(string flag, string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : throw Wrong(flag, text, "a number, such as 0.5");
    }

    /// <summary>A size such as 512M or 2G, in binary multiples. A bare number is in mebibytes.</summary>
    public static long Size(string flag, string text)
    {
        const string Units = "BKMGT";
        const double LargestAmount = 1e6;
        string digits = text.TrimEnd("KMGTIBkmgtib".ToCharArray());
        int power = Units.IndexOf(digits.Length == text.Length ? 'M' : char.ToUpperInvariant(text[digits.Length]));
        bool isNumber = double.TryParse(
            digits,
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out double amount
        );
        return power >= 0 && isNumber && amount < LargestAmount
            ? (long)(amount * Math.Pow(1024, power))
            : throw Wrong(flag, text, "a size, such as 512M or 2G");
    }

    public static Enum Choice(string flag, string text, Type type) =>
        OptionNames.Parse(type, text) ?? throw Wrong(flag, text, "one of " + OptionNames.List(type));

    /// <summary>Keeps any number within what a <see cref="TimeSpan"/> holds, so that it can be judged later.</summary>
    public static TimeSpan InSeconds(double seconds) =>
        TimeSpan.FromSeconds(double.IsNaN(seconds) ? -1 : Math.Clamp(seconds, -1, 1e7));

    private static InputException Wrong(string flag, string found, string expected) =>
        new($"{flag} is {InputException.Quote(found)}. Give {expected}.");
}
