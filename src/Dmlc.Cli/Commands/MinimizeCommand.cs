using System.CommandLine;
using Dmlc.Cli.Arguments;
using Dmlc.Cli.Output;
using Dmlc.Grammars;
using Dmlc.Jobs;
using Dmlc.Minimization;
using Dmlc.Settings;
using Dmlc.Training;

namespace Dmlc.Cli.Commands;

/// <summary>What <c>minimize --json</c> prints.</summary>
internal sealed record MinimizeResult(int Labels, int InnerLabels, double Seconds, int? LowerBound, bool? Optimal);

internal sealed class MinimizeCommand : Subcommand
{
    private readonly Argument text;
    private readonly Option<string> output;
    private readonly Option<bool> json;

    public MinimizeCommand()
        : base("minimize", "Find a small set of tag bigrams that explains a text.")
    {
        text = Operands("TEXT", TrainingFlags.TextHelp, 1);
        TakeOptions(OptionTopics.General | OptionTopics.Dictionaries | OptionTopics.Machine, TrainingRequest.Records);
        output = Value("--output", "FILE", "Where to write the left<TAB>right lines. Default: standard output.");
        json = Switch("--json", "Print the grammar's size as one JSON object.");
    }

    public override string Example => "dmlc minimize raw.txt --dict dict.tsv --output grammar.tsv";

    public override string[] MainFlags => ["--dict", "--output", "--method"];

    private static string MethodNames =>
        OneOf(Methods.All.Where(method => method.Minimizer is not null).Select(method => OptionNames.Of(method.Id)));

    public override string? HelpOf(Option flag) =>
        flag.Name == Setting.Method.Row.Flag ? $"{MethodNames}. Default: dmlc." : base.HelpOf(flag);

    public override void Run(Call call)
    {
        TrainingRequest request = call.Request(text, TrainingMethod.Dmlc);
        TrainingOptions options = request.Options;
        if (Methods.Of(options.Method).Minimizer is null)
        {
            throw new InputException(
                $"--method {OptionNames.Of(options.Method)} does not minimize a grammar. Give {MethodNames}."
            );
        }

        Destination.Check(call.Text(output), request.Inputs);

        var display = new TrainingDisplay();
        var reader = new WorkloadReader(request, call.Cancellation)
        {
            OnProgress = display.OnReading,
            MayLearnFromTags = false,
        };
        using Workload workload = display.Show(reader.Read);
        (Grammar grammar, string[] tags) = display.Show(() => workload.RunHere(display, Minimize, call.Cancellation));

        string Name(int tag, string boundary) => tag == grammar.Boundary ? boundary : tags[tag];
        string Line(Label label) => $"{Name(label.Left, LabelWeight.Start)}\t{Name(label.Right, LabelWeight.End)}";
        if (call.Has(output) || !call.Has(json))
            Destination.WriteLines(call.Text(output), grammar.Labels.Select(Line));

        double seconds = display.Stages.Sum(stage => stage.Seconds);
        StageReport last = display.Stages[^1];
        if (call.Has(json))
        {
            JsonOutput.Print(
                new MinimizeResult(grammar.Count, grammar.InnerCount, seconds, last.LowerBound, last.Optimal)
            );
        }
    }

    private static (Grammar Grammar, string[] Tags) Minimize(TrainingRun run) =>
        (Methods.Minimize(run).Grammar, run.Lexicon.Tags);
}
