using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Dmlc.Storage;

internal static unsafe class Prefetch
{
    /// <summary>How many items ahead a loop asks for what it will read.</summary>
    public const int Distance = 12;

    /// <summary>Starts to bring something into the cache. It does no harm if the collector moves that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Hint<T>(ref readonly T item)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(Unsafe.AsPointer(in item));
    }

    /// <summary>The same for an item of an array. The index may be out of range, since nothing is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Hint<T>(T[] items, int index)
    {
        byte* first = (byte*)Unsafe.AsPointer(in MemoryMarshal.GetArrayDataReference(items));
        if (Sse.IsSupported)
            Sse.Prefetch0(first + ((nint)index * Unsafe.SizeOf<T>()));
    }
}
