using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dmlc.Grammars;
using Dmlc.Storage;

namespace Dmlc.Lexical.Classifiers;

/// <summary>
/// Multinomial logistic regression, which <see cref="AdaGrad"/> trains. A feature has weights only for the tags that it
/// was seen with, which keeps a model of a thousand tags small.
/// </summary>
internal sealed class SparseClassifier(WeightLayout layout)
{
    public int TagCount => layout.Support.TagCount;

    public int FeatureCount => layout.Support.Count;

    public WeightLayout Layout => layout;

    public float[] Weights { get; } = new float[layout.Length];

    /// <summary>The classifier with the mean weights of several that have the same layout.</summary>
    public static SparseClassifier Mean(SparseClassifier[] classifiers)
    {
        var mean = new SparseClassifier(classifiers[0].Layout);
        foreach (SparseClassifier classifier in classifiers)
        {
            for (int place = 0; place < mean.Weights.Length; place++)
                mean.Weights[place] += classifier.Weights[place] / classifiers.Length;
        }

        return mean;
    }

    public static SparseClassifier Read(BinaryInput input, int tagCount)
    {
        (TagSets support, float[] weights) = (TagSets.Read(input), input.Array<float>());
        BinaryInput.Require(support.TagCount == tagCount && weights.Length == support.Entries);
        var classifier = new SparseClassifier(new WeightLayout(support));
        int[] places = classifier.Layout.Places();
        for (int entry = 0; entry < weights.Length; entry++)
        {
            BinaryInput.Require(float.IsFinite(weights[entry]));
            classifier.Weights[places[entry]] = weights[entry];
        }

        return classifier;
    }

    public void Write(BinaryOutput output)
    {
        layout.Support.Write(output);
        output.Array<float>(Array.ConvertAll(layout.Places(), place => Weights[place]));
    }

    /// <summary>Room for a score for each tag, and for the padding that vectors need.</summary>
    public float[] NewScores() => new float[layout.PaddedTags];

    /// <summary>Starts to fetch the weights of some features, so that they wait for memory together.</summary>
    public void Expect(ReadOnlySpan<int> features)
    {
        const int WeightsInALine = 16;
        foreach (int feature in features)
        {
            WeightLayout.Row row = layout[feature];
            for (int place = 0; place < (row.IsWhole ? layout.PaddedTags : row.Width); place += WeightsInALine)
                Prefetch.Hint(Weights, row.Start + place);
            if (!row.IsWhole)
                Prefetch.Hint(in MemoryMarshal.GetReference(layout.TagsOf(row)));
        }
    }

    /// <summary>Adds the features' weights to a score for each tag.</summary>
    /// <param name="features">Their ids.</param>
    /// <param name="scores">At least as long as <see cref="NewScores"/>.</param>
    public void AddScores(ReadOnlySpan<int> features, Span<float> scores)
    {
        Span<Vector256<float>> sums = MemoryMarshal.Cast<float, Vector256<float>>(scores[..layout.PaddedTags]);
        foreach (int feature in features)
        {
            WeightLayout.Row row = layout[feature];
            if (row.IsWhole)
            {
                var whole = MemoryMarshal.Cast<float, Vector256<float>>(Weights.AsSpan(row.Start))[..sums.Length];
                for (int i = 0; i < whole.Length; i++)
                    sums[i] += whole[i];
                continue;
            }

            ReadOnlySpan<int> tags = layout.TagsOf(row);
            ReadOnlySpan<float> weights = Weights.AsSpan(row.Start, row.Width);
            for (int i = 0; i < tags.Length; i++)
                scores[tags[i]] += weights[i];
        }
    }

    /// <param name="features">Their ids.</param>
    /// <param name="probabilities">At least as long as <see cref="NewScores"/>.</param>
    public void Predict(ReadOnlySpan<int> features, Span<float> probabilities)
    {
        probabilities = probabilities[..layout.PaddedTags];
        probabilities.Clear();
        AddScores(features, probabilities);
        Softmax.ApplyPadded(probabilities, TagCount);
    }

    public float[] Predict(ReadOnlySpan<int> features)
    {
        float[] probabilities = NewScores();
        Predict(features, probabilities);
        return probabilities[..TagCount];
    }
}
