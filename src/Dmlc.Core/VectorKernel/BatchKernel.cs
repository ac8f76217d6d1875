using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dmlc.Hmm;
using Dmlc.Partitions;
using Dmlc.Storage;
using static Dmlc.VectorKernel.KernelMemory;

namespace Dmlc.VectorKernel;

/// <summary>
/// Forward-backward on batches of stretches, four tags to a vector.
/// It does the arithmetic of <see cref="ForwardBackward"/>, which has the formulas, in the same order.
/// Padding adds only zeros, so the counts are the same to the bit.
/// <see cref="BatchWriter"/> lays out what it reads, and <see cref="KernelMemory"/> is where it works.
/// </summary>
internal static unsafe class BatchKernel
{
    /// <summary>Whether to use this kernel. The variable turns it off, to measure what it gains.</summary>
    public static bool IsFast { get; } =
        Vector128.IsHardwareAccelerated && Environment.GetEnvironmentVariable("DMLC_PORTABLE_KERNEL") != "1";

    /// <summary>Runs the batches of one row table, and returns their log-likelihood in fixed point.</summary>
    /// <param name="plan">What the table points into.</param>
    /// <param name="table">The batches and their rows.</param>
    /// <param name="hmm">The model.</param>
    /// <param name="unit">The fixed-point value of one token.</param>
    /// <param name="counts">Gets the expected count of each transition, and then of each entry.</param>
    /// <param name="declined">
    /// Gets the place and the frequency of each stretch that needs rescaling. Those add nothing here.
    /// </param>
    public static long Run(
        ReadOnlySpan<int> plan,
        RowTable table,
        HmmParameters hmm,
        double unit,
        Span<long> counts,
        Buffer<int> declined
    )
    {
        Invariant.Require(table.End <= plan.Length);
        Debug.Assert(PlanCheck.IsSound(plan, table), "A step points outside the kernel's memory.");
        ReadOnlySpan<LaneSource> labels = MemoryMarshal.Cast<int, LaneSource>(
            plan[table.TransitionSources..table.EmissionSources]
        );
        ReadOnlySpan<LaneSource> entries = MemoryMarshal.Cast<int, LaneSource>(plan[table.EmissionSources..table.End]);
        long logLikelihood = 0;
        fixed (int* start = plan)
        fixed (double* block = OfThread)
        {
            double* memory = Aligned(block);
            Gather(labels, hmm.Transitions, memory + Transitions, TransitionLanes);
            Gather(entries, hmm.Emissions, memory + Emissions, EmissionLanes);

            uint* links = (uint*)start + table.Links;
            for (var batch = (Batch*)(start + table.Batches); batch < links; batch = Batch.Next(batch))
                logLikelihood += Run(batch, links, memory, unit, declined);

            Scatter(labels, memory + Transitions, counts);
            Scatter(entries, memory + Emissions, counts[hmm.Transitions.Length..]);
        }
        return logLikelihood;
    }

    private static long Run(Batch* batch, uint* links, double* memory, double unit, Buffer<int> declined)
    {
        Invariant.Require(batch->Runs > 0 && Batch.Next(batch) <= links);
        int stretches = BatchForward.Run(batch, links, memory, declined);
        long logLikelihood = TurnAround(memory, stretches, unit);
        if (batch->MostTimes == 1)
            BatchBackward<Once>.Run(batch, links, memory, stretches);
        else
            BatchBackward<Repeated>.Run(batch, links, memory, stretches);
        return logLikelihood;
    }

    /// <summary>
    /// Replaces each likelihood L by unit / L, the backward weight of the stretch's last node, and returns Σ times × ln
    /// L.
    /// </summary>
    private static long TurnAround(double* memory, int stretches, double unit)
    {
        Invariant.Require(stretches <= MostStretches);
        for (; stretches % Batch.Lanes != 0; stretches++)
            Ignore(memory + stretches);
        Vector256<long> sum = Vector256<long>.Zero;
        for (double* stretch = memory, end = memory + stretches; stretch < end; stretch += Batch.Lanes)
        {
            Vector256<double> likelihoods = Vector256.Load(stretch + Weights);
            Vector256<long> logarithms = FixedPoint.Round(Logarithm.Of(likelihoods) * FixedPoint.Nat);
            sum += logarithms * Vector256.Load((long*)stretch + Times);
            (Vector256.Create(unit) / likelihoods).Store(stretch + Weights);
        }
        return Vector256.Sum(sum);
    }
}
