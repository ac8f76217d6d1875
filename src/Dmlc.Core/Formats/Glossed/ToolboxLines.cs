using System.Text;
using Dmlc.Documents;
using Dmlc.Input;

namespace Dmlc.Formats.Glossed;

/// <summary>The markers of a project's lines of analysis.</summary>
internal sealed record ToolboxMarkers(string Morphs, string Glosses, string Categories)
{
    public static ToolboxMarkers Usual { get; } = new("mb", "ge", "ps");
}

/// <summary>Lays out lines of interlinear text in columns, which Toolbox counts in bytes of UTF-8.</summary>
internal static class ToolboxLines
{
    /// <summary>Toolbox has this for what it failed to find.</summary>
    public const string Unknown = "***";

    /// <summary>
    /// The line of words, padded to its morphs, and then each line that the analyses have something for.
    /// </summary>
    /// <param name="wordMarker">That of the first line.</param>
    /// <param name="words">Its cells, with their punctuation.</param>
    /// <param name="analyses">By cell. It is null for one that is only punctuation.</param>
    /// <param name="markers">Those of the other lines.</param>
    public static List<string> Of(string wordMarker, string[] words, Analysis?[] analyses, ToolboxMarkers markers)
    {
        bool hasMorphs = analyses.Any(analysis => analysis is { Morphs.Count: > 0 });
        StringBuilder[] lines = [new(), new(), new(), new()];
        int[] widths = new int[lines.Length];
        void Put(int line, int column, string cell)
        {
            lines[line].Append(' ', column - widths[line]).Append(cell);
            widths[line] = column + Encoding.UTF8.GetByteCount(cell);
        }

        int start = 0;
        foreach ((string word, Analysis? analysis) in words.Zip(analyses))
        {
            Put(line: 0, start, word);
            foreach (string[] column in analysis is null ? [] : ColumnsOf(analysis))
            {
                foreach ((int under, string cell) in column.Index())
                    Put(under + 1, start, cell);
                start = widths[1..].Max() + 1;
            }

            start = widths.Max() + 1;
        }

        Analysis[] known = [.. analyses.OfType<Analysis>()];
        bool[] isNeeded =
        [
            true,
            hasMorphs,
            known.Any(one => one.IsGlossed),
            known.Any(one => one.Category is not null),
        ];
        string[] names = [wordMarker, markers.Morphs, markers.Glosses, markers.Categories];
        return
        [
            .. Enumerable.Range(0, lines.Length).Where(at => isNeeded[at]).Select(at => $"\\{names[at]} {lines[at]}"),
        ];
    }

    /// <summary>
    /// A line whose cells stand under those of a field, which stays as it is. A null cell is left out.
    /// </summary>
    public static string Under(MarkedField upper, string marker, IEnumerable<string?> cells)
    {
        var line = new StringBuilder();
        int width = -1;
        foreach (
            (int start, string? cell) in AlignedLine
                .Of(upper.Value)
                .Starts.Zip(cells)
                .Where(pair => pair.Second is not null)
        )
        {
            int column = Math.Max(width + 1, upper.Indent + Encoding.UTF8.GetByteCount(upper.Value.AsSpan(0, start)));
            line.Append(' ', column - width).Append(cell);
            width = column + Encoding.UTF8.GetByteCount(cell!);
        }

        return $"\\{marker}{line}";
    }

    /// <summary>A space would start another cell, so a dot takes its place.</summary>
    public static string Cell(string? value) =>
        value is null ? Unknown : string.Join('.', value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>For each morph: its form, its gloss and its category. The first stem has the word's tag.</summary>
    private static IEnumerable<string[]> ColumnsOf(Analysis analysis)
    {
        if (analysis.Morphs.Count == 0)
            yield return [Unknown, Cell(analysis.Gloss), Cell(analysis.Tag)];
        Morph? head = analysis.Heads.FirstOrDefault();
        foreach ((int at, Morph morph) in analysis.Morphs.Index())
        {
            string? category = ReferenceEquals(morph, head) ? analysis.Tag ?? morph.Category : morph.Category;
            string form = (morph is { IsUnlisted: true, Gloss: null } ? "*" : "") + Cell(morph.Form);
            yield return
            [
                analysis.Marked(at, form),
                analysis.Marked(at, Cell(morph.Gloss)),
                analysis.Marked(at, Cell(category)),
            ];
        }
    }
}
