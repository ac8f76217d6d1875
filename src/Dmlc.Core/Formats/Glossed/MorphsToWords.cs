using Dmlc.Documents;
using Dmlc.Text;

namespace Dmlc.Formats.Glossed;

/// <summary>
/// Finds which word each morph of a line belongs to. Hyphens miss compounds and words that are not glossed yet, and
/// columns slip when people edit a file. So where those two disagree, the spelling decides.
/// </summary>
internal static class MorphsToWords
{
    /// <summary>
    /// Morphs often differ from their word by a letter or two, so a smaller gain is no reason to differ.
    /// </summary>
    private const int LeastGain = 3;

    /// <summary>These bound the search by spelling.</summary>
    private const int MostGroupsOfWord = 4,
        MostCells = 200,
        LongestSpelling = 100;

    /// <summary>By morph: its word. It is null if the lines do not belong together.</summary>
    public static int[]? Match(AlignedLine words, AlignedLine morphs)
    {
        int[] groups = GroupsOf(morphs.Cells);
        int[]? byHyphens = WordsThatNumber(words, groups[^1] + 1) is { } counted
            ? Array.ConvertAll(groups, group => counted[group])
            : null;
        int[]? byColumns = morphs.Under(words);
        bool isTooLong = words.Cells.Length > MostCells || morphs.Cells.Length > MostCells;
        if (isTooLong || (byHyphens is not null && byHyphens.SequenceEqual(byColumns ?? [])))
            return byHyphens ?? byColumns;

        string[] spellings = Array.ConvertAll(words.Cells, LettersOf);
        string[] pieces = Array.ConvertAll(morphs.Cells, LettersOf);
        int CostOf(int[] wordOfMorph)
        {
            ILookup<int, string> ofWord = pieces
                .Index()
                .ToLookup(piece => wordOfMorph[piece.Index], piece => piece.Item);
            return spellings.Select((spelling, word) => Edits(spelling, string.Concat(ofWord[word]))).Sum();
        }

        // The morphs may be in another script than the words, and then their spelling says nothing.
        int mostCost = spellings.Sum(spelling => spelling.Length) / 2;
        int[]? best = byHyphens ?? byColumns;
        foreach (int[] other in new[] { byColumns, BySpelling(spellings, pieces, groups) }.OfType<int[]>())
        {
            int cost = CostOf(other);
            if (cost <= mostCost && (best is null || cost + LeastGain <= CostOf(best)))
                best = other;
        }

        return best;
    }

    /// <summary>By cell: the number of its group. A hyphen or an equals sign binds a cell to its neighbour.</summary>
    public static int[] GroupsOf(string[] cells)
    {
        int[] groups = new int[cells.Length];
        for (int at = 1; at < cells.Length; at++)
        {
            bool isBound = Morph.IsMark(cells[at][0]) || Morph.IsMark(cells[at - 1][^1]);
            groups[at] = groups[at - 1] + (isBound ? 0 : 1);
        }

        return groups;
    }

    /// <summary>
    /// All the words, or all but lone punctuation, which may have nothing under it: whichever are so many.
    /// </summary>
    public static int[]? WordsThatNumber(AlignedLine words, int count)
    {
        int[] all = [.. Enumerable.Range(0, words.Cells.Length)];
        int[] spoken = Array.FindAll(all, word => WordKinds.Of(words.Cells[word]) != WordKind.Mark);
        return Array.Find([all, spoken], some => some.Length == count);
    }

    /// <summary>Gives each word the next few groups, or none, so that the edits of all words are fewest.</summary>
    private static int[]? BySpelling(string[] words, string[] pieces, int[] groupOfPiece)
    {
        string[] groups =
        [
            .. pieces
                .Index()
                .GroupBy(
                    piece => groupOfPiece[piece.Index],
                    (_, own) => string.Concat(own.Select(piece => piece.Item))
                ),
        ];

        // Entry [w, g] is the best way to give the first g groups to the first w words.
        var best = new (int Cost, int Taken)?[words.Length + 1, groups.Length + 1];
        best[0, 0] = (0, 0);
        for (int word = 0; word < words.Length; word++)
        {
            for (int start = 0; start <= groups.Length; start++)
            {
                if (best[word, start] is not { Cost: var before })
                    continue;
                for (int end = start; end <= Math.Min(groups.Length, start + MostGroupsOfWord); end++)
                {
                    int cost = before + Edits(words[word], string.Concat(groups[start..end]));
                    if (cost < (best[word + 1, end]?.Cost ?? int.MaxValue))
                        best[word + 1, end] = (cost, end - start);
                }
            }
        }

        if (best[words.Length, groups.Length] is null)
            return null;
        int[] wordOfGroup = new int[groups.Length];
        for (int word = words.Length, end = groups.Length; word > 0; word--)
        {
            int taken = best[word, end]!.Value.Taken;
            end -= taken;
            Array.Fill(wordOfGroup, word - 1, end, taken);
        }

        return Array.ConvertAll(groupOfPiece, group => wordOfGroup[group]);
    }

    private static string LettersOf(string cell) =>
        string.Concat(cell.Where(char.IsLetterOrDigit).Take(LongestSpelling)).ToUpperInvariant();

    /// <summary>Levenshtein's distance, a row at a time.</summary>
    private static int Edits(string first, string second)
    {
        int[] row = [.. Enumerable.Range(0, second.Length + 1)];
        foreach (char letter in first)
        {
            int diagonal = row[0]++;
            for (int at = 1; at < row.Length; at++)
            {
                int replaced = diagonal + (letter == second[at - 1] ? 0 : 1);
                diagonal = row[at];
                row[at] = Math.Min(replaced, 1 + Math.Min(row[at], row[at - 1]));
            }
        }

        return row[^1];
    }
}
