using System.Numerics;
using Dmlc.Storage;

namespace Dmlc.EStep;

/// <summary>A left tag, one or more ambiguous words, and a right tag.</summary>
/// <param name="Place">The position of the left tag, where the stretch first occurs.</param>
/// <param name="Length">How many tokens it has, the two fixed ones included.</param>
/// <param name="Times">How often it occurs.</param>
/// <param name="Hash">Of its rows.</param>
internal record struct DistinctStretch(int Place, int Length, int Times, int Hash);

/// <summary>
/// Finds the different stretches of a text. It is used again and again. Whether a token is ambiguous cannot be
/// predicted, so the loops over tokens use masks, with all bits set for "yes", in place of branches.
/// </summary>
internal sealed class DistinctStretches
{
    private const int Lookahead = 8;

    // Differs between processes, so that no prepared text makes every stretch collide. No result depends on it.
    private readonly long multiplier = Random.Shared.NextInt64() | 1;
    private readonly Buffer<int> rows = new(),
        slots = new();
    private readonly Buffer<DistinctStretch> stretches = new();

    /// <summary>How many pairs of adjacent tokens they have in all.</summary>
    public int Steps { get; private set; }

    /// <summary>Its tokens, as rows of the <see cref="FoldedWords"/>.</summary>
    public ReadOnlySpan<int> Rows(DistinctStretch stretch) => rows.Slice(stretch.Place, stretch.Length);

    /// <summary>In the order of the text. They hold until the next call.</summary>
    public ReadOnlySpan<DistinctStretch> Collect(ReadOnlySpan<int> text, FoldedWords words)
    {
        int count = Fold(text, words);
        Span<DistinctStretch> all = stretches.Reset(count + Lookahead);
        Cut(words.Rows.TagCount, all);
        return all[..Merge(all, count)];
    }

    /// <summary>
    /// All bits if a row is an ambiguous word's, and none otherwise. The shift spreads the sign of the difference.
    /// </summary>
    private static int OpenMask(int row, int boundary) => (boundary - row) >> 31;

    /// <summary>A stretch ends at a fixed token that follows an open one.</summary>
    private static int OneIfEnds(int wasOpen, int isOpen) => wasOpen & ~isOpen & 1;

    /// <summary>Finds each token's row, and counts the stretches.</summary>
    private int Fold(ReadOnlySpan<int> text, FoldedWords words)
    {
        Span<int> folded = rows.Reset(text.Length);
        int[] rowOfWord = words.RowOfWord;
        int count = 0;
        int boundary = words.Rows.TagCount;
        int wasOpen = 0;
        for (int at = 0; at < text.Length; at++)
        {
            int row = rowOfWord[text[at] + 1];
            folded[at] = row;
            int isOpen = OpenMask(row, boundary);
            count += OneIfEnds(wasOpen, isOpen);
            wasOpen = isOpen;
        }
        return count;
    }

    /// <summary>Writes a stretch at every token, and moves on only where one ends.</summary>
    private void Cut(int boundary, Span<DistinctStretch> all)
    {
        ReadOnlySpan<int> folded = rows.Span;
        long hash = 0,
            factor = multiplier;
        for (int at = 0, count = 0, place = 0, wasOpen = 0; at < folded.Length; at++)
        {
            int row = folded[at];
            int isOpen = OpenMask(row, boundary);
            hash = ((hash * factor) + row + 1) * factor;
            all[count] = new DistinctStretch(place, at - place + 1, 1, (int)(hash >> 32));
            count += OneIfEnds(wasOpen, isOpen);

            // A fixed token starts the next stretch, and an open one goes on with this one.
            hash = (hash & isOpen) | ((row + 1L) & ~isOpen);
            place = (place & isOpen) | (at & ~isOpen);
            wasOpen = isOpen;
        }
    }

    /// <summary>
    /// Moves each first occurrence to the front, and returns how many they are. A slot of the hash table is zero, or
    /// else has the upper bits of a stretch's hash, and in its lower bits that stretch's index plus one.
    /// </summary>
    private unsafe int Merge(Span<DistinctStretch> all, int count)
    {
        int lowerBits = (int)BitOperations.RoundUpToPowerOf2((uint)(count + (count / 2) + 2)) - 1;
        int distinct = 0,
            steps = 0;
        slots.Reset(lowerBits + 1).Clear();
        fixed (int* table = slots.Span)
        {
            for (int next = 0; next < count; next++)
            {
                Prefetch.Hint(in table[all[next + Lookahead].Hash & lowerBits]);
                DistinctStretch stretch = all[next];
                int slot = stretch.Hash & lowerBits;
                for (; table[slot] != 0; slot = (slot + 1) & lowerBits)
                {
                    bool hashesMatch = ((table[slot] ^ stretch.Hash) & ~lowerBits) == 0;
                    if (hashesMatch && Rows(all[(table[slot] & lowerBits) - 1]).SequenceEqual(Rows(stretch)))
                        break;
                }
                if (table[slot] != 0)
                {
                    all[(table[slot] & lowerBits) - 1].Times++;
                    continue;
                }
                all[distinct++] = stretch;
                table[slot] = (stretch.Hash & ~lowerBits) | distinct;
                steps += stretch.Length - 1;
            }
        }
        Steps = steps;
        return distinct;
    }
}
