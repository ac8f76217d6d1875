using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Hmm;

/// <summary>A partition's stretches, made ready for many E-steps: equal ones merged, and all but the long and wide ones put in waves.</summary>
internal sealed class StretchPlan : IDisposable
{
    [ThreadStatic]
    private static DistinctStretches? threadStretches;

    [ThreadStatic]
    private static StretchOrder? threadOrder;

    private readonly Slab slab;
    private readonly int loneStart;

    public StretchPlan(Partition partition, FoldedWords words, bool usesWaves)
    {
        DistinctStretches distinct = threadStretches ??= new DistinctStretches();
        ReadOnlySpan<Stretch> stretches = distinct.Collect(partition.Words, words);

        using var output = new SlabWriter(partition.Scratch, expected: (long)distinct.Steps * (Wave.StepLength + 1));
        var waves = new WaveWriter(words, output);
        var lone = new Buffer<int>();
        foreach (int id in (threadOrder ??= new StretchOrder()).Sort(stretches, distinct, words.ClassOfRow))
        {
            Stretch stretch = stretches[id];
            ReadOnlySpan<int> rows = distinct.Rows(stretch);
            if (!usesWaves || !waves.Takes(rows))
            {
                lone.Add([stretch.Place, stretch.Times]);
                continue;
            }
            for (int times = stretch.Times; times > 0; times -= ushort.MaxValue)
                waves.Add(rows, stretch.Place, (ushort)Math.Min(times, ushort.MaxValue));
        }
        Sheets = waves.Finish();
        loneStart = checked((int)output.Length);
        output.Append(lone.Span);
        slab = output.Finish();
    }

    public List<Sheet> Sheets { get; }

    /// <summary>What the sheets point into.</summary>
    public ReadOnlySpan<int> Content => slab.Span;

    /// <summary>For each stretch that is in no wave: where it starts in the text, and how often it occurs.</summary>
    public ReadOnlySpan<int> Lone => slab.Span[loneStart..];

    public void Dispose() => slab.Dispose();
}
