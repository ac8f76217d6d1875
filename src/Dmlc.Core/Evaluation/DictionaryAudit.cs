using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using Dmlc.Tagging;
using Dmlc.Text.Dictionaries;

namespace Dmlc.Evaluation;

/// <summary>An entry worth a look: how many tokens its word has, and the share of them that the model gives this tag.</summary>
internal sealed record AuditRow(string Word, string Tag, long Tokens, double Share);

/// <summary>Where work on the dictionary pays most, ranked by the tokens affected.</summary>
/// <param name="Doubted">Listed entries that the model all but never uses.</param>
/// <param name="Unknown">Words that the dictionary lacks, with their likely tags.</param>
internal sealed record DictionaryAudit(IReadOnlyList<AuditRow> Doubted, IReadOnlyList<AuditRow> Unknown)
{
    private const double DoubtedShare = 0.02;
    private const double LikelyShare = 0.2;
    private const int FewestTokens = 3;

    public static DictionaryAudit Of(Model model, int rows)
    {
        long[] counts = model.Summary.WordCounts;
        int[] byCount = [.. Enumerable.Range(0, counts.Length).OrderByDescending(word => counts[word])];
        var doubted = byCount.Where(word => model.Words.IsListed(word) && counts[word] >= FewestTokens)
            .SelectMany(word => RowsOf(model, word).Skip(1).Where(row => row.Share < DoubtedShare).Reverse());
        var unknown = byCount.Where(word => !model.Words.IsListed(word))
            .SelectMany(word => RowsOf(model, word).Where((row, rank) => rank == 0 || row.Share >= LikelyShare));
        return new DictionaryAudit([.. doubted.Take(rows)], [.. unknown.Take(rows)]);
    }

    /// <summary>Writes a table that is itself a dictionary: weight 0 strikes a doubted entry out, and the others are added.</summary>
    public void Write(Stream stream, string delimiter)
    {
        // The byte-order mark makes spreadsheets read the file as UTF-8.
        using var text = new StreamWriter(stream, new UTF8Encoding(delimiter != "\t"), leaveOpen: true);
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture) { Delimiter = delimiter, NewLine = "\n", Mode = delimiter == "\t" ? CsvMode.NoEscape : CsvMode.RFC4180 };
        using var table = new CsvWriter(text, settings);
        WriteRow(table, "word", "tag", "weight", TableHeading.AuditColumn, "tokens", "share");
        foreach ((AuditRow row, bool isDoubted) in Doubted.Select(row => (row, true)).Concat(Unknown.Select(row => (row, false))).OrderByDescending(item => item.row.Tokens))
        {
            WriteRow(
                table,
                SpreadsheetText.Guard(row.Word),
                SpreadsheetText.Guard(row.Tag),
                isDoubted ? "0" : "1",
                isDoubted ? "doubted" : "unknown",
                row.Tokens.ToString(CultureInfo.InvariantCulture),
                row.Share.ToString("F4", CultureInfo.InvariantCulture));
        }
    }

    private static void WriteRow(CsvWriter table, params string[] cells)
    {
        foreach (string cell in cells)
            table.WriteField(cell);
        table.NextRecord();
    }

    /// <summary>A word's entries, likeliest first.</summary>
    private static IEnumerable<AuditRow> RowsOf(Model model, int word)
    {
        float[] expected = model.ExpectedCounts(word);
        double sum = Math.Max(expected.Sum(), double.Epsilon);
        return expected.Select((count, i) => new AuditRow(model.Words.Words.Text(word), model.Tags[model.Words.Entries[word][i]], model.Summary.WordCounts[word], count / sum))
            .OrderByDescending(row => row.Share);
    }
}
