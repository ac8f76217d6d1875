using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dmlc.Storage;

/// <summary>
/// Asks Linux for 2 MiB pages, which many distributions give only on request.
/// The first touch of a page is a fault, and in a virtual machine those of 4 KiB pages can be a third of a short run.
/// It is only advice, and changes no result.
/// </summary>
internal static unsafe partial class HugePages
{
    public const int Size = 2 << 20;

    private const int MadviseHugePage = 14;

    /// <summary>Just under a region of the heap of large objects.</summary>
    private const int RegionBytes = (32 << 20) - (256 << 10);

    /// <summary>Below this much memory, the regions would take too great a part of it.</summary>
    private const long LeastMemory = 1L << 30;

    private const int Regions = 2;

    /// <summary>Covers the whole huge pages within a block.</summary>
    public static void Advise(void* start, long bytes)
    {
        // The size is a power of two, so & -Size rounds down to a multiple of it.
        long first = ((long)start + Size - 1) & -Size,
            end = ((long)start + bytes) & -Size;
        if (OperatingSystem.IsLinux() && first < end)
            _ = Madvise((void*)first, (nuint)(end - first), MadviseHugePage);
    }

    /// <summary>
    /// The collector commits memory in steps too small for a huge page.
    /// So this has it commit two regions at once, for arrays that are never touched,
    /// and frees those for the arrays to come. It collects, so call it as a process starts.
    /// </summary>
    public static void PrepareHeap()
    {
        if (!OperatingSystem.IsLinux() || GC.GetGCMemoryInfo().TotalAvailableMemoryBytes < LeastMemory)
            return;
        CommitRegions();
        GC.Collect();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void CommitRegions()
    {
        byte[][] regions = new byte[Regions][];
        for (int i = 0; i < regions.Length; i++)
        {
            byte[] region = regions[i] = GC.AllocateUninitializedArray<byte>(RegionBytes);

            // Without an array that stays at its end for good, the collector would give the region back.
            GCHandle.Alloc(GC.AllocateUninitializedArray<byte>(200 << 10), GCHandleType.Pinned);
            fixed (byte* start = region)
                Advise(start, region.Length);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Madvise(void* start, nuint length, int advice);
}
