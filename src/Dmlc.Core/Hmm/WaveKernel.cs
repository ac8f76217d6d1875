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
        int stretches = WaveForward.Run(wave, links, memory, declined);
        long logLikelihood = Turn(memory, stretches, unit);
        if (wave->MostTimes == 1)
            WaveBackward<Once>.Run(wave, links, memory, stretches);
        else
            WaveBackward<Repeated>.Run(wave, links, memory, stretches);
        return logLikelihood;
    }

    /// <summary>Turns each likelihood into the last node's backward weight, and adds up their logarithms.</summary>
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
}
