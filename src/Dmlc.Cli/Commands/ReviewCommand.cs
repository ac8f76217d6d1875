using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Dmlc.Cli.Arguments;
using Dmlc.Cli.Output;
using Dmlc.Cli.Projects;
using Dmlc.Cli.Review;
using Dmlc.Jobs;
using Dmlc.Settings;
using Microsoft.AspNetCore.Builder;

namespace Dmlc.Cli.Commands;

internal sealed class ReviewCommand : Subcommand
{
    private const int UsualPort = 8081;

    private readonly Argument text;
    private readonly Option<string> model;
    private readonly Option<string> port;
    private readonly Option<string> projects;
    private readonly Option<bool> noBrowser;

    public ReviewCommand()
        : base("review", "Gloss texts and answer questions in the browser, while the tagger learns from you.")
    {
        text = Operands("TEXT", $"{TrainingFlags.TextHelp} With no files, a start page asks for them.", 0);
        TakeOptions(OptionTopics.All & ~OptionTopics.Scoring, TrainingRequest.Records);
        model = Value("--model", "FILE", "Where to write the tagger.");
        port = Value(
            "--port",
            "N",
            $"The page's port on this computer. Default: {UsualPort}, or a free one if that is taken."
        );
        projects = Value(
            "--projects",
            "FOLDER",
            "Where the start page keeps its projects. Default: Dmlc, in your documents."
        );
        noBrowser = Switch("--no-browser", "Only print the start page's address, and do not open it.");
    }

    public override string Example => "dmlc review stories/ --dict words.csv --answers answers.tsv --model my.dmlc";

    public override string[] MainFlags => ["--dict", "--answers", "--model", "--port"];

    /// <summary>It may have to train once more. A second Ctrl-C ends it at once.</summary>
    public override TimeSpan TimeToStop => TimeSpan.FromMinutes(10);

    public override string? HelpOf(Option flag) =>
        flag.Name switch
        {
            "--answers" => "Where the answers are kept. Of several files, the last is the one that is added to.",
            "--approved" => "Where the words that you approve are kept. Default: beside the answers.",
            _ => base.HelpOf(flag),
        };

    public override void Run(Call call)
    {
        bool namesFiles =
            call.All(text).Length > 0
            || call.Has(model)
            || OptionTable.Fill(new TrainingFiles(), call.Given()).All.Any(path => path is not null);
        if (!namesFiles)
        {
            ServeProjects(call);
        }
        else if (call.Has(projects))
        {
            throw new InputException(
                "--projects is for the start page, which takes no files here. Leave out one or the other."
            );
        }
        else
        {
            ServeFiles(call);
        }
    }

    private static void Finish(Workbench bench, string modelPath)
    {
        if (bench.Finish() is { } failure)
            throw new LastModelException($"{modelPath} lacks your last work, which is itself saved: {failure}");
        Terminal.Line($"Wrote {modelPath}.");
    }

    private static void OpenInBrowser(string address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            Terminal.Line("No browser could be started. Copy the address into one.");
        }
    }

    private static async Task<WebApplication?> TryStartAsync(Action<WebApplication> mapRoutes, int port)
    {
        WebApplication app = PageServer.Build(port);
        mapRoutes(app);
        try
        {
            await app.StartAsync();
            return app;
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            await app.DisposeAsync();
            return null;
        }
    }

    private void ServeProjects(Call call)
    {
        using var shelf = new ProjectShelf(
            call.Text(projects) ?? ProjectShelf.UsualFolder,
            call.Given(),
            call.Cancellation
        );
        void OnStart(string address)
        {
            Terminal.Line(
                "Keep this window open while you work. Your work is saved as you go, so you may close it at any time."
            );
            if (!call.Has(noBrowser))
                OpenInBrowser(address);
        }

        ServeAsync(call, app => ProjectApi.Map(app, shelf), OnStart).GetAwaiter().GetResult();
        foreach ((Project project, Workbench bench) in shelf.Open)
            Finish(bench, project.Work.Model);
    }

    private void ServeFiles(Call call)
    {
        string modelPath = call.Required(model);
        call.Integer(port, 0, ushort.MaxValue);
        TrainingRequest request = call.Request(text);
        if (request.Files.Answers is not [.. var earlierAnswers, var answersPath and not "-"] || modelPath == "-")
            throw new InputException("review needs files to write. Add --answers FILE and --model FILE.");
        if (answersPath.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
            throw AnswerBook.WorkbookRefusal(answersPath);
        if (request.Files.Approved is ["-"] or [_, _, ..])
            throw new InputException("review adds to one file of approved words. Give --approved once, with a file.");
        var files = new ReviewFiles(
            answersPath,
            request.Files.Approved.FirstOrDefault(answersPath + ".approved.jsonl"),
            modelPath
        );
        Destination.Check(modelPath, [.. request.Inputs, files.Approved]);

        // The review's own files may not be there yet.
        request = request with { Files = request.Files with { Answers = earlierAnswers, Approved = [] } };
        Destination.Check(answersPath, request.Inputs);
        Destination.Check(files.Approved, [.. request.Inputs, answersPath]);
        string?[] sources = [.. request.Inputs.Except(earlierAnswers)];
        Array.ForEach([answersPath, modelPath, files.Approved], path => Destination.CheckOutside(path, sources));

        using var bench = Workbench.Open(request.TextName, request, files, call.Cancellation);
        if (bench.Questions.HasOnlyOtherVerdicts)
        {
            Terminal.Line(
                "The saved spot check is of another text, or of these files in another order. This text starts its own."
            );
        }

        ServeAsync(call, app => ReviewApi.Map(app, _ => bench), onStart: _ => { }).GetAwaiter().GetResult();
        Finish(bench, modelPath);
    }

    private async Task ServeAsync(Call call, Action<WebApplication> mapRoutes, Action<string> onStart)
    {
        int? chosenPort = call.Integer(port, 0, ushort.MaxValue);
        await using WebApplication app = await TryStartAsync(mapRoutes, chosenPort ?? UsualPort)
            ?? (chosenPort is null ? await TryStartAsync(mapRoutes, port: 0) : null)
            ?? throw new InputException($"The port {chosenPort} is taken. Choose another --port, or leave it out.");
        string address = app.Urls.First() + "/";
        Destination.WriteLines(null, [$"Open {address} in a browser. Ctrl-C ends the review."]);
        onStart(address);
        await Task.Delay(Timeout.Infinite, call.Cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await app.StopAsync(CancellationToken.None);
    }
}

/// <summary>A review ended as it should, by Ctrl-C, but its last model could not be written.</summary>
internal sealed class LastModelException(string message) : Exception(message);
