using Dmlc.Grammars;
using Dmlc.Partitions;
using Dmlc.Text;

namespace Dmlc.Lexical.Contexts;

/// <summary>How often the words' shares put each pair of tags side by side: Σ P(t | w) P(t' | w').</summary>
internal static class SoftPairs
{
    private const double LeastShare = 0.002;

    /// <summary>Indexed like transitions.</summary>
    public static double[] Count(
        WordContexts contexts,
        Vocabulary text,
        TagSets candidates,
        double[] shares,
        WordThreads threads
    )
    {
        var profiles = ContextProfiles.Of(contexts, NeighbourShares.Of(candidates, shares, LeastShare), threads);
        int boundary = candidates.TagCount,
            side = boundary + 1;
        double[] pairs = new double[side * side];
        for (int word = 0; word < candidates.Count; word++)
        {
            ReadOnlySpan<int> followers = profiles.TagsBeside(word, Side.Right);
            ReadOnlySpan<float> sharesOfFollowers = profiles.SharesBeside(word, Side.Right);
            for (int entry = candidates.Offsets[word]; entry < candidates.Offsets[word + 1]; entry++)
            {
                if (shares[entry] < LeastShare)
                    continue;
                int tag = candidates.Tags[entry];
                double tokens = text.Counts[word] * shares[entry];
                pairs[(boundary * side) + tag] += tokens * profiles.SentenceStarts(word);
                for (int i = 0; i < followers.Length; i++)
                    pairs[(tag * side) + followers[i]] += tokens * sharesOfFollowers[i];
            }
        }

        return pairs;
    }
}
