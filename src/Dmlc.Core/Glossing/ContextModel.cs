using System.Numerics;
using System.Runtime.CompilerServices;
using Dmlc.Glossing.Words;
using Dmlc.Storage;

namespace Dmlc.Glossing;

/// <summary>
/// The analyses of a glossed word as training weighs them, as if one of its tokens had not been glossed.
/// </summary>
/// <param name="Choices">At least two.</param>
/// <param name="OwnFacts">By analysis: the facts that are weighed by themselves.</param>
/// <param name="Traits">What tells them apart.</param>
/// <param name="Right">The place of the approved one.</param>
internal sealed record Contest(Choice[] Choices, uint[][] OwnFacts, SharedTrait[] Traits, int Right);

/// <summary>A glossed token that had several analyses to choose from, with its context.</summary>
internal sealed record ContextExample(Contest Contest, uint[] Clues);

/// <summary>
/// A log-linear model on top of each analysis's own probability. It has a weight for each fact of an analysis, and for
/// each pair of a trait and a clue. All are hashed into one table (Weinberger and others 2009).
/// </summary>
/// <param name="weights">In small units, so that the table fits into a processor's cache.</param>
internal sealed class ContextModel(short[] weights)
{
    private const double Unit = 1.0 / 2048;

    /// <summary>
    /// The weight of the logarithm of an analysis's own probability, which is surer than it should be.
    /// </summary>
    private const double OwnWeight = 0.7;

    private const int Epochs = 4;

    /// <summary>The learning rate starts at this, and falls by equal steps.</summary>
    private const double FirstRate = 0.08;

    /// <summary>A smaller error changes no weight, which saves time.</summary>
    private const double LeastError = 0.01;

    private const int WeightsOfExample = 256,
        MostWeights = 1 << 19;

    public bool IsEmpty => weights.Length == 0;

    /// <summary>Stochastic gradient ascent on the likelihood of the approved analyses.</summary>
    public static ContextModel Learn(ContextExample[] examples, CancellationToken cancellation)
    {
        uint wanted = (uint)Math.Min(MostWeights, (long)examples.Length * WeightsOfExample);
        var model = new ContextModel(new short[BitOperations.RoundUpToPowerOf2(wanted)]);
        ContextExample[] shuffled = [.. examples];
        ulong[] order = new ulong[examples.Length];
        for (int epoch = 0; epoch < Epochs; epoch++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int at = 0; at < order.Length; at++)
                order[at] = StableHash.Join((ulong)epoch, (ulong)at);
            Array.Sort(order, shuffled);
            double rate = FirstRate * (Epochs - epoch) / Epochs;
            foreach (ContextExample example in shuffled)
                model.LearnFrom(example, rate);
        }

        return model;
    }

    public static ContextModel Read(BinaryInput input)
    {
        short[] weights = input.Array<short>();
        BinaryInput.Require(weights.Length == 0 || BitOperations.IsPow2(weights.Length));
        return new ContextModel(weights);
    }

    /// <summary>Makes scores into probabilities.</summary>
    public static void Softmax(Span<double> scores)
    {
        double best = double.NegativeInfinity;
        foreach (double score in scores)
            best = Math.Max(best, score);
        double total = 0;
        foreach (ref double score in scores)
        {
            score = Math.Exp(score - best);
            total += score;
        }

        foreach (ref double score in scores)
            score /= total;
    }

    public void Write(BinaryOutput output) => output.Array<short>(weights);

    /// <summary>The logarithm of an analysis's weight before any context is seen.</summary>
    public double OwnScore(Choice choice, uint[] facts) =>
        IsEmpty ? Math.Log(choice.Probability) : (OwnWeight * Math.Log(choice.Probability)) + Sum(trait: 0, facts);

    /// <summary>Adds to the score of each analysis what a context says of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddScores(SharedTrait[] traits, ReadOnlySpan<uint> clues, Span<double> scores)
    {
        foreach (SharedTrait trait in traits)
        {
            double sum = Sum(trait.Trait, clues);
            for (uint left = trait.Choices; left != 0; left &= left - 1)
                scores[BitOperations.TrailingZeroCount(left)] += sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Sum(uint trait, ReadOnlySpan<uint> facts)
    {
        (short[] table, uint mask) = (weights, (uint)weights.Length - 1);
        long sum = 0;
        foreach (uint fact in facts)
            sum += table[(trait ^ fact) & mask];
        return sum * Unit;
    }

    private void LearnFrom(ContextExample example, double rate)
    {
        Contest contest = example.Contest;
        Span<double> shares = new double[contest.Choices.Length];
        for (int choice = 0; choice < shares.Length; choice++)
            shares[choice] = OwnScore(contest.Choices[choice], contest.OwnFacts[choice]);
        AddScores(contest.Traits, example.Clues, shares);
        Softmax(shares);

        Span<double> errors = shares;
        for (int choice = 0; choice < errors.Length; choice++)
        {
            errors[choice] = (choice == contest.Right ? 1 : 0) - shares[choice];
            Shift(trait: 0, contest.OwnFacts[choice], errors[choice], rate);
        }

        foreach (SharedTrait trait in contest.Traits)
        {
            double error = 0;
            for (uint left = trait.Choices; left != 0; left &= left - 1)
                error += errors[BitOperations.TrailingZeroCount(left)];
            Shift(trait.Trait, example.Clues, error, rate);
        }
    }

    private void Shift(uint trait, uint[] facts, double error, double rate)
    {
        if (Math.Abs(error) <= LeastError)
            return;
        int units = (int)Math.Round(rate * error / Unit);
        foreach (uint fact in facts)
        {
            ref short weight = ref weights[(trait ^ fact) & (uint)(weights.Length - 1)];
            weight = (short)Math.Clamp(weight + units, short.MinValue, short.MaxValue);
        }
    }
}
