using System.Numerics;
using Dmlc.Grammars;
using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Lexical.Contexts;

/// <summary>
/// For each word and <see cref="Side"/>, the shares of the tags that stand beside it.
/// The last tag is the sentence boundary.
/// </summary>
internal sealed record ContextProfiles(TagSets Tags, float[] Shares)
{
    /// <summary>A neighbour's tag with a smaller share of it is usually left out.</summary>
    public const double LeastShare = 0.02;

    /// <summary>The mean of the neighbours' tag shares, for the words that are wanted or else for all.</summary>
    public static ContextProfiles Of(
        WordContexts contexts,
        NeighbourShares neighbours,
        WordThreads threads,
        Predicate<int>? isWanted = null
    )
    {
        ValuedRows<float> Block(int start, int end)
        {
            var sums = new TagSums(neighbours);
            var rows = new ValuedRows<float>(capacity: 8 * (end - start));
            for (int word = start; word < end; word++)
            {
                for (int side = 0; side < Side.Count; side++)
                {
                    if (isWanted?.Invoke(word) ?? true)
                        sums.AddProfile(contexts.Beside(word, side), rows);
                    rows.EndRow();
                }
            }

            return rows;
        }

        (TagSets tags, float[] shares) = ValuedRows<float>.Join(
            neighbours.Tags.TagCount,
            threads.MapBlocks(contexts.WordCount, Block)
        );
        return new ContextProfiles(tags, shares);
    }

    public ReadOnlySpan<int> TagsBeside(int word, int side) => Tags[Side.Row(word, side)];

    /// <summary>Parallel to <see cref="TagsBeside"/>.</summary>
    public ReadOnlySpan<float> SharesBeside(int word, int side) => Tags.Of(Shares, Side.Row(word, side));

    /// <summary>The share of a word's tokens that start a sentence.</summary>
    public double SentenceStarts(int word)
    {
        // Tags ascend, so the boundary is the last if it is there.
        int boundary = Tags.TagCount - 1;
        ReadOnlySpan<int> before = TagsBeside(word, Side.Left);
        return !before.IsEmpty && before[^1] == boundary ? SharesBeside(word, Side.Left)[^1] : 0;
    }

    private sealed class TagSums(NeighbourShares neighbours)
    {
        private readonly long[] sums = new long[neighbours.Tags.TagCount];

        /// <summary>A bit for each tag with a sum, which gives them back in ascending order.</summary>
        private readonly ulong[] used = new ulong[(neighbours.Tags.TagCount + 63) / 64];

        public void AddProfile(ReadOnlySpan<Cell> beside, ValuedRows<float> into)
        {
            double total = Sum(beside);
            for (int index = 0; index < used.Length; index++)
            {
                for (ulong bits = used[index]; bits != 0; bits &= bits - 1)
                {
                    int tag = (64 * index) + BitOperations.TrailingZeroCount(bits);
                    into.Add(tag, (float)(sums[tag] / total));
                    sums[tag] = 0;
                }

                used[index] = 0;
            }
        }

        private long Sum(ReadOnlySpan<Cell> beside)
        {
            int[] offsets = neighbours.Tags.Offsets,
                tags = neighbours.Tags.Tags,
                shares = neighbours.Shares;
            long total = 0;
            foreach ((int column, int count) in beside)
            {
                for (int entry = offsets[column], end = offsets[column + 1]; entry < end; entry++)
                {
                    int tag = tags[entry];
                    long part = (long)shares[entry] * count;
                    sums[tag] += part;
                    used[tag >> 6] |= 1UL << (tag & 63);
                    total += part;
                }
            }

            return total;
        }
    }
}
