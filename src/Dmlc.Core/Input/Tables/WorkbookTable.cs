using System.Globalization;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Dmlc.Input.Tables;

/// <summary>
/// Reads the table of an .xlsx workbook: its sheet of questions, or else the visible sheet with the most rows of
/// two or more cells.
/// </summary>
internal static class WorkbookTable
{
    public const string QuestionSheet = "Questions";

    public static Table Read(TextInput input, Action<string>? notice)
    {
        try
        {
            Stream file = input.Zip!.CheckedContent();
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(file);
            List<(string Name, Table Table)> sheets = [];
            do
            {
                if (reader.VisibleState == "visible")
                    sheets.Add((reader.Name, ReadSheet(input.Name, reader)));
            } while (reader.NextResult());

            if (sheets.Find(sheet => sheet.Name == QuestionSheet).Table is { } questions)
                return questions;
            (string name, Table table) = sheets.MaxBy(sheet => (EntryRows(sheet.Table), sheet.Table.Count));
            if (sheets.Count(sheet => EntryRows(sheet.Table) > 0) > 1)
            {
                notice?.Invoke(
                    $"warning: {input.Name}: only the sheet {InputException.Quote(name)} was read. "
                        + "Save each other sheet as a file of its own."
                );
            }

            return table;
        }
        catch (Exception error)
            when (error
                    is ExcelReaderException
                        or InvalidDataException
                        or XmlException
                        or FormatException
                        or InvalidOperationException
                        or ArgumentException
                        or NullReferenceException
                        or IndexOutOfRangeException
                        or OverflowException
                        or KeyNotFoundException
                        or NotSupportedException
            )
        {
            // The reader reports a damaged workbook by whatever exception its parsing meets.
            throw new InputException(
                input.Name,
                "this is a zip file but not a readable .xlsx workbook. Save it again as .xlsx or CSV."
            );
        }
    }

    private static int EntryRows(Table table) => Enumerable.Range(0, table.Count).Count(row => table[row].Length > 1);

    private static Table ReadSheet(string file, IExcelDataReader reader)
    {
        const int MostColumns = 1024;
        var table = new Table(file, Separator.Workbook);
        for (long line = 1; reader.Read(); line++)
        {
            for (int column = 0; column < Math.Min(reader.FieldCount, MostColumns); column++)
            {
                table.AddCell(
                    reader.GetValue(column) switch
                    {
                        DateTime date => Table.DateMark
                            + date.ToString("s", CultureInfo.InvariantCulture).Replace('T', ' '),
                        TimeSpan time => $"{Table.DateMark}{time}",
                        bool truth => truth ? "TRUE" : "FALSE",
                        var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
                    }
                );
            }
            table.EndRow(line);
        }
        return table;
    }
}
