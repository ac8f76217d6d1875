using Dmlc.Partitions;

namespace Dmlc.Hmm;

/// <summary>Counts the labels between adjacent one-tag tokens, sentence boundaries among them, indexed like transitions.</summary>
internal sealed record FixedPairsPass(FoldedWords Words) : Pass
{
    public override int DenseLength => (Words.Rows.TagCount + 1) * (Words.Rows.TagCount + 1);

    public override void Run(Partition partition, Tally into)
    {
        int side = Words.Rows.TagCount + 1, previous = side - 1;
        int[] rowOfWord = Words.RowOfWord;
        long[] counts = into.Dense;
        foreach (int word in partition.Words[1..])
        {
            // Without a branch, which would be a guess at every token.
            int row = rowOfWord[word + 1], bothFixed = ((previous - side) & (row - side)) >> 31;
            counts[((previous * side) + row) & bothFixed] -= bothFixed;
            previous = row;
        }
    }
}
