using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Dmlc.Lexical.Classifiers;

/// <summary>Turns scores into probabilities. None of them is zero.</summary>
internal static class Softmax
{
    /// <summary>A score this far below the best counts as <see cref="Floor"/> of it.</summary>
    private const float Negligible = -12;

    private const float Floor = 1e-6f;

    public static void Apply(Span<float> scores)
    {
        float largest = float.MinValue,
            sum = 0;
        foreach (float score in scores)
            largest = float.MaxNative(largest, score);
        foreach (ref float score in scores)
        {
            score = score - largest < Negligible ? Floor : MathF.Exp(score - largest);
            sum += score;
        }

        foreach (ref float score in scores)
            score /= sum;
    }

    /// <summary>The same on whole vectors. The places after the last tag are padding, and end up next to 0.</summary>
    public static void ApplyPadded(Span<float> scores, int tagCount)
    {
        scores[tagCount..].Fill(float.MinValue);
        Span<Vector256<float>> vectors = MemoryMarshal.Cast<float, Vector256<float>>(scores);
        Vector256<float> largest = vectors[0],
            sums = Vector256<float>.Zero;
        foreach (Vector256<float> vector in vectors)
            largest = Vector256.MaxNative(largest, vector);
        largest = Vector256.MaxNative(largest, Vector256.Shuffle(largest, Vector256.Create(4, 5, 6, 7, 0, 1, 2, 3)));
        largest = Vector256.MaxNative(largest, Vector256.Shuffle(largest, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)));
        largest = Vector256.MaxNative(largest, Vector256.Shuffle(largest, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)));

        var negligible = Vector256.Create(Negligible);
        foreach (ref Vector256<float> vector in vectors)
        {
            Vector256<float> below = vector - largest;
            Vector256<float> powers = Exp(Vector256.MaxNative(below, negligible));
            Vector256<float> isNegligible = Vector256.LessThan(below, negligible);
            vector = Vector256.ConditionalSelect(isNegligible, Vector256.Create(Floor), powers);
            sums += vector;
        }

        // Vector256.Sum may add in another order on another processor.
        Vector128<float> halves = sums.GetLower() + sums.GetUpper();
        var scale = Vector256.Create(1 / (halves[0] + halves[1] + halves[2] + halves[3]));
        foreach (ref Vector256<float> vector in vectors)
            vector *= scale;
    }

    /// <summary>
    /// e^x = 2^n e^r, where n is the integer nearest to x / ln 2, by Taylor's series for e^r. It is right to about
    /// 1e-6, and has the same bits on every processor, which the framework's has not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Exp(Vector256<float> x)
    {
        const float Ln2 = 0.6931472f;
        const int MantissaBits = 23;

        // Adding this leaves a number's nearest integer in the low bits.
        var roundingShift = Vector256.Create(12582912f);
        Vector256<float> shifted = (x * (1 / Ln2)) + roundingShift;
        Vector256<float> r = x - ((shifted - roundingShift) * Ln2);
        Vector256<float> series = Vector256.Create(1f / 120) + (r * (1f / 720));
        series = Vector256.Create(1f / 24) + (r * series);
        series = Vector256.Create(1f / 6) + (r * series);
        series = Vector256.Create(1f / 2) + (r * series);
        series = Vector256<float>.One + (r * series);
        series = Vector256<float>.One + (r * series);
        return (series.AsInt32() + (shifted.AsInt32() << MantissaBits)).AsSingle();
    }
}
