using System.Runtime.CompilerServices;

namespace Dmlc.Storage;

/// <summary>Walks over arrays that are mostly 0, with searches that test a whole vector at a time.</summary>
internal static class Zeros
{
    /// <summary>The first index from one on whose value is not 0, or the length if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Skip(ReadOnlySpan<long> values, int from)
    {
        int zeros = values[from..].IndexOfAnyExcept(0L);
        return zeros < 0 ? values.Length : from + zeros;
    }

    /// <summary>The first index from one on whose value is 0, or the length if there is none.</summary>
    public static int Next(ReadOnlySpan<long> values, int from)
    {
        int others = values[from..].IndexOf(0L);
        return others < 0 ? values.Length : from + others;
    }
}
