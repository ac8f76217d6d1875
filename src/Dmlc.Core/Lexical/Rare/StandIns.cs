using System.IO.Hashing;
using System.Text;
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
    private readonly List<int> added = [];

    /// <summary>The stand-ins, in the order in which they were added.</summary>
    public IReadOnlyList<int> Words => added;

    /// <summary>Builds the same sample again, as a worker does for the words that it has read.</summary>
    public static StandIns Of(WordTable words, int[] standIns)
    {
        var sample = new StandIns();
        foreach (int word in standIns)
            sample.Add(word, words[word]);
        return sample;
    }

    /// <summary>A word that starts with an ASCII letter shows its shape without being made a string.</summary>
    public static WordShape ShapeOf(ReadOnlySpan<byte> spelling) =>
        spelling switch
        {
            [>= (byte)'a' and <= (byte)'z', ..] => WordShape.Lower,
            [>= (byte)'A' and <= (byte)'Z', ..] => WordShape.Capitalised,
            _ => WordShapes.Of(Encoding.UTF8.GetString(spelling)),
        };

    public bool Has(WordShape shape) => hasShape[(int)shape];

    public void Add(int word, ReadOnlySpan<byte> spelling)
    {
        WordShape shape = ShapeOf(spelling);
        hasShape[(int)shape] = true;
        added.Add(word);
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
    /// One of those that have a word's shape and end most like it. A hash of the word chooses among them, so that none
    /// grows common and every node chooses alike.
    /// </summary>
    public int For(ReadOnlySpan<byte> spelling)
    {
        WordShape shape = ShapeOf(spelling);
        Span<byte> room = stackalloc byte[LongestKey];
        int key = -1;
        for (int letters = LongestEnding; key < 0; letters--)
        {
            // The empty ending fits at last, since every shape of a rare word has a stand-in.
            Invariant.Require(letters >= 0);
            key = keys.Find(KeyOf(shape, Letters.LastOf(spelling, letters), room));
        }

        List<int> alike = wordsOfKey[key];
        return alike[(int)(XxHash3.HashToUInt64(spelling) % (uint)alike.Count)];
    }

    private static Span<byte> KeyOf(WordShape shape, ReadOnlySpan<byte> ending, Span<byte> room)
    {
        room[0] = (byte)shape;
        ending.CopyTo(room[1..]);
        return room[..(1 + ending.Length)];
    }
}
