using System.CommandLine;
using Dmlc.Asking;
using Dmlc.Cli.Arguments;
using Dmlc.Cli.Output;
using Dmlc.Cli.Review;
using Dmlc.Dictionaries;
using Dmlc.Readers;
using Dmlc.Settings;
using Dmlc.Text;

namespace Dmlc.Cli.Commands;

internal sealed record GuessedTag(string Tag, double Share);

internal sealed record QuestionRow(string Word, long Tokens, GuessedTag[] Tags, IReadOnlyList<string> Examples);

internal sealed record QuestionList(QuestionRow[] Questions);

internal sealed class QuestionsCommand : Subcommand
{
    private const int UsualCount = 100;

    private readonly Argument text;
    private readonly Option<string> model;
    private readonly Option<string[]> answers;
    private readonly Option<string> count;
    private readonly Option<string> workbook;
    private readonly Option<bool> json;

    public QuestionsCommand()
        : base("questions", "List the words whose answers should remove the most errors.")
    {
        text = Operands("TEXT", "Files or folders of raw text; - is standard input.", 1);
        model = Value("--model", "FILE", "The tagger.", required: true);
        answers = Values("--answers", "FILE", "The answers so far, whose words are left out; give it again for more.");
        count = Value("--count", "N", $"How many words to list. Default: {UsualCount}.");
        workbook = Value("--workbook", "FILE.xlsx", "Write them as a workbook to fill in, which --answers reads back.");
        json = Switch("--json", "Print them as one JSON object.");
        TakeOptions(OptionTopics.General, typeof(ReadOptions));
    }

    public override string Example => "dmlc questions stories/ --model my.dmlc --count 300 --workbook questions.xlsx";

    public override string[] MainFlags => ["--model", "--answers", "--count", "--workbook"];

    public override void Run(Call call)
    {
        ReadOptions options = call.Reading();
        int most = call.Integer(count, least: 1) ?? UsualCount;
        Destination.Check(call.Text(workbook), [call.Text(model), .. call.All(text), .. call.All(answers)]);
        if (call.Text(workbook) is { } earlier && QuestionWorkbook.MayHaveAnswers(earlier))
        {
            throw new InputException(
                earlier,
                "it seems to have answers, which would be lost. Choose another name for the new workbook."
            );
        }

        var tagger = Tagger.Load(call.Required(model));
        EntryTable? answered = AnswerFiles.Load(call.All(answers), options);
        using Corpus corpus = tagger.ReadText(call.All(text), options, call.Cancellation);
        Question[] questions = Question.Best(Survey.Of(tagger.Model, corpus, call.Cancellation), answered, most);

        if (call.Text(workbook) is { } path)
        {
            Destination.Write(path, stream => QuestionWorkbook.Write(stream, questions, tagger.Model));
            Terminal.Line($"Wrote {path}.");
        }
        if (call.Has(json))
            JsonOutput.Print(new QuestionList(Array.ConvertAll(questions, RowOf)));
        else if (!call.Has(workbook))
            Destination.WriteLines(null, questions.SelectMany(LinesOf).Select(InputException.Printable));
    }

    private static QuestionRow RowOf(Question question) =>
        new(
            question.Word,
            question.Tokens,
            [.. question.Tags.Select(tag => new GuessedTag(tag.Tag, Math.Round(tag.Share, 4)))],
            question.Examples
        );

    private static IEnumerable<string> LinesOf(Question question) =>
        [
            $"{question.Word}  ({question.Tokens:N0} tokens)  {QuestionWorkbook.Guesses(question)}",
            .. question.Examples.Select(example => "    " + example),
            "",
        ];
}
