using Dmlc.Hmm;
using Dmlc.Partitions;
using Dmlc.Text;

namespace Dmlc.LowResource;

/// <summary>
/// Counts each word between its two neighbours. Tokens that agree in those are alike to label propagation.
/// </summary>
internal sealed record TrigramPass : Pass
{
    public override void Run(Partition partition, Tally into)
    {
        ReadOnlySpan<int> words = partition.Words;
        for (int at = 1; at < words.Length - 1; at++)
        {
            if (words[at] != Corpus.Boundary)
                into.AddSequence(words.Slice(at - 1, 3), 1);
        }
    }
}

/// <summary>
/// Tags the text by Viterbi, and counts what a MEMM sees of each token: the words from two before to two after it,
/// the two tags before it, and its own. Beyond the sentence, words and tags are the boundary.
/// </summary>
internal sealed record WindowPass(HmmParameters Hmm) : Pass
{
    /// <summary>
    /// How many words a window has on each side of its token, and in all. Its three tags follow them.
    /// </summary>
    public const int Reach = 2,
        Words = (2 * Reach) + 1;

    public override void Run(Partition partition, Tally into)
    {
        ReadOnlySpan<int> words = partition.Words;
        int[] entries = new int[words.Length];
        DecodePass.Decode(Hmm, words, entries);
        for (int at = 1; at < words.Length - 1; at++)
        {
            if (words[at] == Corpus.Boundary)
                continue;
            int farLeft = words[at - 1] == Corpus.Boundary ? at - 1 : at - 2;
            int farRight = words[at + 1] == Corpus.Boundary ? at + 1 : at + 2;
            ReadOnlySpan<int> window =
            [
                words[farLeft], words[at - 1], words[at], words[at + 1], words[farRight],
                Tag(farLeft), Tag(at - 1), Tag(at),
            ];
            into.AddSequence(window, 1);
        }

        int Tag(int position) => DecodePass.TagOf(Hmm, entries[position]);
    }
}
