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
    public void KeepLikely(float[] scores, float leastOfBest)
    {
        float best = 0;
        foreach (float score in scores)
            best = float.MaxNative(best, score);
        float least = best * leastOfBest;

        double total = 0;
        foreach (float score in scores)
            total += score >= least ? score : 0;

        // The rounding to single precision shows in every share, and so in the bytes of a model.
        double sum = (float)total;
        Clear();
        for (int tag = 0; tag < scores.Length; tag++)
        {
            if (scores[tag] >= least)
                Add(tag, scores[tag] / sum);
        }
    }
}
