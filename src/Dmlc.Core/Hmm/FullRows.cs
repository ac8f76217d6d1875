using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dmlc.Grammars;
using Dmlc.Partitions;

namespace Dmlc.Hmm;

/// <summary>
/// The steps from one node into a column that holds every tag:
/// along the row's few non-zero transitions, or as dense vectors.
/// The vectors are always eight wide, and the runtime splits them on narrower hardware, so sums keep their order.
/// </summary>
internal static class FullRows
{
    private const int Width = 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(
        double weight,
        ReadOnlySpan<double> row,
        TagSets? successors,
        int left,
        Span<double> sums
    )
    {
        if (successors is not null)
        {
            foreach (int right in successors[left])
                sums[right] += weight * row[right];
            return;
        }
        int to = 0;
        for (; to + Width <= sums.Length; to += Width)
        {
            (Vector512.LoadUnsafe(ref sums[to]) + (Vector512.LoadUnsafe(in row[to]) * weight)).StoreUnsafe(
                ref sums[to]
            );
        }

        for (; to < sums.Length; to++)
            sums[to] += weight * row[to];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void KeepLargest(double weight, ReadOnlySpan<double> row, Span<double> best)
    {
        int to = 0;
        for (; to + Width <= best.Length; to += Width)
        {
            Vector512
                .MaxNative(Vector512.LoadUnsafe(ref best[to]), Vector512.LoadUnsafe(in row[to]) * weight)
                .StoreUnsafe(ref best[to]);
        }

        for (; to < best.Length; to++)
            best[to] = double.MaxNative(best[to], weight * row[to]);
    }

    /// <summary>
    /// Counts the edges from a node whose forward weight is <paramref name="weight"/>, and returns its backward weight.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double CountEdges(
        double weight,
        ReadOnlySpan<double> row,
        TagSets? successors,
        int left,
        ReadOnlySpan<double> onward,
        long times,
        Span<long> rowCounts,
        ref long departures
    )
    {
        double sum = 0;
        if (successors is not null)
        {
            foreach (int right in successors[left])
                sum += CountEdge(weight, row[right] * onward[right], times, ref rowCounts[right], ref departures);
            return sum;
        }

        int to = 0;
        Vector512<double> sums = Vector512<double>.Zero;
        Vector512<long> allCounts = Vector512<long>.Zero;
        for (; to + Width <= onward.Length; to += Width)
        {
            Vector512<double> rest = Vector512.LoadUnsafe(in row[to]) * Vector512.LoadUnsafe(in onward[to]);
            Vector512<long> counts = FixedPoint.Round(rest * weight) * times;
            sums += rest;
            (Vector512.LoadUnsafe(ref rowCounts[to]) + counts).StoreUnsafe(ref rowCounts[to]);
            allCounts += counts;
        }
        departures += Vector512.Sum(allCounts);
        for (int lane = 0; lane < Width; lane++)
            sum += sums[lane];
        for (; to < onward.Length; to++)
            sum += CountEdge(weight, row[to] * onward[to], times, ref rowCounts[to], ref departures);
        return sum;
    }

    /// <summary>
    /// Counts one edge, given the weight of the paths before it and of the rest, and returns the rest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double CountEdge(double before, double rest, long times, ref long transitionCount, ref long nodeCount)
    {
        long count = FixedPoint.Round(before * rest) * times;
        transitionCount += count;
        nodeCount += count;
        return rest;
    }
}
