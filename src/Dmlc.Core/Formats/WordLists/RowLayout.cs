using Dmlc.Dictionaries;
using Dmlc.Input;
using Dmlc.Input.Tables;
using Dmlc.Settings;

namespace Dmlc.Formats.WordLists;

/// <summary>
/// A dictionary format that is a table, in a workbook or in text, with the entries of one word or more on each row.
/// </summary>
/// <param name="name">What a user calls it.</param>
/// <param name="content">Its columns.</param>
/// <param name="readRow">Adds the entries of one row.</param>
/// <param name="ownSeparator">What splits its cells, if the format decides that. Otherwise it is detected.</param>
internal sealed class RowLayout(
    string name,
    string content,
    Action<EntryReader, int> readRow,
    Separator? ownSeparator = null
) : LexiconFormat(name, content)
{
    public static RowLayout Plain { get; } = new("plain", "word, tag", (rows, row) => rows.ReadWordAndTag(row));

    public static RowLayout TagWord { get; } =
        new("tag-word", "tag, word", (rows, row) => rows.ReadColumns(row, word: 1, tag: 0));

    public static RowLayout Hunpos { get; } =
        new("hunpos", "word, tags", (rows, row) => rows.ReadTagColumns(row, unescapes: false));

    public static RowLayout Brill { get; } =
        new("brill", "word, tags", (rows, row) => rows.ReadTagColumns(row, unescapes: true), Separator.Space);

    public static RowLayout Garrette { get; } =
        new("garrette", "word|TAG items", (rows, row) => rows.ReadBarredItems(row), Separator.Space);

    public static RowLayout Languagetool { get; } =
        new("languagetool", "word, lemma, tag", (rows, row) => rows.ReadColumns(row, word: 0, tag: 2));

    public static RowLayout Unimorph { get; } =
        new("unimorph", "lemma, word, tag", (rows, row) => rows.ReadColumns(row, word: 1, tag: 2));

    public static RowLayout Treetagger { get; } =
        new("treetagger", "word, tags with lemmas", (rows, row) => rows.ReadTagsAndLemmas(row));

    private Action<EntryReader, int> ReadRow => readRow;

    private Separator? OwnSeparator => ownSeparator;

    /// <summary>A table's layout shows only once its rows are read, to <see cref="LayoutDetection"/>.</summary>
    public override bool Recognises(FileStart start) => false;

    /// <summary>
    /// Reads a table by its header, or else by <paramref name="layout"/>, or else by the layout that its rows show.
    /// </summary>
    public static string ReadTable(TextInput input, ReadOptions options, DictionaryBuilder into, RowLayout? layout)
    {
        Table table = input.Zip is null
            ? DelimitedTable.Read(input, layout?.OwnSeparator)
            : WorkbookTable.Read(input, options.Notice);
        ShowColumns(table, options);
        NamedColumns? named = TableHeading.Remove(table, options);
        if (table.Count == 0)
            return "";

        bool isChosen = options.WordColumn is not null || options.TagColumn is not null;
        bool mayFollowHeader = isChosen || layout is null || layout == Plain;
        if (named is not null && (mayFollowHeader || named.IsAudit))
        {
            ReadColumns(table, named, options, into);
            return $"the columns that {(isChosen ? "were chosen" : "its header names")}, {Container(table)}";
        }

        TableChecks.SkipLoneWords(table, layout, into.Tally);
        layout ??= LayoutDetection.Detect(table);
        if ((layout == Plain || layout == Brill) && !into.TakesWordsAsWritten)
        {
            Headwords.RemoveNumbers(table, column: 0, isLexicon: false, options.Notice);
            TableChecks.WarnOfGlosses(table, column: 1, options.Notice);
        }

        var rows = new EntryReader(table, into);
        for (int row = 0; row < table.Count; row++)
        {
            layout.ReadRow(rows, row);
            rows.EndRow(row, wordColumn: layout == TagWord || layout == Unimorph ? 1 : 0);
        }

        bool hasWeights = layout == Plain && table[0].Length > 2;
        string described = hasWeights ? $"{layout.Name} (word, tag, weight)" : layout.Describe();
        return $"{described}, {Container(table)}";
    }

    /// <summary>Reads a table whose columns are known, and whose header is gone.</summary>
    public static void ReadColumns(Table table, NamedColumns columns, ReadOptions options, DictionaryBuilder into)
    {
        if (!columns.IsQuestions && !columns.IsAudit)
        {
            if (!into.TakesWordsAsWritten)
                TakeMorphemes(table, columns, options, into);
            TableChecks.SkipUntagged(table, columns, into.Tally);
            TableChecks.WarnOfGlosses(table, columns.Tags[0], options.Notice);
        }

        new EntryReader(table, into).Read(columns);
    }

    public override string Read(TextInput input, ReadOptions options, DictionaryBuilder into) =>
        ReadTable(input, options, into, this);

    /// <summary>It leaves a lexicon's table with its free words, without their homonym numbers.</summary>
    private static void TakeMorphemes(Table table, NamedColumns columns, ReadOptions options, DictionaryBuilder into)
    {
        if (columns.MayBeNumbered)
            Headwords.RemoveNumbers(table, columns.Word, columns.HasHeadwords, options.Notice);
        if (columns.Header.Length > 0)
            new TableEntries(table, columns, options).TakeMorphemes(into);
    }

    private static string Container(Table table) =>
        table.Separator == Separator.Workbook ? "in a workbook" : $"{OptionNames.Of(table.Separator)}-separated";

    /// <summary>Shows a caller who can ask the user what each column starts with.</summary>
    private static void ShowColumns(Table table, ReadOptions options)
    {
        const int RowsShown = 5;
        if (options.OnChoice is not { } onChoice || table.Count == 0)
            return;
        int[] rows = [.. Enumerable.Range(0, Math.Min(RowsShown, table.Count))];
        ReadingOffer OfferOf(int column) =>
            new($"{column + 1}", string.Join(" · ", rows.Select(row => table.Text(row, column))));
        ReadingOffer[] offers = [.. Enumerable.Range(0, rows.Max(row => table[row].Length)).Select(OfferOf)];
        onChoice(new ReadingChoice(Setting.WordColumn, offers, Taken: []));
        onChoice(new ReadingChoice(Setting.TagColumn, offers, Taken: []));
    }
}
