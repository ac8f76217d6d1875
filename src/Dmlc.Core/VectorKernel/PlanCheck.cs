using System.Runtime.InteropServices;
using static Dmlc.VectorKernel.KernelMemory;

namespace Dmlc.VectorKernel;

/// <summary>
/// All that <see cref="BatchKernel"/> takes on trust, step by step.
/// It is too slow for a release, so debug builds and tests run it.
/// </summary>
internal static class PlanCheck
{
    private const int HeaderLength = 3,
        RunLength = 3;

    public static bool IsSound(ReadOnlySpan<int> plan, RowTable table)
    {
        ReadOnlySpan<int> batches = plan[table.Batches..table.Links];
        ReadOnlySpan<int> links = plan[table.Links..table.TransitionSources];
        while (!batches.IsEmpty)
        {
            Batch batch = MemoryMarshal.Cast<int, Batch>(batches)[0];
            ReadOnlySpan<StepRun> runs = MemoryMarshal.Cast<int, StepRun>(
                batches.Slice(HeaderLength, batch.Runs * RunLength)
            );
            batches = batches[(HeaderLength + (batch.Runs * RunLength))..];
            foreach (StepRun run in runs)
            {
                foreach (BatchStep step in MemoryMarshal.Cast<int, BatchStep>(batches)[..run.Steps])
                {
                    if (!IsSound(step, run, links) || step.Times > batch.MostTimes)
                        return false;
                }
                batches = batches[(run.Steps * Batch.StepLength)..];
            }
        }
        return links.Length >= Batch.Lookahead * Batch.StepLength;
    }

    private static bool IsSound(BatchStep step, StepRun run, ReadOnlySpan<int> links)
    {
        (int left, int right) = (run.LeftWidth, run.RightWidth);
        if (run.Enters)
        {
            return Fits(step.Node, right, NodeLanes)
                && Fits(step.Left * Batch.Lanes, right, TransitionLanes)
                && Fits(step.Right, right, EmissionLanes);
        }

        if (!Fits(step.Node, left, NodeLanes) || !Fits(step.Left, left, EmissionLanes))
            return false;
        if (run.Leaves)
            return Fits(step.Right * Batch.Lanes, left, TransitionLanes);
        if (!Fits(step.Node + Batch.Padded(left), right, NodeLanes) || !Fits(step.Right, right, EmissionLanes))
            return false;
        if (run.IsSquare)
            return Fits(step.Place, Batch.Lanes, TransitionLanes);
        if (step.Place < 0 || step.Place + left + right > links.Length)
            return false;

        for (int link = 0; link < left + right; link++)
        {
            if (!Fits(links[step.Place + link], link < left ? right : left, TransitionLanes))
                return false;
        }
        return true;
    }

    /// <summary>Whether a row starts on a vector, and ends within its part of the memory.</summary>
    private static bool Fits(int lane, int width, int capacity) =>
        lane >= 0 && lane % Batch.Lanes == 0 && lane + Batch.Padded(width) <= capacity;
}
