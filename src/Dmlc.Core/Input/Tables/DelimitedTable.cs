using System.Text;
using Dmlc.Text;

namespace Dmlc.Input.Tables;

/// <summary>Reads a table from text whose cells are split by tabs or spaces, and hands CSV on.</summary>
internal static class DelimitedTable
{
    private const int SampleBytes = 1 << 13;

    public static Table Read(TextInput input, Separator? known)
    {
        while (input.Pending.Length < SampleBytes && input.Fill()) { }
        Separator separator = known ?? DetectSeparator(input);
        var table = new Table(input.Name, separator);
        if (separator is Separator.Comma or Separator.Semicolon)
        {
            CsvTable.Read(input, table);
            return table;
        }

        var block = new TextBlock();
        while (input.Next(block, BlockParser.WholeLines))
        {
            input.Check(block);
            long number = block.Locate(0).Line;
            for (int position = 0; block.NextLine(ref position, out Extent line); number++)
            {
                AddCells(block, line, table);
                table.EndRow(number);
            }
        }
        if (separator == Separator.Tab)
            Unquote(table);
        return table;
    }

    private static void AddCells(TextBlock block, Extent line, Table table)
    {
        ReadOnlySpan<byte> text = block.Text;
        bool spaced = table.Separator == Separator.Space;
        for (int at = line.Start, start = at; at <= line.End; at++)
        {
            if (at < line.End && text[at] != '\t' && !(spaced && text[at] == ' '))
                continue;
            Extent cell = block.Trim(Extent.Between(start, at));
            if (cell.Length > 0 || !spaced)
                table.AddCell(block[cell]);
            start = at + 1;
        }
    }

    /// <summary>
    /// Tabs if they are common; otherwise whichever of comma, semicolon and space comes first on most lines.
    /// </summary>
    private static Separator DetectSeparator(TextInput input)
    {
        bool namedCsv = input.Name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);
        int lines = 0,
            tabs = 0,
            commas = 0,
            semicolons = 0,
            spaces = 0;
        string sample = Encoding.UTF8.GetString(input.Pending[..Math.Min(input.Pending.Length, SampleBytes)]);
        foreach (string line in sample.Split('\n', StringSplitOptions.TrimEntries))
        {
            if (line is "sep=," or "sep=;")
                return line[^1] == ',' ? Separator.Comma : Separator.Semicolon;
            bool isComment =
                line.StartsWith(";;;", StringComparison.Ordinal) || (line.StartsWith('#') && !line.Contains('\t'));
            if (line.Length == 0 || isComment)
                continue;
            lines++;
            char? mark = FirstSeparator(line, namedCsv ? ",;" : ",; ");
            tabs += mark == '\t' ? 1 : 0;
            commas += mark == ',' ? 1 : 0;
            semicolons += mark == ';' ? 1 : 0;
            spaces += mark == ' ' ? 1 : 0;
        }
        if (tabs * 3 >= lines || commas + semicolons + spaces == 0)
            return Separator.Tab;
        if (spaces > Math.Max(commas, semicolons))
            return Separator.Space;
        return semicolons > commas ? Separator.Semicolon : Separator.Comma;
    }

    /// <summary>
    /// A tab if the line has one. Otherwise the first candidate after the first character or quoted cell, since a comma
    /// may be a word.
    /// </summary>
    private static char? FirstSeparator(string line, string candidates)
    {
        if (line.Contains('\t'))
            return '\t';
        int start = line[0] == '"' ? Math.Max(1, line.IndexOf('"', 1)) : 1;
        int offset = line.AsSpan(start).IndexOfAny(candidates);
        return offset < 0 ? null : line[start + offset];
    }

    /// <summary>
    /// A spreadsheet quotes cells even in a tab-separated file. Quotation marks are also words,
    /// so they are taken as quoting only if every cell that starts with one is properly quoted.
    /// </summary>
    private static void Unquote(Table table)
    {
        Dictionary<int, string> quoted = [];
        for (int cell = 1; cell < table.Cells.Count; cell++)
        {
            if (table.Cells[cell][0] != '"')
                continue;
            string text = table.Cells.Text(cell);
            bool isClosed = text.Length >= 2 && text[^1] == '"';
            if (!isClosed || text[1..^1].Replace("\"\"", "", StringComparison.Ordinal).Contains('"'))
                return;

            quoted[cell] = text[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal);
        }
        bool quotesMostCells = quoted.Count * 2 > table.Cells.Count;
        bool quotesWhereNeeded = quoted.Count > 0 && quoted.Values.All(text => text.AsSpan().ContainsAny("\",;"));
        if (!quotesMostCells && !quotesWhereNeeded)
            return;
        for (int row = 0; row < table.Count; row++)
        {
            foreach (ref int cell in table[row])
                cell = quoted.TryGetValue(cell, out string? text) ? table.Cells.Add(text.Trim()) : cell;
        }
    }
}
