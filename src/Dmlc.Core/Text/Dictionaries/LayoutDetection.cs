namespace Dmlc.Text.Dictionaries;

/// <summary>Decides which columns of a table without a header hold words and tags, or stops where that would be a guess.</summary>
internal static class LayoutDetection
{
    public static DictionaryFormat Detect(Table table)
    {
        if (table.Separator == Separator.Space && Share(table, row => table.Cells[table.Cell(row, 0)].LastIndexOf((byte)'|') > 0) > 0.8)
            return DictionaryFormat.Garrette;
        if (table.Separator != Separator.Space && LooksLikeTagAndLemma(table))
            return DictionaryFormat.Treetagger;

        int wide = table.FindRow(row => table[row].Length > 2);
        if (wide < 0)
            return TwoColumns(table);
        if (table.FindRow(row => table[row].Length > 3) < 0 && Share(table, row => EntryReader.TryWeight(table, row, 2, out _)) > 0.5)
            return DictionaryFormat.Plain;

        bool ragged = table.FindRow(row => table[row].Length == 2) >= 0;
        double known = KnownTagShare(table);
        if (table.Separator == Separator.Space && (ragged || known >= 0.5))
            return DictionaryFormat.Brill;
        if (ragged && known >= 0.5)
            return DictionaryFormat.Hunpos;
        throw table.Error(wide, $"{table.Quote(wide)} has {table[wide].Length} columns, which can be read in several ways. Add --dict-format with one of: "
            + "languagetool (word, lemma, tag), unimorph (lemma, word, tag), treetagger (word, tag, lemma), hunpos (word, tag, tag).");
    }

    private static DictionaryFormat TwoColumns(Table table)
    {
        const int FewestSuspectTags = 20;
        int[] asWord = table.Uses(0), asTag = table.Uses(1);
        int words = 0, tags = 0, both = 0;
        for (int cell = 0; cell < asWord.Length; cell++)
        {
            words += asWord[cell] > 0 ? 1 : 0;
            tags += asTag[cell] > 0 ? 1 : 0;
            both += asWord[cell] > 0 && asTag[cell] > 0 ? 1 : 0;
        }
        if (tags >= FewestSuspectTags && (tags > 2 * words || both * 3 > tags * 2))
        {
            throw table.Error(0, $"the second column, as in {table.Quote(0)}, looks like words or lemmas and not tags ({tags} values for {words} words). "
                + "Add --dict-format tag-word if the tag comes first, or --dict-format plain if these are tags.");
        }
        return table.Separator == Separator.Space ? DictionaryFormat.Brill : DictionaryFormat.Plain;
    }

    /// <summary>Whether every second cell is two parts, of which the first repeats more than the second.</summary>
    private static bool LooksLikeTagAndLemma(Table table)
    {
        if (table.FindRow(row => !table.Cells[table.Cell(row, 1)].Contains((byte)' ')) >= 0)
            return false;
        string[][] parts = [.. Enumerable.Range(0, table.Count).Select(row => table.Text(row, 1).Split(' ', 2))];
        int resembling = Enumerable.Range(0, table.Count).Count(row => table.Text(row, 0).StartsWith(parts[row][1][..1], StringComparison.OrdinalIgnoreCase));
        return resembling * 2 >= table.Count || parts.DistinctBy(part => part[1]).Count() > 2 * parts.DistinctBy(part => part[0]).Count();
    }

    /// <summary>Of the cells beyond the second column, the share that also stands in the second.</summary>
    private static double KnownTagShare(Table table)
    {
        int[] asTag = table.Uses(1);
        double known = 0, all = 0;
        for (int row = 0; row < table.Count; row++)
        {
            foreach (int cell in table[row][Math.Min(2, table[row].Length)..])
                (known, all) = (known + (asTag[cell] > 0 ? 1 : 0), all + 1);
        }
        return known / all;
    }

    private static double Share(Table table, Func<int, bool> test) => Enumerable.Range(0, table.Count).Count(test) / (double)table.Count;
}
