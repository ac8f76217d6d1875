using Dmlc.EStep;
using Dmlc.Hmm;
using Dmlc.Lexical.Signals;

namespace Dmlc.Training;

/// <summary>
/// A few iterations of EM from a good start, as one opinion of each word's tag shares. Run for long, EM makes them
/// worse, so each M-step also pulls a word toward the shares that it started with:
/// <code>share(t | w) ∝ expected(w, t) + tagged examples(w, t) + pull(w) × starting share(t | w)</code>
/// </summary>
internal static class ShortRun
{
    private const int Iterations = 10;

    /// <summary>How many tokens' worth each word's counts are drawn toward its starting shares.</summary>
    private const double PullOnKnown = 1,
        PullOnUnknown = 7;

    public static double[] Shares(TrainingRun run, StageReport stage, WordEvidence words, ExampleCounts examples)
    {
        double[] prior = [.. words.Weights];
        words.Candidates.Normalise(prior);
        var expectation = new Expectation(run.Runner, run.Lexicon.Vocabulary, words.Candidates);
        int side = words.TagCount + 1;
        var hmm = new HmmParameters(words.Candidates, new double[side * side], new double[prior.Length]);

        // Zhang and DeNero (2014): transitions start from the pairs of one-tag words.
        expectation.AddFixedPairs(hmm.Transitions);
        examples.AddLabelsTo(hmm.Transitions);
        hmm.SetTransitionsInPlace(addedToEach: 1);
        hmm.SetEmissions(words.Tokens(prior));

        double[] pulls = words.ByEntry(
            (word, _, entry) => (words.IsListed(word) ? PullOnKnown : PullOnUnknown) * prior[entry]
        );
        examples.AddEntriesTo(pulls);
        double[] expected = prior,
            pulled = new double[prior.Length];
        int iterations = Math.Min(Iterations, run.Options.Iterations ?? Iterations);
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            (HmmCounts counts, double logLikelihood) = expectation.RunUnfolded(hmm, hmm.Transitions);
            examples.AddLabelsTo(hmm.Transitions);
            hmm.SetTransitions(hmm.Transitions);

            expected = counts.Entries;
            for (int entry = 0; entry < pulled.Length; entry++)
                pulled[entry] = expected[entry] + pulls[entry];
            words.Candidates.Normalise(pulled);
            hmm.SetEmissions(words.Tokens(pulled));
            run.ReportIteration(stage, logLikelihood, iterations);
        }

        words.Candidates.Normalise(expected);
        return expected;
    }
}
