using System.Text;
using System.Text.RegularExpressions;
using Dmlc.Input.Tables;
using Dmlc.Text;

namespace Dmlc.Formats.WordLists;

/// <summary>Undoes the conventions of a printed dictionary: homonym numbers, and entries for bound affixes.</summary>
internal static partial class Headwords
{
    /// <summary>If more than one word in this many ends in a digit, the digits are tones.</summary>
    private const int NumberedOneIn = 2;

    /// <summary>
    /// As in <c>-ka</c>, <c>ma-</c> and <c>=at</c>, and <c>*al</c>, which is FieldWorks' bound root. A word such as
    /// <c>-</c> or <c>-LRB-</c> is none.
    /// </summary>
    public static bool IsBound(string form) =>
        (form[0] is '-' or '=' or '‑' or '*' or '꞊' || form[^1] is '-' or '=' or '‑' or '꞊')
        && form.Any(letter => char.IsLetter(letter) && !char.IsUpper(letter));

    public static string WithoutNumber(string form) =>
        Numbered().Match(form) is { Success: true } numbered ? numbered.Groups["word"].Value : form;

    /// <summary>Takes the homonym numbers off a table's column of words, and says so.</summary>
    /// <param name="table">The table.</param>
    /// <param name="column">Its words.</param>
    /// <param name="isLexicon">
    /// Whether it is known to be a lexicon. A list made from tagged text has its words as they were written.
    /// </param>
    /// <param name="notice">Told what was done.</param>
    public static void RemoveNumbers(Table table, int column, bool isLexicon, Action<string>? notice)
    {
        if (DropNumbers(table, column, isLexicon) is > 0 and var numbered)
            notice?.Invoke($"{table.File}: dropped the homonym numbers of {numbered:N0} entries.");
    }

    public static bool IsBound(Table table, int row, int column) =>
        table.Cell(row, column) != Table.EmptyCell && IsBound(table.Text(row, column));

    private static int DropNumbers(Table table, int column, bool isLexicon)
    {
        List<NumberedForm> numbered = [];
        for (int row = 0; row < table.Count; row++)
        {
            ReadOnlySpan<byte> cell = table.Cells[table.Cell(row, column)];
            Rune last = Characters.Last(cell.TrimEnd((byte)')'));
            if (!Rune.IsNumber(last))
                continue;
            if (!isLexicon && Rune.IsNumber(Characters.First(cell)))
                return 0;
            string form = table.Text(row, column);
            if (WithTones().IsMatch(form))
                return 0;
            if (WithoutNumber(form) is var word && word != form)
                numbered.Add(new NumberedForm(row, word, form));
        }

        if (numbered.Count * NumberedOneIn > table.Count && numbered.Count > 4)
            return 0;

        // "mp3" and "km²" are words. A series of homonyms starts at 1, which a lexicon may leave unwritten.
        bool IsSeries(IGrouping<string, NumberedForm> entries)
        {
            bool hasFirst = entries.Any(entry => entry.Form.TrimEnd(')')[^1] is '1' or '₁' or '¹');
            return isLexicon
                ? hasFirst || (table.Cells.Find(entries.Key) >= 0 && entries.Any(entry => entry.Form[^1] is '2' or '₂'))
                : hasFirst && entries.DistinctBy(entry => entry.Form).Count() > 1;
        }

        NumberedForm[] homonyms =
        [
            .. numbered.GroupBy(entry => entry.Word).Where(IsSeries).SelectMany(entries => entries),
        ];
        foreach ((int row, string word, _) in homonyms)
            table[row][column] = table.Cells.Add(word);
        return homonyms.Length;
    }

    /// <summary>A word with no other digit, which does not end in a capital as "CO2" does.</summary>
    [GeneratedRegex(@"^(?<word>\P{N}*[\p{Ll}\p{Lo}\p{Lm}\p{M}'’=-])(?:[ _]?[1-9][0-9]?| ?\([1-9]\)|[₁-₉¹²³⁴-⁹])$")]
    private static partial Regex Numbered();

    /// <summary>A digit after each of two syllables.</summary>
    [GeneratedRegex(@"^(\p{Ll}{2,}\p{N}+){2,}$")]
    private static partial Regex WithTones();

    /// <summary>A list of tuples would be compiled at every start, where one of records is precompiled.</summary>
    private sealed record NumberedForm(int Row, string Word, string Form);
}
