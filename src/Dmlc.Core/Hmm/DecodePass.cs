using Dmlc.Partitions;
using Dmlc.Text;

namespace Dmlc.Hmm;

/// <summary>Tags the text by Viterbi, and counts each label and then each entry that the tagging uses.</summary>
internal sealed record DecodePass(HmmParameters Hmm) : Pass
{
    public override int DenseLength => Hmm.Transitions.Length + Hmm.Emissions.Length;

    /// <summary>The entry chosen for each position of a partition, and -1 at the boundaries.</summary>
    public static int[] Decode(HmmParameters hmm, ReadOnlySpan<int> words)
    {
        var transitions = new TransitionMatrix(hmm.Transitions, hmm.Side);
        var lattice = new Lattice();
        var viterbi = new Viterbi();
        int[] entries = GC.AllocateUninitializedArray<int>(words.Length), offsets = hmm.Candidates.Offsets;
        entries[0] = -1;
        for (int at = 1, lastFixed = 0; at < words.Length; at++)
        {
            int word = words[at];
            entries[at] = word == Corpus.Boundary ? -1 : offsets[word];
            if (word != Corpus.Boundary && offsets[word + 1] - offsets[word] > 1)
                continue;
            if (at > lastFixed + 1)
            {
                lattice.Open(TagOf(hmm, entries[lastFixed]));
                foreach (int open in words[(lastFixed + 1)..at])
                    lattice.AddColumn(hmm, offsets[open], offsets[open + 1] - offsets[open]);
                lattice.Close(TagOf(hmm, entries[at]));
                ReadOnlySpan<int> path = viterbi.Decode(lattice, transitions);
                for (int column = 1; column < path.Length - 1; column++)
                    entries[lastFixed + column] += path[column] - lattice.ColumnStarts[column];
            }
            lastFixed = at;
        }
        return entries;
    }

    public static int TagOf(HmmParameters hmm, int entry) => entry < 0 ? hmm.Boundary : hmm.Candidates.Tags[entry];

    public override void Run(Partition partition, Tally into)
    {
        int previous = Hmm.Boundary;
        foreach (int entry in Decode(Hmm, partition.Words).AsSpan(1))
        {
            int tag = TagOf(Hmm, entry);
            into.Dense[(previous * Hmm.Side) + tag]++;
            if (entry >= 0)
                into.Dense[Hmm.Transitions.Length + entry]++;
            previous = tag;
        }
    }
}
