using System.Globalization;
using System.Text;
using Dmlc.Text;

namespace Dmlc.Formats.Analysers;

/// <summary>
/// The output of <c>hfst-lookup</c>, <c>flookup</c> and <c>lookup</c>: for each token, lines of form, analysis and
/// perhaps a weight, and then an empty line.
/// </summary>
internal sealed class LookupFormat() : LinedUnitFormat("lookup")
{
    /// <summary>Each group of lines has one form, and most lines have plus tags.</summary>
    public override bool Recognises(FileStart start)
    {
        (string[] lines, string[] filled) = (start.Lines, start.FilledLines);
        bool HasTags(string line) => line.IndexOf('\t') is > 0 and var tab && line.AsSpan(tab).ContainsAny("+<[");
        bool ChangesForm((string First, string Second) pair) =>
            pair.First.Length > 0 && pair.Second.Length > 0 && pair.First.Split('\t')[0] != pair.Second.Split('\t')[0];

        return filled.Count(HasTags) * 10 > filled.Length * 8
            && !lines.Zip(lines.Skip(1)).Any(ChangesForm)
            && lines.Length > filled.Length + 1;
    }

    protected override List<Extent> ReadingsOf(TextBlock block, Extent unit)
    {
        List<Extent> readings = [];
        for (int at = unit.Start; at < unit.End; at = readings[^1].End)
            readings.Add(new Extent(at, LineLength(block.Text[at..unit.End])));
        return readings;
    }

    public override bool StartsUnit(ReadOnlySpan<byte> line) => line.IndexOf((byte)'\t') > 0;

    public override bool ContinuesUnit(ReadOnlySpan<byte> first, ReadOnlySpan<byte> line) =>
        line.StartsWith(first[..(first.IndexOf((byte)'\t') + 1)]);

    public override ReadOnlySpan<byte> FormOf(ReadOnlySpan<byte> first) => first[..first.IndexOf((byte)'\t')];

    public override string TextOf(TextBlock block, Extent unit)
    {
        string form = StreamText.Escape(Encoding.UTF8.GetString(FormOf(block[unit])));
        IEnumerable<string> analyses = ReadingsOf(block, unit).Select(reading => AnalysisOf(block.String(reading)));
        return $"{form}/{string.Join('/', analyses)}";
    }

    /// <summary>Xerox's tool has the lemma and the tags in two columns.</summary>
    private static string AnalysisOf(string line)
    {
        string[] cells = line.TrimEnd('\r', '\n').Split('\t')[1..];
        string weight =
            cells.Length > 1
            && (cells[^1] == "inf" || double.TryParse(cells[^1].Replace(',', '.'), CultureInfo.InvariantCulture, out _))
                ? cells[^1].Replace(',', '.')
                : "";
        string analysis = string.Concat(weight.Length > 0 ? cells[..^1] : cells);
        if (analysis.Length == 0 || analysis.EndsWith("+?", StringComparison.Ordinal))
            return "*";
        string escaped = analysis.EndsWith('>')
            ? analysis.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("/", "\\/", StringComparison.Ordinal)
            : StreamText.Escape(analysis);
        return weight is "" or "inf" ? escaped : $"{escaped}~{weight}~";
    }
}
