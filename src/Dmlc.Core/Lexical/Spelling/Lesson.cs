namespace Dmlc.Lexical.Spelling;

/// <summary>What one word teaches: tags, a weight for each, and how much the word counts.</summary>
internal readonly ref struct Lesson(ReadOnlySpan<int> tags, ReadOnlySpan<double> shares, double weight)
{
    public ReadOnlySpan<int> Tags { get; } = tags;

    public ReadOnlySpan<double> Shares { get; } = shares;

    public double Weight { get; } = weight;

    /// <summary>The tags that have at least a part of the largest share, with shares that add up to 1.</summary>
    public (int[] Tags, float[] Shares) Likely(double leastOfLargest)
    {
        double least = 0;
        foreach (double share in Shares)
            least = Math.Max(least, leastOfLargest * share);

        int count = 0;
        double sum = 0;
        foreach (double share in Shares)
        {
            if (share >= least)
            {
                count++;
                sum += share;
            }
        }

        (int[] likely, float[] scaled) = (new int[count], new float[count]);
        for (int from = 0, to = 0; to < count; from++)
        {
            if (Shares[from] >= least)
            {
                likely[to] = Tags[from];
                scaled[to] = (float)(Shares[from] / sum);
                to++;
            }
        }

        return (likely, scaled);
    }
}
