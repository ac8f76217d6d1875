using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Dmlc.Text;

namespace Dmlc.Input.Tables;

/// <summary>Reads CSV with commas or semicolons.</summary>
internal static class CsvTable
{
    public static void Read(TextInput input, Table table)
    {
        foreach ((long line, string[] cells) in Rows(input, table.Separator))
        {
            Array.ForEach(cells, table.AddCell);
            table.EndRow(line);
        }
    }

    /// <summary>Each row with its first line, as it is read.</summary>
    public static IEnumerable<(long Line, string[] Cells)> Rows(TextInput input, Separator separator)
    {
        long line = 1;
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator == Separator.Comma ? "," : ";",
            HasHeaderRecord = false,
            TrimOptions = TrimOptions.Trim,
            IgnoreBlankLines = false,
            MaxFieldSize = Limits.SentenceBytes,
            BadDataFound = bad =>
            {
                // A quotation mark inside a bare cell, as in 5", means only itself.
                if (bad.Field.TrimStart().StartsWith('"'))
                    throw Unbalanced(input, line, bad.RawRecord);
            },
        };
        using var parser = new CsvParser(new CheckedReader(input, BlockParser.WholeLines), settings);
        for (; ReadRow(input, line, parser); line += parser.RawRecord.Count('\n'))
        {
            if (parser.Row == 1 && parser[0] == "sep=")
                continue;
            if (HasOpenQuote(parser.RawRecord, settings.Delimiter))
                throw Unbalanced(input, line, parser.RawRecord);
            yield return (line, parser.Record ?? []);
        }
    }

    /// <summary>A quoted cell that is never closed would take the rest of the file.</summary>
    private static bool HasOpenQuote(string record, string delimiter)
    {
        bool takesLaterLines =
            record.TrimEnd().Contains('\n') && record.Contains(delimiter + '"', StringComparison.Ordinal);
        return (record.TrimStart().StartsWith('"') || takesLaterLines) && record.Count('"') % 2 == 1;
    }

    private static bool ReadRow(TextInput input, long line, CsvParser parser)
    {
        try
        {
            return parser.Read();
        }
        catch (MaxFieldSizeException)
        {
            throw Unbalanced(input, line, "\"");
        }
    }

    private static InputException Unbalanced(TextInput input, long line, string record) =>
        new(
            input.Name,
            line,
            $"{InputException.Quote(record.Trim())} has a quotation mark out of place. "
                + "In CSV, write the word \" as \"\"\"\"."
        );
}
