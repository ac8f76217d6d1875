using System.CommandLine;
using Dmlc.Cli.Arguments;
using Dmlc.Cli.Output;
using Dmlc.Cli.Review;
using Dmlc.Jobs;
using Dmlc.Settings;
using Dmlc.Training;
using Microsoft.AspNetCore.Builder;

namespace Dmlc.Cli.Commands;

internal sealed class ReviewCommand : Subcommand
{
    private const int UsualPort = 8081;

    private readonly Argument text;
    private readonly Option<string> model;
    private readonly Option<string> port;

    public ReviewCommand()
        : base("review", "Answer questions about words in the browser, while the tagger learns from them.")
    {
        text = Operands("TEXT", TrainingFlags.TextHelp, 1);
        TakeOptions(OptionTopics.All & ~OptionTopics.Scoring, TrainingRequest.Records);
        model = Value("--model", "FILE", "Where to write the tagger.");
        port = Value(
            "--port",
            "N",
            $"The page's port on this computer. Default: {UsualPort}, or a free one if that is taken."
        );
    }

    public override string Example => "dmlc review stories/ --dict words.csv --answers answers.tsv --model my.dmlc";

    public override string[] MainFlags => ["--dict", "--answers", "--model", "--port"];

    /// <summary>It may have to train once more. A second Ctrl-C ends it at once.</summary>
    public override TimeSpan TimeToStop => TimeSpan.FromMinutes(10);

    public override string? HelpOf(Option flag) =>
        flag.Name == "--answers"
            ? "Where the answers are kept. Of several files, the last is the one that is added to."
            : base.HelpOf(flag);

    public override void Run(Call call)
    {
        string modelPath = call.Required(model);
        int? chosenPort = call.Integer(port, 0, ushort.MaxValue);
        TrainingRequest request = call.Request(text);
        if (request.Files.Answers is not [.. var earlierAnswers, var answersPath and not "-"] || modelPath == "-")
            throw new InputException("review needs files to write. Add --answers FILE and --model FILE.");
        if (answersPath.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
            throw AnswerBook.WorkbookRefusal(answersPath);
        Destination.Check(modelPath, request.Inputs);

        // The last file of answers is the review's own, and may not be there yet.
        request = request with { Files = request.Files with { Answers = earlierAnswers } };
        Destination.Check(answersPath, request.Inputs);
        string?[] sources = [.. request.Inputs.Except(earlierAnswers)];
        Destination.CheckOutside(answersPath, sources);
        Destination.CheckOutside(modelPath, sources);

        using Workload workload = new WorkloadReader(request, call.Cancellation).Read();
        var book = new AnswerBook(answersPath, workload.Job.Options.Reading);
        book.Refresh();
        var retrainer = new Retrainer(workload, book.Table, modelPath, call.Cancellation);
        var desk = new ReviewDesk(workload, book, retrainer, answersPath + ".review.json")
        {
            TextName = request.TextName,
        };

        if (desk.HasOnlyOtherVerdicts)
        {
            Terminal.Line(
                "The saved spot check is of another text, or of these files in another order. This text starts its own."
            );
        }

        ServeAsync(desk, chosenPort, call.Cancellation).GetAwaiter().GetResult();
        desk.Refresh();
        if (retrainer.IsBehind)
        {
            Terminal.Line(
                "Every answer is saved. Training on the last ones; Ctrl-C again leaves them out of the model."
            );
        }

        retrainer.Finish();
        Terminal.Line(
            retrainer.Failure is { } failure
                ? $"warning: {modelPath} lacks the last answers: {failure}"
                : $"Wrote {modelPath}."
        );
    }

    private static async Task ServeAsync(ReviewDesk desk, int? chosenPort, CancellationToken cancellation)
    {
        await using WebApplication app = await TryStartAsync(desk, chosenPort ?? UsualPort)
            ?? (chosenPort is null ? await TryStartAsync(desk, port: 0) : null)
            ?? throw new InputException($"The port {chosenPort} is taken. Choose another --port, or leave it out.");
        Destination.WriteLines(null, [$"Open {app.Urls.First()}/ in a browser. Ctrl-C ends the review."]);
        await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await app.StopAsync(CancellationToken.None);
    }

    private static async Task<WebApplication?> TryStartAsync(ReviewDesk desk, int port)
    {
        WebApplication app = ReviewApi.Build(desk, port);
        try
        {
            await app.StartAsync();
            return app;
        }
        catch (IOException)
        {
            await app.DisposeAsync();
            return null;
        }
    }
}
