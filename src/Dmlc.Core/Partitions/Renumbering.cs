using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Partitions;

/// <summary>
/// Gives a text the ids of a smaller vocabulary. A node that knows how its words are spelled needs only
/// <paramref name="Words"/> and <paramref name="StandIns"/>, which do not grow with the text.
/// </summary>
/// <param name="NewIds">By old id: the new id of the word, or of the word that stands in for it.</param>
/// <param name="Words">The words that are left, by new id.</param>
/// <param name="StandIns">The new ids of those that stand in for the others.</param>
internal sealed record Renumbering(int[] NewIds, WordTable Words, int[] StandIns)
{
    /// <summary>The partition with the new ids. An expendable one has lost its old ids then.</summary>
    public Partition Apply(Partition partition)
    {
        Partition renumbered = partition.ForChanging(out Span<int> words);
        Apply(NewIds, words);
        return renumbered;
    }

    public static void Apply(int[] newIds, Span<int> text)
    {
        foreach (ref int word in text)
        {
            if (word != Corpus.Boundary)
                word = newIds[word];
        }
    }
}
