using System.Runtime.CompilerServices;
using Dmlc.Grammars;
using Dmlc.Lexical.Contexts;
using Dmlc.Storage;

namespace Dmlc.Lexical.Signals;

/// <summary>
/// What a frequent word says of its neighbours' tags, beyond what its own tag says. "Will" and "see" are both verbs,
/// but only one is followed by another. It is saved with the tagger, which multiplies a token's emissions by
/// <code>1 + tokens of t beside the word / (Prior × P(t beside words with this word's tags))</code>
/// </summary>
internal sealed class NeighbourEffects
{
    /// <summary>That of a word whose factors are all 1.</summary>
    public const int NoSay = 0;

    private const int FewestTokens = 10;

    /// <summary>Bounds the words times the tags, so that a large tag set has fewer such words.</summary>
    private const int MostCells = 100_000;

    /// <summary>How many tokens it takes before a word's own neighbours count as much as its tags'.</summary>
    private const double Prior = 20;

    private const double UnseenPair = 0.01;

    private readonly int tagCount;
    private readonly int[] words;

    /// <summary>By <see cref="SayOf">say</see>, then by side, then by the neighbour's tag.</summary>
    private readonly float[] factorsBySay;

    /// <summary>By word: its say.</summary>
    private readonly int[] sayOfWord;

    private NeighbourEffects(int tagCount, int[] words, float[] factors)
    {
        (this.tagCount, this.words) = (tagCount, words);
        factorsBySay = [.. Enumerable.Repeat(1f, Side.Count * tagCount), .. factors];
        sayOfWord = new int[words.Length == 0 ? 0 : words.Max() + 1];
        for (int index = 0; index < words.Length; index++)
            sayOfWord[words[index]] = index + 1;
    }

    /// <summary>How many there are, with <see cref="NoSay"/>.</summary>
    public int Says => words.Length + 1;

    /// <param name="words">The words and their candidate tags.</param>
    /// <param name="shares">By entry: its share of its word's tokens.</param>
    /// <param name="contexts">What stands beside the words.</param>
    public static NeighbourEffects Learn(WordEvidence words, double[] shares, WordContexts contexts)
    {
        int tagCount = words.TagCount;
        int[] frequent = words.Lexicon.Commonest(MostCells / tagCount, word => words.Count(word) >= FewestTokens);
        long fewestTokens = frequent.Length > 0 ? words.Count(frequent[^1]) : long.MaxValue;
        var profiles = ContextProfiles.Of(
            contexts,
            NeighbourShares.Of(words.Candidates, shares),
            words.Threads,
            isWanted: word => words.Count(word) >= fewestTokens
        );
        float[] factors = new float[Side.Count * frequent.Length * tagCount];
        for (int side = 0; side < Side.Count; side++)
        {
            double[][] seen = Array.ConvertAll(frequent, word => TokensBeside(contexts, profiles, word, side));
            Dictionary<int, double[]> besideTag = BesideTags(words, shares, frequent, seen);
            for (int index = 0; index < frequent.Length; index++)
            {
                double[] expected = ExpectedBeside(frequent[index], words.Candidates, shares, besideTag);
                Span<float> row = factors.AsSpan(Side.Row(index, side) * tagCount, tagCount);
                for (int tag = 0; tag < tagCount; tag++)
                    row[tag] = (float)(1 + (seen[index][tag] / (Prior * expected[tag])));
            }
        }
        return new NeighbourEffects(tagCount, frequent, factors);
    }

    public static NeighbourEffects Read(BinaryInput input, int wordCount)
    {
        (int tagCount, int[] words, float[] factors) = (input.Value<int>(), input.Array<int>(), input.Weights());
        BinaryInput.Require(
            tagCount > 0
                && factors.Length == 2L * words.Length * tagCount
                && Array.TrueForAll(words, word => (uint)word < wordCount)
        );
        return new NeighbourEffects(tagCount, words, factors);
    }

    public void Write(BinaryOutput output)
    {
        output.Value(tagCount);
        output.Array<int>(words);
        output.Array<float>(factorsBySay.AsSpan(Side.Count * tagCount));
    }

    /// <summary>The number of what a word says of its neighbours. Any negative word has <see cref="NoSay"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SayOf(int word) => (uint)word < (uint)sayOfWord.Length ? sayOfWord[word] : NoSay;

    /// <summary>By tag: the factor for a token on one side of a word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<float> Beside(int say, int side) =>
        factorsBySay.AsSpan(Side.Row(say, side) * tagCount, tagCount);

    /// <summary>By tag: its share beside a word, as far as that word's own tags tell.</summary>
    private static double[] ExpectedBeside(
        int word,
        TagSets candidates,
        double[] shares,
        Dictionary<int, double[]> besideTag
    )
    {
        double[] expected = new double[candidates.TagCount];
        for (int entry = candidates.Offsets[word]; entry < candidates.Offsets[word + 1]; entry++)
            AddScaled(expected, besideTag[candidates.Tags[entry]], shares[entry]);
        return expected;
    }

    /// <summary>By tag: the expected number of its tokens on one side of a word.</summary>
    private static double[] TokensBeside(WordContexts contexts, ContextProfiles profiles, int word, int side)
    {
        int boundary = profiles.Tags.TagCount - 1;
        double[] tokens = new double[boundary];
        ReadOnlySpan<int> tags = profiles.TagsBeside(word, side);
        for (int i = 0; i < tags.Length && tags[i] < boundary; i++)
            tokens[tags[i]] = profiles.SharesBeside(word, side)[i] * (double)contexts.TokensOf(word);
        return tokens;
    }

    /// <summary>For each tag of the frequent words: the shares of the tags beside those words.</summary>
    private static Dictionary<int, double[]> BesideTags(
        WordEvidence words,
        double[] shares,
        int[] frequent,
        double[][] seen
    )
    {
        Dictionary<int, double[]> pooled = [];
        for (int index = 0; index < frequent.Length; index++)
        {
            int word = frequent[index];
            for (int entry = words.Candidates.Offsets[word]; entry < words.Candidates.Offsets[word + 1]; entry++)
            {
                int tag = words.Candidates.Tags[entry];
                if (!pooled.TryGetValue(tag, out double[]? row))
                    pooled[tag] = row = [.. Enumerable.Repeat(UnseenPair, words.TagCount)];
                AddScaled(row, seen[index], shares[entry]);
            }
        }
        foreach (double[] row in pooled.Values)
        {
            double total = row.Sum();
            for (int tag = 0; tag < row.Length; tag++)
                row[tag] /= total;
        }
        return pooled;
    }

    private static void AddScaled(double[] sums, double[] values, double scale)
    {
        for (int i = 0; i < sums.Length; i++)
            sums[i] += scale * values[i];
    }
}
