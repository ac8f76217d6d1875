using Dmlc.Storage;
using Dmlc.VectorKernel;

namespace Dmlc.EStep;

/// <summary>
/// Sorts stretches so that those of a <see cref="Batch"/> are alike, and need few rows. Those that occur once go first,
/// since batches of only those run faster; then by length, and then by the class of the first word. It is used again
/// and again. No count depends on the order.
/// </summary>
internal sealed class StretchOrder
{
    /// <summary>Longer stretches share the last group, and classes share a key by their lower bits.</summary>
    private const int Lengths = 4,
        Classes = 1 << 10;

    private const int ShortestStretch = 3;

    private readonly int[] places = new int[2 * Lengths * Classes];
    private readonly Buffer<int> keys = new(),
        order = new();

    /// <summary>Indexes into <paramref name="stretches"/>. They hold until the next call.</summary>
    public ReadOnlySpan<int> Sort(ReadOnlySpan<DistinctStretch> stretches, DistinctStretches text, int[] classOfRow)
    {
        Span<int> keyOf = keys.Reset(stretches.Length),
            sorted = order.Reset(stretches.Length);
        Array.Clear(places);
        for (int id = 0; id < stretches.Length; id++)
        {
            DistinctStretch stretch = stretches[id];
            int group = (stretch.Times > 1 ? Lengths : 0) + Math.Min(stretch.Length - ShortestStretch, Lengths - 1);
            int firstClass = classOfRow[text.Rows(stretch)[1]];
            keyOf[id] = (group * Classes) + (firstClass & (Classes - 1));
            places[keyOf[id]]++;
        }

        // A counting sort: each key's number of stretches gives way to the place of its next one.
        for (int key = 0, next = 0; key < places.Length; key++)
            (places[key], next) = (next, next + places[key]);
        for (int id = 0; id < stretches.Length; id++)
            sorted[places[keyOf[id]]++] = id;
        return sorted;
    }
}
