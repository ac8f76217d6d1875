using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Lexical.Classifiers;

/// <summary>
/// Trains a classifier an example at a time:
/// <code>
/// slope  = (predicted − given share) × the example's weight
/// weight ← weight − rate × slope / √(1 + Σ slope² so far)
/// </code>
/// </summary>
internal sealed class AdaGrad
{
    /// <summary>A smaller slope is taken for 0, so that most tags need no update.</summary>
    private const float Negligible = 1e-3f;

    private const int Lookahead = 4;

    private readonly SparseClassifier classifier;
    private readonly float rate;

    /// <summary>Laid out like the weights. It is infinite where a feature has none, which keeps that at 0.</summary>
    private readonly float[] squares;

    private readonly float[] slopes;

    /// <summary>The vectors of <see cref="slopes"/> that are not all 0.</summary>
    private readonly int[] moving;

    private AdaGrad(WeightLayout layout, float rate)
    {
        (classifier, this.rate) = (new SparseClassifier(layout), rate);
        squares = GC.AllocateUninitializedArray<float>(layout.Length);
        Array.Fill(squares, float.PositiveInfinity);
        foreach (int place in layout.Places())
            squares[place] = 1;
        slopes = classifier.NewScores();
        moving = new int[slopes.Length / WeightLayout.Lanes];
    }

    public static SparseClassifier Learn(
        Example[] examples,
        WeightLayout layout,
        int epochs,
        float rate,
        CancellationToken cancellation
    )
    {
        var trainer = new AdaGrad(layout, rate);
        int[] order = [.. Enumerable.Range(0, examples.Length)];
        for (int epoch = 0; epoch < epochs; epoch++)
        {
            cancellation.ThrowIfCancellationRequested();
            SeededHash.Shuffle<int>(order, 0, epoch);
            for (int next = 0; next < order.Length; next++)
            {
                if (next + Lookahead < order.Length)
                    trainer.Expect(examples, coming: order.AsSpan(next + 1, Lookahead));
                trainer.Step(examples[order[next]]);
            }
        }

        return trainer.classifier;
    }

    private static Span<Vector256<float>> Vectors(Span<float> values) =>
        MemoryMarshal.Cast<float, Vector256<float>>(values);

    /// <summary>
    /// Shuffled examples lie all over memory. Each of the next four gets one step further: the example itself, its
    /// arrays, its features' rows, and their weights.
    /// </summary>
    private void Expect(Example[] examples, ReadOnlySpan<int> coming)
    {
        Prefetch.Hint(in examples[coming[3]]);

        ref Example third = ref examples[coming[2]];
        Prefetch.Hint(in MemoryMarshal.GetArrayDataReference(third.Features));
        Prefetch.Hint(in MemoryMarshal.GetArrayDataReference(third.Tags));
        Prefetch.Hint(in MemoryMarshal.GetArrayDataReference(third.Shares));

        WeightLayout layout = classifier.Layout;
        foreach (int feature in examples[coming[1]].Features)
            Prefetch.Hint(in layout[feature]);

        foreach (int feature in examples[coming[0]].Features)
        {
            WeightLayout.Row row = layout[feature];
            Prefetch.Hint(in MemoryMarshal.GetReference(classifier.Weights.AsSpan(row.Start)));
            Prefetch.Hint(in MemoryMarshal.GetReference(squares.AsSpan(row.Start)));
            Prefetch.Hint(in MemoryMarshal.GetReference(layout.Support.Tags.AsSpan(row.FirstEntry)));
        }
    }

    private void Step(Example example)
    {
        ReadOnlySpan<int> movingVectors = moving.AsSpan(0, FindSlopes(example));
        if (movingVectors.IsEmpty)
            return;
        foreach (int feature in example.Features)
        {
            WeightLayout.Row row = classifier.Layout[feature];
            if (row.IsWhole)
                UpdateWhole(row, movingVectors);
            else
                UpdateOwnTags(row);
        }
    }

    /// <summary>Returns how many vectors are moving.</summary>
    private int FindSlopes(Example example)
    {
        classifier.Predict(example.Features, slopes);
        for (int i = 0; i < example.Tags.Length; i++)
            slopes[example.Tags[i]] -= example.Shares[i];

        Span<Vector256<float>> vectors = Vectors(slopes);
        int count = 0;
        for (int index = 0; index < vectors.Length; index++)
        {
            Vector256<float> slope = vectors[index] * example.Weight;
            Vector256<float> matters = Vector256.GreaterThan(Vector256.Abs(slope), Vector256.Create(Negligible));
            vectors[index] = slope & matters;
            moving[count] = index;
            count += matters.ExtractMostSignificantBits() != 0 ? 1 : 0;
        }

        return count;
    }

    private void UpdateWhole(WeightLayout.Row row, ReadOnlySpan<int> movingVectors)
    {
        Span<Vector256<float>> slope = Vectors(slopes),
            weights = Vectors(classifier.Weights.AsSpan(row.Start, slopes.Length)),
            sums = Vectors(squares.AsSpan(row.Start, slopes.Length));
        foreach (int index in movingVectors)
        {
            Vector256<float> sum = sums[index] += slope[index] * slope[index];
            weights[index] -= slope[index] * rate / Vector256.Sqrt(sum);
        }
    }

    private void UpdateOwnTags(WeightLayout.Row row)
    {
        ReadOnlySpan<int> tags = classifier.Layout.TagsOf(row);
        Span<float> weights = classifier.Weights.AsSpan(row.Start, row.Width),
            sums = squares.AsSpan(row.Start, row.Width);
        for (int i = 0; i < tags.Length; i++)
        {
            // A slope of 0 changes nothing, and is cheaper than a branch that cannot be predicted.
            float slope = slopes[tags[i]];
            sums[i] += slope * slope;
            weights[i] -= slope * rate / MathF.Sqrt(sums[i]);
        }
    }
}
