using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dmlc.Partitions;
using Dmlc.Storage;
using static Dmlc.Hmm.WaveMemory;

namespace Dmlc.Hmm;

/// <summary>
/// Forward-backward on a <see cref="Wave"/>, four tags to a vector. It does the arithmetic of <see cref="ForwardBackward"/>
/// in the same order, and padding adds only zeros, so the counts are the same.
/// A node holds its forward weight, and after its backward step its backward weight times its emission.
/// </summary>
internal static unsafe class WaveKernel
{
    /// <summary>Above this no column needed rescaling, since a column's sum never exceeds the one before it.</summary>
    private const double SmallestLikelihood = 1e-115;

    /// <summary>Whether to use this kernel. The variable turns it off, to measure what it gains.</summary>
    public static bool IsFast { get; } = Vector128.IsHardwareAccelerated && Environment.GetEnvironmentVariable("DMLC_PORTABLE_KERNEL") != "1";

    /// <summary>Adds to the counts in <paramref name="memory"/>, and returns the log-likelihood in fixed point.</summary>
    /// <param name="wave">The stretches.</param>
    /// <param name="links">For each pair of ambiguity classes: the row of transitions from each left tag, and then the row to each right tag.</param>
    /// <param name="memory">A <see cref="WaveMemory"/> with the rows of the wave's sheet.</param>
    /// <param name="unit">The fixed-point value of one token.</param>
    /// <param name="declined">Gets the place and the frequency of each stretch that needs rescaling. Those add nothing here.</param>
    public static long Run(Wave* wave, uint* links, double* memory, double unit, Buffer<int> declined)
    {
        StepRun* firstRun = (StepRun*)(wave + 1), run = firstRun;
        Step* steps = (Step*)(firstRun + wave->Runs);
        int stretches = 0;
        for (; run < firstRun + wave->Runs; steps += run->Steps, run++)
        {
            for (int lane = 0; lane < run->RightWidth; lane += Wave.Lanes)
            {
                if (run->LeftWidth == 1)
                    Enter(steps, steps + run->Steps, memory + lane);
                else if (run->RightWidth > 1)
                    Advance(steps, steps + run->Steps, links, run->LeftWidth, memory, memory + lane);
                else
                    stretches = Leave(steps, steps + run->Steps, run->LeftWidth, memory, stretches, declined);
            }
        }

        long logLikelihood = Turn(memory, stretches, unit);
        while (--run >= firstRun)
        {
            steps -= run->Steps;
            stretches -= run->RightWidth == 1 ? run->Steps : 0;
            for (int lane = 0; lane < (run->LeftWidth == 1 ? run->RightWidth : run->LeftWidth); lane += Wave.Lanes)
            {
                if (run->LeftWidth == 1)
                    CountEntering(steps, steps + run->Steps, memory + lane);
                else if (run->RightWidth > 1)
                    CountAdvancing(steps, steps + run->Steps, links + run->LeftWidth, run->RightWidth, memory + Wave.Padded(run->LeftWidth), memory + lane);
                else
                    CountLeaving(steps, steps + run->Steps, memory + Weights + stretches, memory + lane);
            }
        }
        return logLikelihood;
    }

    // Each loop does one quad of a token's tags, and takes "quads": the memory, moved on to that quad.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Enter(Step* step, Step* end, double* quads)
    {
        for (; step < end; step++)
            (Vector256.Load(quads + ((nuint)step->Left * Wave.Lanes) + Transitions) * Vector256.Load(quads + (nuint)step->Right + Emissions)).Store(quads + (nuint)step->Node + Nodes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Advance(Step* step, Step* end, uint* links, nint leftWidth, double* memory, double* quads)
    {
        double* nodes = memory + Nodes, nextNodes = quads + Nodes + Wave.Padded((int)leftWidth);
        for (; step < end; step++)
        {
            nuint node = step->Node;
            uint* rows = links + step->Place;
            Vector256<double> sum = (Vector256.Load(quads + rows[0]) * nodes[node]) + (Vector256.Load(quads + rows[1]) * (nodes + node)[1]);
            for (nint from = 2; from < leftWidth; from++)
                sum += Vector256.Load(quads + rows[from]) * (nodes + node)[from];
            (sum * Vector256.Load(quads + (nuint)step->Right + Emissions)).Store(nextNodes + node);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Leave(Step* step, Step* end, nint leftWidth, double* memory, int firstStretch, Buffer<int> declined)
    {
        double* stretch = memory + firstStretch;
        for (; step < end; step++, stretch++)
        {
            double* before = memory + (nuint)step->Node + Nodes, row = memory + ((nuint)step->Right * Wave.Lanes) + Transitions;
            double likelihood = (before[0] * row[0]) + (before[1] * row[1]);
            for (nint from = 2; from < leftWidth; from++)
                likelihood += before[from] * row[from];
            stretch[Weights] = likelihood;
            ((long*)stretch)[Times] = step->Times;
            if (likelihood < SmallestLikelihood)
                Decline(step, stretch, declined);
        }
        return (int)(stretch - memory);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Decline(Step* step, double* stretch, Buffer<int> declined)
    {
        declined.Add([step->Place, step->Times]);
        Ignore(stretch);
    }

    /// <summary>Its backward weight will be zero, and <see cref="Logarithm"/> stays finite.</summary>
    private static void Ignore(double* stretch)
    {
        stretch[Weights] = double.PositiveInfinity;
        ((long*)stretch)[Times] = 0;
    }

    /// <summary>Turns each likelihood into the last node's backward weight, and adds up their logarithms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Turn(double* memory, int stretches, double unit)
    {
        for (; stretches % Wave.Lanes != 0; stretches++)
            Ignore(memory + stretches);
        Vector256<long> sum = Vector256<long>.Zero;
        for (double* stretch = memory, end = memory + stretches; stretch < end; stretch += Wave.Lanes)
        {
            Vector256<double> likelihoods = Vector256.Load(stretch + Weights);
            sum += FixedPoint.Round(Logarithm.Of(likelihoods) * FixedPoint.Nat) * Vector256.Load((long*)stretch + Times);
            (Vector256.Create(unit) / likelihoods).Store(stretch + Weights);
        }
        return Vector256.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountLeaving(Step* step, Step* end, double* weight, double* quads)
    {
        for (; step < end; step++, weight++)
        {
            double* node = quads + (nuint)step->Node + Nodes, row = quads + ((nuint)step->Right * Wave.Lanes) + Transitions;
            Vector256<double> after = Vector256.Load(row) * *weight;
            Vector256<long> departures = FixedPoint.Round(Vector256.Load(node) * after) * (long)step->Times;
            AddCount(row, departures);
            FinishNode(node, quads + (nuint)step->Left + Emissions, after, departures);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountAdvancing(Step* step, Step* end, uint* links, nint rightWidth, double* nextToken, double* quads)
    {
        double* nodes = quads + Nodes, nextNodes = nextToken + Nodes;
        for (; step < end; step++)
        {
            double* node = nodes + (nuint)step->Node, onward = nextNodes + (nuint)step->Node;
            uint* rows = links + step->Place;
            var times = Vector256.Create((long)step->Times);
            Vector256<double> before = Vector256.Load(node);
            Vector256<long> departures = CountEdges(before, quads + rows[0], onward[0], times, out Vector256<double> after)
                + CountEdges(before, quads + rows[1], onward[1], times, out Vector256<double> rest);
            after += rest;
            for (nint to = 2; to < rightWidth; to++)
            {
                departures += CountEdges(before, quads + rows[to], onward[to], times, out rest);
                after += rest;
            }
            FinishNode(node, quads + (nuint)step->Left + Emissions, after, departures);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountEntering(Step* step, Step* end, double* quads)
    {
        for (; step < end; step++)
        {
            double* row = quads + ((nuint)step->Left * Wave.Lanes) + Transitions;
            AddCount(row, FixedPoint.Round(Vector256.Load(row) * Vector256.Load(quads + (nuint)step->Node + Nodes)) * (long)step->Times);
        }
    }

    /// <summary>Counts the edges into one node, and gives the weight of the paths that start with each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> CountEdges(Vector256<double> before, double* row, double onward, Vector256<long> times, out Vector256<double> rest)
    {
        rest = Vector256.Load(row) * onward;
        Vector256<long> counts = FixedPoint.Round(before * rest) * times;
        AddCount(row, counts);
        return counts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FinishNode(double* node, double* emissions, Vector256<double> after, Vector256<long> departures)
    {
        (after * Vector256.Load(emissions)).Store(node);
        AddCount(emissions, departures);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddCount(double* row, Vector256<long> counts) => *(Vector256<long>*)(row + ToCount) += counts;
}
