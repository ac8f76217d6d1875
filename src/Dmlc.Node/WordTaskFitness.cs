using System.IO.Hashing;
using System.Runtime.InteropServices;
using Dmlc.Protocol;

namespace Dmlc.Node;

/// <summary>Whether a worker can do a word task as fast as the coordinator, and to the same bytes.</summary>
internal static class WordTaskFitness
{
    private const long SmallestHeap = 2L << 30;
    private const int Probes = 1 << 16;

    private static readonly Lazy<ulong> OwnArithmetic = new(ProbeArithmetic);

    /// <summary>
    /// Stands for the system's exp, log and pow. Unlike passes, word tasks use those, and their last bit may differ
    /// from one system to another.
    /// </summary>
    public static ulong Arithmetic => OwnArithmetic.Value;

    public static bool IsLargeEnough(int threads, long heapLimit, int coordinatorThreads) =>
        threads >= coordinatorThreads && heapLimit >= SmallestHeap;

    public static bool Accepts(this WorkerResources worker, RunWordTask request) =>
        IsLargeEnough(worker.Threads, worker.HeapLimit, request.Threads) && request.Arithmetic == Arithmetic;

    private static ulong ProbeArithmetic()
    {
        var hash = new XxHash3();
        for (int probe = 1; probe <= Probes; probe++)
        {
            double share = probe / (Probes + 1.0);
            ReadOnlySpan<double> results = [Math.Exp(-10 * share), Math.Log(share), Math.Pow(probe, share)];
            hash.Append(MemoryMarshal.AsBytes(results));
        }

        return hash.GetCurrentHashAsUInt64();
    }
}
