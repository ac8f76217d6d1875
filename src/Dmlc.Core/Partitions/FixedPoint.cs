using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Dmlc.Partitions;

/// <summary>
/// Expected counts as integers. Each lattice edge's share is rounded before anything is added up,
/// so that no sum depends on the order of its terms.
/// </summary>
internal static class FixedPoint
{
    /// <summary>Adding this leaves a number's nearest integer in the low bits, for magnitudes under 2^51.</summary>
    private const double RoundingShift = 6755399441055744.0;

    private const long RoundingShiftBits = 0x4338000000000000;

    /// <summary>The unit of log-likelihoods. At ten nats a token it leaves room for 800 billion tokens.</summary>
    public const double Nat = 1 << 20;

    /// <summary>The integer that stands for one token: as large as the corpus leaves room for, up to 2^44.</summary>
    public static long UnitFor(long positions) => 1L << Math.Min(44, 61 - BitOperations.Log2((ulong)positions));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Round(double value) => BitConverter.DoubleToInt64Bits(value + RoundingShift) - RoundingShiftBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<long> Round(Vector256<double> values) =>
        (values + Vector256.Create(RoundingShift)).AsInt64() - Vector256.Create(RoundingShiftBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<long> Round(Vector512<double> values) =>
        (values + Vector512.Create(RoundingShift)).AsInt64() - Vector512.Create(RoundingShiftBits);
}
