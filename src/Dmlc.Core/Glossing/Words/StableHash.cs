using System.Runtime.CompilerServices;
using Dmlc.Storage;

namespace Dmlc.Glossing.Words;

/// <summary>Hashes that are the same in every process. Model files depend on them, so they may never change.</summary>
internal static class StableHash
{
    /// <summary>One hash of two, by a mixing step of SplitMix64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Join(ulong first, ulong second)
    {
        ulong mixed = ((first + 1) * FibonacciHash.Multiplier) ^ second;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        return mixed ^ (mixed >> 27);
    }

    public static ulong Of(ReadOnlySpan<char> text)
    {
        ulong hash = 0;
        foreach (char character in text)
            hash = Join(hash, character);
        return hash;
    }
}
