using System.Runtime.CompilerServices;
using Dmlc.Storage;

namespace Dmlc.Minimization;

/// <summary>
/// Adds up what pairs of vertices offer. In weighted DMLC each pair offers several labels, so those are summed in a
/// square of all labels where that is small enough. That gives the counts of <see cref="VertexRules.Offer"/> under
/// other keys. So both granularities count here: a partition may change from one to the other, and must then write the
/// very same updates to the label counter.
/// </summary>
internal sealed class OfferSums
{
    private const int MostTags = 512;

    [ThreadStatic]
    private static OfferSums? ofThread;

    private readonly int side;

    /// <summary>By label: what open pairs offer it.</summary>
    private readonly long[] open;

    private readonly bool[] isRowUsed;

    private OfferSums(int side) => (this.side, open, isRowUsed) = (side, new long[side * side], new bool[side]);

    /// <summary>Empty sums, which this thread has to itself until <see cref="MoveTo"/>.</summary>
    public static OfferSums Take(CoverProblem problem)
    {
        int side = problem.IsWeighted && problem.Classes.TagCount <= MostTags ? problem.Classes.TagCount : 0;
        OfferSums sums = ofThread?.side == side ? ofThread : new OfferSums(side);
        ofThread = null;
        return sums;
    }

    /// <summary>Adds a pair's labels, here or else straight to the multiset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(CoverProblem problem, int leftKind, int rightKind, int times, CountMap multiset)
    {
        if (side > 0 && problem.IsOpen(Math.Max(leftKind, rightKind)))
            AddOpen(problem, leftKind, rightKind, times);
        else
            VertexRules.Offer(problem, leftKind, rightKind, times, multiset);
    }

    public void MoveTo(CountMap multiset)
    {
        for (int left = 0; left < side; left++)
        {
            Span<long> row = isRowUsed[left] ? open.AsSpan(left * side, side) : [];
            for (int right = 0; row[right..].IndexOfAnyExcept(0L) is >= 0 and var gap; row[right] = 0)
            {
                right += gap;
                multiset.Add(LabelKey.Of(left, right, isOpen: true), row[right]);
            }

            isRowUsed[left] = false;
        }

        ofThread = this;
    }

    private void AddOpen(CoverProblem problem, int leftKind, int rightKind, long times)
    {
        int[] offsets = problem.TagsOfKind.Offsets;
        ReadOnlySpan<int> tags = problem.TagsOfKind.Tags,
            rightTags = tags[offsets[rightKind]..offsets[rightKind + 1]];
        ReadOnlySpan<float> weights = problem.Weights,
            rightWeights = weights.Slice(offsets[rightKind], rightTags.Length);
        for (int entry = offsets[leftKind], end = offsets[leftKind + 1]; entry < end; entry++)
        {
            isRowUsed[tags[entry]] = true;
            Span<long> row = open.AsSpan(tags[entry] * side, side);
            float scaled = CoverProblem.FullWeight * weights[entry];
            for (int i = 0; i < rightTags.Length; i++)
            {
                int count = float.ConvertToIntegerNative<int>(float.MaxNative(1, scaled * rightWeights[i]));
                row[rightTags[i]] += times * count;
            }
        }
    }
}
