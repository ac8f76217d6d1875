using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dmlc.Partitions;

namespace Dmlc.Hmm;

/// <summary>
/// Forward-backward on eight stretches at once, one in each vector lane. It does the arithmetic of
/// <see cref="ForwardBackward"/> in the same order, and padding adds only zeros, so the counts are the same.
/// </summary>
internal sealed unsafe class LaneKernel : IDisposable
{
    public const int Lanes = 8;
    public const int WidestColumn = 16;
    public const int LongestStretch = 14;

    private const int MostNodes = (LongestStretch * WidestColumn) + 2;
    private const int MostEdges = (LongestStretch + 1) * WidestColumn * WidestColumn;

    /// <summary>Above this no column needed rescaling, since a column's sum never exceeds the one before it.</summary>
    private const double SmallestLikelihood = 1e-115;

    private readonly Node* nodes = (Node*)NativeMemory.AlignedAlloc((nuint)(MostNodes * sizeof(Node)), 64);
    private readonly Edge* edges = (Edge*)NativeMemory.AlignedAlloc((nuint)(MostEdges * sizeof(Edge)), 64);

    /// <summary>Whether to use this kernel. The variable turns it off, to measure what it gains.</summary>
    public static bool IsFast { get; } = Vector256.IsHardwareAccelerated && Environment.GetEnvironmentVariable("DMLC_PORTABLE_KERNEL") != "1";

    /// <summary>Adds a batch's counts and log-likelihood, or returns false and adds nothing if a lane needs rescaling.</summary>
    /// <param name="batch">Laid out as <see cref="StretchBatch"/> describes.</param>
    /// <param name="model">Where the parameters and counts lie.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRun(int* batch, in Pinned model)
    {
        int columns = batch[1];
        int* widths = batch + StretchBatch.Header;
        Vector512<long> times = Vector512.WidenLower(Vector256.Load(widths + columns).ToVector512Unsafe());
        Node* last = Forward(columns, widths, model, out Edge* lastEdge);
        if (Vector512.LessThanAny(last->Alpha, Vector512.Create(SmallestLikelihood)))
            return false;

        *model.LogLikelihood += Vector512.Sum(FixedPoint.Round(Logarithm.Of(last->Alpha) * FixedPoint.Nat) * times);
        last->Beta = Vector512.Create(model.Unit) / last->Alpha;
        Backward(last, times);
        CountEdges(edges, lastEdge, model.Counts);
        CountNodes(nodes + 1, last, model.EntryCounts);
        return true;
    }

    public void Dispose()
    {
        NativeMemory.AlignedFree(nodes);
        NativeMemory.AlignedFree(edges);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Backward(Node* last, Vector512<long> times)
    {
        // Each column's nodes are taken from the first, so that sums have the portable kernel's order.
        for (Node* end = last + 1, first = last, previous; (previous = first->Previous) != null; end = first, first = previous)
        {
            Edge* step = first->FirstEdge;
            for (Node* to = first; to < end; to++)
            {
                Vector512<double> onward = to->Beta * to->Emission;
                Vector512<long> arrivals = Vector512<long>.Zero;
                for (Node* from = previous; from < first; from++, step++)
                {
                    Vector512<double> rest = step->Value * onward;
                    from->Beta += rest;
                    Vector512<long> count = FixedPoint.Round(from->Alpha * rest) * times;
                    arrivals += count;
                    step->Value = count.AsDouble();
                }
                to->Emission = arrivals.AsDouble();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CountEdges(Edge* edge, Edge* end, long* counts)
    {
        for (; edge < end; edge++)
            Scatter(counts, (uint*)&edge->Labels, (long*)&edge->Value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CountNodes(Node* node, Node* end, long* counts)
    {
        for (; node < end; node++)
            Scatter(counts, (uint*)&node->Entries, (long*)&node->Emission);
    }

    /// <summary>Returns the last node, whose forward weight is the likelihood.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Node* Forward(int columns, int* widths, in Pinned model, out Edge* end)
    {
        double* transitions = model.Transitions, emissions = model.Emissions;
        var side = Vector256.Create(model.Side);
        int* cell = widths + columns + (2 * Lanes);
        Edge* edge = edges;
        Node* previous = nodes, node = nodes + 1;
        previous->Alpha = Vector512<double>.One;
        previous->Previous = null;
        previous->Row = TagsAt(cell) * side;
        cell += StretchBatch.NodeLength;
        for (int column = 1; column < columns; column++)
        {
            Node* first = node;
            first->Previous = previous;
            first->FirstEdge = edge;
            Vector256<int> entries = Vector256.Load(cell) - Vector256<int>.One;
            cell += Lanes;
            for (Node* stop = node + widths[column]; node < stop; node++, cell += StretchBatch.NodeLength)
            {
                Vector256<int> tags = TagsAt(cell), padding = tags >> 31;
                tags ^= padding;
                node->Entries = entries += padding + Vector256<int>.One;
                node->Row = tags * side;
                Vector512<double> sum = Vector512<double>.Zero;
                for (Node* from = previous; from < first; from++, edge++)
                {
                    edge->Labels = from->Row + tags;
                    sum += from->Alpha * (edge->Value = Gather(transitions, (uint*)&edge->Labels));
                }
                Vector512<double> emission = column + 1 < columns
                    ? Vector512.AndNot(Gather(emissions, (uint*)&node->Entries), Vector512.WidenLower(padding.ToVector512Unsafe()).AsDouble())
                    : Vector512<double>.One;
                node->Emission = emission;
                node->Alpha = sum * emission;
                node->Beta = Vector512<double>.Zero;
            }
            previous = first;
        }
        nodes->Beta = Vector512<double>.Zero;
        end = edge;
        return previous;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> TagsAt(int* cell) => Vector256.WidenLower(Vector128.Load((short*)cell).ToVector256Unsafe());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Gather(double* values, uint* at) =>
        Vector512.Create(values[at[0]], values[at[1]], values[at[2]], values[at[3]], values[at[4]], values[at[5]], values[at[6]], values[at[7]]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(long* counts, uint* at, long* amounts)
    {
        counts[at[0]] += amounts[0];
        counts[at[1]] += amounts[1];
        counts[at[2]] += amounts[2];
        counts[at[3]] += amounts[3];
        counts[at[4]] += amounts[4];
        counts[at[5]] += amounts[5];
        counts[at[6]] += amounts[6];
        counts[at[7]] += amounts[7];
    }

    /// <summary>The arrays of a pass, held still for its duration.</summary>
    public struct Pinned
    {
        public double* Transitions;
        public double* Emissions;
        public long* Counts;
        public long* EntryCounts;
        public long* LogLikelihood;
        public double Unit;
        public int Side;
    }

    [StructLayout(LayoutKind.Explicit, Size = 320)]
    private struct Node
    {
        [FieldOffset(0)]
        public Vector512<double> Alpha;

        [FieldOffset(64)]
        public Vector512<double> Beta;

        /// <summary>After the backward pass, the bits of the node's count.</summary>
        [FieldOffset(128)]
        public Vector512<double> Emission;

        /// <summary>Where the tag's row of transitions starts.</summary>
        [FieldOffset(192)]
        public Vector256<int> Row;

        [FieldOffset(224)]
        public Vector256<int> Entries;

        /// <summary>In a column's first node: the first of the column before.</summary>
        [FieldOffset(256)]
        public Node* Previous;

        [FieldOffset(264)]
        public Edge* FirstEdge;
    }

    [StructLayout(LayoutKind.Explicit, Size = 128)]
    private struct Edge
    {
        /// <summary>The transition's probability; after the backward pass, the bits of its count.</summary>
        [FieldOffset(0)]
        public Vector512<double> Value;

        [FieldOffset(64)]
        public Vector256<int> Labels;
    }
}
