using Dmlc.Grammars;
using Dmlc.Lexical.Classifiers;
using Dmlc.Lexical.Inflection;
using Dmlc.Lexical.Spelling;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical.Guessing;

/// <summary>
/// Chooses the tags that each word of the text may take under the default method, and a first weight for each.
/// </summary>
/// <param name="lexicon">The words.</param>
/// <param name="kinds">The tags of marks and numbers.</param>
/// <param name="headwords">What the unlisted words' headwords say.</param>
/// <param name="constants">The thresholds.</param>
internal sealed class CandidateTags(Lexicon lexicon, KindTags kinds, HeadwordShares headwords, AutoConstants constants)
{
    /// <summary>
    /// An unlisted word may take the tag of a headword that explains this much of it, whatever its spelling.
    /// </summary>
    private const double LeastHeadwordShare = 0.1;

    /// <summary>The weight of a capitalised word's lower-case entries, if all its tokens open sentences.</summary>
    private const double LowerCaseStart = 3;

    private const double LeastWeight = 1e-6;

    /// <summary>
    /// With thousands of tags, spelling may rule out hardly any, and two such words in a row cost a million steps.
    /// </summary>
    private const int MostTagsBySpelling = 32;

    private readonly int[][] allowedByKind = kinds.AllowedByKind(lexicon.Tags.Length);

    /// <summary>If the user chose another guesser than spelling, it decides an unlisted word's tags.</summary>
    public TagGuesser? Limit { get; init; }

    public StartingTags Choose(SpellingTrainer trainer, SparseClassifier classifier, WordThreads threads)
    {
        ValuedRows<Start> ChooseInBlock(int start, int end)
        {
            var rows = new ValuedRows<Start>();
            float[] probabilities = classifier.NewScores();
            for (int word = start; word < end; word++)
            {
                if (lexicon.Words.Entries.Width(word) != 1)
                    trainer.Predict(classifier, word, probabilities);
                if (lexicon.Words.IsListed(word))
                    AddListed(word, probabilities, rows);
                else
                    AddUnlisted(word, probabilities, rows);
                rows.EndRow();
            }

            return rows;
        }

        ValuedRows<Start>[] blocks = threads.MapBlocks(lexicon.TextWords, ChooseInBlock);
        (TagSets candidates, Start[] starts) = ValuedRows<Start>.Join(lexicon.Tags.Length, blocks);
        double[] weights = Array.ConvertAll(starts, start => start.Weight),
            spelling = Array.ConvertAll(starts, start => start.Spelling);
        candidates.Normalise(spelling);
        return new StartingTags(candidates, weights, spelling);
    }

    private void AddListed(int word, float[] probabilities, ValuedRows<Start> rows)
    {
        TagSets entries = lexicon.Words.Entries;
        for (int entry = entries.Offsets[word]; entry < entries.Offsets[word + 1]; entry++)
            rows.Add(entries.Tags[entry], new Start(lexicon.Weights[entry], probabilities[entries.Tags[entry]]));
    }

    private void AddUnlisted(int word, float[] probabilities, ValuedRows<Start> rows)
    {
        string text = lexicon.Words.Spellings.Text(word);
        int lower = Casing.IsCapitalised(text) ? lexicon.Words.Spellings.Find(lexicon.Words.Casing.Lower(text)) : -1;
        ReadOnlySpan<int> ofLower = lower < 0 ? [] : lexicon.Words.Entries[lower];

        int[] allowed = AllowedTags(word, text);
        var tags = new Buffer<int>();
        tags.Add(Limit is null ? LikelyBySpelling(word, allowed, probabilities) : allowed);
        tags.Add(ofLower);
        foreach (int tag in headwords.Tags[word])
        {
            if (headwords.Of(word, tag) > LeastHeadwordShare)
                tags.Add(tag);
        }

        // Sorted, a tag that several sources gave stands beside its repeats.
        tags.Span.Sort();
        int previous = -1;
        foreach (int tag in tags.Span)
        {
            if (tag == previous || allowed.AsSpan().BinarySearch(tag) < 0)
                continue;
            bool isOfLower = ofLower.Contains(tag);
            double ofOpenings = isOfLower ? LowerCaseStart * lexicon.OpeningShare(word) / ofLower.Length : 0;
            double weight = probabilities[tag] + (constants.HeadwordStart * headwords.Of(word, tag)) + ofOpenings;
            rows.Add(tag, new Start(weight + LeastWeight, probabilities[tag]));
            previous = tag;
        }
    }

    /// <summary>
    /// The more tokens a word has, the better its contexts can overrule its spelling, so the more tags it keeps.
    /// </summary>
    private ReadOnlySpan<int> LikelyBySpelling(int word, int[] allowed, float[] probabilities)
    {
        float best = 0;
        foreach (int tag in allowed)
            best = float.MaxNative(best, probabilities[tag]);
        double least = best * constants.LeastOfBest / Math.Sqrt(lexicon.OwnCount(word));

        var likely = new Buffer<int>();
        foreach (int tag in allowed)
        {
            if (probabilities[tag] >= least)
                likely.Add(tag);
        }

        return Ranking.Best(likely.Span, probabilities, MostTagsBySpelling);
    }

    private int[] AllowedTags(int word, string text)
    {
        int[] ofKind = allowedByKind[(int)WordKinds.Of(text)];
        if (Limit is null)
            return ofKind;
        var guess = new Guess();
        Limit.Guess(text, lexicon.OwnCount(word), lexicon.Words, guess);
        int[] both = ofKind.Intersect(guess.Tags.ToArray()).ToArray();
        return both.Length > 0 ? both : ofKind;
    }

    /// <summary>An entry's first weight, and its probability by spelling alone.</summary>
    private readonly record struct Start(double Weight, double Spelling);
}
