using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Input.Tables;

/// <summary>What splits a table's cells.</summary>
internal enum Separator
{
    Tab,
    Comma,
    Semicolon,
    Space,
    Workbook,
}

/// <summary>
/// The rows of a table, as ids of distinct cells. Empty rows and trailing empty cells are left out.
/// </summary>
internal sealed class Table
{
    public const int EmptyCell = 0;

    /// <summary>A non-character that starts a cell in which the spreadsheet has a date or a time.</summary>
    public const string DateMark = "\uFDD0";

    private readonly Buffer<int> cellIds = new(2 * WordTable.Book);
    private readonly Buffer<Row> rows = new(WordTable.Book);
    private int rowStart;

    public Table(string file, Separator separator)
    {
        (File, Separator) = (file, separator);
        Cells.Add(ReadOnlySpan<byte>.Empty);
    }

    public string File { get; }

    public Separator Separator { get; }

    public WordTable Cells { get; } = new(WordTable.Book);

    public int Count => rows.Count;

    public Span<int> this[int row] => cellIds.Slice(rows[row].Start, rows[row].Length);

    public void AddCell(ReadOnlySpan<byte> text) => cellIds.Add(Cells.Add(text));

    public void AddCell(string text) => cellIds.Add(Cells.Add(text.Trim().Trim('\uFEFF')));

    public void EndRow(long line)
    {
        while (cellIds.Count > rowStart && cellIds[cellIds.Count - 1] == EmptyCell)
            cellIds.Truncate(cellIds.Count - 1);
        if (cellIds.Count > Limits.DictionaryCells)
        {
            throw new InputException(
                File,
                line,
                $"the dictionary has more than {Limits.DictionaryCells} cells. "
                    + "Keep only the words that your text needs."
            );
        }

        if (cellIds.Count > rowStart)
            rows.Add(new Row(rowStart, cellIds.Count - rowStart, line));
        rowStart = cellIds.Count;
    }

    public int Cell(int row, int column) => column < rows[row].Length ? cellIds[rows[row].Start + column] : EmptyCell;

    public string Text(int row, int column) => Cells.Text(Cell(row, column));

    public long Line(int row) => rows[row].Line;

    /// <summary>The first row that passes a test, or -1.</summary>
    public int FindRow(Func<int, bool> test)
    {
        for (int row = 0; row < Count; row++)
        {
            if (test(row))
                return row;
        }
        return -1;
    }

    public void RemoveRows(Func<int, bool> unwanted)
    {
        int kept = 0;
        for (int row = 0; row < Count; row++)
        {
            if (!unwanted(row))
                rows[kept++] = rows[row];
        }
        rows.Truncate(kept);
    }

    /// <summary>Drops leading columns that no row uses, as when a sheet starts at column B.</summary>
    public void TrimLeft()
    {
        while (Count > 0 && FindRow(row => Cell(row, 0) != EmptyCell) < 0)
        {
            foreach (ref Row row in rows.Span)
                row = new Row(row.Start + 1, row.Length - 1, row.Line);
        }
    }

    /// <summary>By cell id, how many rows have that cell in a column.</summary>
    public int[] Uses(int column)
    {
        int[] uses = new int[Cells.Count];
        for (int row = 0; row < Count; row++)
            uses[Cell(row, column)]++;
        uses[EmptyCell] = 0;
        return uses;
    }

    public string[] Texts(int row) => Array.ConvertAll(this[row].ToArray(), Cells.Text);

    public string Quote(int row)
    {
        const int CellsShown = 8;
        char separator = Separator switch
        {
            Separator.Space => ' ',
            Separator.Comma => ',',
            Separator.Semicolon => ';',
            _ => '\t',
        };
        return InputException.Quote(string.Join(separator, this[row].ToArray().Take(CellsShown).Select(Cells.Text)));
    }

    public InputException Error(int row, string problem) => new(File, Line(row), problem);

    private readonly record struct Row(int Start, int Length, long Line);
}
