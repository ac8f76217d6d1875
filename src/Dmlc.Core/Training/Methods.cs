using Dmlc.Minimization;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Training;

/// <summary>The methods, each as the order of its stages. Threads and the cluster run this same code.</summary>
internal static class Methods
{
    public static Model Train(TrainingRun run) => Learn(run) with { Paradigms = run.Paradigms };

    private static Model Learn(TrainingRun run) => run.Options.Method switch
    {
        TrainingMethod.Auto => new AutoMethod(run).Train(),
        TrainingMethod.LowResource => LowResourceMethod.Train(run),
        TrainingMethod.Em => PlainEm(run, "em", 40, prior: null),
        TrainingMethod.L0 => PlainEm(run, "l0", 100, new SmoothedL0(run.Options.Alpha, run.Options.Beta)),
        _ => MinimizeThenFit(run),
    };

    private static Model PlainEm(TrainingRun run, string name, int iterations, SmoothedL0? prior)
    {
        TagSets candidates = run.Lexicon.Candidates(run.Guesser).Candidates;
        return run.Stage(name, stage =>
        {
            FittedHmm fitted = new EmRun(run, stage, candidates) { DefaultIterations = iterations, Prior = prior }.FromUniform(grammar: null);
            Model model = run.ModelOf(fitted);
            run.Describe(stage, Grammar.Where(candidates.TagCount, label => fitted.Counts.Transitions[label] >= 0.5), () => model);
            return model;
        });
    }

    private static Model MinimizeThenFit(TrainingRun run)
    {
        (TagSets candidates, double[] weights) = run.Lexicon.Candidates(run.Guesser);
        Grammar grammar = Minimizers.Run(run, candidates, weights);
        return run.ModelOf(AlternatingEm.Fit(run, candidates, grammar));
    }
}
