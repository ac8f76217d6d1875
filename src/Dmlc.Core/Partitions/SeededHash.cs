using System.Runtime.CompilerServices;

namespace Dmlc.Partitions;

/// <summary>
/// Random choices as a function of their place, so that they come out the same on any thread or machine.
/// </summary>
internal static class SeededHash
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(long seed, long first, long second = 0, long third = 0) =>
        Mix(Mix(Mix(Mix((ulong)seed) ^ (ulong)first) ^ (ulong)second) ^ (ulong)third);

    /// <summary>A number above 0 and at most 1.</summary>
    public static double Fraction(long seed, long first, long second = 0, long third = 0) =>
        ((Of(seed, first, second, third) >> 11) + 1) / (double)(1L << 53);

    public static void Shuffle<T>(Span<T> items, long seed, long epoch)
    {
        for (int last = items.Length - 1; last > 0; last--)
        {
            int other = (int)(Of(seed, epoch, last) % (ulong)(last + 1));
            (items[last], items[other]) = (items[other], items[last]);
        }
    }

    // One step of SplitMix64 (Steele, Lea and Flood 2014).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong state)
    {
        state += 0x9E3779B97F4A7C15;
        state = (state ^ (state >> 30)) * 0xBF58476D1CE4E5B9;
        state = (state ^ (state >> 27)) * 0x94D049BB133111EB;
        return state ^ (state >> 31);
    }
}
