using System.Text;
using Dmlc.Text;

namespace Dmlc.Input;

/// <summary>
/// A field of a Toolbox file: its first line, its marker without the backslash, and its lines joined.
/// </summary>
internal readonly record struct MarkedField(long Line, string Marker, string Value)
{
    /// <summary>How many spaces stand before the value, beyond the one that ends the marker.</summary>
    public int Indent { get; init; }

    /// <summary>Whether the value runs on over more lines than one.</summary>
    public bool IsWrapped => LastLine > Line;

    /// <summary>The last of its lines that is not empty.</summary>
    public long LastLine { get; init; } = Line;
}

/// <summary>Reads SIL's Standard Format, where a line that starts with a backslash starts a field.</summary>
internal static class MarkedFields
{
    private const int SampleBytes = 1 << 16;

    /// <summary>The markers at the start of a file, in order. There are none unless it is of this format.</summary>
    public static string[] MarkersOf(TextInput input)
    {
        const int FewestMarkedLines = 2;
        ReadOnlySpan<byte> sample = input.Sample(SampleBytes);
        if (sample.IndexOf("\n\\"u8) < 0)
            return [];
        string[] lines = Encoding
            .UTF8.GetString(sample)
            .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string[] markers = [.. lines.Where(StartsField).Select(line => Split(line).Marker)];
        bool areCommon =
            markers.Length * 2 > lines.Length || (StartsField(lines[0]) && markers.Length * 10 > lines.Length);
        return markers.Length >= FewestMarkedLines && areCommon ? markers : [];
    }

    /// <summary>A marker without the writing system that FieldWorks adds, as in <c>ps_Eng</c>.</summary>
    public static string BaseOf(string marker) =>
        marker.IndexOf('_', Math.Min(1, marker.Length)) is > 0 and var mark ? marker[..mark] : marker;

    public static IEnumerable<MarkedField> Read(TextInput input)
    {
        MarkedField? open = null;
        var value = new StringBuilder();
        foreach ((long number, string untrimmed) in input.Lines())
        {
            string line = untrimmed.Trim().TrimStart('\uFEFF');
            if (StartsField(line))
            {
                if (open is { } ended)
                    yield return ended with { Value = value.ToString().Trim() };
                (string marker, line) = Split(line);
                int spaces = line.Length - line.TrimStart().Length;
                open = new MarkedField(number, marker, Value: "") { Indent = Math.Max(0, spaces - 1) };
                value.Clear();
            }
            else if (line.Length > 0 && open is { } continued)
            {
                open = continued with { LastLine = number };
            }

            value.Append(line).Append(' ');
            if (value.Length > Limits.SentenceBytes)
            {
                throw new InputException(
                    input.Name,
                    number,
                    $"a field is longer than {Limits.SentenceBytes >> 20} MiB. Split it."
                );
            }
        }

        if (open is { } last)
            yield return last with { Value = value.ToString().Trim() };
    }

    private static bool StartsField(string line) =>
        line is ['\\', var first, ..] && (char.IsLetterOrDigit(first) || first == '_');

    private static (string Marker, string Value) Split(string line)
    {
        int end = line.TakeWhile(character => !char.IsWhiteSpace(character)).Count();
        return (line[1..end], line[end..]);
    }
}
