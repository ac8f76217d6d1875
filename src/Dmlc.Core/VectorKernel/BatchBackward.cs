using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dmlc.Partitions;
using static Dmlc.VectorKernel.KernelMemory;

namespace Dmlc.VectorKernel;

/// <summary>
/// How often the stretches of a batch occur.
/// Most occur once, and most processors have no instruction to multiply vectors of counts.
/// </summary>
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

/// <summary>
/// The backward half of <see cref="BatchKernel"/>. It takes the steps of <see cref="BatchForward"/> in reverse, with
/// the same letters and the same use of <c>shifted</c>, but here the lanes are the tags i of the <i>left</i> token.
/// Each step adds to the counts:
/// <code>
/// count(i, j) = round(α(i) a(i, j) onward(j)) × times, where onward(j) = b(j) β(j)
/// count(i)    = Σ count(i, j), which is the count of the word with tag i
/// β(i)        = Σ a(i, j) onward(j)
/// </code>
/// It then overwrites α(i) by onward(i), since no later step needs α(i).
/// </summary>
internal static unsafe class BatchBackward<TFrequency>
    where TFrequency : IFrequency
{
    public static void Run(Batch* batch, uint* links, double* memory, int stretches)
    {
        BatchStep* end = Batch.FirstStep(batch) + batch->Steps;
        for (StepRun* firstRun = Batch.FirstRun(batch), run = firstRun + batch->Runs - 1; run >= firstRun; run--)
        {
            BatchStep* first = end - run->Steps;
            stretches -= run->Leaves ? run->Steps : 0;
            int width = run->Enters ? run->RightWidth : run->LeftWidth;
            for (int lane = 0; lane < width; lane += Batch.Lanes)
            {
                double* shifted = memory + lane;
                if (run->Enters)
                {
                    Enter(first, end, shifted);
                }
                else if (run->Leaves)
                {
                    Leave(first, end, lastBeta: memory + Weights + stretches, shifted);
                }
                else if (run->IsSquare)
                {
                    CrossSquare(first, end, memory);
                }
                else
                {
                    Cross(
                        first,
                        end,
                        links + run->LeftWidth,
                        run->RightWidth,
                        rightTokens: memory + Batch.Padded(run->LeftWidth),
                        shifted
                    );
                }
            }
            end = first;
        }
    }

    private static void Leave(BatchStep* step, BatchStep* end, double* lastBeta, double* shifted)
    {
        for (; step < end; step++, lastBeta++)
        {
            nuint node = step->Node;
            nuint row = (nuint)step->Right * Batch.Lanes;
            Vector256<double> alpha = Vector256.Load(shifted + node + Nodes);
            Vector256<long> counts = CountEdges(
                alpha,
                shifted,
                row,
                *lastBeta,
                step->Times,
                out Vector256<double> beta
            );
            FinishNodes(shifted, node, step->Left, beta, counts);
        }
    }

    /// <summary>
    /// Here <paramref name="links"/> is past those of the forward half,
    /// so that the step's link number j is the row a(·, j).
    /// </summary>
    private static void Cross(
        BatchStep* step,
        BatchStep* end,
        uint* links,
        nint rightWidth,
        double* rightTokens,
        double* shifted
    )
    {
        for (; step < end; step++)
        {
            nuint node = step->Node;
            double* onward = rightTokens + node + Nodes;
            uint* rows = links + (uint)step->Place;
            long times = step->Times;
            Vector256<double> alpha = Vector256.Load(shifted + node + Nodes);

            Vector256<long> counts = CountEdges(alpha, shifted, rows[0], onward[0], times, out Vector256<double> beta);
            counts += CountEdges(alpha, shifted, rows[1], onward[1], times, out Vector256<double> rest);
            beta += rest;
            for (nint j = 2; j < rightWidth; j++)
            {
                counts += CountEdges(alpha, shifted, rows[j], onward[j], times, out rest);
                beta += rest;
            }
            FinishNodes(shifted, node, step->Left, beta, counts);
        }
    }

    /// <summary>The lanes are the four edges (0, 0), (0, 1), (1, 0) and (1, 1).</summary>
    private static void CrossSquare(BatchStep* step, BatchStep* end, double* memory)
    {
        for (; step < end; step++)
        {
            nuint node = step->Node;
            nuint square = (uint)step->Place;
            Vector256<double> alpha = Vector256.Shuffle(
                Vector256.Load(memory + node + Nodes),
                Vector256.Create(0L, 0, 1, 1)
            );
            Vector256<double> onward = Vector256.Shuffle(
                Vector256.Load(memory + node + Nodes + Batch.Lanes),
                Vector256.Create(0L, 1, 0, 1)
            );
            Vector256<double> rest = Vector256.Load(memory + square + Transitions) * onward;
            Vector256<long> edgeCounts = TFrequency.Count(alpha * rest, step->Times);
            AddCounts(memory, square, Transitions, edgeCounts);

            // In the order (0, 0), (1, 0), (0, 1), (1, 1), adding the two halves sums over j.
            rest = Vector256.Shuffle(rest, Vector256.Create(0L, 2, 1, 3));
            edgeCounts = Vector256.Shuffle(edgeCounts, Vector256.Create(0L, 2, 1, 3));
            Vector256<double> beta = (rest.GetUpper() + rest.GetLower()).ToVector256();
            Vector256<long> counts = (edgeCounts.GetUpper() + edgeCounts.GetLower()).ToVector256();
            FinishNodes(memory, node, step->Left, beta, counts);
        }
    }

    /// <summary>The fixed tag has α = 1, and the lanes are the tags j.</summary>
    private static void Enter(BatchStep* step, BatchStep* end, double* shifted)
    {
        for (; step < end; step++)
        {
            nuint row = (nuint)step->Left * Batch.Lanes;
            Vector256<double> transitions = Vector256.Load(shifted + row + Transitions);
            Vector256<double> onward = Vector256.Load(shifted + (nuint)step->Node + Nodes);
            AddCounts(shifted, row, Transitions, TFrequency.Count(transitions * onward, step->Times));
        }
    }

    /// <summary>
    /// Counts the edges from four tags i into one tag j, and gives a(i, j) onward(j) as <paramref name="rest"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> CountEdges(
        Vector256<double> alpha,
        double* shifted,
        nuint row,
        double onward,
        long times,
        out Vector256<double> rest
    )
    {
        rest = Vector256.Load(shifted + row + Transitions) * onward;
        Vector256<long> counts = TFrequency.Count(alpha * rest, times);
        AddCounts(shifted, row, Transitions, counts);
        return counts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FinishNodes(
        double* shifted,
        nuint node,
        nuint emissions,
        Vector256<double> beta,
        Vector256<long> counts
    )
    {
        (beta * Vector256.Load(shifted + emissions + Emissions)).Store(shifted + node + Nodes);
        AddCounts(shifted, emissions, Emissions, counts);
    }

    /// <summary>
    /// The address comes in parts and is written twice, so that the compiler folds it into the instructions.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddCounts(double* shifted, nuint row, int part, Vector256<long> counts)
    {
        Vector256<long> before = Vector256.Load((long*)shifted + row + (part + ToCount));
        (before + counts).Store((long*)shifted + row + (part + ToCount));
    }
}
