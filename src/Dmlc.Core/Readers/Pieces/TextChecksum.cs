using System.IO.Hashing;
using Dmlc.Storage;

namespace Dmlc.Readers.Pieces;

/// <summary>
/// Tells one sequence of words from another, however they are numbered and wherever they are cut:
/// Σ hash(word at i) × B^(n − i), modulo 2^64.
/// </summary>
internal readonly record struct TextChecksum(ulong Sum, long Length)
{
    private const ulong Base = FibonacciHash.Multiplier;

    /// <summary>By word id plus one, so that the boundary comes first.</summary>
    public static ulong[] HashesOf(WordTable words)
    {
        ulong[] hashes = new ulong[words.Count + 1];
        hashes[0] = 1;
        for (int word = 0; word < words.Count; word++)
            hashes[word + 1] = XxHash3.HashToUInt64(words[word]);
        return hashes;
    }

    public static TextChecksum Of(ReadOnlySpan<int> text, ulong[] hashes)
    {
        ulong sum = 0;
        foreach (int word in text)
            sum = (sum * Base) + hashes[word + 1];
        return new TextChecksum(sum, text.Length);
    }

    /// <summary>That of this text followed by another.</summary>
    public TextChecksum Then(TextChecksum next)
    {
        ulong shifted = Sum;
        for ((ulong power, long rest) = (Base, next.Length); rest > 0; (power, rest) = (power * power, rest / 2))
            shifted *= rest % 2 == 1 ? power : 1;
        return new TextChecksum(shifted + next.Sum, Length + next.Length);
    }
}
