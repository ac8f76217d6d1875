using System.Globalization;
using System.Text;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical;

/// <summary>Predicts a word's tags from its spelling, as learned from the dictionary's own words.</summary>
internal sealed class SpellingModel(WordTable features, SparseClassifier classifier) : TagGuesser
{
    private const int LongestSuffix = 5;
    private const int LongestPrefix = 4;
    private const int LongestLength = 6;
    private const int ShortestTail = 4;
    private const int LongestTail = 24;
    private const int HighestCountStep = 16;
    private const int Epochs = 5;
    private const float Rate = 0.5f;

    /// <summary>An unknown word may take the tags that score at least this share of its best.</summary>
    private const float LeastOfBest = 0.04f;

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
            examples.Add(new Example([.. FeaturesOf(listed.Words.Text(word), lexicon.Count(word), listed).Select(features.Add)], listed.Entries[word].ToArray(), Array.ConvertAll(weights, weight => (float)(weight / sum))));
        }
        return new SpellingModel(features, SparseClassifier.Learn([.. examples], features.Count, lexicon.Tags.Length, Epochs, Rate, cancellation));
    }

    public static SpellingModel Read(BinaryInput input, int tagCount)
    {
        (WordTable features, SparseClassifier classifier) = (input.Words(), SparseClassifier.Read(input, tagCount));
        BinaryInput.Require(features.Count == classifier.FeatureCount);
        return new SpellingModel(features, classifier);
    }

    /// <summary>The probability of every tag.</summary>
    private float[] Predict(string word, long count, WordList known)
    {
        float[] probabilities = new float[classifier.TagCount];
        classifier.Predict([.. FeaturesOf(word, count, known).Select(features.Find).Where(feature => feature >= 0)], probabilities);
        return probabilities;
    }

    /// <summary>By entry of <paramref name="sets"/>: the model's shares among each word's own tags, and even ones before the word <paramref name="from"/>.</summary>
    public double[] SharesOf(Lexicon lexicon, TagSets sets, int from = 0)
    {
        double[] shares = new double[sets.Entries];
        for (int word = from; word < sets.Count; word++)
        {
            float[]? probabilities = sets.Width(word) > 1 ? Predict(lexicon.Listed.Words.Text(word), lexicon.Count(word), lexicon.Listed) : null;
            for (int entry = sets.Offsets[word]; entry < sets.Offsets[word + 1]; entry++)
                shares[entry] = probabilities?[sets.Tags[entry]] ?? 1;
        }
        sets.Normalise(shares);
        return shares;
    }

    public override void Guess(string word, long count, WordList known, Guess into)
    {
        float[] probabilities = Predict(word, count, known);
        float least = probabilities.Max() * LeastOfBest;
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
    private static string Shape(string word)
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

    private static List<string> FeaturesOf(string word, long count, WordList known)
    {
        string lower = word.ToLowerInvariant();
        List<string> found = ["", "h" + Shape(word), char.IsUpper(word[0]) ? "C" : "c", "l" + (char)('0' + Math.Min(word.Length, LongestLength))];
        for (int length = 1; length <= Math.Min(LongestSuffix, lower.Length); length++)
            found.Add("s" + lower[^length..]);
        for (int length = 1; length <= Math.Min(LongestPrefix, lower.Length); length++)
            found.Add("p" + lower[..length]);
        // Frequent words have other tags than rare ones, and a dictionary's words are often unlike the text's.
        for (long least = 1; least <= Math.Min(count, HighestCountStep); least *= 4)
            found.Add("n" + least.ToString(CultureInfo.InvariantCulture));

        List<int> otherCases = known.OtherCases(word);
        foreach (int other in otherCases)
            AddTags("o", known.Entries[other], found);
        // Endings mean something else in names, and a name seldom has a lower-case twin.
        if (char.IsUpper(word[0]))
            found.AddRange("S" + lower[^1], otherCases.Count > 0 ? "U" : "u");

        // A compound tends to have the tags of the longest word that it ends in.
        for (int start = Math.Max(1, lower.Length - LongestTail); start <= lower.Length - ShortestTail; start++)
        {
            if (known.Words.Find(lower[start..]) is >= 0 and var tail && known.IsListed(tail))
            {
                AddTags("e", known.Entries[tail], found);
                break;
            }
        }
        return found;
    }

    private static void AddTags(string kind, ReadOnlySpan<int> tags, List<string> found)
    {
        foreach (int tag in tags)
            found.Add(kind + tag.ToString(CultureInfo.InvariantCulture));
    }
}
