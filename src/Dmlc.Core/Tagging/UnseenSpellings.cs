using System.Text;
using Dmlc.Lexical;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>What a model makes of a spelling that is not among its words.</summary>
/// <param name="Word">The word that it stands for, as "The" for "the". If that is -1, it has tags of its own.</param>
/// <param name="Use">The spelling, and whether it opens.</param>
/// <param name="Effect">What it says of the next word's place.</param>
/// <param name="Tags">Its own tags, ascending.</param>
/// <param name="Emissions">Parallel to <paramref name="Tags"/>.</param>
/// <param name="IsByKind">Whether it is a mark or a number, where all those have one tag.</param>
internal sealed record UnseenSpelling(
    int Word,
    WordUse Use,
    OpeningEffect Effect,
    int[] Tags,
    float[] Emissions,
    bool IsByKind
);

/// <summary>
/// One thread's memory of the unseen spellings that it has worked out. It forgets them all when it grows large.
/// </summary>
internal sealed class UnseenSpellings(Model model)
{
    private const int MostSpellings = 1 << 16;

    /// <summary>Each key is a spelling and then a byte that says whether it opens.</summary>
    private readonly WordTable keys = new();

    private readonly List<UnseenSpelling> remembered = [];
    private readonly Buffer<byte> key = new();
    private readonly Guess guess = new();

    public UnseenSpelling Of(ReadOnlySpan<byte> spelling, bool opens)
    {
        if (remembered.Count == MostSpellings)
        {
            keys.Clear();
            remembered.Clear();
        }
        key.Clear();
        key.Add(spelling);
        key.Add(opens ? (byte)1 : (byte)0);
        int id = keys.Add(key.Span);
        if (id == remembered.Count)
        {
            remembered.Add(
                WorkOut(new WordUse(Normalization.Compose(Encoding.UTF8.GetString(spelling)), Count: 1, opens))
            );
        }

        return remembered[id];
    }

    private UnseenSpelling WorkOut(WordUse use)
    {
        OpeningEffect effect = Opening.EffectOf(use.Text);
        TrainingSummary text = model.Summary;
        int word = model.Capitals?.StandsFor(use.Text, use.OnlyOpens, model.Words, text.CountOf, text.Tokens) ?? -1;
        if (word >= 0)
            return new UnseenSpelling(word, use, effect, [], [], IsByKind: false);

        model.Morphology.Guess(model, use, guess);
        float[] emissions = Array.ConvertAll(guess.Shares.ToArray(), share => (float)(Model.UnseenWord * share));
        bool isByKind = model.Morphology.Kinds.Of(WordKinds.Of(use.Text)).Length == 1;
        return new UnseenSpelling(-1, use, effect, guess.Tags.ToArray(), emissions, isByKind);
    }
}
