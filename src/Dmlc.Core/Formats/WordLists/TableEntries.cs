using System.Text.RegularExpressions;
using Dmlc.Dictionaries;
using Dmlc.Formats.Entries;
using Dmlc.Input;
using Dmlc.Input.Tables;

namespace Dmlc.Formats.WordLists;

/// <summary>
/// Reads the rows of a table with a header as a linguist's entries: their glosses, their types, their other forms and
/// their main entries. A CLDF dictionary has its senses in a second table, which is read from beside the first.
/// </summary>
internal sealed partial class TableEntries(Table table, NamedColumns columns, ReadOptions options)
{
    private const string EntriesFile = "entries.csv",
        SensesFile = "senses.csv";

    /// <summary>On average a listed form stands on fewer rows than this.</summary>
    private const int MostRowsOfForm = 3;

    private readonly int id = ColumnNames.FirstOf(columns.Header, ["id"]),
        type = ColumnNames.FirstOf(columns.Header, ["morphtype", "morphemetype"]),
        mainEntry = ColumnNames.FirstOf(columns.Header, ["mainentry", "variantof", "root"]);

    /// <summary>Whether a file is the senses of a CLDF dictionary whose entries stand beside it.</summary>
    public static bool IsSensesOfEntries(string path) =>
        path.EndsWith(SensesFile, StringComparison.Ordinal) && File.Exists(path[..^SensesFile.Length] + EntriesFile);

    /// <summary>The columns that list other forms of a row's word, such as its plural.</summary>
    public static int[] FormColumns(Table table, string[] header, int[] taken)
    {
        // A column of yes and no may have the same name, but its few values repeat.
        bool HasOwnValues(int column)
        {
            int[] cells = [.. Enumerable.Range(0, table.Count).Select(row => table.Cell(row, column))];
            string[] values = [.. cells.SelectMany(cell => EntryReader.Forms(table.Cells.Text(cell)))];
            return values.Distinct().Count() * MostRowsOfForm > values.Length;
        }

        bool ListsForms(int column) => FormName().IsMatch(ColumnNames.Simplify(header[column])) && HasOwnValues(column);
        return [.. Enumerable.Range(0, header.Length).Except(taken).Where(ListsForms)];
    }

    /// <summary>Adds the morphemes, and leaves the table with the rows of words, each in its form as a word.</summary>
    public void TakeMorphemes(DictionaryBuilder into)
    {
        GlossColumn[] glosses = GlossColumnsOf(columns.Header, taken: [columns.Word, .. columns.Tags]);
        if (!HasMorphemes(glosses))
        {
            EntryDrafts.WarnOfNoGlosses(table.File, options);
            return;
        }

        EntryDraft[] drafts = Drafts(glosses);
        BoundEntries.Settle(drafts);
        if (columns.HasHeadwords || type >= 0)
            KeepWords(drafts, into.Tally);
        into.Morphemes.AddRange(EntryDrafts.Finish(table.File, drafts, options));
    }

    /// <summary>A row whose type makes it an affix is no word, though it may lack its hyphen.</summary>
    private void KeepWords(EntryDraft[] drafts, EntryTally tally)
    {
        bool[] isAffix = new bool[table.Count];
        for (int row = 0; row < table.Count; row++)
        {
            if (drafts[row].Slot == Slot.Stem && !Headwords.IsBound(table, row, columns.Word))
                continue;
            string written = table.Text(row, columns.Word);
            string? word = drafts[row].AsWord(written);
            isAffix[row] = word is null;
            if (word is null)
                tally.Skip(UnusedCause.Affix, written, table.Line(row));
            else
                table[row][columns.Word] = table.Cells.Add(word);
        }

        table.RemoveRows(row => isAffix[row]);
    }

    private EntryDraft[] Drafts(GlossColumn[] glosses)
    {
        var tags = new TagLists(table, columns.Tags[0]);
        EntryDraft[] drafts = [.. Enumerable.Range(0, table.Count).Select(row => DraftOf(row, tags))];
        Dictionary<string, EntryDraft> byName = [];
        foreach (int column in (int[])[id, columns.Word])
        {
            for (int row = 0; row < table.Count && column >= 0; row++)
                byName.TryAdd(table.Text(row, column), drafts[row]);
        }

        byName.Remove("");
        for (int row = 0; row < table.Count; row++)
        {
            AddGlosses(drafts[row], table, row, glosses);
            drafts[row].Main = mainEntry < 0 ? null : byName.GetValueOrDefault(table.Text(row, mainEntry));
        }

        if (id >= 0 && table.File.EndsWith(EntriesFile, StringComparison.Ordinal))
            AddSenses(table.File[..^EntriesFile.Length] + SensesFile, byName);
        return drafts;
    }

    /// <summary>A list that was counted from a text has tokens, whose hyphens and descriptions say nothing.</summary>
    private bool HasMorphemes(GlossColumn[] glosses)
    {
        if (columns.Variants.Length > 0 || type >= 0 || glosses.Any(column => column.Source == GlossSource.Gloss))
            return true;
        if (!columns.HasHeadwords)
            return false;
        bool HasAffix(int row) => Headwords.IsBound(table, row, columns.Word);
        return glosses.Length > 0 || id >= 0 || mainEntry >= 0 || table.FindRow(HasAffix) >= 0;
    }

    /// <summary>Each row is one sense, and a semicolon parts its glosses.</summary>
    private static void AddGlosses(EntryDraft draft, Table from, int row, GlossColumn[] glosses)
    {
        foreach ((int column, string language, GlossSource source) in glosses)
        {
            foreach (string gloss in from.Text(row, column).Split(';', StringSplitOptions.RemoveEmptyEntries))
                draft.Glosses.Add(new DraftGloss(row, Category: null, language, source, gloss));
        }
    }

    private EntryDraft DraftOf(int row, TagLists tags)
    {
        string? typeName = type < 0 ? null : table.Text(row, type).ToLowerInvariant();
        string lexeme = EntryDraft.Marked(table.Text(row, columns.Word), typeName);
        var draft = new EntryDraft(lexeme) { HasType = typeName is [_, ..] };
        IEnumerable<int> cells = columns.Tags.Select(column => table.Cell(row, column));
        foreach (int cell in cells.Where(cell => cell != Table.EmptyCell))
            draft.Categories.AddRange(tags.Of(cell) ?? [table.Cells.Text(cell)]);

        // A cell such as "-s" under a stem names its ending, and is no form of it.
        IEnumerable<string> forms = columns.Variants.SelectMany(column => EntryReader.Forms(table.Text(row, column)));
        draft.Variants.AddRange(forms.Where(form => draft.Slot != Slot.Stem || !Headwords.IsBound(form)));
        return draft;
    }

    private void AddSenses(string path, Dictionary<string, EntryDraft> byId)
    {
        if (!File.Exists(path))
            return;
        using var input = TextInput.Open(path, options.Encoding);
        Table senses = DelimitedTable.Read(input, Separator.Comma);
        string[] header = senses.Count > 0 ? senses.Texts(0) : [];
        int entry = ColumnNames.FirstOf(header, ["entryid"]);
        if (entry < 0)
            throw new InputException(path, "it lacks CLDF's column Entry_ID. Add one, or move the file away.");
        GlossColumn[] glosses = GlossColumnsOf(header, taken: [entry]);
        for (int row = 1; row < senses.Count; row++)
        {
            if (byId.TryGetValue(senses.Text(row, entry), out EntryDraft? draft))
                AddGlosses(draft, senses, row, glosses);
        }
    }

    /// <summary>A column such as "Gloss (fr)" is in the language fr. The user may also name any column.</summary>
    private GlossColumn[] GlossColumnsOf(string[] header, int[] taken)
    {
        List<GlossColumn> found = [];
        foreach (int column in Enumerable.Range(0, header.Length).Except(taken))
        {
            Match name = GlossName().Match(header[column]);
            GlossSource source = name.Groups["gloss"].Success ? GlossSource.Gloss : GlossSource.Definition;
            string language = name.Groups["language"].Value is [_, ..] named ? named : "gloss";
            if (EntryDrafts.ChosenLanguages(options).Contains(header[column], StringComparer.OrdinalIgnoreCase))
                found.Add(new GlossColumn(column, header[column], GlossSource.Gloss));
            else if (name.Success)
                found.Add(new GlossColumn(column, language, source));
        }

        return [.. found];
    }

    /// <summary>A language may stand before the name, or after it unless that word names something else.</summary>
    [GeneratedRegex(
        @"^(english|((?<language>[\w-]+)[ _.])?((?<gloss>gloss)(es)?|(meaning|definition|description|translation)s?)"
            + @"([ _.(\[-]+(?!(?-i:ID)\b|source|note|comment|type|count)(?<language>\p{L}[\p{L}\d-]*)[)\]]?)?\d*)$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex GlossName();

    [GeneratedRegex("^(va|lexemeform|(variant|allomorph|plural|singular|dual)s?(forms?)?)$")]
    private static partial Regex FormName();

    private sealed record GlossColumn(int Column, string Language, GlossSource Source);
}
