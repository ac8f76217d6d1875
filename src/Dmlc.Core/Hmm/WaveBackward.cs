using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dmlc.Partitions;
using static Dmlc.Hmm.WaveMemory;

namespace Dmlc.Hmm;

/// <summary>How often the stretches of a wave occur. Most occur once, and most processors have no instruction to multiply vectors of counts.</summary>
internal interface IFrequency
{
    static abstract Vector256<long> Count(Vector256<double> shares, long times);
}

internal readonly struct Once : IFrequency
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<long> Count(Vector256<double> shares, long times) => FixedPoint.Round(shares);
}

internal readonly struct Repeated : IFrequency
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<long> Count(Vector256<double> shares, long times) => FixedPoint.Round(shares) * times;
}

/// <summary>The backward half of <see cref="WaveKernel"/>, which counts. It undoes the loops of <see cref="WaveForward"/> in reverse.</summary>
internal static unsafe class WaveBackward<TFrequency>
    where TFrequency : IFrequency
{
    public static void Run(Wave* wave, uint* links, double* memory, int stretches)
    {
        Step* steps = Wave.FirstStep(wave) + wave->Steps;
        for (StepRun* first = Wave.FirstRun(wave), run = first + wave->Runs - 1; run >= first; run--)
        {
            steps -= run->Steps;
            stretches -= run->RightWidth == 1 ? run->Steps : 0;
            for (int lane = 0; lane < (run->LeftWidth == 1 ? run->RightWidth : run->LeftWidth); lane += Wave.Lanes)
            {
                if (run->LeftWidth == 1)
                    Enter(steps, steps + run->Steps, memory + lane);
                else if (run->RightWidth == 1)
                    Leave(steps, steps + run->Steps, memory + Weights + stretches, memory + lane);
                else if (Wave.IsSquare(run->LeftWidth, run->RightWidth))
                    CrossSquare(steps, steps + run->Steps, memory);
                else
                    Cross(steps, steps + run->Steps, links + run->LeftWidth, run->RightWidth, memory + Wave.Padded(run->LeftWidth), memory + lane);
            }
        }
    }

    private static void Leave(Step* step, Step* end, double* weight, double* quads)
    {
        for (; step < end; step++, weight++)
        {
            nuint node = step->Node;
            Vector256<long> departures = CountEdges(Vector256.Load(quads + node + Nodes), quads, (nuint)step->Right * Wave.Lanes, *weight, step->Times, out Vector256<double> after);
            FinishNode(quads, node, step->Left, after, departures);
        }
    }

    private static void Cross(Step* step, Step* end, uint* links, nint rightWidth, double* nextToken, double* quads)
    {
        for (; step < end; step++)
        {
            nuint node = step->Node;
            double* onward = nextToken + node + Nodes;
            uint* rows = links + (uint)step->Place;
            long times = step->Times;
            Vector256<double> before = Vector256.Load(quads + node + Nodes);
            Vector256<long> departures = CountEdges(before, quads, rows[0], onward[0], times, out Vector256<double> after)
                + CountEdges(before, quads, rows[1], onward[1], times, out Vector256<double> rest);
            after += rest;
            for (nint to = 2; to < rightWidth; to++)
            {
                departures += CountEdges(before, quads, rows[to], onward[to], times, out rest);
                after += rest;
            }
            FinishNode(quads, node, step->Left, after, departures);
        }
    }

    private static void CrossSquare(Step* step, Step* end, double* memory)
    {
        for (; step < end; step++)
        {
            nuint node = step->Node, square = (uint)step->Place;
            Vector256<double> rest = Vector256.Load(memory + square + Transitions) * Vector256.Shuffle(Vector256.Load(memory + node + Nodes + Wave.Lanes), Vector256.Create(0L, 1, 0, 1));
            Vector256<long> counts = TFrequency.Count(Vector256.Shuffle(Vector256.Load(memory + node + Nodes), Vector256.Create(0L, 0, 1, 1)) * rest, step->Times);
            AddCounts(memory, square, Transitions, counts);

            // By column, so that adding the halves adds up each row.
            rest = Vector256.Shuffle(rest, Vector256.Create(0L, 2, 1, 3));
            counts = Vector256.Shuffle(counts, Vector256.Create(0L, 2, 1, 3));
            FinishNode(memory, node, step->Left, (rest.GetUpper() + rest.GetLower()).ToVector256(), (counts.GetUpper() + counts.GetLower()).ToVector256());
        }
    }

    private static void Enter(Step* step, Step* end, double* quads)
    {
        for (; step < end; step++)
        {
            nuint row = (nuint)step->Left * Wave.Lanes;
            AddCounts(quads, row, Transitions, TFrequency.Count(Vector256.Load(quads + row + Transitions) * Vector256.Load(quads + (nuint)step->Node + Nodes), step->Times));
        }
    }

    /// <summary>Counts the edges into one node, and gives the weight of the paths that start with each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> CountEdges(Vector256<double> before, double* quads, nuint row, double onward, long times, out Vector256<double> rest)
    {
        rest = Vector256.Load(quads + row + Transitions) * onward;
        Vector256<long> counts = TFrequency.Count(before * rest, times);
        AddCounts(quads, row, Transitions, counts);
        return counts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FinishNode(double* quads, nuint node, nuint emissions, Vector256<double> after, Vector256<long> departures)
    {
        (after * Vector256.Load(quads + emissions + Emissions)).Store(quads + node + Nodes);
        AddCounts(quads, emissions, Emissions, departures);
    }

    /// <summary>The address comes in parts, which the compiler then folds into the instructions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddCounts(double* quads, nuint row, int part, Vector256<long> counts) =>
        (Vector256.Load((long*)quads + row + (part + ToCount)) + counts).Store((long*)quads + row + (part + ToCount));
}
