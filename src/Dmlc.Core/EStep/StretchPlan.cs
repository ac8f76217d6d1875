using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.VectorKernel;

namespace Dmlc.EStep;

/// <summary>
/// A partition's stretches, made ready for many E-steps:
/// equal ones merged, and all but the long and wide ones put in batches.
/// </summary>
internal sealed class StretchPlan : IDisposable
{
    [ThreadStatic]
    private static DistinctStretches? threadStretches;

    [ThreadStatic]
    private static StretchOrder? threadOrder;

    private readonly SpillArray array;
    private readonly int loneStart;

    public StretchPlan(Partition partition, FoldedWords words, bool usesBatches)
    {
        DistinctStretches distinct = threadStretches ??= new DistinctStretches();
        ReadOnlySpan<DistinctStretch> stretches = distinct.Collect(partition.Words, words);

        using var output = new SpillArrayWriter(
            partition.Scratch,
            expected: (long)distinct.Steps * (Batch.StepLength + 1)
        );
        var batches = new BatchWriter(words.ForBatches, output);
        var lone = new Buffer<int>();
        StretchOrder order = threadOrder ??= new StretchOrder();
        ReadOnlySpan<int> sorted = order.Sort(stretches, distinct, words.ForBatches.ClassOfRow);
        for (int next = 0; next < sorted.Length; next++)
        {
            // This order jumps about the text, and a stretch must be there before its rows can be asked for.
            if (next + (2 * Prefetch.Distance) < sorted.Length)
            {
                Prefetch.Hint(in stretches[sorted[next + (2 * Prefetch.Distance)]]);
                Prefetch.Hint(in distinct.Rows(stretches[sorted[next + Prefetch.Distance]])[1]);
            }

            DistinctStretch stretch = stretches[sorted[next]];
            ReadOnlySpan<int> rows = distinct.Rows(stretch);
            if (!usesBatches || !batches.Takes(rows))
            {
                lone.Add([stretch.Place, stretch.Times]);
                continue;
            }

            // A step has 16 bits for its frequency, so a commoner stretch is added several times.
            for (int times = stretch.Times; times > 0; times -= ushort.MaxValue)
                batches.Add(rows, stretch.Place, (ushort)Math.Min(times, ushort.MaxValue));
        }
        RowTables = batches.Finish();
        loneStart = checked((int)output.Length);
        output.Append(lone.Span);
        array = output.Finish();
    }

    public List<RowTable> RowTables { get; }

    /// <summary>What the tables point into.</summary>
    public ReadOnlySpan<int> Content => array.Span;

    /// <summary>For each stretch that is in no batch: where it starts in the text, and how often it occurs.</summary>
    public ReadOnlySpan<int> Lone => array.Span[loneStart..];

    public void Dispose() => array.Dispose();
}
