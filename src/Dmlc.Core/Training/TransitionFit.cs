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

    /// <summary>The tokens that an answer's lesser tag may have, for each one of its main tag.</summary>
    private const double MostOddsOfLesserTag = 0.6;

    /// <summary>
    /// Some tokens' contexts hold out longer than others', so a step that just aims at the limit falls short.
    /// </summary>
    private const double Overshoot = 0.6;

    private const double LargestFall = 1e-3;
    private const int MostRoundsOfRestraint = 4;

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

        for (int round = 0; round < MostRoundsOfRestraint && iterations > 0; round++)
        {
            if (!RestrainLesserTags(hmm, words, entryCounts))
                break;
            double[] unused = new double[hmm.Transitions.Length];
            entryCounts = expectation.RunUnfolded(hmm, unused).Counts.Entries;
        }

        return entryCounts;
    }

    /// <summary>
    /// A share is only a prior, and a word's contexts can overturn it. But whoever answers says what comes out: the
    /// main
    /// tag, most of the time. So a lesser tag that takes too many tokens has its emission lowered.
    /// </summary>
    /// <returns>Whether any was.</returns>
    private static bool RestrainLesserTags(HmmParameters hmm, WordEvidence words, double[] entryCounts)
    {
        bool hasChanged = false;
        foreach (int word in words.Ambiguous.Where(word => words.Answered[word]))
        {
            int[] entries = [.. Enumerable.Range(words.Candidates.Offsets[word], words.Candidates.Width(word))];
            int main = entries.MaxBy(entry => words.Weights[entry]);
            foreach (int lesser in entries.Where(entry => words.Weights[entry] < words.Weights[main]))
            {
                double allowed = Math.Max(MostOddsOfLesserTag, words.Weights[lesser] / words.Weights[main]);
                double odds = entryCounts[lesser] / Math.Max(entryCounts[main], 1e-3);
                if (odds <= allowed)
                    continue;
                hmm.Emissions[lesser] *= Math.Max(LargestFall, Overshoot * allowed / odds);
                hasChanged = true;
            }
        }

        return hasChanged;
    }
}
