using Dmlc.Hmm;
using Dmlc.Minimization;
using Dmlc.Text;

namespace Dmlc.Training;

/// <summary>One run of EM, from each of its starts, keeping the best.</summary>
/// <param name="run">The training that it is part of.</param>
/// <param name="stage">Gets the log-likelihoods.</param>
/// <param name="candidates">The tags that each word may take.</param>
internal sealed class EmRun(TrainingRun run, StageReport stage, TagSets candidates)
{
    private readonly Expectation expectation = new(run.Runner, run.Job.Vocabulary, candidates);
    private readonly HmmCounts? examples = run.Job.Examples.Count > 0 ? TaggedExamples.Count(run.Job.Examples, run.Lexicon, candidates) : null;

    /// <summary>The limit unless the user set one. The papers run 40 (2009, footnote 5).</summary>
    public int DefaultIterations { get; init; } = 40;

    public SmoothedL0? Prior { get; init; }

    /// <summary>Starts uniform over <paramref name="grammar"/>, or over all labels if that is null, and then at random for each restart.</summary>
    public FittedHmm FromUniform(Grammar? grammar)
    {
        Ascent Try(int restart) => Climb(HmmParameters.Start(candidates, grammar, run.Options.Seed, restart), restart, run.Options.Restarts + 1);
        Ascent best = Try(0);
        for (int restart = 1; restart <= run.Options.Restarts; restart++)
            best = Try(restart) is var tried && tried.Objective > best.Objective ? tried : best;
        stage.LogLikelihoods = best.LogLikelihoods;
        return best.Fitted;
    }

    public FittedHmm From(HmmParameters start)
    {
        (FittedHmm fitted, stage.LogLikelihoods, _) = Climb(start, 0, 1);
        return fitted;
    }

    private Ascent Climb(HmmParameters hmm, int start, int starts)
    {
        int limit = run.Options.Iterations ?? DefaultIterations;
        double leastGain = run.Options.Tolerance * run.Job.Vocabulary.Tokens, objective = double.NegativeInfinity;
        var counts = HmmCounts.For(hmm);
        List<double> logLikelihoods = [];
        while (logLikelihoods.Count < limit)
        {
            logLikelihoods.Add(expectation.Run(hmm, counts));
            double before = objective;
            objective = logLikelihoods[^1] + (Prior?.Bonus(hmm) ?? 0);

            if (examples is not null)
                counts.Add(examples);
            hmm.SetEmissions(counts.Entries);
            hmm.SetTransitions(counts.Transitions);
            Prior?.Sharpen(hmm, counts.Transitions);

            run.Report(new TrainingProgress(stage.Name, logLikelihoods.Count, (start + ((double)logLikelihoods.Count / limit)) / starts) { LogLikelihood = logLikelihoods[^1] });
            if (leastGain > 0 && Math.Abs(objective - before) < leastGain)
                break;
        }
        return new Ascent(new FittedHmm(hmm, counts), logLikelihoods, objective);
    }

    private sealed record Ascent(FittedHmm Fitted, List<double> LogLikelihoods, double Objective);
}
