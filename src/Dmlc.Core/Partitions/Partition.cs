using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Partitions;

/// <summary>Whole sentences of a corpus: a part of its stream that starts and ends with a boundary.</summary>
internal readonly record struct PartitionRange(long Start, int Length)
{
    /// <summary>Keeps a partition's working data small, and its positions within 32 bits.</summary>
    private const int MostTokens = 1 << 21;

    /// <summary>Each thread has working data for one partition, so more threads get smaller ones.</summary>
    private const int TokensAtOnce = 1 << 21;

    /// <summary>
    /// A process gains nothing from being cut finer than this, since each partition has its own upkeep.
    /// </summary>
    private const int FinestCut = 256;

    /// <summary>
    /// Cuts a corpus into near-equal parts, as many for each thread of each process, as far as its sentences allow.
    /// </summary>
    public static List<PartitionRange> Cut(SpillArray stream, int threads, int processes = 1)
    {
        long last = stream.Length - 1;
        long allThreads = (long)threads * processes;
        long smallest = (last / processes / FinestCut) + 1;
        long largest = Math.Min(Math.Max(TokensAtOnce / threads, smallest), MostTokens);

        // In each turn, every thread takes one partition.
        long tokensPerTurn = largest * allThreads;
        long turns = (last + tokensPerTurn - 1) / tokensPerTurn;
        long partsLeft = turns * allThreads;
        List<PartitionRange> ranges = [];
        for (long start = 0; start < last; partsLeft--)
        {
            long end = start + Math.Max(1, (last - start) / partsLeft);
            while (stream.Slice(end, 1)[0] != Corpus.Boundary)
                end++;
            ranges.Add(new PartitionRange(start, checked((int)(end - start + 1))));

            // The boundary that ends one range also starts the next.
            start = end;
        }
        return ranges;
    }
}

/// <summary>The text of a range, and what the last pass prepared from it. One thread uses it at a time.</summary>
internal sealed class Partition(PartitionRange range, SpillArray text, long offsetInText, Scratch scratch) : IDisposable
{
    private object? preparedFor;
    private IDisposable? prepared;
    private SpillArray? ownText;

    public PartitionRange Range => range;

    public ReadOnlySpan<int> Words => text.Slice(offsetInText, range.Length);

    public Scratch Scratch => scratch;

    /// <summary>Whether nothing will read its words again once it is respelled, so that they need no copy.</summary>
    public bool IsExpendable { get; init; }

    /// <summary>A partition that frees its text when it is disposed.</summary>
    public static Partition Owning(PartitionRange range, SpillArray text, Scratch scratch) =>
        new(range, text, 0, scratch) { ownText = text, IsExpendable = true };

    /// <summary>A partition with the same words, which may be changed. It lasts no longer than this one.</summary>
    public Partition ForChanging(out Span<int> words)
    {
        ForgetPrepared();
        if (IsExpendable)
        {
            words = text.Slice(offsetInText, range.Length);
            return new Partition(range, text, offsetInText, scratch) { IsExpendable = true };
        }

        using var writer = new SpillArrayWriter(scratch, range.Length);
        writer.Append(Words);
        SpillArray copy = writer.Finish();
        words = copy.Span;
        return Owning(range, copy, scratch);
    }

    /// <summary>
    /// Keeps one derived structure for as long as passes bring the same <paramref name="key"/> object.
    /// </summary>
    public T Prepared<T>(object key, Func<T> prepare)
        where T : class, IDisposable
    {
        if (ReferenceEquals(key, preparedFor) && prepared is T kept)
            return kept;
        ForgetPrepared();
        T fresh = prepare();
        (prepared, preparedFor) = (fresh, key);
        return fresh;
    }

    public void ForgetPrepared()
    {
        prepared?.Dispose();
        (prepared, preparedFor) = (null, null);
    }

    public void Dispose()
    {
        ForgetPrepared();
        ownText?.Dispose();
    }
}
