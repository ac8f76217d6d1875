using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Hmm;

/// <summary>The E-step as the driver sees it, for any models over the same candidate tags.</summary>
internal sealed class Expectation
{
    private readonly IPassRunner runner;
    private readonly long unit;
    private readonly long[] fixedPairs;
    private readonly Buffer<int> fixedEntries = new();
    private readonly Buffer<double> fixedEntryCounts = new();
    private readonly Tally reply;

    public Expectation(IPassRunner runner, Vocabulary vocabulary, TagSets candidates)
    {
        this.runner = runner;
        unit = FixedPoint.UnitFor(vocabulary.Tokens + vocabulary.Sentences);
        fixedPairs = runner.Run(new FixedPairsPass(candidates)).Dense;
        for (int word = 0; word < candidates.Count; word++)
        {
            if (candidates.Width(word) > 1)
                continue;
            fixedEntries.Add(candidates.Offsets[word]);
            fixedEntryCounts.Add(vocabulary.Counts[word]);
        }
        reply = new Tally(fixedPairs.Length + candidates.Entries + 1);
    }

    /// <summary>How often each label stands between two one-tag tokens.</summary>
    public ReadOnlySpan<long> FixedPairs => fixedPairs;

    /// <summary>Replaces <paramref name="counts"/> by the expected ones, and returns the log-likelihood of the text.</summary>
    public double Run(HmmParameters hmm, HmmCounts counts)
    {
        runner.Run(new ExpectationPass(hmm, unit), reply);
        ReadOnlySpan<long> expected = reply.Dense;
        double token = 1.0 / unit, logLikelihood = expected[^1] / FixedPoint.Nat;
        double[] transitions = counts.Transitions, entries = counts.Entries, emissions = hmm.Emissions;

        for (int label = 0; label < transitions.Length; label++)
        {
            transitions[label] = (expected[label] * token) + fixedPairs[label];
            if (fixedPairs[label] > 0)
                logLikelihood += fixedPairs[label] * Logarithm.Of(hmm.Transitions[label]);
        }
        expected = expected[transitions.Length..];
        for (int entry = 0; entry < entries.Length; entry++)
            entries[entry] = expected[entry] * token;
        ReadOnlySpan<int> oneTagEntries = fixedEntries.Span;
        ReadOnlySpan<double> occurrences = fixedEntryCounts.Span;
        for (int i = 0; i < oneTagEntries.Length; i++)
            logLikelihood += (entries[oneTagEntries[i]] = occurrences[i]) * Logarithm.Of(emissions[oneTagEntries[i]]);
        return logLikelihood;
    }
}
