using Dmlc.Grammars;
using Dmlc.Minimization;

namespace Dmlc.Training;

/// <summary>The three ways to a small grammar, each as a stage of training.</summary>
internal static class Minimizers
{
    public static Grammar Dmlc(TrainingRun run, TagSets candidates, double[] entryWeights)
    {
        CoverProblem problem = run.Lexicon.IsWeighted
            ? CoverProblem.Weighted(candidates, entryWeights, CoverProblem.FullWeight, run.Options.Seed)
            : CoverProblem.Plain(candidates, run.Options.Seed);
        return DmlcStage(run, problem);
    }

    public static Grammar Greedy(TrainingRun run, TagSets candidates, double[] _) =>
        MinGreedyStage(run, ClassStretches.Of(run.Runner, candidates));

    public static Grammar Exact(TrainingRun run, TagSets candidates, double[] _) =>
        IlpStage(run, ClassStretches.Of(run.Runner, candidates));

    public static Grammar DmlcStage(TrainingRun run, CoverProblem problem) =>
        run.Stage("dmlc", stage => Cover(run, stage, run.Runner, problem));

    /// <summary>Runs DMLC on the text of a runner, and fills in the stage's report.</summary>
    public static Grammar Cover(TrainingRun run, StageReport stage, ICoverRunner runner, CoverProblem problem)
    {
        List<long> open = stage.OpenTokens = [];
        void OnRound(int round, long openTokens)
        {
            open.Add(openTokens);
            double done = DoneWith(openTokens, atStart: open[0]);
            run.Report(new TrainingProgress(stage.Name, round, done) { OpenTokens = openTokens });
        }

        double[]? labelWeights = LabelWeight.ToTable(run.Job.LabelWeights, run.Lexicon.Tags);
        Grammar grammar = LabelCover.Minimize(runner, problem, labelWeights, OnRound);
        run.Describe(stage, grammar);
        return grammar;
    }

    /// <summary>Time goes to making the vertices, to fixing each token, and to the many rounds that fix few.</summary>
    private static double DoneWith(long openTokens, long atStart)
    {
        const double Making = 0.2,
            Fixing = 0.7;
        double ofTokens = 1 - (openTokens / (double)Math.Max(1, atStart)),
            ofRounds = 1 - (Math.Log(1 + openTokens) / Math.Log(2 + atStart));
        return Making + (Fixing * ofTokens) + ((1 - Making - Fixing) * ofRounds);
    }

    private static Grammar MinGreedyStage(TrainingRun run, ClassStretches stretches) => run.Stage("min-greedy", stage =>
        {
            Grammar grammar = MinGreedy.Minimize(stretches, run.Cancellation);
            run.Describe(stage, grammar);
            return grammar;
        });

    private static Grammar IlpStage(TrainingRun run, ClassStretches stretches)
    {
        IExactMinimizer solver = IExactMinimizer.Load();
        Grammar greedy = MinGreedyStage(run, stretches);
        return run.Stage("ilp", stage =>
        {
            (Grammar grammar, int lowerBound) = solver.Minimize(
                stretches,
                greedy,
                run.Options.TimeLimit?.TotalSeconds,
                run.Cancellation
            );
            (stage.LowerBound, stage.Optimal) = (lowerBound, lowerBound == grammar.Count);
            run.Describe(stage, grammar);
            return grammar;
        });
    }
}
