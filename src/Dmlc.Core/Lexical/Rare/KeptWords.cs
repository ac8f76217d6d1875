using Dmlc.Partitions;
using Dmlc.Text;

namespace Dmlc.Lexical.Rare;

/// <summary>A vocabulary without its rare words, each of which is read as a word that stands in for it.</summary>
/// <param name="Vocabulary">The words that are left. A stand-in's count includes the tokens that it borrows.</param>
/// <param name="Renumbering">Gives the text those words. It is null if all words are kept.</param>
/// <param name="Borrowed">By word that is left: how many of its tokens are other words'.</param>
internal sealed record KeptWords(Vocabulary Vocabulary, Renumbering? Renumbering, long[] Borrowed)
{
    public int LeftOut => Renumbering is null ? 0 : Renumbering.NewIds.Length - Vocabulary.Counts.Length;

    public static KeptWords All(Vocabulary text) => new(text, Renumbering: null, []);
}
