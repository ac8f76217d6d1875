using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dmlc.Lexical;

namespace Dmlc.Benchmarks.Tuning;

/// <summary>
/// Fits the signals' network to gold tags, with the signals' values held still. It minimizes
/// <code>Σ over gold tokens of −ln(P(gold tag in its sentence) + Doubt)</code>
/// by Adam (Kingma and Ba 2015) with weight decay, on words that are drawn by how much they count.
/// </summary>
internal sealed class NetworkFit
{
    private const int Inputs = SignalNetwork.Inputs;
    private const int Units = SignalNetwork.Units;
    private const int Steps = 48_000;
    private const int WordsPerStep = 256;
    private const double FirstRate = 0.005;
    private const double Decay = 0.05;

    /// <summary>A word is judged by so many of its tokens at a time.</summary>
    private const int MostTokensAtOnce = 8;

    /// <summary>Limits what a token costs whose gold tag follows another convention than the dictionary's.</summary>
    private const double Doubt = 0.4;

    /// <summary>
    /// A word's tokens each count (1 + tokens / 10) to the minus this. What suits a few frequent words fails elsewhere.
    /// </summary>
    private const double FrequentWordDiscount = 0.2;

    /// <summary>
    /// Each signal of a drawn word is scaled by up to so much, so that the network relies on none alone.
    /// </summary>
    private const double Noise = 0.2;

    private readonly Random random = new(1);
    private readonly SignalNetwork network = new(new float[SignalNetwork.Length]);
    private readonly float[] gradient = new float[SignalNetwork.Length];
    private readonly double[] meanSlope = new double[SignalNetwork.Length];
    private readonly double[] meanSquare = new double[SignalNetwork.Length];

    /// <param name="tasks">Each with how much it counts.</param>
    public static SignalNetwork Fit(IEnumerable<(GoldChoices Task, double Weight)> tasks)
    {
        List<GoldWord> words = [];
        List<double> upTo = [];
        foreach ((GoldChoices task, double weight) in tasks)
        {
            foreach (GoldWord word in task.Words)
            {
                double tokens = word.Tokens.Count * Math.Pow(1 + (word.Tokens.Count / 10.0), -FrequentWordDiscount);
                words.Add(word);
                upTo.Add(upTo.LastOrDefault() + (weight * tokens / task.Tokens));
            }
        }

        return new NetworkFit().Descend(words, upTo);
    }

    private SignalNetwork Descend(List<GoldWord> words, List<double> upTo)
    {
        const double FirstSpread = 0.2;
        foreach (ref float weight in network.Weights.AsSpan())
            weight = (float)(FirstSpread * (random.NextDouble() - 0.5));
        for (int step = 1; step <= Steps; step++)
        {
            for (int drawn = 0; drawn < WordsPerStep; drawn++)
            {
                int found = upTo.BinarySearch(random.NextDouble() * upTo[^1]);
                AddGradient(words[found < 0 ? ~found : found]);
            }

            Move(step);
        }

        return new SignalNetwork(Array.ConvertAll(network.Weights, weight => MathF.Round(weight, 4) + 0f));
    }

    /// <summary>The rate shrinks to nothing, so that the last steps settle.</summary>
    private void Move(int step)
    {
        const double SlopeMemory = 0.9;
        const double SquareMemory = 0.999;
        double rate = FirstRate * (1 - ((step - 1.0) / Steps));
        (double slopeBias, double squareBias) = (1 - Math.Pow(SlopeMemory, step), 1 - Math.Pow(SquareMemory, step));
        for (int at = 0; at < gradient.Length; at++)
        {
            meanSlope[at] += (1 - SlopeMemory) * (gradient[at] - meanSlope[at]);
            meanSquare[at] += (1 - SquareMemory) * ((gradient[at] * gradient[at]) - meanSquare[at]);
            double direction = meanSlope[at] / slopeBias / (Math.Sqrt(meanSquare[at] / squareBias) + 1e-9);
            network.Weights[at] -= (float)(rate * (direction + (Decay * network.Weights[at])));
        }

        Array.Clear(gradient);
    }

    private void AddGradient(GoldWord word)
    {
        int width = word.EntryWeights.Length;
        float[] noisy = WithNoise(word.Inputs);
        Span<float> units = stackalloc float[width * Units];
        Span<double> shares = stackalloc double[width];
        for (int candidate = 0; candidate < width; candidate++)
        {
            float score = network.Score(noisy.AsSpan(candidate * Inputs), units[(candidate * Units)..]);
            shares[candidate] = word.EntryWeights[candidate] * Math.Exp(score);
        }

        Span<double> slopes = stackalloc double[width];
        int tokens = Math.Min(word.Tokens.Count, MostTokensAtOnce);
        for (int at = 0; at < tokens; at++)
            AddSlopes(word.Tokens[tokens < word.Tokens.Count ? random.Next(word.Tokens.Count) : at], shares, slopes);
        for (int candidate = 0; candidate < width; candidate++)
        {
            ReadOnlySpan<float> inputs = noisy.AsSpan(candidate * Inputs, Inputs);
            Propagate((float)(slopes[candidate] / tokens), inputs, units.Slice(candidate * Units, Units));
        }
    }

    private float[] WithNoise(float[] inputs)
    {
        float[] noisy = [.. inputs];
        for (int signal = 0; signal < SignalNetwork.Signals; signal++)
        {
            float scale = (float)(1 + (Noise * ((2 * random.NextDouble()) - 1)));
            for (int at = signal; at < noisy.Length; at += Inputs)
            {
                noisy[at] *= scale;
                noisy[at + SignalNetwork.Signals] *= scale;
            }
        }

        return noisy;
    }

    /// <summary>Adds the slope of a token's loss in each candidate's score.</summary>
    private static void AddSlopes(GoldToken token, ReadOnlySpan<double> shares, Span<double> slopes)
    {
        double total = 0;
        for (int candidate = 0; candidate < shares.Length; candidate++)
            total += shares[candidate] * token.Context[candidate];
        double right = shares[token.Gold] * token.Context[token.Gold] / total;
        double trust = right / (right + Doubt);
        for (int candidate = 0; candidate < shares.Length; candidate++)
            slopes[candidate] += trust * shares[candidate] * token.Context[candidate] / total;
        slopes[token.Gold] -= trust;
    }

    /// <summary>It overwrites the units' sums with their slopes.</summary>
    private void Propagate(float slope, ReadOnlySpan<float> inputs, Span<float> units)
    {
        const int Output = Inputs * Units;
        for (int unit = 0; unit < Units; unit++)
        {
            gradient[Output + unit] += slope * float.MaxNative(0, units[unit]);
            units[unit] = units[unit] > 0 ? slope * network.Weights[Output + unit] : 0;
        }

        ReadOnlySpan<Vector256<float>> ofUnits = MemoryMarshal.Cast<float, Vector256<float>>(units);
        Span<Vector256<float>> rows = MemoryMarshal.Cast<float, Vector256<float>>(gradient.AsSpan());
        for (int input = 0; input < Inputs; input++)
        {
            for (int vector = 0; vector < ofUnits.Length; vector++)
                rows[(input * ofUnits.Length) + vector] += ofUnits[vector] * inputs[input];
        }
    }
}
