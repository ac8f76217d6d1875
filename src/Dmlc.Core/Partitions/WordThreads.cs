namespace Dmlc.Partitions;

/// <summary>
/// The driver's threads, for its work over words. A vocabulary is cut into blocks of a fixed size, and a block's result
/// depends on no other's. So the bytes are the same on any number of threads.
/// </summary>
internal sealed class WordThreads(ComputeThreads threads, CancellationToken cancellation)
{
    private const int UsualBlock = 1024;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Runs everything on the caller's thread.</summary>
    public static WordThreads One(CancellationToken cancellation = default) => new(new ComputeThreads(1), cancellation);

    /// <summary>Runs a few large pieces of work side by side.</summary>
    public T[] Map<T>(int count, Func<int, T> work)
    {
        var results = new T[count];
        Each(count, item => results[item] = work(item));
        return results;
    }

    public void Each(int count, Action<int> work) =>
        threads.For(count, (item, _) =>
        {
            cancellation.ThrowIfCancellationRequested();
            work(item);
        });

    /// <summary>Calls <paramref name="work"/> with the start and the end of each block.</summary>
    public void EachBlock(int words, Action<int, int> work, int size = UsualBlock) =>
        Each((words + size - 1) / size, block => work(block * size, Math.Min(words, (block + 1) * size)));

    /// <summary>The result of each block, in order.</summary>
    public T[] MapBlocks<T>(int words, Func<int, int, T> work, int size = UsualBlock)
    {
        var results = new T[(words + size - 1) / size];
        EachBlock(words, (start, end) => results[start / size] = work(start, end), size);
        return results;
    }

    /// <summary>A value for each word.</summary>
    public T[] MapWords<T>(int words, Func<int, T> valueOf, int size = UsualBlock)
    {
        var values = new T[words];
        void FillBlock(int start, int end)
        {
            for (int word = start; word < end; word++)
                values[word] = valueOf(word);
        }

        EachBlock(words, FillBlock, size);
        return values;
    }
}
