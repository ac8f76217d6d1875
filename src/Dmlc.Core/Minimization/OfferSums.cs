using System.Runtime.CompilerServices;
using Dmlc.Storage;

namespace Dmlc.Minimization;

/// <summary>
/// Adds up the labels that pairs of vertices offer. In weighted DMLC an open pair offers several, so they are summed
/// in a square of all labels, where that is small enough.
/// </summary>
/// <remarks>
/// The sums are those of <see cref="VertexRules.Offer"/>, but under other keys. So packed vertices and token vertices
/// both count here: a partition may change from one to the other, and must write the same updates to the label counter.
/// </remarks>
internal sealed class OfferSums
{
    private const int MostTags = 512;

    [ThreadStatic]
    private static OfferSums? ofThread;

    /// <summary>The side of the square, or 0 if there is none.</summary>
    private readonly int side;

    /// <summary>By label: what open pairs offer it.</summary>
    private readonly long[] open;

    /// <summary>By left tag. It spares a search of the rows that nothing was added to.</summary>
    private readonly bool[] isRowUsed;

    private OfferSums(int side) => (this.side, open, isRowUsed) = (side, new long[side * side], new bool[side]);

    /// <summary>Empty sums, which this thread has to itself until <see cref="MoveTo"/>.</summary>
    public static OfferSums Take(CoverProblem problem)
    {
        bool usesSquare = problem.IsWeighted && problem.Classes.TagCount <= MostTags;
        int side = usesSquare ? problem.Classes.TagCount : 0;
        OfferSums sums = ofThread?.side == side ? ofThread : new OfferSums(side);

        // The thread gets them back only when they are empty, so a round that fails leaves nothing to the next.
        ofThread = null;
        return sums;
    }

    /// <summary>Adds a pair's labels, here or else straight to the multiset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(CoverProblem problem, int leftKind, int rightKind, int times, CountMap multiset)
    {
        // Open kinds are numbered after the fixed ones, so the larger tells whether either is open.
        if (side > 0 && problem.IsOpen(Math.Max(leftKind, rightKind)))
            AddOpen(problem, leftKind, rightKind, times);
        else
            VertexRules.Offer(problem, leftKind, rightKind, times, multiset);
    }

    /// <summary>Empties the sums into the multiset, and leaves them for this thread to take again.</summary>
    public void MoveTo(CountMap multiset)
    {
        for (int left = 0; left < side; left++)
        {
            if (isRowUsed[left])
                MoveRow(left, multiset);
            isRowUsed[left] = false;
        }

        ofThread = this;
    }

    private void MoveRow(int left, CountMap multiset)
    {
        Span<long> row = open.AsSpan(left * side, side);
        int right = Zeros.Skip(row, from: 0);
        while (right < row.Length)
        {
            multiset.Add(LabelKey.Of(left, right, isOpen: true), row[right]);
            row[right] = 0;
            right = Zeros.Skip(row, from: right + 1);
        }
    }

    /// <summary>Each label gets max(1, ⌊FullWeight × w × w′⌋), for the two tags' weights w and w′.</summary>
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
