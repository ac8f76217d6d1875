using System.Runtime.CompilerServices;

namespace Dmlc.Glossing.Words;

/// <summary>The likeliest paths that end at one place of a word, the best first.</summary>
internal sealed class Beam
{
    public const int Width = 5;

    /// <summary>A path is dropped if it has less than this share of the best one's probability.</summary>
    private const double LeastOfBest = 0.005;

    private readonly int[] paths = new int[Width];
    private readonly double[] probabilities = new double[Width];
    private int count;

    /// <summary>Their numbers.</summary>
    public ReadOnlySpan<int> Paths => paths.AsSpan(0, count);

    /// <summary>A new path must be likelier than this.</summary>
    public double Threshold { get; private set; }

    public void Clear() => (count, Threshold) = (0, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Insert(int path, double probability)
    {
        int at = count < Width ? count++ : count - 1;
        for (; at > 0 && probabilities[at - 1] < probability; at--)
            (paths[at], probabilities[at]) = (paths[at - 1], probabilities[at - 1]);
        (paths[at], probabilities[at]) = (path, probability);

        double least = probabilities[0] * LeastOfBest;
        while (probabilities[count - 1] < least)
            count--;
        Threshold = count < Width ? least : probabilities[count - 1];
    }
}
