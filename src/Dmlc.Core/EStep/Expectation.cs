using Dmlc.Grammars;
using Dmlc.Hmm;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.EStep;

/// <summary>
/// The E-step as a training method sees it: a model goes in, and the expected counts and the log-likelihood come out.
/// It adds two parts. What one-tag tokens give is the same under every model, and is counted once by a
/// <see cref="FixedPairsPass"/>. What the stretches of ambiguous tokens between them give comes from an
/// <see cref="ExpectationPass"/> in each step.
/// </summary>
internal sealed class Expectation
{
    private readonly IPassRunner runner;
    private readonly long[] wordCounts;
    private readonly long unit;

    /// <summary>How often a label stands between two one-tag tokens, for those that do.</summary>
    private readonly Buffer<(int Label, long Count)> fixedPairs = new();

    private readonly long[] fixedTokens;
    private readonly Tally reply;

    public Expectation(IPassRunner runner, Vocabulary vocabulary, TagSets candidates)
    {
        (this.runner, wordCounts, Words) = (runner, vocabulary.Counts, new FoldedWords(candidates));
        unit = FixedPoint.UnitFor(vocabulary.Tokens + vocabulary.Sentences);
        CountFixedPairs();
        fixedTokens = new long[candidates.TagCount];
        for (int word = 0; word < candidates.Count; word++)
        {
            int row = Words.RowOf(word);
            if (row < candidates.TagCount)
                fixedTokens[row] += vocabulary.Counts[word];
        }

        int side = candidates.TagCount + 1;
        reply = new Tally((side * side) + Words.Rows.Entries + 1);
    }

    public FoldedWords Words { get; }

    /// <summary>Adds to each label how often it stands between two one-tag tokens.</summary>
    public void AddFixedPairs(double[] transitionCounts)
    {
        foreach ((int label, long count) in fixedPairs.Span)
            transitionCounts[label] += count;
    }

    /// <summary>One E-step for a caller whose M-step needs every word's own counts.</summary>
    /// <param name="hmm">The model.</param>
    /// <param name="transitionCounts">Gets those counts. It may be the model's own transitions, to save memory.</param>
    public (HmmCounts Counts, double LogLikelihood) RunUnfolded(HmmParameters hmm, double[] transitionCounts)
    {
        HmmParameters folded = Words.Fold(hmm);
        var counts = new HmmCounts(transitionCounts, new double[folded.Emissions.Length]);
        double logLikelihood = Run(folded, counts) + Words.ChoiceOfWords(hmm.Emissions, wordCounts);
        return (Unfold(counts), logLikelihood);
    }

    public HmmCounts Unfold(HmmCounts folded) => folded with { Entries = Words.Unfold(folded.Entries, wordCounts) };

    /// <summary>
    /// Replaces <paramref name="counts"/> by the expected ones, and returns the log-likelihood of the folded text.
    /// </summary>
    public double Run(HmmParameters folded, HmmCounts counts)
    {
        runner.Run(new ExpectationPass(Words, folded, unit), reply);
        ReadOnlySpan<long> expected = reply.Dense;
        double tokensPerUnit = 1.0 / unit,
            logLikelihood = expected[^1] / FixedPoint.Nat;
        double[] transitions = counts.Transitions,
            entries = counts.Entries;

        foreach ((int label, long count) in fixedPairs.Span)
            logLikelihood += count * Logarithm.Of(folded.Transitions[label]);
        for (int label = 0; label < transitions.Length; label++)
            transitions[label] = expected[label] * tokensPerUnit;
        AddFixedPairs(transitions);

        expected = expected[transitions.Length..];
        for (int entry = 0; entry < entries.Length; entry++)
            entries[entry] = expected[entry] * tokensPerUnit;
        for (int tag = 0; tag < fixedTokens.Length; tag++)
        {
            entries[tag] = fixedTokens[tag];
            logLikelihood += entries[tag] * Logarithm.Of(folded.Emissions[tag]);
        }
        return logLikelihood;
    }

    private void CountFixedPairs()
    {
        long[] counts = runner.Run(new FixedPairsPass(Words)).Dense;
        for (int label = 0; label < counts.Length; label++)
        {
            if (counts[label] > 0)
                fixedPairs.Add((label, counts[label]));
        }
    }
}
