using System.Numerics;
using System.Runtime.Intrinsics.X86;
using Dmlc.Storage;

namespace Dmlc.Hmm;

/// <summary>A left tag, one or more ambiguous words, and a right tag.</summary>
/// <param name="Place">The position of the left tag, where the stretch first occurs.</param>
/// <param name="Length">How many tokens it has, the two fixed ones included.</param>
/// <param name="Times">How often it occurs.</param>
/// <param name="Hash">Of its rows.</param>
internal record struct Stretch(int Place, int Length, int Times, int Hash);

/// <summary>
/// Finds the different stretches of a text. It is used again and again. Whether a token is ambiguous cannot be predicted,
/// so the loops over tokens use masks, with all bits set for "yes", in place of branches.
/// </summary>
internal sealed class DistinctStretches
{
    private const int Lookahead = 8;

    // Differs between processes, so that no prepared text makes every stretch collide. No result depends on it.
    private readonly long multiplier = Random.Shared.NextInt64() | 1;
    private readonly Buffer<int> rows = new(), slots = new();
    private readonly Buffer<Stretch> stretches = new();

    /// <summary>How many pairs of adjacent tokens they have in all.</summary>
    public int Steps { get; private set; }

    /// <summary>Its tokens, as rows of the <see cref="FoldedWords"/>.</summary>
    public ReadOnlySpan<int> Rows(Stretch stretch) => rows.Slice(stretch.Place, stretch.Length);

    /// <summary>In the order of the text. They hold until the next call.</summary>
    public ReadOnlySpan<Stretch> Collect(ReadOnlySpan<int> text, FoldedWords words)
    {
        int count = Fold(text, words);
        Span<Stretch> all = stretches.Reset(count + Lookahead);
        Cut(words.Rows.TagCount, all);
        return all[..Merge(all, count)];
    }

    /// <summary>Finds each token's row, and counts the stretches.</summary>
    private int Fold(ReadOnlySpan<int> text, FoldedWords words)
    {
        Span<int> folded = rows.Reset(text.Length);
        int[] rowOfWord = words.RowOfWord;
        int count = 0;
        for (int at = 0, boundary = words.Rows.TagCount, wasOpen = 0; at < text.Length; at++)
        {
            int isOpen = (boundary - (folded[at] = rowOfWord[text[at] + 1])) >> 31;
            count -= wasOpen & ~isOpen;
            wasOpen = isOpen;
        }
        return count;
    }

    /// <summary>Writes a stretch at every token, and moves on only where one ends.</summary>
    private void Cut(int boundary, Span<Stretch> all)
    {
        ReadOnlySpan<int> folded = rows.Span;
        long hash = 0, factor = multiplier;
        for (int at = 0, count = 0, place = 0, wasOpen = 0; at < folded.Length; at++)
        {
            int row = folded[at], isOpen = (boundary - row) >> 31;
            hash = ((hash * factor) + row + 1) * factor;
            all[count] = new Stretch(place, at - place + 1, 1, (int)(hash >> 32));
            count -= wasOpen & ~isOpen;
            hash = (hash & isOpen) | ((row + 1L) & ~isOpen);
            place = (place & isOpen) | (at & ~isOpen);
            wasOpen = isOpen;
        }
    }

    /// <summary>Moves each first occurrence to the front. A slot holds its index plus one, under the upper bits of its hash.</summary>
    private unsafe int Merge(Span<Stretch> all, int count)
    {
        int mask = (int)BitOperations.RoundUpToPowerOf2((uint)(count + (count / 2) + 2)) - 1, distinct = 0, steps = 0;
        slots.Reset(mask + 1).Clear();
        fixed (int* table = slots.Span)
        {
            for (int next = 0; next < count; next++)
            {
                if (Sse.IsSupported)
                    Sse.Prefetch0(table + (all[next + Lookahead].Hash & mask));
                Stretch stretch = all[next];
                int slot = stretch.Hash & mask;
                while (table[slot] != 0 && (((table[slot] ^ stretch.Hash) & ~mask) != 0 || !Rows(all[(table[slot] & mask) - 1]).SequenceEqual(Rows(stretch))))
                    slot = (slot + 1) & mask;
                if (table[slot] != 0)
                {
                    all[(table[slot] & mask) - 1].Times++;
                    continue;
                }
                all[distinct++] = stretch;
                table[slot] = (stretch.Hash & ~mask) | distinct;
                steps += stretch.Length - 1;
            }
        }
        Steps = steps;
        return distinct;
    }
}
