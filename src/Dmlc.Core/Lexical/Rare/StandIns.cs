using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical.Rare;

/// <summary>
/// A sample of the rare words, by shape and ending. Once it is built, any number of threads may search it.
/// </summary>
internal sealed class StandIns
{
    private const int LongestEnding = 4;

    /// <summary>A shape's byte, and the longest ending in UTF-8.</summary>
    private const int LongestKey = 1 + (4 * LongestEnding);

    private readonly WordTable keys = new();
    private readonly List<List<int>> wordsOfKey = [];
    private readonly bool[] hasShape = new bool[WordShapes.Count];

    public bool Has(WordShape shape) => hasShape[(int)shape];

    public void Add(int word, WordShape shape, ReadOnlySpan<byte> spelling)
    {
        hasShape[(int)shape] = true;
        Span<byte> room = stackalloc byte[LongestKey];
        for (int letters = 0; letters <= Math.Min(LongestEnding, Letters.CountOf(spelling)); letters++)
        {
            int key = keys.Add(KeyOf(shape, Letters.LastOf(spelling, letters), room));
            if (key == wordsOfKey.Count)
                wordsOfKey.Add([]);
            wordsOfKey[key].Add(word);
        }
    }

    /// <summary>
    /// One of those that have a word's shape and end most like it. They take turns, so that none grows common.
    /// </summary>
    public int For(int word, WordShape shape, ReadOnlySpan<byte> spelling)
    {
        Span<byte> room = stackalloc byte[LongestKey];
        int key = -1;
        for (int letters = LongestEnding; key < 0; letters--)
        {
            // The empty ending fits at last, since every shape of a rare word has a stand-in.
            Invariant.Require(letters >= 0);
            key = keys.Find(KeyOf(shape, Letters.LastOf(spelling, letters), room));
        }

        return wordsOfKey[key][word % wordsOfKey[key].Count];
    }

    private static Span<byte> KeyOf(WordShape shape, ReadOnlySpan<byte> ending, Span<byte> room)
    {
        room[0] = (byte)shape;
        ending.CopyTo(room[1..]);
        return room[..(1 + ending.Length)];
    }
}
