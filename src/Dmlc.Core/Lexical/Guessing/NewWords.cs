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

    private readonly int[][] allowedByKind = Kinds.AllowedByKind(TagShares.Length);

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
        float[] spelling = guesser is SpellingModel model
            ? model.Predict(word, known)
            : Spread(word, known, guesser, into);
        double[] ofHeadwords = inflections?.Explain(word, known.Entries.TagCount) ?? new double[spelling.Length];
        double explained = ofHeadwords.Sum();
        float[] scores = new float[spelling.Length];
        foreach (int tag in allowedByKind[(int)WordKinds.Of(word.Text)])
        {
            double evidence = DictionarySignals.HeadwordEvidence(ofHeadwords[tag], explained);
            scores[tag] = (float)((spelling[tag] + SpellingFloor) * evidence);
        }

        into.KeepLikely(scores, LeastOfBest);
        for (int i = 0; i < into.Tags.Count; i++)
            into.Shares[i] *= EmissionScale(into.Tags[i]);
    }

    /// <summary>Another guesser's shares, by tag.</summary>
    private float[] Spread(WordUse word, WordList known, TagGuesser guesser, Guess scratch)
    {
        guesser.Guess(word.Text, word.Count, known, scratch);
        float[] shares = new float[TagShares.Length];
        for (int i = 0; i < scratch.Tags.Count; i++)
            shares[scratch.Tags[i]] = (float)scratch.Shares[i];
        return shares;
    }
}
