using Dmlc.Documents;
using Dmlc.Formats.Glossed;
using Dmlc.Formats.Plain;
using Dmlc.Input;
using Dmlc.Input.Tables;
using Dmlc.Settings;

namespace Dmlc.Formats.Markup;

/// <summary>One column of a table, with a passage on each row.</summary>
internal sealed class TableFormat() : PassageFormat("table")
{
    private const int RowsSampled = 100;
    private const int MostTitleRows = 3;

    private static readonly string[] UsualColumns =
    [
        "primarytext",
        "text",
        "sentence",
        "transcription",
        "utterance",
        "vernacular",
        "example",
        "content",
        "body",
    ];

    public override bool IsGlossed => true;

    public override string RemedyForNoTags =>
        $"Add them in a column Part_Of_Speech beside Analyzed_Word, or name their column with {Setting.TagField}.";

    /// <summary>A table is a word list there.</summary>
    public override bool ServesAsDictionary(FileStart start) => false;

    public override bool Recognises(FileStart start)
    {
        // Lines of word<TAB>tag have even tabs too.
        bool IsTaggedText() => start.HasTab && start.Options.TextField is null && LineShapes.HasTokenPerLine(start);
        return HasRows(start.Name, start.FilledLines, start.Options) && !IsTaggedText();
    }

    /// <summary>By a header that names a usual column, by its name, or by rows that all have the same tabs.</summary>
    private static bool HasRows(string name, string[] rows, ReadOptions options)
    {
        const int FewestRows = 3;
        if (rows.Length < 2)
            return false;

        bool HasHeader(char separator)
        {
            // A spreadsheet fills up the row of a title with empty cells.
            int top = rows.Take(Math.Min(MostTitleRows, rows.Length - 2)).TakeWhile(IsTitle).Count();
            bool IsTitle(string row) => row.EndsWith(separator) && !IsHeader(separator, row, row);
            return IsHeader(separator, rows[top], rows[top + 1]);
        }

        static bool IsHeader(char separator, string row, string next)
        {
            string[] header = row.Split(separator);
            bool hasCells =
                header.Length > 1
                && !header.Any(cell => cell.StartsWith(' ') || cell.EndsWith('.'))
                && next.Contains(separator);
            return hasCells && ColumnNames.FirstOf(header, UsualColumns) >= 0;
        }

        bool isCsv =
            name.Contains(".csv", StringComparison.OrdinalIgnoreCase)
            && rows[0].AsSpan().ContainsAny(",;")
            && !rows[0].Contains(" ,", StringComparison.Ordinal);
        int tabs = rows[0].Count('\t');
        bool hasEvenTabs =
            tabs > 0
            && rows.Length >= FewestRows
            && rows.All(row => row.Count('\t') == tabs)
            && rows.Any(row => row.Contains(' '));
        return options.TextField is not null || "\t,;".Any(HasHeader) || isCsv || hasEvenTabs;
    }

    public override IEnumerable<Passage> ReadPassages(TextInput file, ReadOptions options)
    {
        int column = -1;
        int idColumn = -1;
        string[]? header = null;
        GlossColumns? glosses = null;
        static bool IsFilled(string[] cells) => cells.Any(cell => cell.Length > 0);

        // A pipe may be waiting for an answer to its first rows.
        using IEnumerator<(long Line, string[] Cells)> rows = Rows(file, options)
            .Where(row => IsFilled(row.Cells))
            .GetEnumerator();
        List<(long Line, string[] Cells)> first = [];
        while (first.Count < (file.MayBeQuiet ? 2 : RowsSampled) && rows.MoveNext())
            first.Add(rows.Current);
        foreach ((long line, string[] cells) in first.Skip(TitleRows(first, options)).Concat(Rest(rows)))
        {
            if (header is null)
            {
                header = cells;
                column = Choose(
                    file.Name,
                    line,
                    [.. first.Where(row => row.Line >= line).Select(row => row.Cells)],
                    options
                );
                bool isNumbered = options.TextField is { } field && ColumnNames.IsNumber(field, out _);
                if (!isNumbered || ColumnNames.FirstOf([header[column]], UsualColumns) == 0)
                {
                    idColumn = ColumnNames.FirstOf(header, ["id", "ref"]);
                    glosses = GlossColumns.In(header, options.TagField);
                    options.Notice?.Invoke(
                        $"{file.Name}: the text is in the column {InputException.Quote(header[column])} "
                            + $"({Setting.TextField} chooses another)."
                    );
                    continue;
                }
            }

            if (cells.Skip(header.Length).Any(cell => cell.Length > 0))
            {
                throw new InputException(
                    file.Name,
                    line,
                    $"this row has {cells.Length} cells, and the first has {header.Length}. "
                        + "Put quotation marks around a cell that has the separator in it."
                );
            }

            string text = cells.ElementAtOrDefault(column) ?? "";
            var passage = new Passage(text.Replace(Table.DateMark, "", StringComparison.Ordinal), new Anchor(line))
            {
                Label = cells.ElementAtOrDefault(idColumn) ?? "",
            };
            yield return glosses?.Annotate(passage, cells) ?? passage;
        }
    }

    private static IEnumerable<T> Rest<T>(IEnumerator<T> items)
    {
        while (items.MoveNext())
            yield return items.Current;
    }

    private static int NamedColumn(string[] header, ReadOptions options) =>
        options.TextField is { } field ? ColumnNames.Chosen(header, field) : ColumnNames.FirstOf(header, UsualColumns);

    /// <summary>A title, or names for groups of columns, may stand above the header.</summary>
    private static int TitleRows(List<(long Line, string[] Cells)> rows, ReadOptions options) =>
        Math.Max(
            0,
            rows.FindIndex(0, Math.Min(rows.Count, MostTitleRows + 1), row => NamedColumn(row.Cells, options) >= 0)
        );

    /// <summary>The first of the rows is the header.</summary>
    private static int Choose(string file, long line, string[][] rows, ReadOptions options)
    {
        string[] header = rows[0];
        int named = NamedColumn(header, options);
        TextPlace PlaceOf(string name, int column) =>
            new(name, rows.Skip(1).Select(row => row.ElementAtOrDefault(column) ?? ""), options);
        TextPlace[] places = [.. header.Select(PlaceOf)];
        static bool MayBeText(TextPlace place) =>
            ColumnNames.Simplify(place.Name) is var name
            && name != "analyzedword"
            && LineRoles.Of(name) is LineRole.Unknown or LineRole.Words;

        // With no header, the first row is a sentence, and the user must say which column has it.
        static bool MayBeName(string cell) => cell.Count(' ') < 2 && cell is not [.., '.' or '!' or '?'];
        bool mayChoose = named >= 0 || header.All(MayBeName);
        TextPlace? suggested = places.ElementAtOrDefault(named);
        TextPlace? chosen =
            options.TextField is not null ? suggested
            : mayChoose ? TextPlace.Choose(Array.FindAll(places, MayBeText), suggested)
            : null;
        TextPlace.Show(places, [chosen?.Name], options);
        if (chosen is not null)
            return Array.IndexOf(places, chosen);
        throw new InputException(
            file,
            line,
            $"this is a table, whose columns are {ColumnNames.List(header)}. "
                + TextPlace.Offer(places, "the one that has the text, by its name or its number,")
        );
    }

    private static IEnumerable<(long Line, string[] Cells)> Rows(TextInput input, ReadOptions options)
    {
        if (input.Zip is not null)
        {
            Table sheet = WorkbookTable.Read(input, options.Notice);
            return Enumerable.Range(0, sheet.Count).Select(row => (sheet.Line(row), sheet.Texts(row)));
        }

        // The first row is the surest sign, since sentences have commas of their own.
        ReadOnlySpan<byte> head = input.Pending.TrimStart("\r\n"u8);
        ReadOnlySpan<byte> first = head.IndexOf((byte)'\n') is >= 0 and var end ? head[..end] : head;
        if (first.Contains((byte)'\t'))
            return TabbedRows(input);
        return CsvTable.Rows(
            input,
            first.Count((byte)';') > first.Count((byte)',') ? Separator.Semicolon : Separator.Comma
        );
    }

    /// <summary>A row that is short and ends in an open quotation goes on in the next line.</summary>
    private static IEnumerable<(long Line, string[] Cells)> TabbedRows(TextInput input)
    {
        const int MostLinesOfRow = 100;
        int columns = 0;
        (long First, string Text)? open = null;
        foreach ((long number, string line) in input.Lines())
        {
            (long first, string text) = open is { } start ? (start.First, $"{start.Text}\n{line}") : (number, line);
            string[] cells = text.Split('\t');
            columns = columns == 0 && text.Length > 0 ? cells.Length : columns;
            bool isOpen =
                cells.Length < columns
                && cells[^1].StartsWith('"')
                && cells[^1].Count('"') % 2 == 1
                && number - first < MostLinesOfRow;
            open = isOpen ? (first, text) : null;
            if (!isOpen)
                yield return (first, Array.ConvertAll(cells, Unquote));
        }

        if (open is { } last)
            yield return (last.First, last.Text.Split('\t'));
    }

    /// <summary>
    /// A spreadsheet quotes a cell that has a comma, a line break or quotation marks, and doubles those.
    /// </summary>
    private static string Unquote(string cell) =>
        cell is ['"', .. var inside, '"']
        && inside.AsSpan().ContainsAny("\",\n")
        && !inside.Replace("\"\"", "", StringComparison.Ordinal).Contains('"')
            ? inside.Replace("\"\"", "\"", StringComparison.Ordinal)
            : cell;
}
