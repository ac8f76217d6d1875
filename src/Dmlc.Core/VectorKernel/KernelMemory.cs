using System.Runtime.InteropServices;
using Dmlc.Hmm;
using Dmlc.Storage;

namespace Dmlc.VectorKernel;

/// <summary>One lane of a row, and the index of the model's probability that it holds.</summary>
internal readonly record struct LaneSource(int Lane, int Index);

/// <summary>
/// The one block of 64-bit lanes that <see cref="BatchKernel"/> works in.
/// Its parts lie at fixed distances, so one register reaches all:
/// <code>
/// Transitions             doubles   rows of P(right | left), one for each tag beside each ambiguity class
/// Emissions               doubles   rows of P(word | tag), one for each ambiguous word
/// Transitions + ToCount   longs     the expected count of each of those transitions, in fixed point
/// Emissions + ToCount     longs     the same for emissions
/// Nodes                   doubles   for each token of a batch, a forward and later a backward weight for each tag
/// Weights                 doubles   for each stretch of a batch, its likelihood and later its last backward weight
/// Times                   longs     for each stretch, how often it counts
/// </code>
/// The model's probabilities are gathered into the rows before the batches of a <see cref="RowTable"/>, and the counts
/// are scattered after them. That costs once for each distinct row, and not once for each edge.
/// </summary>
internal static unsafe class KernelMemory
{
    /// <summary>A batch's nodes stay in the second-level cache between its forward and its backward half.</summary>
    public const int NodeLanes = 1 << 14;

    /// <summary>A <see cref="BatchStep"/> gives emissions by their lane, in 16 bits.</summary>
    public const int EmissionLanes = 1 << 16;

    /// <summary>A <see cref="BatchStep"/> gives transitions by their vector, in 16 bits.</summary>
    public const int TransitionLanes = Batch.Lanes << 16;

    public const int MostStretches = NodeLanes / Batch.Lanes;

    public const int Transitions = 0;
    public const int Emissions = Transitions + TransitionLanes;

    /// <summary>
    /// From a probability to its count. The odd part keeps the two from looking alike to the processor's store buffer.
    /// </summary>
    public const int ToCount = TransitionLanes + EmissionLanes + 136;

    public const int Nodes = 2 * ToCount;
    public const int Weights = Nodes + NodeLanes;
    public const int Times = Weights + MostStretches;

    private const int CacheLine = 64;

    [ThreadStatic]
    private static double[]? block;

    /// <summary>The calling thread's block. Pin it, and start at <see cref="Aligned"/>.</summary>
    public static double[] OfThread =>
        block ??= GC.AllocateUninitializedArray<double>(Times + MostStretches + (CacheLine / sizeof(double)));

    public static double* Aligned(double* start) => (double*)(((long)start + CacheLine - 1) & -CacheLine);

    /// <summary>
    /// Makes a stretch add nothing: its backward weight will be zero, and <see cref="Logarithm"/> stays finite.
    /// </summary>
    public static void Ignore(double* stretch)
    {
        stretch[Weights] = double.PositiveInfinity;
        ((long*)stretch)[Times] = 0;
    }

    /// <summary>Fills a part's rows with probabilities, and their padding and their counts with zeros.</summary>
    /// <param name="sources">By ascending lane.</param>
    /// <param name="probabilities">The model's.</param>
    /// <param name="rows">The start of the part.</param>
    /// <param name="capacity">How many lanes the part has.</param>
    public static void Gather(ReadOnlySpan<LaneSource> sources, double[] probabilities, double* rows, int capacity)
    {
        int lanes = Batch.Padded(sources[^1].Lane + 1);
        Invariant.Require(lanes <= capacity);
        NativeMemory.Clear(rows, (nuint)lanes * sizeof(double));
        NativeMemory.Clear(rows + ToCount, (nuint)lanes * sizeof(long));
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
