using Dmlc.Partitions;
using Dmlc.Text;

namespace Dmlc.Lexical.Capitals;

/// <summary>Counts, for each word, its tokens that open.</summary>
/// <param name="Effects">By word: what it says of the next word's place.</param>
internal sealed record OpeningsPass(OpeningEffect[] Effects) : Pass
{
    public override int DenseLength => Effects.Length;

    public override void Run(Partition partition, Tally into)
    {
        (OpeningEffect[] effects, long[] counts) = (Effects, into.Dense);
        bool opens = true;
        foreach (int word in partition.Words)
        {
            if (word == Corpus.Boundary)
            {
                opens = true;
                continue;
            }

            if (opens)
                counts[word]++;
            opens = effects[word].After(opens);
        }
    }
}
