using System.Globalization;
using System.Text;
using Dmlc.Dictionaries;
using Dmlc.Grammars;
using Dmlc.Input.Tables;
using Dmlc.Settings;

namespace Dmlc.Formats.WordLists;

/// <summary>Turns the rows of a table into dictionary entries, once its layout is known.</summary>
internal sealed class EntryReader(Table table, DictionaryBuilder into)
{
    private bool? isWeighted;
    private TagLists? listsInSecondColumn;

    public static bool TryWeight(Table table, int row, int column, out double weight)
    {
        string text = table.Text(row, column);
        // Spreadsheets in much of the world write 0,5. But 1,000 may be a thousand, unless semicolons show the
        // convention.
        bool mayBeThousands = text.IndexOf(',') == text.Length - 4 && !text.StartsWith('0');
        if (table.Separator == Separator.Semicolon || !mayBeThousands)
            text = text.Replace(',', '.');
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out weight)
            && double.IsFinite(weight);
    }

    public void Read(NamedColumns columns)
    {
        if (columns.IsQuestions)
        {
            ReadAnsweredQuestions(columns);
            return;
        }

        var lists = new TagLists(table, columns.Tags[0]);
        // Under the header "word tag", a line split by spaces may go on with more tags.
        bool isOpenEnded = columns is { Word: 0, Tags: [1], Weight: < 0 } && table.Separator == Separator.Space;
        for (int row = 0; row < table.Count; row++)
        {
            ReadOnlySpan<byte> word = Word(row, columns.Word);
            word = columns.IsAudit ? SpreadsheetText.Unguard(word) : word;
            bool hasWeight = columns.Weight >= 0 && table.Cell(row, columns.Weight) != Table.EmptyCell;
            double weight = hasWeight ? Weight(row, columns.Weight) : 1;
            if (columns.IsAudit)
            {
                Add(row, word, SpreadsheetText.Unguard(Tag(row, columns.Tags[0])), weight);
                EndRow(row, columns.Word);
                continue;
            }

            string[] variants = columns.Variants.Length == 0 ? [] : VariantsIn(row, columns.Variants);
            foreach (int column in isOpenEnded ? Enumerable.Range(1, table[row].Length - 1) : columns.Tags)
            {
                if (table.Cell(row, column) == Table.EmptyCell)
                    continue;
                AddListed(row, word, Required(row, column, "tag"), weight, lists);
                foreach (string variant in variants)
                    AddListed(row, Encoding.UTF8.GetBytes(variant), table.Cell(row, column), weight, lists);
            }

            EndRow(row, columns.Word);
        }
    }

    public void EndRow(int row, int wordColumn) =>
        into.EndRecord(table.Cells[table.Cell(row, wordColumn)], table.Line(row));

    /// <summary>The forms in a cell that lists a word's variants. A dash or a question mark stands for none.</summary>
    public static IEnumerable<string> Forms(string cell) =>
        cell.Split([';', ','], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Where(form => form is not ("-" or "–" or "—" or "?"))
            .Select(Headwords.WithoutNumber);

    /// <summary>The free ones among those.</summary>
    public static string[] Variants(string cell) => [.. Forms(cell).Where(form => !Headwords.IsBound(form))];

    /// <summary>If any row has a third column, every row must have a weight there.</summary>
    public void ReadWordAndTag(int row)
    {
        isWeighted ??= table.FindRow(other => table[other].Length > 2) >= 0;
        listsInSecondColumn ??= new TagLists(table, 1);
        AddListed(
            row,
            Word(row, 0),
            Required(row, 1, "tag"),
            isWeighted.Value ? Weight(row, 2) : 1,
            listsInSecondColumn
        );
    }

    public void ReadColumns(int row, int word, int tag) => Add(row, Word(row, word), Tag(row, tag));

    public void ReadTagColumns(int row, bool unescapes)
    {
        ReadOnlySpan<byte> word = Word(row, 0);
        Required(row, table[row].Length == 1 ? 1 : table[row].Length - 1, "tag");
        foreach (int tag in table[row][1..])
        {
            if (tag == Table.EmptyCell)
                continue;
            Add(row, word, table.Cells[tag]);
            // Treebank text keeps the backslash of 1\/2 and other text does not, so both spellings are entered.
            if (unescapes && word.IndexOf("\\/"u8) >= 0)
                into.Add(table.Text(row, 0).Replace("\\/", "/", StringComparison.Ordinal), table.Cells.Text(tag));
        }
    }

    public void ReadTagsAndLemmas(int row)
    {
        bool paired = Tag(row, 1).Contains((byte)' ');
        for (int column = 1; column < table[row].Length; column += paired ? 1 : 2)
        {
            ReadOnlySpan<byte> cell = Tag(row, column);
            Add(row, Word(row, 0), cell.IndexOf((byte)' ') is > 0 and var space ? cell[..space] : cell);
        }
    }

    public void ReadBarredItems(int row)
    {
        foreach (int cell in table[row])
        {
            ReadOnlySpan<byte> item = table.Cells[cell];
            int bar = item.IsEmpty ? -1 : item[..^1].LastIndexOf((byte)'|');
            if (bar <= 0)
            {
                throw table.Error(
                    row,
                    $"{InputException.Quote(table.Cells.Text(cell))} is not word|TAG. "
                        + $"Add its tag, or name the layout with {Setting.DictionaryFormat}."
                );
            }

            Add(row, item[..bar], item[(bar + 1)..]);
        }
    }

    /// <summary>
    /// A cell may list several tags, of which the first is the main one. A question mark is no answer.
    /// </summary>
    private void ReadAnsweredQuestions(NamedColumns columns)
    {
        for (int row = 0; row < table.Count; row++)
        {
            foreach (int column in columns.Tags.Concat(columns.LesserTags))
            {
                string[] tags = table
                    .Text(row, column)
                    .Split([", ", "; ", "\n"], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
                foreach ((int rank, string tag) in tags.Where(tag => tag != "?").Index())
                {
                    bool isLesser = rank > 0 || columns.LesserTags.Contains(column);
                    Add(row, Word(row, columns.Word), Encoding.UTF8.GetBytes(tag), isLesser ? Answers.LesserWeight : 1);
                }
            }
        }
    }

    private string[] VariantsIn(int row, int[] columns) =>
        [.. columns.SelectMany(column => Variants(table.Text(row, column)))];

    private void AddListed(int row, ReadOnlySpan<byte> word, int cell, double weight, TagLists lists)
    {
        if (lists.Of(cell) is not { } tags)
        {
            Add(row, word, table.Cells[cell], weight);
            return;
        }

        foreach (string tag in tags)
            Add(row, word, Encoding.UTF8.GetBytes(tag), weight);
    }

    private void Add(int row, ReadOnlySpan<byte> word, ReadOnlySpan<byte> tag, double weight = 1)
    {
        // Only a quoted cell or a workbook's can hold these.
        bool mayHoldBreaks = table.Separator is not (Separator.Tab or Separator.Space);
        if (mayHoldBreaks && (word.ContainsAny("\t\r\n"u8) || tag.ContainsAny("\t\r\n"u8)))
        {
            throw table.Error(
                row,
                $"{table.Quote(row)} has a tab or a line break inside a cell. "
                    + "Put each word and tag in a cell of its own."
            );
        }

        into.Add(word, tag, weight);
        if (into.TagCount > TagSets.MostTags)
        {
            throw table.Error(
                row,
                $"there are more than {TagSets.MostTags} different tags by here. "
                    + $"Check which column holds the tags, and name the layout with {Setting.DictionaryFormat}."
            );
        }
    }

    private ReadOnlySpan<byte> Word(int row, int column) => table.Cells[Required(row, column, "word")];

    private ReadOnlySpan<byte> Tag(int row, int column) => table.Cells[Required(row, column, "tag")];

    private int Required(int row, int column, string what)
    {
        int cell = table.Cell(row, column);
        if (cell == Table.EmptyCell)
        {
            throw table.Error(
                row,
                $"{table.Quote(row)} has no {what}. "
                    + "Give each line a word and a tag, as word<TAB>tag or like the other lines, or delete it."
            );
        }

        bool isInWorkbook = table.Separator == Separator.Workbook;
        if (isInWorkbook && table.Text(row, column).StartsWith(Table.DateMark, StringComparison.Ordinal))
        {
            throw table.Error(
                row,
                $"the spreadsheet has turned this {what} into a date. "
                    + $"Format the column as text, and type the {what} again."
            );
        }

        return cell;
    }

    private double Weight(int row, int column) =>
        TryWeight(table, row, column, out double weight) && weight >= 0
            ? weight
            : throw table.Error(
                row,
                $"{table.Quote(row)} has no weight in column {column + 1}. "
                    + "Give a number of 0 or more, such as 1000 or 0.5, "
                    + $"or name another layout with {Setting.DictionaryFormat}."
            );
}
