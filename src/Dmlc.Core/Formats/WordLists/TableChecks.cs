using Dmlc.Dictionaries;
using Dmlc.Input.Tables;
using Dmlc.Settings;

namespace Dmlc.Formats.WordLists;

/// <summary>Deals with a word list that is unfinished, or whose tags are no tags.</summary>
internal static class TableChecks
{
    /// <summary>Takes out the rows that have no tag yet, and counts them.</summary>
    public static void SkipUntagged(Table table, NamedColumns columns, EntryTally tally) =>
        Skip(
            table,
            row => Array.TrueForAll(columns.Tags, column => table.Cell(row, column) == Table.EmptyCell),
            columns.Word,
            columns.Tags[0],
            tally
        );

    /// <summary>
    /// The same with no header. A file of mostly lone words is no unfinished list, and is refused later.
    /// </summary>
    public static void SkipLoneWords(Table table, RowLayout? layout, EntryTally tally)
    {
        bool IsLoneWord(int row) => table[row].Length == 1 && !table.Cells[table[row][0]].Contains((byte)'|');

        if (layout == RowLayout.TagWord || table.FindRow(IsLoneWord) < 0)
            return;
        int loneWords = Enumerable.Range(0, table.Count).Count(IsLoneWord);
        if (loneWords * 2 < table.Count)
            Skip(table, IsLoneWord, wordColumn: 0, tagColumn: 1, tally);
    }

    /// <summary>Many words share each tag, while nearly every word has a gloss of its own.</summary>
    public static void WarnOfGlosses(Table table, int column, Action<string>? notice)
    {
        const int FewestRows = 10;
        int[] uses = table.Uses(column);
        if (table.Count >= FewestRows && uses.AsSpan().Count(1) * 10 > table.Count * 7)
        {
            notice?.Invoke(
                $"warning: {table.File}: nearly every entry has a tag of its own, such as "
                    + $"{InputException.Quote(table.Text(table.Count - 1, column))}, so these may be glosses. "
                    + $"If another column has the parts of speech, name it with {Setting.TagColumn}."
            );
        }
    }

    private static void Skip(Table table, Func<int, bool> isUntagged, int wordColumn, int tagColumn, EntryTally tally)
    {
        int[] rows = [.. Enumerable.Range(0, table.Count).Where(isUntagged)];
        if (rows.Length == 0)
            return;
        if (rows.Length == table.Count)
        {
            throw table.Error(
                0,
                $"no entry has a part of speech. Fill those in, or name their column with {Setting.TagColumn}."
            );
        }

        // A row that was typed with another separator has its tag after all.
        int[] asTag = table.Uses(tagColumn);
        foreach (int row in table[rows[0]].Length == 1 && wordColumn == 0 ? rows : [])
        {
            string[] parts = table.Text(row, 0).Split(' ', ',', ';');
            if (parts.Length > 1 && table.Cells.Find(parts[^1]) is > 0 and var last && asTag[last] > 0)
            {
                throw table.Error(
                    row,
                    $"{table.Quote(row)} has no tag in a cell of its own. "
                        + "Part the word from its tag as the other lines do."
                );
            }
        }

        foreach (int row in rows)
            tally.Skip(UnusedCause.NoTag, table.Text(row, wordColumn), table.Line(row));
        table.RemoveRows(isUntagged);
    }
}
