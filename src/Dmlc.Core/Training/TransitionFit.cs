using Dmlc.EStep;
using Dmlc.Hmm;
using Dmlc.Lexical.Signals;

namespace Dmlc.Training;

/// <summary>
/// EM on the transitions alone, for words whose tag shares are already decided:
/// <code>
/// P(w | t) ∝ tokens(w) × share(t | w), which stays fixed
/// P(u | t) ∝ expected(t, u) + tagged examples(t, u) + UnseenTransition
/// </code>
/// </summary>
internal static class TransitionFit
{
    public const double UnseenTransition = 0.01;

    /// <summary>Updates <paramref name="hmm"/>, and returns the last expected count of each entry.</summary>
    public static double[] Run(
        TrainingRun run,
        StageReport stage,
        HmmParameters hmm,
        WordEvidence words,
        double[] shares,
        ExampleCounts examples
    )
    {
        double[] entryCounts = words.Tokens(shares);
        hmm.SetEmissions(entryCounts);
        var expectation = new Expectation(run.Runner, run.Lexicon.Vocabulary, words.Candidates);
        int iterations = Math.Min(run.Options.Constants.TransitionIterations, run.Options.Iterations ?? int.MaxValue);
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            (HmmCounts expected, double logLikelihood) = expectation.RunUnfolded(hmm, hmm.Transitions);
            examples.AddLabelsTo(hmm.Transitions);
            hmm.SetTransitionsInPlace(addedToEach: UnseenTransition);
            entryCounts = expected.Entries;
            run.ReportIteration(stage, logLikelihood, iterations);
        }
        return entryCounts;
    }
}
