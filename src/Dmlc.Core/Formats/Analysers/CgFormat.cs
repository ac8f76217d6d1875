using System.Text;
using Dmlc.Text;

namespace Dmlc.Formats.Analysers;

/// <summary>
/// The stream of VISL CG-3: a line <c>"&lt;form&gt;"</c>, and then an indented line for each reading. A deeper line is
/// a part of the reading above it, and a line that starts with a semicolon is a reading that a grammar has removed.
/// </summary>
internal sealed class CgFormat() : LinedUnitFormat("cg")
{
    public override bool Recognises(FileStart start)
    {
        for (int at = 1; at < start.Lines.Length; at++)
        {
            bool followsForm = start.Lines[at - 1].StartsWith("\"<", StringComparison.Ordinal);
            if (followsForm && start.Lines[at].TrimStart(';', '\t', ' ') is ['"', not '<', ..])
                return true;
        }

        return false;
    }
    protected override List<Extent> ReadingsOf(TextBlock block, Extent unit)
    {
        List<Extent> readings = [];
        int depth = int.MaxValue;
        for (int at = unit.Start + LineLength(block[unit]); at < unit.End;)
        {
            var line = new Extent(at, LineLength(block.Text[at..unit.End]));
            int indent = block[line].IndexOf((byte)'"');
            at = line.End;
            if (block[line][0] == ';')
                continue;
            if (indent > depth && readings[^1].End == line.Start)
                readings[^1] = Extent.Between(readings[^1].Start, line.End);
            else
                readings.Add(line);
            depth = Math.Min(depth, indent);
        }

        return readings;
    }

    public override bool StartsUnit(ReadOnlySpan<byte> line) =>
        line.StartsWith("\"<"u8) && line[2..].IndexOf(">\""u8) >= 0;

    public override bool ContinuesUnit(ReadOnlySpan<byte> first, ReadOnlySpan<byte> line) =>
        line[0] is (byte)'\t' or (byte)' ' or (byte)';' && line.TrimStart(";\t "u8) is [(byte)'"', ..];

    public override ReadOnlySpan<byte> FormOf(ReadOnlySpan<byte> first) => first[2..first.LastIndexOf(">\""u8)];

    public override string TextOf(TextBlock block, Extent unit)
    {
        string form = StreamText.Escape(Encoding.UTF8.GetString(FormOf(block[unit][..LineLength(block[unit])])));
        IEnumerable<string> analyses = ReadingsOf(block, unit).Select(reading => AnalysisOf(block.String(reading)));
        return $"{form}/{string.Join('/', analyses.DefaultIfEmpty("*"))}";
    }

    /// <summary>The deepest part comes first in the word. The weight of the topmost is the reading's.</summary>
    private static string AnalysisOf(string reading)
    {
        string[] lines = reading.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string weight = lines[0].Split(' ').LastOrDefault(tag => tag.StartsWith("<W:", StringComparison.Ordinal)) ?? "";
        string analysis = string.Join('+', lines.Reverse().Select(PartOf));
        return analysis.EndsWith("<?>", StringComparison.Ordinal) || analysis is ['*', .., not '>']
            ? "*"
            : analysis + weight;
    }

    /// <summary>
    /// Secondary tags, word forms, syntax and dependencies say nothing of a word's inflection, and are left out.
    /// </summary>
    private static string PartOf(string line)
    {
        int close = line.IndexOf("\" ", Math.Min(2, line.Length), StringComparison.Ordinal) is >= 0 and var end
            ? end
            : Math.Max(1, line.Length - 1);
        IEnumerable<string> tags = line[Math.Min(close + 1, line.Length)..]
            .Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            .Where(tag =>
                tag[0] is not ('"' or '@' or '#' or '&' or '§')
                && !tag.AsSpan().ContainsAny("<>\"")
                && !tag.StartsWith("ID:", StringComparison.Ordinal)
                && !tag.StartsWith("R:", StringComparison.Ordinal)
            );
        return StreamText.Escape(line[1..close]) + string.Concat(tags.Select(tag => $"<{tag}>"));
    }
}
