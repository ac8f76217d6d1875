using System.Runtime.InteropServices;

namespace Dmlc.Hmm;

/// <summary>One lane of a row, and the index of the model's probability that it holds.</summary>
internal readonly record struct LaneSource(int Lane, int Index);

/// <summary>
/// The layout of the block that <see cref="WaveKernel"/> works in, in lanes from its start. One register then reaches all of it.
/// Probabilities are gathered into rows, each with its counts at a fixed distance. Gathering and scattering thus cost
/// once for each distinct row of a <see cref="Sheet"/>, and not once for each edge.
/// </summary>
internal static unsafe class WaveMemory
{
    /// <summary>A wave's nodes stay in the second-level cache between its forward and its backward half.</summary>
    public const int NodeLanes = 1 << 14;

    /// <summary>What a <see cref="Step"/> can address: by lane, and by quad.</summary>
    public const int EmissionLanes = 1 << 16, TransitionLanes = Wave.Lanes << 16;

    public const int Transitions = 0;
    public const int Emissions = Transitions + TransitionLanes;

    /// <summary>From a probability to its count. The odd part keeps the two from looking alike to the processor's store buffer.</summary>
    public const int ToCount = TransitionLanes + EmissionLanes + 136;

    public const int Nodes = 2 * ToCount;

    /// <summary>By last step: the stretch's likelihood and then its backward weight, and how often it counts.</summary>
    public const int Weights = Nodes + NodeLanes, Times = Weights + MostStretches;

    private const int MostStretches = NodeLanes / Wave.Lanes, CacheLine = 64;

    [ThreadStatic]
    private static double[]? block;

    /// <summary>The calling thread's block. Pin it, and start at <see cref="Aligned"/>.</summary>
    public static double[] OfThread => block ??= GC.AllocateUninitializedArray<double>(Times + MostStretches + (CacheLine / sizeof(double)));

    public static double* Aligned(double* start) => (double*)(((long)start + CacheLine - 1) & -CacheLine);

    /// <summary>Makes a stretch add nothing: its backward weight will be zero, and <see cref="Logarithm"/> stays finite.</summary>
    public static void Ignore(double* stretch)
    {
        stretch[Weights] = double.PositiveInfinity;
        ((long*)stretch)[Times] = 0;
    }

    /// <summary>Fills rows with probabilities, and their padding and their counts with zeros.</summary>
    public static void Gather(ReadOnlySpan<LaneSource> sources, double[] probabilities, double* rows)
    {
        NativeMemory.Clear(rows, (nuint)Wave.Padded(sources[^1].Lane + 1) * sizeof(double));
        NativeMemory.Clear(rows + ToCount, (nuint)Wave.Padded(sources[^1].Lane + 1) * sizeof(long));
        foreach (LaneSource source in sources)
            rows[source.Lane] = probabilities[source.Index];
    }

    public static void Scatter(ReadOnlySpan<LaneSource> sources, double* rows, Span<long> totals)
    {
        long* counts = (long*)(rows + ToCount);
        foreach (LaneSource source in sources)
            totals[source.Index] += counts[source.Lane];
    }
}
