using System.Buffers;
using Dmlc.Partitions;
using Dmlc.Text;

namespace Dmlc.Hmm;

/// <summary>Tags the text by Viterbi, and counts each label and then each entry that the tagging uses.</summary>
internal sealed record DecodePass(HmmParameters Hmm) : Pass
{
    public override int DenseLength => Hmm.Transitions.Length + Hmm.Emissions.Length;

    /// <summary>Writes the entry chosen for each position of a partition, and -1 at the boundaries.</summary>
    public static void Decode(HmmParameters hmm, ReadOnlySpan<int> words, Span<int> entries)
    {
        var transitions = new TransitionMatrix(hmm.Transitions, hmm.Side);
        var lattice = new Lattice();
        var viterbi = new Viterbi();
        int[] offsets = hmm.Candidates.Offsets;
        entries[0] = -1;
        for (int at = 1, lastFixed = 0; at < words.Length; at++)
        {
            int word = words[at];

            // Each token starts with its word's first entry, and the path through its stretch adds the rest.
            entries[at] = word == Corpus.Boundary ? -1 : offsets[word];
            bool isAmbiguous = word != Corpus.Boundary && offsets[word + 1] - offsets[word] > 1;
            if (isAmbiguous)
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
    }

    public static int TagOf(HmmParameters hmm, int entry) => entry < 0 ? hmm.Boundary : hmm.Candidates.Tags[entry];

    public override void Run(Partition partition, Tally into)
    {
        int[] entries = ArrayPool<int>.Shared.Rent(partition.Range.Length);
        Decode(Hmm, partition.Words, entries);
        int previous = Hmm.Boundary;
        foreach (int entry in entries.AsSpan(1..partition.Range.Length))
        {
            int tag = TagOf(Hmm, entry);
            into.Dense[(previous * Hmm.Side) + tag]++;
            if (entry >= 0)
                into.Dense[Hmm.Transitions.Length + entry]++;
            previous = tag;
        }
        ArrayPool<int>.Shared.Return(entries);
    }
}
