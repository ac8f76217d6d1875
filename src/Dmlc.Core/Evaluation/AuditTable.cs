using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using Dmlc.Formats.WordLists;

namespace Dmlc.Evaluation;

/// <summary>
/// Writes an audit as a table that is itself a dictionary: weight 0 strikes a doubted entry out, and the others are
/// added.
/// </summary>
internal static class AuditTable
{
    public static void Write(DictionaryAudit audit, Stream stream, bool isCsv) => Write(Rows(audit), stream, isCsv);

    public static void Write(IEnumerable<string[]> rows, Stream stream, bool isCsv)
    {
        // The byte-order mark makes spreadsheets read CSV as UTF-8.
        using var text = new StreamWriter(
            stream,
            new UTF8Encoding(encoderShouldEmitUTF8Identifier: isCsv),
            leaveOpen: true
        );
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = isCsv ? "," : "\t",
            Mode = isCsv ? CsvMode.RFC4180 : CsvMode.NoEscape,
            NewLine = "\n",
        };
        using var table = new CsvWriter(text, settings);
        foreach (string[] row in rows)
        {
            Array.ForEach(row, table.WriteField);
            table.NextRecord();
        }
    }

    /// <summary>The header, and then the rows of the commonest words first.</summary>
    public static IEnumerable<string[]> Rows(DictionaryAudit audit)
    {
        static string[] Cells(AuditRow row, bool isDoubted) =>
            [
                SpreadsheetText.Guard(row.Word),
                SpreadsheetText.Guard(row.Tag),
                isDoubted ? "0" : "1",
                isDoubted ? "doubted" : "unknown",
                row.Tokens.ToString(CultureInfo.InvariantCulture),
                row.Share.ToString("F4", CultureInfo.InvariantCulture),
            ];

        return audit
            .Doubted.Select(row => (Row: row, IsDoubted: true))
            .Concat(audit.Unknown.Select(row => (Row: row, IsDoubted: false)))
            .OrderByDescending(finding => finding.Row.Tokens)
            .Select(finding => Cells(finding.Row, finding.IsDoubted))
            .Prepend(["word", "tag", "weight", TableHeading.AuditColumn, "tokens", "share"]);
    }
}
