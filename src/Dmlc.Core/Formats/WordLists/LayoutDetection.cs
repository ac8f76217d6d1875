using Dmlc.Input.Tables;
using Dmlc.Settings;

namespace Dmlc.Formats.WordLists;

/// <summary>
/// Decides which columns of a table without a header hold words and tags, or stops where that would be a guess.
/// </summary>
internal static class LayoutDetection
{
    public static RowLayout Detect(Table table)
    {
        bool isSpaced = table.Separator == Separator.Space;
        bool StartsWithBarredItem(int row) => table.Cells[table.Cell(row, 0)].LastIndexOf((byte)'|') > 0;
        if (isSpaced && Share(table, StartsWithBarredItem) > 0.8)
            return RowLayout.Garrette;
        if (!isSpaced && LooksLikeTagAndLemma(table))
            return RowLayout.Treetagger;

        int wideRow = table.FindRow(row => table[row].Length > 2);
        if (wideRow < 0)
            return TwoColumns(table);
        bool hasThreeColumns = table.FindRow(row => table[row].Length > 3) < 0;
        if (hasThreeColumns && Share(table, row => EntryReader.TryWeight(table, row, 2, out _)) > 0.5)
            return RowLayout.Plain;

        bool isRagged = table.FindRow(row => table[row].Length == 2) >= 0;
        bool goesOnWithTags = KnownTagShare(table) >= 0.5;
        if (isSpaced && (isRagged || goesOnWithTags))
            return RowLayout.Brill;
        if (isRagged && goesOnWithTags)
            return RowLayout.Hunpos;

        RowLayout[] candidates =
        [
            RowLayout.Languagetool,
            RowLayout.Unimorph,
            RowLayout.Treetagger,
            RowLayout.Hunpos,
        ];
        string choices = string.Join(", ", candidates.Select(format => format.Describe()));
        throw table.Error(
            wideRow,
            $"{table.Quote(wideRow)} has {table[wideRow].Length} columns, which can be read in several ways. "
                + $"Add {Setting.DictionaryFormat} with one of: {choices}. "
                + $"Or choose with {Setting.WordColumn} and {Setting.TagColumn} among the columns "
                + $"{ColumnNames.List(table.Texts(0))}."
        );
    }

    private static RowLayout TwoColumns(Table table)
    {
        const int FewestSuspectTags = 20;
        int[] asWord = table.Uses(0),
            asTag = table.Uses(1);
        int words = 0,
            tags = 0,
            both = 0;
        for (int cell = 0; cell < asWord.Length; cell++)
        {
            words += asWord[cell] > 0 ? 1 : 0;
            tags += asTag[cell] > 0 ? 1 : 0;
            both += asWord[cell] > 0 && asTag[cell] > 0 ? 1 : 0;
        }
        bool tagsOutnumberWords = tags > 2 * words;
        bool mostTagsAreWords = both * 3 > tags * 2;
        if (tags >= FewestSuspectTags && (tagsOutnumberWords || mostTagsAreWords))
        {
            throw table.Error(
                0,
                $"the second column, as in {table.Quote(0)}, looks like words or lemmas and not tags ({tags} "
                    + $"values for {words} words). "
                    + $"Add {Setting.DictionaryFormat.With(DictionaryFormat.TagWord)} if the tag comes first, "
                    + $"or {Setting.DictionaryFormat.With(DictionaryFormat.Plain)} if these are tags."
            );
        }
        return table.Separator == Separator.Space ? RowLayout.Brill : RowLayout.Plain;
    }

    /// <summary>Whether every second cell is two parts, of which the first repeats more than the second.</summary>
    private static bool LooksLikeTagAndLemma(Table table)
    {
        if (table.FindRow(row => !table.Cells[table.Cell(row, 1)].Contains((byte)' ')) >= 0)
            return false;
        string[][] parts = [.. Enumerable.Range(0, table.Count).Select(row => table.Text(row, 1).Split(' ', 2))];
        bool StartsLikeItsLemma(int row) =>
            table.Text(row, 0).StartsWith(parts[row][1][..1], StringComparison.OrdinalIgnoreCase);
        // Features, as in "N sg nom", repeat from word to word, and may be more than two.
        const int FewestRows = 20;
        int tags = parts.DistinctBy(part => part[0]).Count();
        int lemmas = parts.DistinctBy(part => part[1]).Count();
        bool areSingleWords = Share(table, row => !parts[row][1].Contains(' ')) > 0.9;
        bool areMany = table.Count >= FewestRows && lemmas > 2 * tags && lemmas > Math.Sqrt(table.Count);
        return areSingleWords && (Share(table, StartsLikeItsLemma) >= 0.5 || areMany);
    }

    /// <summary>Of the cells beyond the second column, the share that also stands in the second.</summary>
    private static double KnownTagShare(Table table)
    {
        int[] asTag = table.Uses(1);
        double known = 0,
            all = 0;
        for (int row = 0; row < table.Count; row++)
        {
            foreach (int cell in table[row][Math.Min(2, table[row].Length)..])
            {
                known += asTag[cell] > 0 ? 1 : 0;
                all++;
            }
        }
        return known / all;
    }

    private static double Share(Table table, Func<int, bool> test) =>
        Enumerable.Range(0, table.Count).Count(test) / (double)table.Count;
}
