using System.CommandLine;
using Dmlc.Cli.Output;
using Dmlc.Minimization;
using Dmlc.Text;
using Dmlc.Training;

namespace Dmlc.Cli.Commands;

/// <summary>What <c>minimize --json</c> prints.</summary>
internal sealed record MinimizeResult(int Labels, int InnerLabels, double Seconds, int? LowerBound, bool? Optimal);

internal sealed class MinimizeCommand : Subcommand
{
    private readonly CorpusFlags corpus;
    private readonly Option<string> output;
    private readonly Option<bool> json;

    public MinimizeCommand()
        : base("minimize", "Find a small set of tag bigrams that explains a text.")
    {
        corpus = new(this, "dmlc (default), min-greedy or ilp.");
        output = Value("--output", "FILE", "Where to write the left<TAB>right lines. Default: standard output.");
        json = Switch("--json", "Print the grammar's size as one JSON object.");
    }

    public override void Run(Call call)
    {
        TrainingOptions options = corpus.Options(call, TrainingMethod.Dmlc);
        if (options.Method is not (TrainingMethod.Dmlc or TrainingMethod.MinGreedy or TrainingMethod.Ilp))
            throw new InputException($"--method {OptionNames.Of(options.Method)} does not minimize a grammar. Give dmlc, min-greedy or ilp.");
        Destination.Check(call.Text(output), corpus.Inputs(call));

        using Workload workload = corpus.Read(call, options);
        var display = new TrainingDisplay();
        (Grammar grammar, string[] tags) = display.Show(() => workload.RunHere(display, Minimize, call.Cancellation));

        string Name(int tag, string boundary) => tag == grammar.Boundary ? boundary : tags[tag];
        if (call.Has(output) || !call.Has(json))
            Destination.WriteLines(call.Text(output), grammar.Labels.Select(label => $"{Name(label.Left, LabelWeight.Start)}\t{Name(label.Right, LabelWeight.End)}"));
        if (call.Has(json))
            JsonOutput.Print(new MinimizeResult(grammar.Count, grammar.InnerCount, display.Stages.Sum(stage => stage.Seconds), display.Stages[^1].LowerBound, display.Stages[^1].Optimal));
    }

    private static (Grammar Grammar, string[] Tags) Minimize(TrainingRun run)
    {
        (TagSets candidates, double[] weights) = run.Lexicon.Candidates(run.Guesser);
        return (Minimizers.Run(run, candidates, weights), run.Lexicon.Tags);
    }
}
