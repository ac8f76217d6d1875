using System.Runtime.InteropServices;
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
    private readonly TransitionMatrix transitions = new(Hmm.Transitions, Hmm.Side);

    public override int DenseLength => Hmm.Transitions.Length + Hmm.Emissions.Length + 1;

    public override void Run(Partition partition, Tally into) => Run(partition, partition.Prepared(Words, () => new StretchPlan(partition, Words, WaveKernel.IsFast)), into);

    public void Run(Partition partition, StretchPlan plan, Tally into)
    {
        var declined = new Buffer<int>();
        foreach (Sheet sheet in plan.Sheets)
            RunSheet(plan.Content, sheet, into.Dense, declined);
        RunLone(partition.Words, declined.Span, into.Dense);
        RunLone(partition.Words, plan.Lone, into.Dense);
    }

    private unsafe void RunSheet(ReadOnlySpan<int> plan, Sheet sheet, Span<long> counts, Buffer<int> declined)
    {
        ReadOnlySpan<LaneSource> labels = MemoryMarshal.Cast<int, LaneSource>(plan[sheet.TransitionSources..sheet.EmissionSources]);
        ReadOnlySpan<LaneSource> entries = MemoryMarshal.Cast<int, LaneSource>(plan[sheet.EmissionSources..sheet.End]);
        fixed (int* start = plan)
        fixed (double* block = WaveMemory.OfThread)
        {
            double* memory = WaveMemory.Aligned(block);
            WaveMemory.Gather(labels, Hmm.Transitions, memory + WaveMemory.Transitions);
            WaveMemory.Gather(entries, Hmm.Emissions, memory + WaveMemory.Emissions);
            uint* links = (uint*)start + sheet.Links;
            for (var wave = (Wave*)(start + sheet.Waves); wave < links; wave = Wave.Next(wave))
                counts[^1] += WaveKernel.Run(wave, links, memory, Unit, declined);
            WaveMemory.Scatter(labels, memory + WaveMemory.Transitions, counts);
            WaveMemory.Scatter(entries, memory + WaveMemory.Emissions, counts[Hmm.Transitions.Length..]);
        }
    }

    private void RunLone(ReadOnlySpan<int> text, ReadOnlySpan<int> placesAndTimes, Span<long> counts)
    {
        var lattice = new Lattice();
        var kernel = new ForwardBackward();
        int[] rowOfWord = Words.RowOfWord, offsets = Words.Rows.Offsets;
        for (; !placesAndTimes.IsEmpty; placesAndTimes = placesAndTimes[2..])
        {
            int place = placesAndTimes[0], times = placesAndTimes[1], end = place + 1, row;
            lattice.Open(rowOfWord[text[place] + 1]);
            for (; (row = rowOfWord[text[end] + 1]) > Hmm.Boundary; end++)
                lattice.AddColumn(Hmm, offsets[row], offsets[row + 1] - offsets[row]);
            lattice.Close(row);

            counts[^1] += FixedPoint.Round(kernel.Run(lattice, transitions, Unit, times, counts) * FixedPoint.Nat) * times;
            ReadOnlySpan<long> nodeCounts = kernel.NodeCounts;
            int node = 1;
            foreach (int word in text[(place + 1)..end])
            {
                row = rowOfWord[word + 1];
                foreach (ref long count in counts.Slice(Hmm.Transitions.Length + offsets[row], offsets[row + 1] - offsets[row]))
                    count += nodeCounts[node++];
            }
        }
    }
}
