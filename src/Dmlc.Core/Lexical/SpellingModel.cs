using System.Globalization;
using System.Text;
using Dmlc.Storage;

namespace Dmlc.Lexical;

/// <summary>Predicts a word's tags from its spelling, as learned from the dictionary's own words.</summary>
internal sealed class SpellingModel(WordTable features, SparseClassifier classifier) : TagGuesser
{
    private const int LongestSuffix = 5;
    private const int LongestPrefix = 4;
    private const int LongestLength = 6;

    public override UnknownWords Kind => UnknownWords.Spelling;

    public static SpellingModel Learn(Lexicon lexicon, CancellationToken cancellation)
    {
        WordList listed = lexicon.Listed;
        var features = new WordTable();
        List<Example> examples = [];
        for (int word = 0; word < listed.Count; word++)
        {
            if (!listed.IsListed(word))
                continue;
            double[] weights = listed.Entries.Of(lexicon.Weights, word).ToArray();
            double sum = weights.Sum();
            examples.Add(new Example([.. FeaturesOf(listed.Words.Text(word), listed).Select(features.Add)], listed.Entries[word].ToArray(), Array.ConvertAll(weights, weight => (float)(weight / sum))));
        }
        return new SpellingModel(features, SparseClassifier.Learn([.. examples], features.Count, lexicon.Tags.Length, (int)Knob.Get("epochs", 5), (float)Knob.Get("rate", 0.3), cancellation));
    }

    public static SpellingModel Read(BinaryInput input, int tagCount)
    {
        (WordTable features, SparseClassifier classifier) = (input.Words(), SparseClassifier.Read(input, tagCount));
        BinaryInput.Require(features.Count == classifier.FeatureCount);
        return new SpellingModel(features, classifier);
    }

    /// <summary>The probability of every tag.</summary>
    public float[] Predict(string word, WordList known)
    {
        float[] probabilities = new float[classifier.TagCount];
        classifier.Predict([.. FeaturesOf(word, known).Select(features.Find).Where(feature => feature >= 0)], probabilities);
        return probabilities;
    }

    public override void Guess(string word, WordList known, Guess into)
    {
        float[] probabilities = Predict(word, known);
        float least = probabilities.Max() * (float)Knob.Get("cut", 0.02);
        double sum = probabilities.Where(probability => probability >= least).Sum();
        into.Clear();
        for (int tag = 0; tag < probabilities.Length; tag++)
        {
            if (probabilities[tag] >= least)
                into.Add(tag, probabilities[tag] / sum);
        }
    }

    public override void Write(BinaryOutput output)
    {
        output.Words(features);
        classifier.Write(output);
    }

    /// <summary>The kinds of character in a word, each run written once: "Xx" for "Paris", "d.d" for "3.14".</summary>
    public static string Shape(string word)
    {
        const int Longest = 6;
        var shape = new StringBuilder();
        foreach (char letter in word)
        {
            char kind = char.IsUpper(letter) ? 'X' : char.IsDigit(letter) ? 'd' : char.IsPunctuation(letter) || char.IsSymbol(letter) ? letter : 'x';
            if (shape.Length == 0 || (shape[^1] != kind && shape.Length < Longest))
                shape.Append(kind);
        }
        return shape.ToString();
    }

    private static List<string> FeaturesOf(string word, WordList known)
    {
        string lower = word.ToLowerInvariant();
        List<string> found = ["", "h" + Shape(word), char.IsUpper(word[0]) ? "C" : "c", "l" + (char)('0' + Math.Min(word.Length, LongestLength))];
        for (int length = 1; length <= Math.Min(LongestSuffix, lower.Length); length++)
            found.Add("s" + lower[^length..]);
        for (int length = 1; length <= Math.Min(LongestPrefix, lower.Length); length++)
            found.Add("p" + lower[..length]);
        foreach (int other in known.OtherCases(word))
        {
            foreach (int tag in known.Entries[other])
                found.Add("o" + tag.ToString(CultureInfo.InvariantCulture));
        }
        return found;
    }
}
