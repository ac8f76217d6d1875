using System.Globalization;
using System.Text;
using Dmlc.Lexical.Classifiers;
using Dmlc.Storage;

namespace Dmlc.Lexical.Spelling;

/// <summary>
/// The spelling model of model format 1, which reads UTF-16 units. It is only loaded, never learned.
/// Its feature names are stored in those files, so nothing here may change.
/// </summary>
internal sealed class CodeUnitSpellingModel(WordTable features, SparseClassifier classifier) : TagGuesser
{
    private const int LongestSuffix = 5;
    private const int LongestPrefix = 4;
    private const int LongestLength = 6;
    private const int LongestShape = 6;
    private const int ShortestTail = 4;
    private const int LongestTail = 24;
    private const int HighestCountStep = 16;
    private const float LeastOfBest = 0.04f;

    public override UnknownWords Kind => UnknownWords.Spelling;

    public override int Version => 1;

    public static CodeUnitSpellingModel Read(BinaryInput input, int tagCount)
    {
        (WordTable features, SparseClassifier classifier) = (input.Words(), SparseClassifier.Read(input, tagCount));
        BinaryInput.Require(features.Count == classifier.FeatureCount);
        return new CodeUnitSpellingModel(features, classifier);
    }

    public override void Guess(string word, long count, WordList known, Guess into)
    {
        int[] ids = [.. FeaturesOf(word, count, known).Select(features.Find).Where(feature => feature >= 0)];
        into.KeepLikely(classifier.Predict(ids), LeastOfBest);
    }

    public override void Write(BinaryOutput output)
    {
        output.Words(features);
        classifier.Write(output);
    }

    private static string Shape(string word)
    {
        var shape = new StringBuilder();
        foreach (char unit in word)
        {
            char kind = unit switch
            {
                _ when char.IsUpper(unit) => 'X',
                _ when char.IsDigit(unit) => 'd',
                _ when char.IsPunctuation(unit) || char.IsSymbol(unit) => unit,
                _ => 'x',
            };
            if (shape.Length == 0 || (shape[^1] != kind && shape.Length < LongestShape))
                shape.Append(kind);
        }
        return shape.ToString();
    }

    /// <summary>
    /// A name's first letter gives its kind: h is the shape, C or c a first capital or none,
    /// l the length, s a suffix, p a prefix, n a number of tokens that is reached,
    /// o a tag of another capitalisation, and e a tag of the longest word that it ends in.
    /// A capitalised word also has S with its last letter, and U or u for whether it has another capitalisation.
    /// </summary>
    private static List<string> FeaturesOf(string word, long count, WordList known)
    {
        string lower = word.ToLowerInvariant();
        List<string> found =
        [
            "",
            "h" + Shape(word),
            char.IsUpper(word[0]) ? "C" : "c",
            "l" + (char)('0' + Math.Min(word.Length, LongestLength)),
        ];
        for (int length = 1; length <= Math.Min(LongestSuffix, lower.Length); length++)
            found.Add("s" + lower[^length..]);
        for (int length = 1; length <= Math.Min(LongestPrefix, lower.Length); length++)
            found.Add("p" + lower[..length]);
        for (long least = 1; least <= Math.Min(count, HighestCountStep); least *= 4)
            found.Add("n" + least.ToString(CultureInfo.InvariantCulture));

        string upper = word.ToUpperInvariant();
        List<int> otherCases = known.ListedAmong([lower, upper[..1] + lower[1..], upper], except: word);
        foreach (int other in otherCases)
            AddTags("o", known.Entries[other], found);
        if (char.IsUpper(word[0]))
            found.AddRange("S" + lower[^1], otherCases.Count > 0 ? "U" : "u");

        for (int start = Math.Max(1, lower.Length - LongestTail); start <= lower.Length - ShortestTail; start++)
        {
            if (known.Spellings.Find(lower[start..]) is >= 0 and var tail && known.IsListed(tail))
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
