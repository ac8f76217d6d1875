using Dmlc.Grammars;
using Dmlc.Lexical.Contexts;

namespace Dmlc.Lexical.Signals;

/// <summary>
/// What the listed words that are used most like a word say its tag is. A word is described, on each side, by the
/// square roots of its shares of the commonest neighbouring words and of neighbouring tags, and words are compared by
/// cosine about the mean.
/// </summary>
internal sealed class VoteSignal
{
    /// <summary>
    /// How many words are compared.
    /// A large text has more, if they have enough tokens and the tags are few enough to afford it.
    /// </summary>
    private const int UsualWords = 2000,
        MostWords = 8000,
        FewestTokensOfFurtherWord = 10,
        MostWordsTimesTags = 100_000;

    private const int MostFeatures = 300;
    private const int Voters = 15;
    private const double Abstentions = 0.05;

    /// <summary>How many words a thread compares with each panel while that is in its cache.</summary>
    private const int WordsAtOnce = 256;

    private readonly WordEvidence words;

    /// <summary>The words that are compared. A word's rank is its place here.</summary>
    private readonly int[] frequent;

    /// <summary>The commonest neighbouring words, by rank, and then the sentence boundary.</summary>
    private readonly ContextProfiles commonNeighbours;

    public VoteSignal(WordEvidence words, WordContexts contexts)
    {
        this.words = words;
        int most = Math.Clamp(MostWordsTimesTags / words.TagCount, UsualWords, MostWords);
        int[] commonest = words.Lexicon.Commonest(most, word => words.Count(word) > 1);
        frequent =
        [
            .. commonest.Where((word, rank) => rank < UsualWords || words.Count(word) >= FewestTokensOfFurtherWord),
        ];
        int[] ranks = new int[words.WordCount];
        Array.Fill(ranks, int.MaxValue);
        for (int rank = 0; rank < frequent.Length; rank++)
            ranks[frequent[rank]] = rank;
        commonNeighbours = ContextProfiles.Of(
            contexts,
            NeighbourShares.OfClasses(ranks, Math.Min(MostFeatures, frequent.Length)),
            words.Threads,
            isWanted: word => ranks[word] < frequent.Length
        );
    }

    /// <summary>Each entry's share of the vote; 0 for a word that is too rare to be compared.</summary>
    public double[] Of(double[] shares, ContextProfiles profiles)
    {
        IEnumerable<int> ranks = Enumerable.Range(0, frequent.Length);
        int[] voters = [.. ranks.Where(rank => words.IsListed(frequent[rank]))],
            undecided = [.. ranks.Where(rank => words.Candidates.Width(frequent[rank]) > 1)];
        (TagSets dimensions, float[] values) = Describe([commonNeighbours, profiles]);
        var search = new NearestWords(dimensions, values, voters);

        double[] votes = new double[shares.Length];
        void Decide(int start, int end)
        {
            List<NearWord>[] nearest = search.Find(undecided.AsSpan(start..end), Voters);
            for (int i = 0; i < nearest.Length; i++)
                Count(frequent[undecided[start + i]], nearest[i], shares, votes);
        }

        words.Threads.EachBlock(undecided.Length, Decide, WordsAtOnce);
        return votes;
    }

    /// <summary>A row for each frequent word, with a dimension for each side of each kind of context.</summary>
    private (TagSets Dimensions, float[] Values) Describe(ContextProfiles[] kinds)
    {
        var rows = new ValuedRows<float>();
        foreach (int word in frequent)
        {
            int first = 0;
            foreach (ContextProfiles profiles in kinds)
            {
                for (int side = 0; side < Side.Count; side++)
                {
                    ReadOnlySpan<int> contexts = profiles.TagsBeside(word, side);
                    ReadOnlySpan<float> profile = profiles.SharesBeside(word, side);
                    for (int i = 0; i < contexts.Length; i++)
                        rows.Add(first + contexts[i], MathF.Sqrt(profile[i]));
                    first += profiles.Tags.TagCount;
                }
            }

            rows.EndRow();
        }

        return ValuedRows<float>.Join(Side.Count * kinds.Sum(profiles => profiles.Tags.TagCount), [rows]);
    }

    /// <summary>
    /// Each of the nearest words gives its own shares, with its cosine to the fourth power as its weight.
    /// </summary>
    private void Count(int word, List<NearWord> nearest, double[] shares, double[] votes)
    {
        double total = Abstentions;
        foreach (NearWord voter in nearest)
        {
            double square = (double)voter.Cosine * voter.Cosine,
                weight = square * square;
            total += weight;
            words.Candidates.AddShared(votes, word, shares, frequent[voter.Row], weight);
        }

        foreach (ref double vote in words.Candidates.Of(votes, word))
            vote /= total;
    }
}
