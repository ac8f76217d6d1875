using Dmlc.Partitions;
using Dmlc.Text;

namespace Dmlc.Lexical.Capitals;

/// <summary>Counts, for each word, its tokens that open.</summary>
/// <param name="Effects">By word: what it says of the next word's place.</param>
/// <param name="WordOf">By id in the text: the word that it is read as. It is empty if that is itself.</param>
internal sealed record OpeningsPass(OpeningEffect[] Effects, int[] WordOf) : Pass
{
    public override int DenseLength => Effects.Length;

    public override void Run(Partition partition, Tally into)
    {
        (OpeningEffect[] effects, int[] wordOf, long[] counts) = (Effects, WordOf, into.Dense);
        bool opens = true;
        foreach (int id in partition.Words)
        {
            if (id == Corpus.Boundary)
            {
                opens = true;
                continue;
            }

            int word = wordOf.Length == 0 ? id : wordOf[id];
            if (opens)
                counts[word]++;
            opens = effects[word].After(opens);
        }
    }
}
