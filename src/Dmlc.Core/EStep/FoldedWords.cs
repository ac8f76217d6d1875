using Dmlc.Grammars;
using Dmlc.Hmm;
using Dmlc.Text;
using Dmlc.VectorKernel;

namespace Dmlc.EStep;

/// <summary>
/// The words of a text, with all one-tag words of each tag folded into one.
/// No lattice tells those apart, and they are most of a vocabulary, so EM runs on a model several times smaller.
/// Row <i>t</i> and entry <i>t</i> stand for the folded words of tag <i>t</i>.
/// </summary>
internal sealed class FoldedWords
{
    public FoldedWords(TagSets candidates)
    {
        Whole = candidates;
        RowOfWord = new int[candidates.Count + 1];
        RowOfWord[0] = candidates.TagCount;
        var rows = new TagSets.Builder(candidates.TagCount);
        for (int tag = 0; tag < candidates.TagCount; tag++)
        {
            rows.Add(tag);
            rows.EndRow();
        }

        // The boundary's row is empty.
        rows.EndRow();
        for (int word = 0, next = candidates.TagCount + 1; word < candidates.Count; word++)
        {
            ReadOnlySpan<int> tags = candidates[word];
            RowOfWord[word + 1] = tags.Length == 1 ? tags[0] : next++;
            if (tags.Length > 1)
                rows.AddRow(tags);
        }
        Rows = rows.Build();
        ForBatches = new BatchWords(Rows);
    }

    public TagSets Whole { get; }

    /// <summary>A row for each tag, an empty one for the sentence boundary, and then the ambiguous words.</summary>
    public TagSets Rows { get; }

    /// <summary>By word id plus one, so that <see cref="Corpus.Boundary"/> comes first.</summary>
    public int[] RowOfWord { get; }

    public BatchWords ForBatches { get; }

    public int RowOf(int word) => RowOfWord[word + 1];

    /// <summary>
    /// The same model over <see cref="Rows"/>. It shares its transitions with <paramref name="hmm"/>.
    /// </summary>
    public HmmParameters Fold(HmmParameters hmm) => new(Rows, hmm.Transitions, Fold(hmm.Emissions));

    public double[] Fold(double[] byEntry)
    {
        double[] folded = new double[Rows.Entries];
        int[] offsets = Whole.Offsets;
        for (int word = 0; word < Whole.Count; word++)
        {
            for (int entry = offsets[word], at = Rows.Offsets[RowOf(word)]; entry < offsets[word + 1]; entry++)
                folded[at++] += byEntry[entry];
        }
        return folded;
    }

    /// <summary>Counts by entry of <see cref="Whole"/>, where each one-tag word has all its own tokens.</summary>
    public double[] Unfold(double[] foldedCounts, long[] wordCounts)
    {
        double[] counts = new double[Whole.Entries];
        int[] offsets = Whole.Offsets;
        for (int word = 0; word < Whole.Count; word++)
        {
            int row = RowOf(word);
            if (row < Whole.TagCount)
                counts[offsets[word]] = wordCounts[word];
            else
                Rows.Of(foldedCounts, row).CopyTo(counts.AsSpan(offsets[word]));
        }
        return counts;
    }

    /// <summary>
    /// What folding leaves out of the log-likelihood: the choice of each one-tag word among those of its tag.
    /// </summary>
    public double ChoiceOfWords(double[] byEntry, long[] wordCounts)
    {
        double[] folded = Fold(byEntry);
        double sum = 0;
        for (int word = 0; word < Whole.Count; word++)
        {
            int row = RowOf(word);
            if (row < Whole.TagCount)
                sum += wordCounts[word] * Logarithm.Of(byEntry[Whole.Offsets[word]] / folded[row]);
        }
        return sum;
    }
}
