using Dmlc.EStep;
using Dmlc.Grammars;
using Dmlc.Hmm;

namespace Dmlc.Training;

/// <summary>One run of EM, from each of its starts, keeping the best.</summary>
/// <param name="run">The training that it is part of.</param>
/// <param name="stage">Gets the log-likelihoods.</param>
/// <param name="candidates">The tags that each word may take.</param>
internal sealed class EmRun(TrainingRun run, StageReport stage, TagSets candidates)
{
    /// <summary>As in Ravi and Knight (2009, footnote 5).</summary>
    public const int UsualIterations = 40;

    private readonly Expectation expectation = new(run.Runner, run.Job.Vocabulary, candidates);
    private readonly ExampleCounts? examples =
        run.Words.Examples.Count > 0 ? TaggedExamples.Count(run.Words.Examples, run.Lexicon, candidates) : null;

    /// <summary>The limit unless the user set one.</summary>
    public int DefaultIterations { get; init; } = UsualIterations;

    public SmoothedL0? Prior { get; init; }

    /// <summary>
    /// Starts uniform over <paramref name="grammar"/>, or over all labels if that is null, and then at random for each
    /// restart.
    /// </summary>
    public FittedHmm FromUniform(Grammar? grammar)
    {
        Ascent Try(int restart) =>
            Climb(
                HmmParameters.Start(candidates, grammar, run.Options.Seed, restart),
                restart,
                run.Options.Restarts + 1
            );
        Ascent best = Try(0);
        for (int restart = 1; restart <= run.Options.Restarts; restart++)
        {
            Ascent tried = Try(restart);
            if (tried.Objective > best.Objective)
                best = tried;
        }
        stage.LogLikelihoods = best.LogLikelihoods;
        return best.Fitted;
    }

    public FittedHmm From(HmmParameters start)
    {
        (FittedHmm fitted, stage.LogLikelihoods, _) = Climb(start, 0, 1);
        return fitted;
    }

    /// <summary>
    /// Alternates E-steps and M-steps on the folded model. This is start number <paramref name="start"/> of
    /// <paramref name="starts"/>.
    /// </summary>
    private Ascent Climb(HmmParameters hmm, int start, int starts)
    {
        int limit = run.Options.Iterations ?? DefaultIterations;
        double leastGain = run.Options.Tolerance * run.Job.Vocabulary.Tokens;
        double objective = double.NegativeInfinity;
        FoldedWords words = expectation.Words;
        long[] wordCounts = run.Job.Vocabulary.Counts;
        HmmParameters folded = words.Fold(hmm);
        HmmCounts counts = HmmCounts.For(folded);
        ExampleCounts? certain = examples is null ? null : examples with { Entries = words.Fold(examples.Entries) };
        double choiceOfWords = words.ChoiceOfWords(hmm.Emissions, wordCounts);
        List<double> logLikelihoods = [];
        while (logLikelihoods.Count < limit)
        {
            logLikelihoods.Add(expectation.Run(folded, counts) + choiceOfWords);
            double before = objective;
            objective = logLikelihoods[^1] + (Prior?.Bonus(folded) ?? 0);

            certain?.AddLabelsTo(counts.Transitions);
            certain?.AddEntriesTo(counts.Entries);
            folded.SetEmissions(counts.Entries);
            folded.SetTransitions(counts.Transitions);
            Prior?.Sharpen(folded, counts.Transitions);
            // The counts of one-tag words never change, so neither do their shares after the first update.
            if (logLikelihoods.Count == 1)
                choiceOfWords = words.ChoiceOfWords(expectation.Unfold(counts).Entries, wordCounts);

            double done = (start + ((double)logLikelihoods.Count / limit)) / starts;
            run.Report(
                new TrainingProgress(stage.Name, logLikelihoods.Count, done) { LogLikelihood = logLikelihoods[^1] }
            );
            if (leastGain > 0 && Math.Abs(objective - before) < leastGain)
                break;
        }
        counts = expectation.Unfold(counts);
        hmm.SetEmissions(counts.Entries);
        return new Ascent(new FittedHmm(hmm, counts), logLikelihoods, objective);
    }

    private sealed record Ascent(FittedHmm Fitted, List<double> LogLikelihoods, double Objective);
}
