using System.Runtime.CompilerServices;
using Dmlc.Storage;

namespace Dmlc.Hmm;

/// <summary>
/// Finds the likeliest path through a stretch, by best(j) = b(j) max best(i) a(i, j), in the letters of
/// <see cref="ForwardBackward"/>. Of equal paths it takes the one with the earlier tags, from the right.
/// </summary>
internal sealed class Viterbi
{
    private readonly Buffer<double> scores = new();
    private readonly Buffer<int> path = new();

    /// <summary>The chosen node of each column, the two fixed ones included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Decode(Lattice lattice, TransitionMatrix transitions)
    {
        ReadOnlySpan<int> starts = lattice.ColumnStarts,
            tags = lattice.Tags.Span;
        ReadOnlySpan<double> emissions = lattice.Emissions.Span,
            matrix = transitions.Values;
        Span<double> best = scores.Reset(tags.Length);
        int side = transitions.Side,
            last = lattice.Columns - 1;
        best[0] = 1;
        for (int column = 1; column < last; column++)
        {
            int before = starts[column - 1],
                start = starts[column],
                end = starts[column + 1];
            bool isFull = transitions.IsFull(end - start);
            if (isFull)
                EnterFullColumn(best, tags, before, start, transitions);

            double largest = 0;
            for (int to = start; to < end; to++)
            {
                // A full column has its best predecessors already, and the inner loop then has no turn.
                double score = isFull ? best[to] : 0;
                for (int from = isFull ? start : before, tag = tags[to]; from < start; from++)
                    score = double.MaxNative(score, best[from] * matrix[(tags[from] * side) + tag]);
                best[to] = score * emissions[to];
                largest = double.MaxNative(largest, best[to]);
            }

            bool mayUnderflow = largest * Lattice.RescaleFactor < 1;
            if (mayUnderflow)
            {
                for (int to = start; to < end; to++)
                    best[to] *= Lattice.RescaleFactor;
            }
        }

        // No back pointers are kept: looking for the best predecessor again costs one column, not two multiplied.
        Span<int> nodes = path.Reset(last + 1);
        nodes[last] = starts[last];
        for (int column = last; column > 0; column--)
        {
            int tag = tags[nodes[column]],
                chosen = starts[column - 1];
            double largest = 0;
            for (int from = chosen; from < starts[column]; from++)
            {
                double score = best[from] * matrix[(tags[from] * side) + tag];
                chosen = score > largest ? from : chosen;
                largest = double.MaxNative(largest, score);
            }
            nodes[column - 1] = chosen;
        }
        return nodes;
    }

    private static void EnterFullColumn(
        Span<double> best,
        ReadOnlySpan<int> tags,
        int before,
        int start,
        TransitionMatrix transitions
    )
    {
        Span<double> column = best.Slice(start, transitions.Side - 1);
        column.Clear();
        for (int from = before; from < start; from++)
        {
            if (best[from] > 0)
            {
                FullRows.KeepLargest(
                    best[from],
                    transitions.Values.AsSpan(tags[from] * transitions.Side, transitions.Side),
                    column
                );
            }
        }
    }
}
