using Dmlc.Hmm;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.VectorKernel;

namespace Dmlc.EStep;

/// <summary>
/// The E-step over all stretches.
/// The reply holds, in fixed point, the expected count of each transition and each entry, and last the log-likelihood.
/// What the one-tag words add is counted once, by <see cref="FixedPairsPass"/>.
/// </summary>
/// <param name="Words">How the words are folded.</param>
/// <param name="Hmm">The current model, over the folded words.</param>
/// <param name="Unit">The fixed-point value of one token.</param>
internal sealed record ExpectationPass(FoldedWords Words, HmmParameters Hmm, long Unit) : Pass
{
    private readonly TransitionMatrix transitions = new(Hmm.Transitions, Hmm.Side);

    public override int DenseLength => Hmm.Transitions.Length + Hmm.Emissions.Length + 1;

    public override void Run(Partition partition, Tally into)
    {
        StretchPlan plan = partition.Prepared(Words, () =>
            new StretchPlan(partition, Words, usesBatches: BatchKernel.IsFast)
        );
        Run(partition, plan, into);
    }

    public void Run(Partition partition, StretchPlan plan, Tally into)
    {
        var declined = new Buffer<int>();
        foreach (RowTable table in plan.RowTables)
            into.Dense[^1] += BatchKernel.Run(plan.Content, table, Hmm, Unit, into.Dense, declined);
        RunOneByOne(partition.Words, declined.Span, into.Dense);
        RunOneByOne(partition.Words, plan.Lone, into.Dense);
    }

    /// <summary>
    /// Runs the portable kernel on stretches that are given as pairs of a place in the text and a frequency.
    /// </summary>
    private void RunOneByOne(ReadOnlySpan<int> text, ReadOnlySpan<int> placesAndTimes, Span<long> counts)
    {
        var lattice = new Lattice();
        var kernel = new ForwardBackward();
        Span<long> entryCounts = counts[Hmm.Transitions.Length..];
        for (; !placesAndTimes.IsEmpty; placesAndTimes = placesAndTimes[2..])
        {
            (int place, int times) = (placesAndTimes[0], placesAndTimes[1]);
            ReadOnlySpan<int> ambiguousWords = Fill(lattice, text[place..]);
            double logLikelihood = kernel.Run(lattice, transitions, Unit, times, counts);
            counts[^1] += FixedPoint.Round(logLikelihood * FixedPoint.Nat) * times;

            // Node 0 is the fixed tag on the left.
            ReadOnlySpan<long> nodeCounts = kernel.NodeCounts;
            int node = 1;
            foreach (int word in ambiguousWords)
            {
                int row = Words.RowOf(word);
                foreach (ref long count in entryCounts.Slice(Words.Rows.Offsets[row], Words.Rows.Width(row)))
                    count += nodeCounts[node++];
            }
        }
    }

    /// <summary>Fills the lattice with the stretch that a text starts with, and returns its ambiguous words.</summary>
    private ReadOnlySpan<int> Fill(Lattice lattice, ReadOnlySpan<int> text)
    {
        lattice.Open(Words.RowOf(text[0]));
        int end = 1;
        int row = Words.RowOf(text[end]);
        while (row > Hmm.Boundary)
        {
            lattice.AddColumn(Hmm, Words.Rows.Offsets[row], Words.Rows.Width(row));
            end++;
            row = Words.RowOf(text[end]);
        }

        // The row of a word with one tag is that tag.
        lattice.Close(row);
        return text[1..end];
    }
}
