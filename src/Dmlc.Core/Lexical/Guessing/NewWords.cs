using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dmlc.Lexical.Inflection;
using Dmlc.Lexical.Signals;
using Dmlc.Lexical.Spelling;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical.Guessing;

/// <summary>
/// Weighs the tags of a word that training never saw, for a model of the default method. It is saved with the tagger.
/// </summary>
/// <param name="Kinds">The tags of marks and numbers.</param>
/// <param name="TagShares">
/// By tag: its share of the training text, which turns P(t | w) into an emission by Bayes' rule.
/// </param>
internal sealed record NewWords(KindTags Kinds, float[] TagShares)
{
    /// <summary>
    /// A new word may take the tags that score this share of the best.
    /// Stored models rely on it, so training does not set it.
    /// </summary>
    private const float LeastOfBest = 0.02f;

    private const double SpellingFloor = 1e-4;

    /// <summary>Keeps a tag that the text hardly has from winning every new word.</summary>
    private const double TagShareFloor = 0.002;

    /// <summary>
    /// By kind of word and then by tag: 1 if it may have the tag, and else 0. Zeros fill the last vector.
    /// </summary>
    private readonly float[][] allowedByKind = Array.ConvertAll(Kinds.AllowedByKind(TagShares.Length), tags =>
    {
        float[] isAllowed = new float[((TagShares.Length / Vector256<float>.Count) + 1) * Vector256<float>.Count];
        Array.ForEach(tags, tag => isAllowed[tag] = 1);
        return isAllowed;
    });

    public static NewWords Read(BinaryInput input, int tagCount)
    {
        var read = new NewWords(KindTags.Read(input, tagCount), input.Weights());
        BinaryInput.Require(read.TagShares.Length == tagCount);
        return read;
    }

    public void Write(BinaryOutput output)
    {
        Kinds.Write(output, TagShares.Length);
        output.Array<float>(TagShares);
    }

    /// <summary>P(w | t) over P(t | w), up to a factor that is the same for all tags.</summary>
    public double EmissionScale(int tag) => 1 / (TagShares[tag] + TagShareFloor);

    /// <summary>Gives each likely tag its emission, up to a factor that is the same for all.</summary>
    public void Guess(WordUse word, WordList known, TagGuesser guesser, Inflections? inflections, Guess into)
    {
        float[] isAllowed = allowedByKind[(int)WordKinds.Of(word.Text)];
        Span<float> spelling = stackalloc float[isAllowed.Length];
        if (guesser is SpellingModel model)
            model.Predict(word, known, spelling);
        else
            Spread(word, known, guesser, into, spelling);

        // Headwords speak for few of the tags, and these loops visit only those.
        Span<double> ofHeadwords = stackalloc double[known.Entries.TagCount];
        inflections?.Explain(word, ofHeadwords);
        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(ofHeadwords);
        double explained = 0;
        for (int tag = Zeros.Skip(bits, 0); tag < bits.Length; tag = Zeros.Skip(bits, tag + 1))
            explained += ofHeadwords[tag];

        Span<float> scores = stackalloc float[isAllowed.Length];
        ScoreAlike(spelling, DictionarySignals.HeadwordEvidence(share: 0, explained), isAllowed, scores);
        for (int tag = Zeros.Skip(bits, 0); tag < TagShares.Length; tag = Zeros.Skip(bits, tag + 1))
        {
            double evidence = DictionarySignals.HeadwordEvidence(ofHeadwords[tag], explained);
            scores[tag] = (float)((spelling[tag] + SpellingFloor) * evidence) * isAllowed[tag];
        }

        into.KeepLikely(scores[..TagShares.Length], LeastOfBest);
        for (int i = 0; i < into.Tags.Count; i++)
            into.Shares[i] *= EmissionScale(into.Tags[i]);
    }

    /// <summary>Scores all tags with the same evidence from headwords, a vector at a time.</summary>
    private static void ScoreAlike(ReadOnlySpan<float> spelling, double evidence, float[] isAllowed, Span<float> scores)
    {
        var floor = Vector256.Create(SpellingFloor);
        for (int tag = 0; tag < isAllowed.Length; tag += Vector256<float>.Count)
        {
            (Vector256<double> lower, Vector256<double> upper) = Vector256.Widen(Vector256.Create(spelling[tag..]));
            Vector256<float> scored = Vector256.Narrow((lower + floor) * evidence, (upper + floor) * evidence);
            (scored * Vector256.Create(isAllowed, tag)).CopyTo(scores[tag..]);
        }
    }

    /// <summary>Another guesser's shares, by tag.</summary>
    private static void Spread(WordUse word, WordList known, TagGuesser guesser, Guess scratch, Span<float> shares)
    {
        guesser.Guess(word.Text, word.Count, known, scratch);
        for (int i = 0; i < scratch.Tags.Count; i++)
            shares[scratch.Tags[i]] = (float)scratch.Shares[i];
    }
}
