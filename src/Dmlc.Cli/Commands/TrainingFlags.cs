using System.CommandLine;
using Dmlc.Asking;
using Dmlc.Cli.Arguments;
using Dmlc.Cli.Output;
using Dmlc.Cli.Projects;
using Dmlc.Cli.Reports;
using Dmlc.Jobs;
using Dmlc.ModelFiles;
using Dmlc.Settings;
using Dmlc.Tagging;
using Dmlc.Training;

namespace Dmlc.Cli.Commands;

/// <summary>What <c>train</c> and <c>submit</c> share: the options of training, and the outputs that it has.</summary>
internal sealed class TrainingFlags
{
    public const string TextHelp = "Files or folders of raw text; - is standard input.";

    private readonly Argument text;
    private readonly Option<string> report;
    private readonly Option<string> project;

    public TrainingFlags(Subcommand command)
    {
        text = command.Operands("TEXT", $"{TextHelp} Default: the text of --tagged.", 0);
        command.TakeOptions(OptionTopics.All, TrainingRequest.Records);
        project = command.Value(
            "--project",
            "FOLDER",
            "A project of dmlc review. All its files and your work in it are learned from."
        );
        Model = command.Value("--model", "FILE", "Where to write the tagger.");
        report = command.Value("--report", "FILE.html", "Write a page that shows what was learned.");
        Json = command.Switch("--json", "Print the result as one JSON object.");
    }

    public Option<string> Model { get; }

    public Option<bool> Json { get; }

    /// <summary>What is asked for, once it is sure that no output will overwrite an input.</summary>
    public TrainingRequest Request(Call call)
    {
        TrainingRequest request = call.Text(project) is { } folder
            ? RequestOf(Project.Open(folder), call)
            : call.Request(text);
        Destination.Check(call.Text(Model), request.Inputs);
        Destination.Check(call.Text(report), [.. request.Inputs, call.Text(Model)]);
        return request;
    }

    /// <summary>What the report shows of the input. It is taken before training, which overwrites the text.</summary>
    public ReportInput? ForReport(Call call, TrainingRequest request, Workload workload) =>
        call.Text(report) is { } path
            ? new ReportInput(path, request.TextName, ReportPage.SampleOf(workload.Corpus), workload.Job.Gold)
            : null;

    public void WriteResults(Call call, Model model, TrainingDisplay display, ReportInput? page)
    {
        call.Cancellation.ThrowIfCancellationRequested();
        string path = call.Required(Model);
        Destination.Write(path, stream => ModelFile.Write(model, stream));
        Terminal.Line($"Wrote {path}.");
        if (page is not null)
        {
            string html = new ReportPage(model, page.Samples).Write(
                page.Title,
                display.Coverage,
                display.Stages,
                page.Gold
            );
            Destination.WriteLines(page.Path, [html]);
            Terminal.Line($"Wrote {page.Path}.");
        }

        if (call.Has(Json))
            JsonOutput.Print(TrainingReport.Of(display.Coverage, display.Stages));
    }

    private TrainingRequest RequestOf(Project given, Call call)
    {
        if (call.All(text).Length > 0)
        {
            throw new InputException(
                "A project has its own texts. Put these into its folder texts, or leave out --project."
            );
        }

        TrainingRequest request = given.Request(FileChecker.CheckAll(given), call.Given(), call.Notice);
        static string[] IfThere(string path) => File.Exists(path) ? [path] : [];
        TrainingFiles files = request.Files with
        {
            Answers = [.. request.Files.Answers, .. IfThere(given.Work.Answers)],
            Approved = [.. request.Files.Approved, .. IfThere(given.Work.Approved)],
        };
        return request with { Files = files };
    }

    public sealed record ReportInput(string Path, string Title, Excerpt[] Samples, IReadOnlyList<TaggedSentence> Gold);
}
