using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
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
    private readonly Vector512<double>* edgeProbabilities = (Vector512<double>*)NativeMemory.AlignedAlloc(MostEdges * 64, 64);
    private readonly Vector256<int>* edgeLabels = (Vector256<int>*)NativeMemory.AlignedAlloc(MostEdges * 32, 64);

    public static bool IsFast => Vector256.IsHardwareAccelerated;

    /// <summary>Adds a batch's counts and log-likelihood, or returns false and adds nothing if a lane needs rescaling.</summary>
    /// <param name="batch">Laid out as <see cref="StretchBatch"/> describes.</param>
    /// <param name="model">Where the parameters and counts lie.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRun(int* batch, in Pinned model)
    {
        int columns = batch[0];
        int* widths = batch + 1;
        var weights = Vector256.Load(widths + columns);
        int* cell = widths + columns + Lanes;
        double* transitions = model.Transitions, emissions = model.Emissions;
        long* counts = model.Counts, entryCounts = model.EntryCounts;
        var side = Vector256.Create(model.Side);
        Vector512<double>* probability = edgeProbabilities;
        Vector256<int>* label = edgeLabels;

        Node* previous = nodes, node = nodes + 1;
        previous->Alpha = Vector512<double>.One;
        previous->Beta = Vector512<double>.Zero;
        previous->Row = Vector256.Load(cell) * side;
        cell += 2 * Lanes;
        for (int column = 1; column < columns; column++)
        {
            Node* first = node;
            for (Node* end = node + widths[column]; node < end; node++, cell += 2 * Lanes)
            {
                Vector256<int> tags = Vector256.Load(cell), padding = tags >> 31;
                tags ^= padding;
                Vector512<double> sum = Vector512<double>.Zero;
                for (Node* from = previous; from < first; from++)
                {
                    *label = from->Row + tags;
                    sum += from->Alpha * (*probability++ = Gather(transitions, (int*)label++));
                }
                Vector512<double> emission = column + 1 < columns
                    ? Vector512.AndNot(Gather(emissions, cell + Lanes), Vector512.WidenLower(padding.ToVector512Unsafe()).AsDouble())
                    : Vector512<double>.One;
                node->Emission = emission;
                node->Alpha = sum * emission;
                node->Beta = Vector512<double>.Zero;
                node->Row = tags * side;
            }
            previous = first;
        }

        Vector512<double> likelihood = previous->Alpha;
        if (Vector512.LessThanAny(likelihood, Vector512.Create(SmallestLikelihood)))
            return false;
        Vector512<long> times = Vector512.WidenLower(weights.ToVector512Unsafe());
        *model.LogLikelihood += Vector512.Sum(FixedPoint.Round(Logarithm.Of(likelihood) * FixedPoint.Nat) * times);
        previous->Beta = Vector512.Create(model.Unit) / likelihood;

        for (int column = columns - 1; column > 0; column--)
        {
            int width = widths[column], edges = width * widths[column - 1];
            Node* first = node - width;
            previous = first - widths[column - 1];
            probability -= edges;
            label -= edges;
            cell -= width * 2 * Lanes;
            int edge = 0;
            for (int to = 0; to < width; to++)
            {
                Vector512<double> onward = first[to].Beta * first[to].Emission;
                Vector512<long> arrivals = Vector512<long>.Zero;
                for (Node* from = previous; from < first; from++, edge++)
                {
                    Vector512<double> rest = probability[edge] * onward;
                    from->Beta += rest;
                    Vector512<long> count = FixedPoint.Round(from->Alpha * rest) * times;
                    arrivals += count;
                    Scatter(counts, (int*)(label + edge), count);
                }
                if (column + 1 < columns)
                    Scatter(entryCounts, cell + (((2 * to) + 1) * Lanes), arrivals);
            }
            node = first;
        }
        return true;
    }

    public void Dispose()
    {
        NativeMemory.AlignedFree(nodes);
        NativeMemory.AlignedFree(edgeProbabilities);
        NativeMemory.AlignedFree(edgeLabels);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Gather(double* values, int* at) => Avx2.IsSupported && GATHER
        ? Vector512.Create(Avx2.GatherVector256(values, Vector128.Load(at), 8), Avx2.GatherVector256(values, Vector128.Load(at + 4), 8))
        : Vector512.Create(values[at[0]], values[at[1]], values[at[2]], values[at[3]], values[at[4]], values[at[5]], values[at[6]], values[at[7]]);

    private static readonly bool GATHER = Environment.GetEnvironmentVariable("GATHER") == "1";

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(long* counts, int* at, Vector512<long> amounts)
    {
        long* amount = (long*)&amounts;
        counts[at[0]] += amount[0];
        counts[at[1]] += amount[1];
        counts[at[2]] += amount[2];
        counts[at[3]] += amount[3];
        counts[at[4]] += amount[4];
        counts[at[5]] += amount[5];
        counts[at[6]] += amount[6];
        counts[at[7]] += amount[7];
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

    [StructLayout(LayoutKind.Sequential, Size = 256)]
    private struct Node
    {
        public Vector512<double> Alpha;
        public Vector512<double> Beta;
        public Vector512<double> Emission;
        public Vector256<int> Row;
    }
}
