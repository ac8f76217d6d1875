using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dmlc.Grammars;

namespace Dmlc.Lexical.Signals;

/// <summary>A word, and its cosine with the one that it is near to.</summary>
internal readonly record struct NearWord(int Row, float Cosine);

/// <summary>
/// Finds the nearest words by cosine about the mean. A word is a sparse row of values, and
/// <code>(x − m) · (y − m) = x · y − x · m − y · m + m · m</code>
/// keeps it sparse. Each lane of a vector is a word of its own, so every processor gives the same sums.
/// </summary>
internal sealed class NearestWords
{
    private const int Lanes = 8;

    /// <summary>A panel is this many candidates, whose sums fit in registers and values in the cache.</summary>
    private const int PanelWords = 8 * Lanes;

    private readonly TagSets dimensions;
    private readonly float[] values;
    private readonly int[] candidates;
    private readonly float meanSquare;

    /// <summary>By row: x · m, and 1 / |x − m|.</summary>
    private readonly float[] withMean,
        scales;

    /// <summary>By panel, then by dimension, then by candidate.</summary>
    private readonly float[][] panels;

    /// <param name="dimensions">For each word, the dimensions in which it has a value.</param>
    /// <param name="values">By entry of <paramref name="dimensions"/>.</param>
    /// <param name="candidates">The rows that may be found.</param>
    public NearestWords(TagSets dimensions, float[] values, int[] candidates)
    {
        (this.dimensions, this.values, this.candidates) = (dimensions, values, candidates);
        double[] mean = new double[dimensions.TagCount];
        for (int entry = 0; entry < values.Length; entry++)
            mean[dimensions.Tags[entry]] += values[entry] / (double)dimensions.Count;
        meanSquare = (float)mean.Sum(value => value * value);

        (withMean, scales) = (new float[dimensions.Count], new float[dimensions.Count]);
        for (int row = 0; row < dimensions.Count; row++)
            Measure(row, mean);
        panels = [.. candidates.Chunk(PanelWords).Select(PanelOf)];
    }

    /// <summary>For each row, at most so many others with a cosine above 0, the nearest first.</summary>
    public List<NearWord>[] Find(ReadOnlySpan<int> rows, int count)
    {
        var nearest = new List<NearWord>[rows.Length];
        for (int i = 0; i < rows.Length; i++)
            nearest[i] = new List<NearWord>(count + 1);

        float[] products = new float[PanelWords],
            panelWithMean = new float[PanelWords],
            panelScales = new float[PanelWords];
        for (int panel = 0; panel < panels.Length; panel++)
        {
            int first = panel * PanelWords;
            ReadOnlySpan<int> members = candidates.AsSpan(first, Math.Min(PanelWords, candidates.Length - first));

            // The last panel may have empty places. A scale of 0 gives those a cosine that is never kept.
            Array.Clear(panelScales);
            for (int at = 0; at < members.Length; at++)
                (panelWithMean[at], panelScales[at]) = (withMean[members[at]], scales[members[at]]);

            for (int i = 0; i < rows.Length; i++)
            {
                Multiply(rows[i], panels[panel], products);
                float least = nearest[i].Count == count ? nearest[i][^1].Cosine : 0;
                ulong nearer = ToCosines(rows[i], products, panelWithMean, panelScales, least);

                // Each turn takes the lowest bit that is set, and clears it.
                for (; nearer != 0; nearer &= nearer - 1)
                {
                    int at = BitOperations.TrailingZeroCount(nearer);
                    if (members[at] != rows[i])
                        Insert(nearest[i], new NearWord(members[at], products[at]), count);
                }
            }
        }

        return nearest;
    }

    private static void Insert(List<NearWord> nearest, NearWord word, int count)
    {
        int place = nearest.Count;
        while (place > 0 && nearest[place - 1].Cosine < word.Cosine)
            place--;
        nearest.Insert(place, word);
        if (nearest.Count > count)
            nearest.RemoveAt(count);
    }

    private void Measure(int row, double[] mean)
    {
        const double ShortestSquare = 1e-9;
        double product = 0,
            square = 0;
        for (int entry = dimensions.Offsets[row]; entry < dimensions.Offsets[row + 1]; entry++)
        {
            product += values[entry] * mean[dimensions.Tags[entry]];
            square += values[entry] * values[entry];
        }

        withMean[row] = (float)product;
        scales[row] = (float)(1 / Math.Sqrt(Math.Max(ShortestSquare, square - (2 * product) + meanSquare)));
    }

    private float[] PanelOf(int[] members)
    {
        float[] panel = new float[dimensions.TagCount * PanelWords];
        for (int at = 0; at < members.Length; at++)
        {
            for (int entry = dimensions.Offsets[members[at]]; entry < dimensions.Offsets[members[at] + 1]; entry++)
                panel[(dimensions.Tags[entry] * PanelWords) + at] = values[entry];
        }

        return panel;
    }

    /// <summary>One word's dot product with each word of a panel.</summary>
    private void Multiply(int row, float[] panel, float[] products)
    {
        ReadOnlySpan<Vector256<float>> vectors = MemoryMarshal.Cast<float, Vector256<float>>(panel);
        ReadOnlySpan<int> ofRow = dimensions[row];
        ReadOnlySpan<float> own = dimensions.Of(values, row);
        Vector256<float> sum0, sum1, sum2, sum3, sum4, sum5, sum6, sum7;
        sum0 = sum1 = sum2 = sum3 = sum4 = sum5 = sum6 = sum7 = Vector256<float>.Zero;
        for (int i = 0; i < ofRow.Length; i++)
        {
            ReadOnlySpan<Vector256<float>> others = vectors.Slice(ofRow[i] * (PanelWords / Lanes), PanelWords / Lanes);
            var value = Vector256.Create(own[i]);
            sum0 += others[0] * value;
            sum1 += others[1] * value;
            sum2 += others[2] * value;
            sum3 += others[3] * value;
            sum4 += others[4] * value;
            sum5 += others[5] * value;
            sum6 += others[6] * value;
            sum7 += others[7] * value;
        }

        Span<Vector256<float>> sums = MemoryMarshal.Cast<float, Vector256<float>>(products.AsSpan());
        (sums[0], sums[1], sums[2], sums[3]) = (sum0, sum1, sum2, sum3);
        (sums[4], sums[5], sums[6], sums[7]) = (sum4, sum5, sum6, sum7);
    }

    /// <summary>Turns the products into cosines, and returns a bit for each that is above the least.</summary>
    private ulong ToCosines(int row, float[] products, float[] panelWithMean, float[] panelScales, float least)
    {
        ulong above = 0;
        var ownPart = Vector256.Create(meanSquare - withMean[row]);
        for (int at = 0; at < PanelWords; at += Lanes)
        {
            Vector256<float> centred = Vector256.Create(products, at) - Vector256.Create(panelWithMean, at) + ownPart;
            Vector256<float> cosines = centred * Vector256.Create(panelScales, at) * scales[row];
            cosines.CopyTo(products, at);
            above |= (ulong)Vector256.GreaterThan(cosines, Vector256.Create(least)).ExtractMostSignificantBits() << at;
        }

        return above;
    }
}
