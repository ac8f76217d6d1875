using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Dmlc.Storage;
using static Dmlc.Hmm.WaveMemory;

namespace Dmlc.Hmm;

/// <summary>The forward half of <see cref="WaveKernel"/>. A loop that takes "quads", the memory moved on to one quad of a token's tags, does only that quad.</summary>
internal static unsafe class WaveForward
{
    /// <summary>Above this no column needed rescaling, since a column's sum never exceeds the one before it.</summary>
    private const double SmallestLikelihood = 1e-115;

    /// <summary>Leaves each stretch's likelihood in <see cref="Weights"/>, and returns how many there are.</summary>
    public static int Run(Wave* wave, uint* links, double* memory, Buffer<int> declined)
    {
        int stretches = 0;
        Step* steps = Wave.FirstStep(wave);
        for (StepRun* run = Wave.FirstRun(wave), end = run + wave->Runs; run < end; steps += run->Steps, run++)
        {
            for (int lane = 0; lane < run->RightWidth; lane += Wave.Lanes)
            {
                if (run->LeftWidth == 1)
                    Enter(steps, steps + run->Steps, memory + lane);
                else if (run->RightWidth == 1)
                    stretches = Leave(steps, steps + run->Steps, run->LeftWidth, memory, stretches, declined);
                else if (Wave.IsSquare(run->LeftWidth, run->RightWidth))
                    CrossSquare(steps, steps + run->Steps, memory);
                else
                    Cross(steps, steps + run->Steps, links, run->LeftWidth, memory, memory + lane);
            }
        }
        return stretches;
    }

    private static void Enter(Step* step, Step* end, double* quads)
    {
        for (; step < end; step++)
            (Vector256.Load(quads + ((nuint)step->Left * Wave.Lanes) + Transitions) * Vector256.Load(quads + (nuint)step->Right + Emissions)).Store(quads + (nuint)step->Node + Nodes);
    }

    private static void Cross(Step* step, Step* end, uint* links, nint leftWidth, double* memory, double* quads)
    {
        double* nodes = memory + Nodes, nextNodes = quads + Nodes + Wave.Padded((int)leftWidth);
        for (; step < end; step++)
        {
            nuint node = step->Node;
            uint* rows = links + (uint)step->Place;
            if (Sse.IsSupported)
                Sse.Prefetch0(links + (uint)step[Wave.Lookahead].Place);
            Vector256<double> sum = (Vector256.Load(quads + rows[0]) * nodes[node]) + (Vector256.Load(quads + rows[1]) * (nodes + node)[1]);
            for (nint from = 2; from < leftWidth; from++)
                sum += Vector256.Load(quads + rows[from]) * (nodes + node)[from];
            (sum * Vector256.Load(quads + (nuint)step->Right + Emissions)).Store(nextNodes + node);
        }
    }

    private static void CrossSquare(Step* step, Step* end, double* memory)
    {
        for (; step < end; step++)
        {
            nuint node = step->Node, square = (uint)step->Place;
            Vector128<double> sum = (Vector128.Load(memory + square + Transitions) * (memory + node)[Nodes]) + (Vector128.Load(memory + square + Transitions + 2) * (memory + node)[Nodes + 1]);
            (sum * Vector128.Load(memory + (nuint)step->Right + Emissions)).ToVector256().Store(memory + node + Nodes + Wave.Lanes);
        }
    }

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
}
