using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dmlc.Storage;

namespace Dmlc.Lexical;

/// <summary>Tags for one word, ascending, with shares that add up to 1. It is filled again and again.</summary>
internal sealed class Guess
{
    public Buffer<int> Tags { get; } = new();

    public Buffer<double> Shares { get; } = new();

    public double LargestShare
    {
        get
        {
            double largest = 0;
            foreach (double share in Shares.Span)
                largest = Math.Max(largest, share);
            return largest;
        }
    }

    public void Clear()
    {
        Tags.Clear();
        Shares.Clear();
    }

    public void Add(int tag, double share)
    {
        Tags.Add(tag);
        Shares.Add(share);
    }

    /// <summary>Replaces the content by the tags that score at least a share of the best.</summary>
    public void KeepLikely(ReadOnlySpan<float> scores, float leastOfBest)
    {
        float least = Largest(scores) * leastOfBest;
        double total = 0;
        Clear();
        for (int tag = NextLikely(scores, least, 0); tag < scores.Length; tag = NextLikely(scores, least, tag + 1))
        {
            Add(tag, scores[tag]);
            total += scores[tag];
        }

        // The rounding to single precision shows in every share, and so in the bytes of a model.
        double sum = (float)total;
        foreach (ref double share in Shares.Span)
            share /= sum;
    }

    private static float Largest(ReadOnlySpan<float> scores)
    {
        ReadOnlySpan<Vector128<float>> vectors = MemoryMarshal.Cast<float, Vector128<float>>(scores);
        Vector128<float> inLanes = Vector128<float>.Zero;
        foreach (Vector128<float> vector in vectors)
            inLanes = Vector128.MaxNative(inLanes, vector);
        float largest = Math.Max(Math.Max(inLanes[0], inLanes[1]), Math.Max(inLanes[2], inLanes[3]));
        foreach (float score in scores[(vectors.Length * Vector128<float>.Count)..])
            largest = float.MaxNative(largest, score);
        return largest;
    }

    /// <summary>The first tag from one on that scores enough, or the number of tags.</summary>
    private static int NextLikely(ReadOnlySpan<float> scores, float least, int from)
    {
        // The bits of numbers that are not negative sort as the numbers do.
        ReadOnlySpan<int> bits = MemoryMarshal.Cast<float, int>(scores[from..]);
        int found = bits.IndexOfAnyInRange(BitConverter.SingleToInt32Bits(least), int.MaxValue);
        return found < 0 ? scores.Length : from + found;
    }
}
