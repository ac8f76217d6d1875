using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Dmlc.Storage;
using static Dmlc.VectorKernel.KernelMemory;

namespace Dmlc.VectorKernel;

/// <summary>
/// The forward half of <see cref="BatchKernel"/>. It reads a batch's steps in order, with the rows that they point to,
/// and writes α for every node into <see cref="Nodes"/> and each stretch's likelihood into <see cref="Weights"/>.
/// Below, i is a tag of the left token, j is one of the right token, a is a transition and b is an emission. <para> A
/// token with more than four tags takes several vectors, and a loop over steps does one of them. It is then given
/// <c>shifted</c>, which is the start of the memory plus 0, 4, 8 or more lanes, so that the same offsets reach the next
/// four tags of every row. </para>
/// </summary>
internal static unsafe class BatchForward
{
    /// <summary>Above this no column needed rescaling, since a column's sum never exceeds the one before it.</summary>
    private const double SmallestLikelihood = 1e-115;

    /// <summary>Returns how many stretches the batch has.</summary>
    public static int Run(Batch* batch, uint* links, double* memory, Buffer<int> declined)
    {
        int stretches = 0;
        BatchStep* first = Batch.FirstStep(batch);
        for (StepRun* run = Batch.FirstRun(batch), lastRun = run + batch->Runs - 1; run <= lastRun; run++)
        {
            BatchStep* end = first + run->Steps;
            for (int lane = 0; lane < run->RightWidth; lane += Batch.Lanes)
            {
                if (run->Enters)
                    Enter(first, end, shifted: memory + lane);
                else if (run->Leaves)
                    stretches = Leave(first, end, run->LeftWidth, memory, stretches, declined);
                else if (run->IsSquare)
                    CrossSquare(first, end, memory);
                else
                    Cross(first, end, links, run->LeftWidth, memory, shifted: memory + lane);
            }
            first = end;
        }
        return stretches;
    }

    /// <summary>α(j) = a(fixed tag, j) b(j).</summary>
    private static void Enter(BatchStep* step, BatchStep* end, double* shifted)
    {
        for (; step < end; step++)
        {
            Vector256<double> transitions = Vector256.Load(shifted + ((nuint)step->Left * Batch.Lanes) + Transitions);
            Vector256<double> emissions = Vector256.Load(shifted + (nuint)step->Right + Emissions);
            (transitions * emissions).Store(shifted + (nuint)step->Node + Nodes);
        }
    }

    /// <summary>α(j) = b(j) Σ α(i) a(i, j). The step's link number i is the row a(i, ·).</summary>
    private static void Cross(
        BatchStep* step,
        BatchStep* end,
        uint* links,
        nint leftWidth,
        double* memory,
        double* shifted
    )
    {
        double* leftNodes = memory + Nodes;
        double* rightNodes = shifted + Nodes + Batch.Padded((int)leftWidth);
        for (; step < end; step++)
        {
            nuint node = step->Node;
            double* alpha = leftNodes + node;
            uint* rows = links + (uint)step->Place;
            if (Sse.IsSupported)
                Sse.Prefetch0(links + (uint)step[Batch.Lookahead].Place);

            // An ambiguous token has at least two tags.
            Vector256<double> sum =
                (Vector256.Load(shifted + rows[0]) * alpha[0]) + (Vector256.Load(shifted + rows[1]) * alpha[1]);
            for (nint i = 2; i < leftWidth; i++)
                sum += Vector256.Load(shifted + rows[i]) * alpha[i];
            (sum * Vector256.Load(shifted + (nuint)step->Right + Emissions)).Store(rightNodes + node);
        }
    }

    /// <summary>The same as <see cref="Cross"/>, from the one vector [a(0, 0), a(0, 1), a(1, 0), a(1, 1)].</summary>
    private static void CrossSquare(BatchStep* step, BatchStep* end, double* memory)
    {
        for (; step < end; step++)
        {
            nuint node = step->Node;
            nuint square = (uint)step->Place;
            Vector128<double> fromFirst = Vector128.Load(memory + square + Transitions) * (memory + node)[Nodes];
            Vector128<double> fromSecond =
                Vector128.Load(memory + square + Transitions + 2) * (memory + node)[Nodes + 1];
            Vector128<double> emissions = Vector128.Load(memory + (nuint)step->Right + Emissions);
            ((fromFirst + fromSecond) * emissions).ToVector256().Store(memory + node + Nodes + Batch.Lanes);
        }
    }

    /// <summary>
    /// The likelihood is Σ α(i) a(i, fixed tag). It returns how many stretches have been left so far.
    /// </summary>
    private static int Leave(
        BatchStep* step,
        BatchStep* end,
        nint leftWidth,
        double* memory,
        int firstStretch,
        Buffer<int> declined
    )
    {
        double* stretch = memory + firstStretch;
        for (; step < end; step++, stretch++)
        {
            double* alpha = memory + (nuint)step->Node + Nodes;
            double* transitions = memory + ((nuint)step->Right * Batch.Lanes) + Transitions;
            double likelihood = (alpha[0] * transitions[0]) + (alpha[1] * transitions[1]);
            for (nint i = 2; i < leftWidth; i++)
                likelihood += alpha[i] * transitions[i];
            stretch[Weights] = likelihood;
            ((long*)stretch)[Times] = step->Times;
            if (likelihood < SmallestLikelihood)
                Decline(step, stretch, declined);
        }
        return (int)(stretch - memory);
    }

    /// <summary>Leaves a stretch to the portable kernel, which rescales.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Decline(BatchStep* step, double* stretch, Buffer<int> declined)
    {
        declined.Add([step->Place, step->Times]);
        Ignore(stretch);
    }
}
