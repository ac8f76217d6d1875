using Dmlc.Minimization;
using Dmlc.Text;

namespace Dmlc.Training;

/// <summary>The three ways to a small grammar, each as a stage of training.</summary>
internal static class Minimizers
{
    public static Grammar Run(TrainingRun run, TagSets candidates, double[] entryWeights) => run.Options.Method switch
    {
        TrainingMethod.MinGreedy => MinGreedyStage(run, Stretches.Of(run.Runner, candidates)),
        TrainingMethod.Ilp => IlpStage(run, Stretches.Of(run.Runner, candidates)),
        _ => DmlcStage(run, run.Lexicon.IsWeighted
            ? CoverProblem.Weighted(candidates, entryWeights, CoverProblem.FullWeight, run.Options.Seed)
            : CoverProblem.Plain(candidates, run.Options.Seed)),
    };

    public static Grammar DmlcStage(TrainingRun run, CoverProblem problem) => run.Stage("dmlc", stage =>
    {
        List<long> open = stage.OpenTokens = [];
        Grammar grammar = LabelCover.Minimize(run.Runner, problem, LabelWeight.ToTable(run.Job.LabelWeights, run.Lexicon.Tags), (round, openTokens) =>
        {
            open.Add(openTokens);
            // Open tokens fall about geometrically.
            run.Report(new TrainingProgress(stage.Name, round, 1 - (Math.Log(1 + openTokens) / Math.Log(2 + open[0]))) { OpenTokens = openTokens });
        });
        run.Describe(stage, grammar);
        return grammar;
    });

    private static Grammar MinGreedyStage(TrainingRun run, Stretches stretches) => run.Stage("min-greedy", stage =>
    {
        Grammar grammar = MinGreedy.Minimize(stretches, run.Cancellation);
        run.Describe(stage, grammar);
        return grammar;
    });

    private static Grammar IlpStage(TrainingRun run, Stretches stretches)
    {
        IExactMinimizer solver = run.Solver ?? throw new InputException("The ilp method needs the solver in the dmlc tool. Use that tool, or another method.");
        Grammar greedy = MinGreedyStage(run, stretches);
        return run.Stage("ilp", stage =>
        {
            (Grammar grammar, int lowerBound) = solver.Minimize(stretches, greedy, run.Options.TimeLimit, run.Cancellation);
            (stage.LowerBound, stage.Optimal) = (lowerBound, lowerBound == grammar.Count);
            run.Describe(stage, grammar);
            return grammar;
        });
    }
}
