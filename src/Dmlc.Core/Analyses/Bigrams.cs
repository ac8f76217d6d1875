using System.Buffers;
using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Analyses;

/// <summary>The distinct words that follow each word in a partition, with their counts.</summary>
internal sealed class Bigrams(Partition partition) : IDisposable
{
    private readonly SpillArray groups = Group(partition);

    public void Dispose() => groups.Dispose();

    /// <summary>For each word: the word, the length of its list, and then neighbours and counts in turn.</summary>
    private static SpillArray Group(Partition partition)
    {
        ReadOnlySpan<int> text = partition.Words;
        ReadOnlySpan<int> words = text[..^1];
        ReadOnlySpan<int> beside = text[1..];
        int rows = 0;
        foreach (int word in text)
            rows = Math.Max(rows, word + 2);

        // A counting sort by word, with ids raised by one to make room for the boundary.
        int[] ends = new int[rows + 1],
            counts = new int[rows],
            neighbours = ArrayPool<int>.Shared.Rent(words.Length);
        foreach (int word in words)
            ends[word + 2]++;
        for (int row = 0; row < rows; row++)
            ends[row + 1] += ends[row];
        for (int at = 0; at < words.Length; at++)
            neighbours[ends[words[at] + 1]++] = beside[at];

        using var writer = new SpillArrayWriter(partition.Scratch);
        var piece = new Buffer<int>();
        for (int row = 0, start = 0; row < rows; start = ends[row++])
        {
            if (ends[row] > start)
                AppendGroup(row - 1, neighbours.AsSpan(start..ends[row]), counts, piece);
            writer.AppendWhenFull(piece);
        }
        writer.Append(piece.Span);
        ArrayPool<int>.Shared.Return(neighbours);
        return writer.Finish();
    }

    private static void AppendGroup(int word, ReadOnlySpan<int> neighbours, int[] counts, Buffer<int> piece)
    {
        piece.Add([word, 0]);
        int start = piece.Count;
        foreach (int neighbour in neighbours)
        {
            if (counts[neighbour + 1]++ == 0)
                piece.Extend(2)[0] = neighbour;
        }
        for (int at = start; at < piece.Count; at += 2)
        {
            ref int count = ref counts[piece[at] + 1];
            piece[at + 1] = count;
            count = 0;
        }
        piece[start - 1] = piece.Count - start;
    }

    /// <summary>Walks the words.</summary>
    public ref struct Cursor(Bigrams bigrams)
    {
        private ReadOnlySpan<int> rest = bigrams.groups.Span;

        public int Word { get; private set; }

        /// <summary>Neighbours and their counts in turn.</summary>
        public ReadOnlySpan<int> Neighbours { get; private set; }

        public bool MoveNext()
        {
            if (rest.IsEmpty)
                return false;
            Word = rest[0];
            Neighbours = rest.Slice(2, rest[1]);
            rest = rest[(2 + rest[1])..];
            return true;
        }
    }
}
