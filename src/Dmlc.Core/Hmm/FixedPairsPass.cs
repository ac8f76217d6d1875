using Dmlc.Partitions;
using Dmlc.Text;

namespace Dmlc.Hmm;

/// <summary>Counts the labels between adjacent one-tag tokens, sentence boundaries among them, indexed like transitions.</summary>
internal sealed record FixedPairsPass(TagSets Candidates) : Pass
{
    public override int DenseLength => (Candidates.TagCount + 1) * (Candidates.TagCount + 1);

    public override void Run(Partition partition, Tally into)
    {
        int boundary = Candidates.TagCount, previous = boundary;
        int[] onlyTag = new int[Candidates.Count + 1];
        onlyTag[0] = boundary;
        for (int word = 0; word < Candidates.Count; word++)
            onlyTag[word + 1] = Candidates.Width(word) == 1 ? Candidates.Tags[Candidates.Offsets[word]] : -1;

        long[] counts = into.Dense;
        foreach (int word in partition.Words[1..])
        {
            // Without a branch, which would be a guess at every token: -1 on either side adds nothing.
            int tag = onlyTag[word + 1], bothFixed = ~((previous | tag) >> 31);
            counts[((previous * (boundary + 1)) + tag) & bothFixed] -= bothFixed;
            previous = tag;
        }
    }
}
