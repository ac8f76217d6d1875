using System.IO.Hashing;
using System.Text;
using Dmlc.Input;

namespace Dmlc.Formats.Glossed;

/// <summary>
/// The field of a Toolbox record that names its guessed lines, as in <c>\dmlc mb ge #1f3a09c2 #77b0e415</c>. After
/// their
/// markers it has a checksum of each line, by which a line that a person has edited since is known to be theirs.
/// </summary>
internal static class GuessField
{
    public const string Marker = "dmlc";

    /// <summary>The field for some lines, each with its backslash and its marker.</summary>
    public static string Of(IReadOnlyList<string> lines)
    {
        string[][] cells = [.. lines.Select(line => AlignedLine.Of(line[1..]).Cells)];
        IEnumerable<string> markers = cells.Select(line => line[0]).Distinct();
        return $"\\{Marker} {string.Join(' ', markers.Concat(cells.Select(ChecksumOf)))}";
    }

    /// <summary>The numbers of the lines of a unit that are still guesses.</summary>
    public static HashSet<long> LinesOf(List<MarkedField> unit, string wordMarker, Func<MarkedField, LineRole> roleOf)
    {
        IEnumerable<string> values = unit.Where(field => field.Marker == Marker).Select(field => field.Value);
        HashSet<string> named =
        [
            .. values.SelectMany(value => value.Split(' ', ',')).Select(name => name.TrimStart('\\')),
        ];
        bool hasChecksums = named.Any(name => name.StartsWith('#'));
        HashSet<long> guessed = [];
        long? morphLine = null;
        foreach (MarkedField field in named.Count == 0 ? [] : unit)
        {
            if (field.Marker == wordMarker)
                morphLine = null;
            else if (!named.Contains(field.Marker) || field.Value.Length == 0)
                continue;
            else if (!hasChecksums || named.Contains(ChecksumOf([field.Marker, .. AlignedLine.Of(field.Value).Cells])))
                guessed.Add(field.Line);

            // Whoever edits the glosses of some morphs has taken those morphs for their own.
            else if (morphLine is { } line)
                guessed.Remove(line);
            morphLine = roleOf(field) == LineRole.Morphs ? field.Line : morphLine;
        }

        return guessed;
    }

    /// <summary>Toolbox lines the cells up anew, so the spaces between them do not count.</summary>
    private static string ChecksumOf(string[] cells) =>
        $"#{XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(string.Join(' ', cells))):x8}";
}
