using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Dmlc.Lexical;

/// <summary>
/// Scores one tag of one word from its signals. It has one hidden layer, and the same weights for every word and tag:
/// <code>score(x) = Σ over units j of output(j) × max(0, Σ over inputs i of weight(i, j) × x(i))</code>
/// Each lane of a vector is a unit of its own, so every processor gives the same sums.
/// </summary>
/// <param name="Weights">
/// A row of units for each of <see cref="Inputs"/>, and then that of the output.
/// </param>
internal sealed record SignalNetwork(float[] Weights)
{
    public const int Signals = (int)Signal.LastRound + 1;
    public const int Facts = (int)WordFact.UnlistedTokensOfText + 1;

    /// <summary>
    /// An entry's inputs are each signal, how far each is below the best of the word's tags, the facts of the word,
    /// and a 1.
    /// </summary>
    public const int Inputs = (2 * Signals) + Facts + 1;

    public const int Units = 4 * Lanes;
    public const int Length = (Inputs + 1) * Units;

    private const int Lanes = 8;

    /// <summary>Fitted by the benchmark <c>tune</c>, which writes SignalNetwork.tsv.</summary>
    public static SignalNetwork Fitted => field ??= Embedded();

    /// <summary>The units' sums, before those below zero are cut off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(ReadOnlySpan<float> inputs, Span<float> units)
    {
        ReadOnlySpan<Vector256<float>> rows = MemoryMarshal.Cast<float, Vector256<float>>(Weights);
        Vector256<float> sum0,
            sum1,
            sum2,
            sum3;
        sum0 = sum1 = sum2 = sum3 = Vector256<float>.Zero;
        for (int input = 0; input < Inputs; input++)
        {
            ReadOnlySpan<Vector256<float>> row = rows.Slice(input * (Units / Lanes), Units / Lanes);
            var value = Vector256.Create(inputs[input]);
            sum0 += row[0] * value;
            sum1 += row[1] * value;
            sum2 += row[2] * value;
            sum3 += row[3] * value;
        }

        Span<Vector256<float>> sums = MemoryMarshal.Cast<float, Vector256<float>>(units);
        (sums[0], sums[1], sums[2], sums[3]) = (sum0, sum1, sum2, sum3);
    }

    /// <param name="inputs">Those of one entry.</param>
    /// <param name="units">Gets their sums.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Score(ReadOnlySpan<float> inputs, Span<float> units)
    {
        Sum(inputs, units);
        ReadOnlySpan<float> output = Weights.AsSpan(Length - Units);
        float score = 0;
        for (int unit = 0; unit < Units; unit++)
            score += output[unit] * float.MaxNative(0, units[unit]);
        return score;
    }

    /// <summary>Each line has a name and then a row of weights.</summary>
    public static SignalNetwork Read(TextReader table)
    {
        float[] weights = new float[Length];
        for (int row = 0; table.ReadLine() is { } line; row++)
        {
            string[] cells = line.Split('\t');
            for (int unit = 0; unit < Units; unit++)
                weights[(row * Units) + unit] = float.Parse(cells[1 + unit], CultureInfo.InvariantCulture);
        }

        return new SignalNetwork(weights);
    }

    private static SignalNetwork Embedded()
    {
        Stream file = typeof(SignalNetwork).Assembly.GetManifestResourceStream(nameof(SignalNetwork))!;
        using var table = new StreamReader(file);
        return Read(table);
    }
}
