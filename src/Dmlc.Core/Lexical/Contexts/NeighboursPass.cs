using System.Buffers;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical.Contexts;

/// <summary>
/// Counts what stands beside a sample of each word's tokens. The reply has a row for each word and <see cref="Side"/>,
/// and its columns are the neighbours' ids plus one, so that the sentence boundary comes first.
/// </summary>
/// <param name="Chances">By word: how many of <see cref="Certain"/> tokens are in the sample.</param>
internal sealed record NeighboursPass(int[] Chances) : Pass
{
    public const int Certain = 1 << 30;

    public override void Run(Partition partition, Tally into)
    {
        // The work over words comes next, and can use the memory of the last E-step.
        partition.ForgetPrepared();
        ReadOnlySpan<int> text = partition.Words;
        int[] sample = ArrayPool<int>.Shared.Rent(text.Length);
        int sampled = Draw(text, partition.Range.Start, sample);

        // A counting sort by word. Each word's place moves from its start to its end as its tokens are put there.
        int[] ends = new int[Chances.Length + 1];
        foreach (int token in sample.AsSpan(0, sampled))
            ends[text[token] + 1]++;
        for (int word = 0; word < Chances.Length; word++)
            ends[word + 1] += ends[word];
        Beside[] sorted = GC.AllocateUninitializedArray<Beside>(sampled);
        foreach (int token in sample.AsSpan(0, sampled))
            sorted[ends[text[token]]++] = new Beside(text[token - 1], text[token + 1]);
        ArrayPool<int>.Shared.Return(sample);

        var rows = new CountRows.Builder(Side.Count * Chances.Length, Chances.Length + 1, Side.Count * sampled);
        for (int word = 0; word < Chances.Length; word++)
        {
            int start = word == 0 ? 0 : ends[word - 1];
            ReadOnlySpan<Beside> tokens = sorted.AsSpan(start..ends[word]);
            foreach (Beside token in tokens)
                rows.Add(token.Left + 1, 1);
            rows.EndRow();
            foreach (Beside token in tokens)
                rows.Add(token.Right + 1, 1);
            rows.EndRow();
        }

        into.Rows.Add(rows.Build());
    }

    /// <summary>A token's lot is a hash of its position in the whole text. Returns how many were drawn.</summary>
    private int Draw(ReadOnlySpan<int> text, long firstPosition, int[] sample)
    {
        int sampled = 0;
        for (int token = 0; token < text.Length; token++)
        {
            if (text[token] == Corpus.Boundary)
                continue;
            int lot = FibonacciHash.Slot((ulong)(firstPosition + token), Certain);

            // Every token is written and only a drawn one is kept, which spares a branch that cannot be predicted.
            sample[sampled] = token;
            sampled += lot < Chances[text[token]] ? 1 : 0;
        }

        return sampled;
    }

    private readonly record struct Beside(int Left, int Right);
}
