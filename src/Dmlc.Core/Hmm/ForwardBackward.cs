using Dmlc.Grammars;
using Dmlc.Storage;

namespace Dmlc.Hmm;

/// <summary>
/// Forward-backward on one stretch of any shape.
/// With i a tag of one token, j a tag of the next, a the transitions and b the emissions:
/// <code>
/// α(first tag) = 1          α(j) = b(j) Σ α(i) a(i, j)        the likelihood L is α(last tag)
/// β(last tag)  = unit / L   β(i) = Σ a(i, j) b(j) β(j)
/// count(i, j)  = round(α(i) a(i, j) b(j) β(j)) × times
/// </code>
/// The factor unit / L makes each product an edge's expected count in fixed point. This is the portable kernel, which
/// the vector one matches to the bit.
/// </summary>
internal sealed class ForwardBackward
{
    /// <summary>Stands for the logarithm of a stretch that has no path, and that adds no counts.</summary>
    private const double NoPath = -700;

    private readonly Buffer<double> forward = new();
    private readonly Buffer<double> backward = new();
    private readonly Buffer<long> nodeCounts = new();

    /// <summary>After <see cref="Run"/>: each node's expected count, as the sum of the edges that leave it.</summary>
    public ReadOnlySpan<long> NodeCounts => nodeCounts.Span;

    /// <summary>
    /// Adds the stretch's expected transitions, <paramref name="times"/> over, and returns its log-likelihood.
    /// </summary>
    /// <param name="lattice">The stretch. Its emissions may be rescaled in place.</param>
    /// <param name="transitions">The model's transitions.</param>
    /// <param name="unit">The fixed-point value of one token.</param>
    /// <param name="times">How often the stretch occurs.</param>
    /// <param name="transitionCounts">Indexed like the transitions.</param>
    public double Run(Lattice lattice, TransitionMatrix transitions, long unit, long times, Span<long> transitionCounts)
    {
        nodeCounts.Reset(lattice.Tags.Count).Clear();
        long rescalings = Forward(lattice, transitions);
        double likelihood = forward[forward.Count - 1];
        if (likelihood == 0)
            return NoPath;
        Backward(lattice, transitions, unit / likelihood, times, transitionCounts);
        return Logarithm.Of(likelihood, -rescalings * Lattice.RescaleBits);
    }

    private long Forward(Lattice lattice, TransitionMatrix transitions)
    {
        ReadOnlySpan<int> starts = lattice.ColumnStarts,
            tags = lattice.Tags.Span;
        Span<double> alpha = forward.Reset(tags.Length);
        alpha.Clear();
        alpha[0] = 1;
        long rescalings = 0;
        for (int column = 1; column < lattice.Columns; column++)
        {
            int start = starts[column],
                width = starts[column + 1] - start;
            Span<double> sums = alpha.Slice(start, width),
                emissions = lattice.Emissions.Slice(start, width);
            ReadOnlySpan<int> rightTags = tags.Slice(start, width);
            bool isFull = transitions.IsFull(width);
            TagSets? successors = isFull ? transitions.Successors : null;
            for (int from = starts[column - 1]; from < start; from++)
            {
                double weight = alpha[from];
                ReadOnlySpan<double> row = transitions.Values.AsSpan(tags[from] * transitions.Side, transitions.Side);
                if (weight == 0)
                    continue;
                if (isFull)
                {
                    FullRows.AddScaled(weight, row, successors, tags[from], sums);
                    continue;
                }
                for (int to = 0; to < sums.Length; to++)
                    sums[to] += weight * row[rightTags[to]];
            }

            double total = 0;
            for (int to = 0; to < sums.Length; to++)
            {
                sums[to] *= emissions[to];
                total += sums[to];
            }
            if (total == 0 || total * Lattice.RescaleFactor >= 1)
                continue;

            // Scaling the emissions too keeps α × β right in the backward half.
            rescalings++;
            for (int to = 0; to < sums.Length; to++)
                (sums[to], emissions[to]) = (sums[to] * Lattice.RescaleFactor, emissions[to] * Lattice.RescaleFactor);
        }
        return rescalings;
    }

    private void Backward(
        Lattice lattice,
        TransitionMatrix transitions,
        double lastBeta,
        long times,
        Span<long> transitionCounts
    )
    {
        ReadOnlySpan<int> starts = lattice.ColumnStarts,
            tags = lattice.Tags.Span;
        ReadOnlySpan<double> alpha = forward.Span,
            emissions = lattice.Emissions.Span;
        Span<double> beta = backward.Reset(tags.Length);
        beta[^1] = lastBeta;
        for (int column = lattice.Columns - 1; column > 0; column--)
        {
            int start = starts[column],
                width = starts[column + 1] - start;
            Span<double> onward = beta.Slice(start, width);
            ReadOnlySpan<int> rightTags = tags.Slice(start, width);
            for (int to = 0; to < onward.Length; to++)
                onward[to] *= emissions[start + to];

            bool isFull = transitions.IsFull(width);
            TagSets? successors = isFull ? transitions.Successors : null;
            for (int from = starts[column - 1]; from < start; from++)
            {
                double weight = alpha[from];
                beta[from] = 0;
                if (weight == 0)
                    continue;

                double sum = 0;
                ref long nodeCount = ref nodeCounts[from];
                ReadOnlySpan<double> row = transitions.Values.AsSpan(tags[from] * transitions.Side, transitions.Side);
                Span<long> rowCounts = transitionCounts.Slice(tags[from] * transitions.Side, transitions.Side);
                if (isFull)
                {
                    sum = FullRows.CountEdges(
                        weight,
                        row,
                        successors,
                        tags[from],
                        onward,
                        times,
                        rowCounts,
                        ref nodeCount
                    );
                }
                else
                {
                    for (int to = 0; to < onward.Length; to++)
                    {
                        sum += FullRows.CountEdge(
                            weight,
                            row[rightTags[to]] * onward[to],
                            times,
                            ref rowCounts[rightTags[to]],
                            ref nodeCount
                        );
                    }
                }
                beta[from] = sum;
            }
        }
    }
}
