using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Hmm;

/// <summary>
/// The E-step over all stretches. The reply holds, in fixed point, the expected count of each transition,
/// then of each entry, and last the log-likelihood. What the one-tag words add is counted once, by <see cref="FixedPairsPass"/>.
/// </summary>
/// <param name="Words">How the words are folded.</param>
/// <param name="Hmm">The current model, over the folded words.</param>
/// <param name="Unit">The fixed-point value of one token.</param>
internal sealed record ExpectationPass(FoldedWords Words, HmmParameters Hmm, long Unit) : Pass
{
    private const int LoneHeader = 4;

    private readonly TransitionMatrix transitions = new(Hmm.Transitions, Hmm.Side);

    public override int DenseLength => Hmm.Transitions.Length + Hmm.Emissions.Length + 1;

    public override void Run(Partition partition, Tally into) => Run(partition, into, LaneKernel.IsFast);

    public unsafe void Run(Partition partition, Tally into, bool useLanes)
    {
        StretchPlan plan = partition.Prepared(Words, () => new StretchPlan(partition, Words));
        var lattice = new Lattice();
        var portable = new ForwardBackward();
        var extracted = new Buffer<int>();
        using var lanes = new LaneKernel();

        Span<int> batches = plan.Batches.Span;
        fixed (double* probabilities = Hmm.Transitions, emissions = Hmm.Emissions)
        fixed (long* counts = into.Dense)
        fixed (int* first = batches)
        {
            var pinned = new LaneKernel.Pinned
            {
                Transitions = probabilities,
                Emissions = emissions,
                Counts = counts,
                EntryCounts = counts + Hmm.Transitions.Length,
                LogLikelihood = counts + DenseLength - 1,
                Unit = Unit,
                Side = Hmm.Side,
            };
            for (int at = 0; at < batches.Length; at += batches[at])
            {
                if (useLanes && lanes.TryRun(first + at, pinned))
                    continue;
                for (int lane = 0; lane < LaneKernel.Lanes; lane++)
                {
                    StretchBatch.Extract(batches[at..], lane, extracted);
                    RunLone(extracted.Span, lattice, portable, into.Dense);
                }
            }
        }
        for (ReadOnlySpan<int> lone = plan.Lone.Span; !lone.IsEmpty; lone = lone[(LoneHeader + (2 * lone[0]))..])
            RunLone(lone, lattice, portable, into.Dense);
    }

    private void RunLone(ReadOnlySpan<int> stretch, Lattice lattice, ForwardBackward kernel, Span<long> counts)
    {
        int times = stretch[1];
        ReadOnlySpan<int> columns = stretch.Slice(LoneHeader, 2 * stretch[0]);
        lattice.Open(stretch[2]);
        for (int at = 0; at < columns.Length; at += 2)
            lattice.AddColumn(Hmm, columns[at], columns[at + 1]);
        lattice.Close(stretch[3]);

        counts[^1] += FixedPoint.Round(kernel.Run(lattice, transitions, Unit, times, counts) * FixedPoint.Nat) * times;
        ReadOnlySpan<long> nodeCounts = kernel.NodeCounts;
        for (int at = 0, node = 1; at < columns.Length; at += 2)
        {
            foreach (ref long count in counts.Slice(Hmm.Transitions.Length + columns[at], columns[at + 1]))
                count += nodeCounts[node++];
        }
    }
}
