using Dmlc.Evaluation;
using Dmlc.Formats.WordLists;
using Dmlc.Input.Tables;
using Dmlc.Readers;
using Dmlc.Tagging;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Validations;
using SpreadCheetah.Worksheets;

namespace Dmlc.Cli.Review;

/// <summary>
/// Questions as a workbook to fill in. Its words are cells of text, so that none is run as a formula.
/// </summary>
internal static class QuestionWorkbook
{
    private const string Advice = "Fill in each word's main tag, and any lesser ones. Leave a row empty to skip it.";

    private static readonly (string Name, double Width)[] Columns =
    [
        ("word", 20),
        ("tag", 14),
        (TableHeading.LesserColumn, 14),
        (TableHeading.LesserColumn, 14),
        (TableHeading.GuessColumn, 30),
        ("tokens", 8),
        ("example", 50),
        ("example", 50),
        ("example", 50),
    ];

    public static string Guesses(Question question) =>
        string.Join(", ", question.Tags.Select(tag => $"{tag.Tag} {tag.Share:0%}"));

    /// <summary>A file that cannot be read may have answers too, beside the one cell that is wrong.</summary>
    public static bool MayHaveAnswers(string path)
    {
        try
        {
            return new FileInfo(path) is { Exists: true, Length: > 0 }
                && AnswerFiles.Load([path], new ReadOptions()) is not null;
        }
        catch (InputException)
        {
            return true;
        }
    }

    public static void Write(Stream stream, Question[] questions, Model model) =>
        WriteAsync(stream, questions, ModelFacts.DescribeTags(model)).GetAwaiter().GetResult();

    private static async Task WriteAsync(Stream stream, Question[] questions, TagFacts[] tags)
    {
        await using Spreadsheet book = await Spreadsheet.CreateNewAsync(stream);
        StyleId bold = book.AddStyle(new Style { Font = { Bold = true } });
        StyleId asText = book.AddStyle(
            new Style
            {
                Format = NumberFormat.Standard(StandardNumberFormat.Text),
                Alignment = { WrapText = true, Vertical = VerticalAlignment.Top },
            }
        );
        Cell Text(string text) => new(text, asText);

        var layout = new WorksheetOptions { FrozenRows = 2, FrozenColumns = 1 };
        for (int column = 0; column < Columns.Length; column++)
            layout.Column(column + 1).Width = Columns[column].Width;
        await book.StartWorksheetAsync(WorkbookTable.QuestionSheet, layout);
        await book.AddRowAsync([new Cell(Advice)]);
        await book.AddRowAsync(Array.ConvertAll(Columns, column => new Cell(column.Name, bold)));
        foreach (Question question in questions)
        {
            Cell[] toFillIn = [Text(""), Text(""), Text("")];
            Cell[] row =
            [
                Text(question.Word),
                .. toFillIn,
                Text(Guesses(question)),
                new(question.Tokens),
                .. question.Examples.Select(Text),
            ];
            await book.AddRowAsync(row);
        }

        // The list only suggests, since an answer may bring a new tag.
        var choices = DataValidation.ListValuesFromCells("Tags", $"A1:A{tags.Length}");
        choices.ShowErrorAlert = false;
        book.AddDataValidation($"B3:D{questions.Length + 3}", choices);

        await book.StartWorksheetAsync("Tags");
        foreach (TagFacts tag in tags)
            await book.AddRowAsync([new Cell(tag.Tag, bold), new Cell(string.Join(" · ", tag.TypicalWords))]);
        await book.FinishAsync();
    }
}
