using Dmlc.Text;

namespace Dmlc.Partitions;

/// <summary>
/// Gives each token of a text a new word id, by its word and by whether it opens. All three tables are by old id.
/// </summary>
/// <param name="Effects">What the word says of the next word's place.</param>
/// <param name="WhenOpening">The new id of a token that opens.</param>
/// <param name="Elsewhere">The new id of any other.</param>
internal sealed record Respelling(OpeningEffect[] Effects, int[] WhenOpening, int[] Elsewhere)
{
    public bool ChangesNothing =>
        Enumerable.Range(0, Effects.Length).All(word => WhenOpening[word] == word && Elsewhere[word] == word);

    /// <summary>The partition with the new ids. An expendable one has lost its old ids then.</summary>
    public Partition Apply(Partition partition)
    {
        (OpeningEffect[] effects, int[] whenOpening, int[] elsewhere) = (Effects, WhenOpening, Elsewhere);
        Partition respelled = partition.ForChanging(out Span<int> words);
        bool opens = true;
        foreach (ref int token in words)
        {
            int word = token;
            if (word != Corpus.Boundary)
                token = opens ? whenOpening[word] : elsewhere[word];
            opens = word == Corpus.Boundary || effects[word].After(opens);
        }

        return respelled;
    }
}
