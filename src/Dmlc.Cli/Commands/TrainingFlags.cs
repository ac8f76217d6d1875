using System.CommandLine;
using Dmlc.Cli.Output;
using Dmlc.Cli.Reports;
using Dmlc.ModelFiles;
using Dmlc.Tagging;
using Dmlc.Training;

namespace Dmlc.Cli.Commands;

/// <summary>The options of <c>train</c>, which <c>submit</c> shares, and the outputs that they ask for.</summary>
internal sealed class TrainingFlags(Subcommand command)
{
    private readonly LearningFlags learning = new(
        command,
        "Rows of word, tag and weight that replace what the dictionaries list for those words; give it again for more."
    );
    private readonly Option<string> gold = command.Value(
        "--gold",
        "FILE",
        "Tagged sentences to score after each stage. They never change the model."
    );
    private readonly Option<string> report = command.Value(
        "--report",
        "FILE.html",
        "Write a page that shows what was learned."
    );

    /// <summary>For the report. Training overwrites the text that they come from.</summary>
    private string[][] samples = [];

    public Option<string> Model => learning.Model;

    public Option<bool> Json { get; } = command.Switch("--json", "Print the result as one JSON object.");

    public string[] TextPaths(Call call) => learning.TextPaths(call);

    public string TextName(Call call) => learning.TextName(call);

    public Workload Read(Call call, TextIntake intake)
    {
        string[] answers = call.All(learning.Answers);
        Destination.Check(call.Text(Model), [call.Text(gold)]);
        Destination.Check(call.Text(report), [.. learning.Inputs(call), .. answers, call.Text(gold), call.Text(Model)]);

        Workload workload = learning.Read(call, answers, intake);
        samples = call.Has(report) ? ReportPage.SamplesOf(workload.Corpus) : [];
        return workload.Corpus.DisposedOnFailure(() => WithGold(call, workload));
    }

    public void WriteResults(Call call, Workload workload, Model model, TrainingDisplay display)
    {
        call.Cancellation.ThrowIfCancellationRequested();
        string path = call.Required(Model);
        Destination.Write(path, stream => ModelFile.Write(model, stream));
        Terminal.Line($"Wrote {path}.");
        if (call.Text(report) is { } page)
        {
            string html = new ReportPage(model).Write(
                TextName(call),
                samples,
                display.Coverage,
                display.Stages,
                workload.Job.Gold
            );
            Destination.WriteLines(page, [html]);
            Terminal.Line($"Wrote {page}.");
        }
        if (call.Has(Json))
            JsonOutput.Print(TrainingReport.Of(display.Coverage, display.Stages));
    }

    private Workload WithGold(Call call, Workload workload)
    {
        if (workload.Job.Vocabulary.IsAnalysed && call.Has(gold))
            throw new InputException("--gold does not apply to an analyser's output. Score its model with dmlc eval.");
        TaggedSentence[] sentences = LearningFlags.ReadTagged(call.Text(gold), workload.Job.Options.Reading);
        return workload with { Job = workload.Job with { Gold = sentences } };
    }
}
