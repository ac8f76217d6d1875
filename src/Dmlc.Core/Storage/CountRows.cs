namespace Dmlc.Storage;

internal readonly record struct Cell(int Column, int Count);

/// <summary>
/// Sparse counts, row after row. A row has each column once, in an order that depends on how the work was shared out.
/// So only integer sums may be taken over a row.
/// </summary>
/// <param name="ColumnCount">Every column is below this.</param>
/// <param name="Offsets">Row r has the cells from Offsets[r] up to Offsets[r + 1].</param>
/// <param name="Cells">It may be longer than the rows need.</param>
internal sealed record CountRows(int ColumnCount, int[] Offsets, Cell[] Cells)
{
    public int RowCount => Offsets.Length - 1;

    public int CellCount => Offsets[^1];

    public ReadOnlySpan<Cell> UsedCells => Cells.AsSpan(0, CellCount);

    public ReadOnlySpan<Cell> this[int row] => Cells.AsSpan(Offsets[row], Offsets[row + 1] - Offsets[row]);

    /// <summary>Adds up tables of one shape.</summary>
    public static CountRows Sum(CountRows[] tables)
    {
        var sum = new Builder(tables[0].RowCount, tables[0].ColumnCount, tables.Sum(table => table.CellCount));
        for (int row = 0; row < tables[0].RowCount; row++)
        {
            foreach (CountRows table in tables)
            {
                foreach (Cell cell in table[row])
                    sum.Add(cell.Column, cell.Count);
            }

            sum.EndRow();
        }

        return sum.Build();
    }

    /// <param name="rowCount">How many rows there will be.</param>
    /// <param name="columnCount">Every column is below this.</param>
    /// <param name="mostCells">Room that is never used is never touched.</param>
    public sealed class Builder(int rowCount, int columnCount, int mostCells)
    {
        private readonly int[] offsets = new int[rowCount + 1];
        private readonly Cell[] cells = GC.AllocateUninitializedArray<Cell>(mostCells);

        /// <summary>By column: the index after its latest cell.</summary>
        private readonly int[] ends = new int[columnCount];

        private int rows;
        private int rowStart;
        private int used;

        public void Add(int column, int count)
        {
            int end = ends[column];
            bool isInThisRow = end > rowStart;
            if (isInThisRow)
            {
                cells[end - 1] = new Cell(column, cells[end - 1].Count + count);
                return;
            }

            cells[used++] = new Cell(column, count);
            ends[column] = used;
        }

        public void EndRow()
        {
            rows++;
            offsets[rows] = used;
            rowStart = used;
        }

        public CountRows Build() => new(columnCount, offsets, cells);
    }
}

/// <summary>A sum of <see cref="CountRows"/>. Each addition reads every row, so it adds several at a time.</summary>
internal sealed class CountRowsSum
{
    private const int MostWaiting = 8;

    private readonly List<CountRows> terms = [];

    public void Add(CountRows table)
    {
        terms.Add(table);
        if (terms.Count > MostWaiting)
            Total();
    }

    public void Add(CountRowsSum other) => other.terms.ForEach(Add);

    /// <summary>Null if nothing was added.</summary>
    public CountRows? Total()
    {
        if (terms.Count > 1)
        {
            var sum = CountRows.Sum([.. terms]);
            terms.Clear();
            terms.Add(sum);
        }

        return terms.SingleOrDefault();
    }

    public void Clear() => terms.Clear();
}
