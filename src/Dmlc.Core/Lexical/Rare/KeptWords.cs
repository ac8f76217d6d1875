using Dmlc.Partitions;
using Dmlc.Text;

namespace Dmlc.Lexical.Rare;

/// <summary>A vocabulary without its rare words, each of which is read as a word that stands in for it.</summary>
/// <param name="Vocabulary">The words that are left. A stand-in's count includes the tokens that it borrows.</param>
/// <param name="IdOf">By word of the text: its id there, or its stand-in's. It is empty if all words are kept.</param>
/// <param name="Borrowed">By word that is left: how many of its tokens are other words'.</param>
internal sealed record KeptWords(Vocabulary Vocabulary, int[] IdOf, long[] Borrowed)
{
    public int LeftOut => IdOf.Length == 0 ? 0 : IdOf.Length - Vocabulary.Counts.Length;

    public static KeptWords All(Vocabulary text) => new(text, [], []);

    /// <summary>The same respelling for the text's own ids, given one for the ids of the kept words.</summary>
    public Respelling Through(Respelling respelling)
    {
        if (LeftOut == 0)
            return respelling;
        return new Respelling(
            Array.ConvertAll(IdOf, id => respelling.Effects[id]),
            Array.ConvertAll(IdOf, id => respelling.WhenOpening[id]),
            Array.ConvertAll(IdOf, id => respelling.Elsewhere[id])
        );
    }
}
