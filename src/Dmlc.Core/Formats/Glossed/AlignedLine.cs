using System.Text;
using System.Text.RegularExpressions;
using Dmlc.Documents;
using Dmlc.Text;

namespace Dmlc.Formats.Glossed;

/// <summary>
/// A line of interlinear text. Its cells are parted by spaces, and stand under those of the line above.
/// </summary>
internal sealed partial class AlignedLine
{
    /// <summary>
    /// The ways to count a line's columns. Toolbox counts bytes of UTF-8, other programs count characters, and a
    /// person sees an accent take no room.
    /// </summary>
    private static readonly Func<Rune, int>[] Widths =
    [
        character => character.Utf8SequenceLength,
        _ => 1,
        character => Characters.IsAttached(character) ? 0 : 1,
    ];

    /// <summary>Stands for a blank cell, so that the cells after it keep their places.</summary>
    private const string Blank = "***";

    /// <summary>Null if the cells stand in no columns.</summary>
    private readonly string? text;

    private AlignedLine(string? text, string[] cells, int[] starts) =>
        (this.text, Cells, Starts) = (text, cells, starts);

    public string[] Cells { get; }

    /// <summary>By cell: its index in the line.</summary>
    public int[] Starts { get; }

    /// <summary>Whether it has spaces that only serve to line its cells up with those of other lines.</summary>
    public bool IsPadded => text is not null && (text.StartsWith(' ') || text.Contains("  ", StringComparison.Ordinal));

    public static AlignedLine Of(string text)
    {
        // A word processor pads with no-break spaces. Only a lone one in a line with plain spaces is meant to join.
        text = text.Contains(' ') ? Padding().Replace(text, " ") : text.Replace('\u00A0', ' ');
        List<string> cells = [];
        List<int> starts = [];
        foreach (Range piece in text.AsSpan().SplitAny(" \t\r\n"))
        {
            if (piece.Start.Value == piece.End.Value)
                continue;
            cells.Add(text[piece]);
            starts.Add(piece.Start.Value);
        }

        return new AlignedLine(text, [.. cells], [.. starts]);
    }

    /// <summary>A line without columns. A cell may be blank or hold a space.</summary>
    public static AlignedLine OfCells(IEnumerable<string?> cells) =>
        new(text: null, [.. cells.Select(cell => Analysis.Filled(cell) ?? Blank)], starts: []);

    /// <summary>
    /// By cell: the cell of the upper line that it stands under. It is null if the columns have slipped, which shows
    /// when something starts under the middle of a cell that has nothing under its start.
    /// </summary>
    public int[]? Under(AlignedLine upper)
    {
        if (text is null || upper.text is null)
            return null;
        IEnumerable<int[]> fits = Widths.Select(width => Under(upper.Columns(width), Columns(width))).OfType<int[]>();
        return fits.MaxBy(owners => owners.Distinct().Count());
    }

    [GeneratedRegex(@"(?<=\s)\u00A0|\u00A0(?=\s)")]
    private static partial Regex Padding();

    private static int[]? Under(int[] upper, int[] lower)
    {
        int[] owners = new int[lower.Length];
        int owner = -1;
        for (int cell = 0; cell < lower.Length; cell++)
        {
            int before = owner;
            while (owner + 1 < upper.Length && upper[owner + 1] <= lower[cell])
                owner++;
            bool isFirstUnderOwner = owner != before;
            if (owner < 0 || (isFirstUnderOwner && upper[owner] != lower[cell]))
                return null;
            owners[cell] = owner;
        }

        return owners;
    }

    private int[] Columns(Func<Rune, int> width)
    {
        int[] columns = new int[Starts.Length];
        int column = 0;
        for (int cell = 0; cell < columns.Length; cell++)
        {
            int previous = cell == 0 ? 0 : Starts[cell - 1];
            foreach (Rune character in text.AsSpan(previous..Starts[cell]).EnumerateRunes())
                column += width(character);
            columns[cell] = column;
        }

        return columns;
    }
}
