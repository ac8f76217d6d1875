using System.Runtime.Intrinsics;
using Dmlc.Storage;

namespace Dmlc.Partitions;

/// <summary>
/// The reply to every pass: integer counts by index, by key, by row and by sequence.
/// Adding tallies is exact, so it is commutative and associative, and replies may be merged anywhere in any order.
/// </summary>
internal sealed class Tally(long[] dense)
{
    private readonly Buffer<long> sequenceCounts = new();

    public Tally(int denseLength)
        : this(new long[denseLength]) { }

    public long[] Dense => dense;

    public CountMap Sparse { get; } = new();

    public CountRowsSum Rows { get; } = new();

    /// <summary>Numbered in no fixed order; see <see cref="SortedSequences"/>.</summary>
    public WordTable Sequences { get; } = new();

    public ReadOnlySpan<long> SequenceCounts => sequenceCounts.Span;

    public void AddSequence(ReadOnlySpan<int> sequence, long count)
    {
        int id = Sequences.Add(sequence);
        if (id == sequenceCounts.Count)
            sequenceCounts.Add(0);
        sequenceCounts[id] += count;
    }

    public (int[] Items, long Count)[] SortedSequences()
    {
        int[] order = [.. Enumerable.Range(0, Sequences.Count)];
        Array.Sort(order, Sequences.Compare);
        return [.. order.Select(id => (Sequences.Integers(id).ToArray(), sequenceCounts[id]))];
    }

    public void Add(Tally other)
    {
        Span<long> sum = dense;
        ReadOnlySpan<long> part = other.Dense;
        int at = 0;
        for (; at + Vector128<long>.Count <= part.Length; at += Vector128<long>.Count)
            (Vector128.Create<long>(sum[at..]) + Vector128.Create(part[at..])).CopyTo(sum[at..]);
        for (; at < part.Length; at++)
            sum[at] += part[at];

        Sparse.Add(other.Sparse);
        Rows.Add(other.Rows);
        for (int id = 0; id < other.Sequences.Count; id++)
            AddSequence(other.Sequences.Integers(id), other.sequenceCounts[id]);
    }

    public void Clear()
    {
        Array.Clear(dense);
        Sparse.Clear();
        Rows.Clear();
        Sequences.Clear();
        sequenceCounts.Clear();
    }
}
