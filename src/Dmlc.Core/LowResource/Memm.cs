using System.Text;
using Dmlc.Lexical;
using Dmlc.Lexical.Classifiers;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.LowResource;

/// <summary>
/// A maximum-entropy Markov model: each tag is predicted from the words around it and the two tags before it.
/// </summary>
internal sealed class Memm(WordTable features, SparseClassifier classifier, int version) : TagDecoder
{
    public const string Section = "memm";

    /// <summary>The version of the model file's section. In version 1, words are read in UTF-16 units.</summary>
    public const int CurrentVersion = 2;

    private const int LongestAffix = 4;
    private const int Beam = 3;
    private const int Epochs = 5;
    private const float Rate = 0.3f;

    /// <param name="windows">The counts of <see cref="WindowPass"/>.</param>
    /// <param name="lexicon">Names their words.</param>
    /// <param name="cancellation">Stops training.</param>
    public static Memm Learn((int[] Items, long Count)[] windows, Lexicon lexicon, CancellationToken cancellation)
    {
        var features = new WordTable();
        string Text(int word) => word == Corpus.Boundary ? "" : lexicon.Words.Spellings.Text(word);
        Example ExampleOf((int[] Items, long Count) window)
        {
            ReadOnlySpan<int> tags = window.Items.AsSpan(WindowPass.Words);
            string WordAt(int offset) => Text(window.Items[WindowPass.Reach + offset]);
            IEnumerable<string> ofWords = WordFeatures(WordAt, CurrentVersion);
            IEnumerable<string> names = ofWords.Concat(TagFeatures(farTag: tags[0], lastTag: tags[1]));
            return new Example([.. names.Select(features.Add)], Tags: [tags[2]], Shares: [1], window.Count);
        }
        Example[] examples = Array.ConvertAll(windows, ExampleOf);
        var layout = WeightLayout.Of(examples, features.Count, lexicon.Tags.Length);
        return new Memm(features, AdaGrad.Learn(examples, layout, Epochs, Rate, cancellation), CurrentVersion);
    }

    public static Memm Read(BinaryInput input, int version, int tagCount)
    {
        (WordTable features, SparseClassifier classifier) = (input.Words(), SparseClassifier.Read(input, tagCount));
        BinaryInput.Require(features.Count == classifier.FeatureCount);
        return new Memm(features, classifier, version);
    }

    public override void Write(SectionWriter sections) => sections.Add(Section, version, output =>
        {
            output.Words(features);
            classifier.Write(output);
        });

    public override ISentenceDecoder Start(Model model, DecodedTags into) => new BeamSearch(this, model, into);

    /// <summary>
    /// By tag: the part of its score that comes from the words around a position. Extra entries may have added tags.
    /// </summary>
    private float[] WordScores(string[] words, int at, int tagCount)
    {
        float[] scores = new float[Math.Max(tagCount, classifier.Layout.PaddedTags)];
        string WordAt(int offset) => words.ElementAtOrDefault(at + offset) ?? "";
        classifier.AddScores(Known(WordFeatures(WordAt, version)), scores);
        return scores;
    }

    /// <summary>
    /// The names are stored in model files. They are a bias, the five words marked 0 to 4, affixes, and three tests.
    /// </summary>
    private static IEnumerable<string> WordFeatures(Func<int, string> wordAt, int version)
    {
        string word = wordAt(0);
        yield return "";
        for (int offset = -2; offset <= 2; offset++)
            yield return (char)('2' + offset) + wordAt(offset);
        IEnumerable<string> affixes =
            version == 1 ? Affixes.MarkedInCodeUnits(word, LongestAffix) : Affixes.Marked(word, LongestAffix);
        foreach (string affix in affixes)
            yield return affix;

        // Version 1 saw a character beyond U+FFFF as two units, of which neither is a capital or a digit.
        bool Has(Func<Rune, bool> test) =>
            word.EnumerateRunes().Any(character => test(character) && (character.IsBmp || version > 1));
        if (word.Contains('-'))
            yield return "hyphen";
        if (Has(Rune.IsUpper))
            yield return "capital";
        if (Has(Rune.IsDigit))
            yield return "digit";
    }

    private static string[] TagFeatures(int farTag, int lastTag) =>
        [FormattableString.Invariant($"t{lastTag}"), FormattableString.Invariant($"t{farTag} {lastTag}")];

    /// <summary>The paths that go on from one with each of the next word's tags.</summary>
    private IEnumerable<Path> Extend(Path path, int[] tags, float[] scores)
    {
        int boundary = classifier.TagCount;
        classifier.AddScores(Known(TagFeatures(farTag: path.Before?.Tag ?? boundary, lastTag: path.Tag)), scores);
        float[] probabilities = Array.ConvertAll(tags, tag => scores[tag]);
        Softmax.Apply(probabilities);
        Candidate[] candidates = [.. tags.Select((tag, i) => new Candidate(tag, probabilities[i]))];
        return candidates.Select(
            (candidate, i) => new Path(path, candidates, i, path.LogProbability + Math.Log(candidate.Probability))
        );
    }

    private Path EmptyPath() =>
        new(Before: null, [new Candidate(classifier.TagCount, 1)], Chosen: 0, LogProbability: 0);

    private int[] Known(IEnumerable<string> names) => [.. names.Select(features.Find).Where(feature => feature >= 0)];

    /// <summary>The tags of a sentence's first words, as the last word's choice and the path before it.</summary>
    private sealed record Path(Path? Before, Candidate[] Candidates, int Chosen, double LogProbability)
    {
        public int Tag => Candidates[Chosen].Tag;
    }

    /// <summary>
    /// Keeps the best few paths after each word. A tag's probability is the one given the tags before it.
    /// </summary>
    private sealed class BeamSearch(Memm memm, Model model, DecodedTags into) : ISentenceDecoder
    {
        private readonly Guess guess = new();

        public void Decode(TokenColumns tokens, Extent sentence)
        {
            string[] words = [.. Enumerable.Range(sentence.Start, sentence.Length).Select(tokens.SpellingOf)];
            List<Path> beam = [memm.EmptyPath()];
            for (int at = 0; at < words.Length; at++)
            {
                float[] wordScores = memm.WordScores(words, at, model.Tags.Length);
                int[] tags = AllowedTags(tokens.Words[sentence.Start + at], words[at]);
                IEnumerable<Path> longer = beam.SelectMany(path => memm.Extend(path, tags, [.. wordScores]));
                beam = [.. longer.OrderByDescending(path => path.LogProbability).Take(Beam)];
            }

            Stack<Path> best = [];
            for (Path path = beam[0]; path.Before is not null; path = path.Before)
                best.Push(path);
            foreach (Path path in best)
                into.Add(path.Candidates, path.Chosen);
        }

        private int[] AllowedTags(int word, string spelling)
        {
            if (word >= 0 && model.Words.IsListed(word))
                return model.Words.Entries[word].ToArray();
            model.Guesser.Guess(spelling, 1, model.Words, guess);
            return guess.Tags.ToArray();
        }
    }
}
