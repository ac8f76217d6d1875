using Dmlc.Input.Tables;
using Dmlc.Settings;

namespace Dmlc.Formats.WordLists;

/// <summary>The columns that a header row names. <see cref="Weight"/> is -1 where there is none.</summary>
internal sealed record NamedColumns(int Word, int[] Tags, int Weight, bool IsAudit)
{
    /// <summary>Whether it is a table of questions, where a row with no tag is not yet answered.</summary>
    public bool IsQuestions { get; init; }

    /// <summary>The columns of lesser tags, which only a table of questions has.</summary>
    public int[] LesserTags { get; init; } = [];

    /// <summary>The columns that list other forms of the word.</summary>
    public int[] Variants { get; init; } = [];

    /// <summary>The names of all columns. It is empty if the table had no header.</summary>
    public string[] Header { get; init; } = [];

    /// <summary>Whether its words are a lexicon's headwords, and not the tokens of a text.</summary>
    public bool IsLexicon { get; init; } = true;

    /// <summary>A list with weights was counted from a text, whatever its header says.</summary>
    public bool HasHeadwords => IsLexicon && Weight < 0;

    public bool MayBeNumbered { get; init; } = true;
}

/// <summary>Removes from a table what is not an entry: comments, titles and a header row.</summary>
internal static class TableHeading
{
    /// <summary>The column that marks a table as a dictionary audit.</summary>
    public const string AuditColumn = "finding";

    /// <summary>Either of these two columns marks it as a table of questions.</summary>
    public const string GuessColumn = "guesses";

    public const string LesserColumn = "lesser tag";

    private const int MostTitleRows = 5;

    private static readonly char[] Digits = [.. "0123456789"];

    /// <summary>
    /// Usual names of columns, as <see cref="ColumnNames.Simplify"/> has them. Of several, the earlier is taken.
    /// </summary>
    private static readonly string[] WordNames = (
        "word words form wordform fullform surface surfaceform token headword entry term "
        + "citationform lexeme lexemeform lexicalunit lx lemma vernacular orthography"
    ).Split(' ');

    private static readonly string[] TagNames = (
        "tag tags pos postag postags partofspeech upos xpos supertag category wordclass class features label "
        + "ps partsofspeech grammaticalinfo grammaticalcategory lexicalcategory gramcat cat wordtype"
    ).Split(' ');

    private static readonly string[] GlossNames = ["gloss", "meaning", "translation", "definition", "english"];

    private static readonly string[] WeightNames = ["weight", "count", "freq", "frequency", "probability", "prob"];

    public static NamedColumns? Remove(Table table, ReadOptions options)
    {
        RemoveComments(table);
        int titles = 0;
        bool HasOneCell(int row) => table[row].Length - table[row].Count(Table.EmptyCell) == 1;
        bool MayBeTitle(int row) => Name(table, row, options) is null && HasOneCell(row);
        int mostTitles = Math.Min(MostTitleRows, table.Count - 1);
        while (titles < mostTitles && MayBeTitle(titles))
            titles++;

        if (table.Separator == Separator.Space && table.Count > 1 && Name(table, 1, options) is not null)
            titles = 1;

        NamedColumns? named = titles < table.Count ? Name(table, titles, options) : null;

        // Names for groups of columns, or a title of several cells, may stand above the header.
        for (int row = titles + 1; named is null && row < Math.Min(MostTitleRows + 1, table.Count - 1); row++)
        {
            bool mayBeHeader = table[row].Length > 2 || table[row - 1].Contains(Table.EmptyCell);
            named = mayBeHeader && table.Separator != Separator.Space ? Name(table, row, options) : null;
            titles = named is null ? titles : row;
        }

        bool hasHeader = named is not null || HasForeignHeader(table, titles) || HasGlossHeader(table, titles, options);
        if (named is null && table.Count > 0 && (options.WordColumn ?? options.TagColumn) is not null)
            return ByNumbers(table, titles, options);
        if (!hasHeader && !Enumerable.Range(0, titles).All(row => IsTitle(table, row)))
            return null;

        int skipped = titles + (hasHeader ? 1 : 0);
        for (int row = 0; row < skipped; row++)
        {
            options.Notice?.Invoke(
                $"{table.File}, line {table.Line(row)}: "
                    + $"skipped the {(row < titles ? "title" : "header row")} {table.Quote(row)}."
            );
        }

        if (skipped > 0)
            table.RemoveRows(row => row < skipped);
        if (named is null)
            table.TrimLeft();
        return named;
    }

    private static void RemoveComments(Table table)
    {
        int[] asTag = table.Uses(1);
        table.RemoveRows(row =>
        {
            ReadOnlySpan<int> cells = table[row];
            ReadOnlySpan<byte> first = table.Cells[cells[0]];
            if (first.IsEmpty || (first[0] != '#' && !first.StartsWith(";;;"u8)))
                return false;
            if (table.Separator != Separator.Space)
                return cells.Length == 1 || (first.StartsWith("# "u8) && asTag[cells[1]] == 1);

            // "# SYM" is an entry for the word "#"; "# my word list" is not.
            if (first[0] == '#' && first.Contains((byte)'|'))
                return false;
            bool allTags = cells.Length > 1 && first[0] == '#';
            foreach (int cell in cells[1..])
            {
                allTags &=
                    cell == cells[0] || asTag[cell] > 1 || !table.Cells[cell].ContainsAnyInRange((byte)'a', (byte)'z');
            }

            return !allTags;
        });
    }

    /// <summary>
    /// A lone cell of several words, unless it is an entry that was typed with a space for its separator.
    /// </summary>
    private static bool IsTitle(Table table, int row)
    {
        string text = table.Cells.Text(table[row][^1]);
        int lastWord = table.Cells.Find(text[(text.LastIndexOf(' ') + 1)..]);
        bool endsInTag = lastWord >= 0 && table.Uses(1)[lastWord] > 0;
        if (!text.Contains(' ') || endsInTag)
            return false;
        bool isSetApart = table.Line(row + 1) > table.Line(row) + 1;
        return text.Count(' ') > 1 || isSetApart || char.IsUpper(text[0]);
    }

    /// <summary>
    /// A header in another language: its "tag" is a capitalised word that no entry uses, among tags in capitals.
    /// </summary>
    private static bool HasForeignHeader(Table table, int row)
    {
        const int FewestRows = 10;
        if (table.Count < row + FewestRows || table[row].Length != 2)
            return false;
        string tag = table.Text(row, 1);
        bool isCapitalisedWord = tag.Length > 3 && char.IsUpper(tag[0]) && tag.Skip(1).All(char.IsLower);
        bool HasSmallLetter(int other) => table.Cells[table.Cell(other, 1)].ContainsAnyInRange((byte)'a', (byte)'z');
        return isCapitalisedWord && table.FindRow(other => other > row && HasSmallLetter(other)) < 0;
    }

    private static NamedColumns? Name(Table table, int row, ReadOptions options)
    {
        const int MostColumns = 1024;
        string[] header = table.Texts(row)[..Math.Min(table[row].Length, MostColumns)];
        string[] names = Array.ConvertAll(header, ColumnNames.Simplify);
        bool isAudit = names.Contains(AuditColumn);

        // Numbers do not show whether there is a header, so only names that are chosen or usual do.
        int Find(string? choice, string[] usual) =>
            choice is null || isAudit ? ColumnNames.FirstOf(header, usual) : ColumnNames.Chosen(header, choice);

        int word = Find(options.WordColumn, WordNames);
        int tag = word < 0 ? -1 : Find(options.TagColumn, [OptionNames.Of(options.Column), .. TagNames]);
        if (tag >= header.Length || word >= header.Length || tag == word || (AreNumbers(options) && !isAudit))
            return null;

        // An entry such as "word, CLASS" only looks like a header, which shows when another word has the same tag.
        bool HasSameTag(int other) =>
            table.Cell(other, tag) == table.Cell(row, tag) && !table[other].SequenceEqual(table[row]);
        if (tag < 0 || table.FindRow(HasSameTag) >= 0)
            return null;

        // Files that were joined repeat their header.
        int[] headerCells = table[row].ToArray();
        table.RemoveRows(other => other > row && table[other].SequenceEqual(headerCells));

        int[] ColumnsNamed(string name) =>
            [.. Enumerable.Range(0, names.Length).Where(column => names[column] == name)];

        int[] lesser = ColumnsNamed(ColumnNames.Simplify(LesserColumn));
        int[] tags = options.TagColumn is null
            ?
            [
                .. Enumerable
                    .Range(0, names.Length)
                    .Where(column => names[column].TrimEnd(Digits) == names[tag].TrimEnd(Digits)),
            ]
            : [tag];
        return new NamedColumns(word, tags, ColumnNames.FirstOf(header, WeightNames), isAudit)
        {
            IsQuestions = lesser.Length > 0 || names.Contains(GuessColumn),
            LesserTags = lesser,
            Header = header,
            Variants = header.Length > 2 ? TableEntries.FormColumns(table, header, [word, .. tags]) : [],
            IsLexicon =
                names[word] is not ("token" or "form")
                && (names[word], names[tag]) is not ("word", "tag" or "upos" or "xpos"),
        };
    }

    private static bool AreNumbers(ReadOptions options) =>
        options is { WordColumn: { } word, TagColumn: { } tag }
        && ColumnNames.IsNumber(word, out _)
        && ColumnNames.IsNumber(tag, out _);

    /// <summary>
    /// Columns that the user chose by their numbers. The first row is a header if no other row has its tag.
    /// </summary>
    private static NamedColumns ByNumbers(Table table, int titles, ReadOptions options)
    {
        int first = Math.Min(titles, table.Count - 1);
        string[] header = table.Texts(first);
        int word = ColumnNames.IsNumber(options.WordColumn ?? "1", out int wordNumber) ? wordNumber - 1 : -1;
        int tag = ColumnNames.IsNumber(options.TagColumn ?? "2", out int tagNumber) ? tagNumber - 1 : -1;
        if (word < 0 || tag < 0 || word == tag || table.FindRow(row => table[row].Length > Math.Max(word, tag)) < 0)
        {
            throw table.Error(
                first,
                $"its columns are {ColumnNames.List(header)}. Choose two of them with {Setting.WordColumn} "
                    + $"and {Setting.TagColumn}, by their names or their numbers."
            );
        }

        int[] uses = table.Uses(tag);
        bool isUsualName = ColumnNames.FirstOf([table.Text(first, tag)], TagNames) == 0;
        bool isHeader =
            uses[table.Cell(first, tag)] == 1
            && (isUsualName || uses.Count(count => count == 1) * 2 < uses.Count(count => count > 0));
        if (isHeader)
        {
            options.Notice?.Invoke(
                $"{table.File}, line {table.Line(first)}: skipped the header row {table.Quote(first)}."
            );
            table.RemoveRows(row => row <= first);
        }

        // Columns with no names are called by their numbers.
        string[] names = isHeader ? header : [.. Enumerable.Range(1, header.Length).Select(number => $"{number}")];
        return new NamedColumns(word, [tag], Weight: -1, IsAudit: false) { Header = names };
    }

    /// <summary>A header such as "Word, Gloss", under which there may be no tags at all.</summary>
    private static bool HasGlossHeader(Table table, int row, ReadOptions options)
    {
        string[] header = row < table.Count ? table.Texts(row) : [];
        int gloss = ColumnNames.FirstOf(header, GlossNames);
        bool isWordAndGloss = header.Length == 2 && gloss == 1 && ColumnNames.FirstOf(header, WordNames) == 0;
        if (!isWordAndGloss || options.TagColumn is not null)
            return false;

        options.Notice?.Invoke(
            $"warning: {table.File}: the column {InputException.Quote(header[gloss])} is read as the tags. "
                + "Add a column of parts of speech, named POS."
        );
        return true;
    }
}
