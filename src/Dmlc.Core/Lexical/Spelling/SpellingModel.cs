using Dmlc.Lexical.Classifiers;
using Dmlc.Storage;

namespace Dmlc.Lexical.Spelling;

/// <summary>Predicts a word's tags from its spelling. <see cref="SpellingTrainer"/> learns it.</summary>
internal sealed class SpellingModel(WordTable features, SparseClassifier classifier) : TagGuesser
{
    /// <summary>An unknown word may take the tags that score at least this share of its best.</summary>
    private const float LeastOfBest = 0.04f;

    public override UnknownWords Kind => UnknownWords.Spelling;

    public static SpellingModel Read(BinaryInput input, int tagCount)
    {
        (WordTable features, SparseClassifier classifier) = (input.Words(), SparseClassifier.Read(input, tagCount));
        BinaryInput.Require(features.Count == classifier.FeatureCount);
        return new SpellingModel(features, classifier);
    }

    /// <summary>The probability of every tag that the model was trained with.</summary>
    public float[] Predict(WordUse word, WordList known) =>
        classifier.Predict(SpellingFeatures.Find(word, known, features));

    /// <summary>The same into room for a whole number of vectors.</summary>
    public void Predict(WordUse word, WordList known, Span<float> probabilities)
    {
        int[] found = SpellingFeatures.Find(word, known, features);
        classifier.Expect(found);
        classifier.Predict(found, probabilities);
    }

    public override void Guess(string word, long count, WordList known, Guess into) =>
        into.KeepLikely(Predict(new WordUse(word, count), known), LeastOfBest);

    public override void Write(BinaryOutput output)
    {
        output.Words(features);
        classifier.Write(output);
    }
}
