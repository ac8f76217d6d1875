using Dmlc.Lexical.Classifiers;
using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.SecondStage;

/// <summary>
/// Fits a <see cref="Crf"/> by AdaGrad, a sentence at a time. It raises the probability of all taggings that agree with
/// the user's tags, so a sentence may be tagged in part (Tsuboi and others 2008). The slope of each weight is
/// <code>its expected count in any tagging − its expected count in those that agree</code>
/// It starts as the first stage, and takes few and short steps, so that little tagged text changes little.
/// </summary>
internal sealed class CrfTrainer
{
    private const int Epochs = 7;
    private const float FeatureRate = 0.1f;
    private const float PairRate = 0.15f;
    private const float TrustRate = 0.1f;

    /// <summary>A smaller slope is taken for 0, so that most tags need no update.</summary>
    private const float Negligible = 1e-3f;

    private readonly Crf crf;
    private readonly float[] associations;
    private readonly CrfLattice lattice;
    private readonly int[] places;

    /// <summary>Laid out as the weights are: the sums of the squares of their slopes so far.</summary>
    private readonly Crf squares;

    private readonly Buffer<bool> agrees = new();
    private readonly Buffer<float> nodeSlopes = new();
    private readonly Dictionary<int, float> pairSlopes = [];
    private readonly float[] trustSlopes;

    private CrfTrainer(WeightLayout layout, float[] associations)
    {
        (crf, squares, places) = (Crf.Untrained(layout), Crf.Untrained(layout), layout.Places());
        this.associations = associations;
        lattice = new CrfLattice(crf, associations);
        trustSlopes = new float[crf.Trusts.Length];
        Array.Clear(squares.Trusts);
    }

    /// <param name="sentences">To learn from.</param>
    /// <param name="featureCount">How many features have ids.</param>
    /// <param name="associations">The first stage's score of each pair of tags.</param>
    /// <param name="cancellation">Stops it.</param>
    public static Crf Learn(
        HeldOutSentence[] sentences,
        int featureCount,
        float[] associations,
        CancellationToken cancellation
    )
    {
        int tagCount = (int)Math.Sqrt(associations.Length) - 1;
        Example[] seen = [.. sentences.SelectMany(sentence => TagsSeen(sentence.Tokens))];
        var trainer = new CrfTrainer(WeightLayout.Of(seen, featureCount, tagCount), associations);
        int[] order = [.. Enumerable.Range(0, sentences.Length)];
        for (int epoch = 0; epoch < Epochs; epoch++)
        {
            SeededHash.Shuffle<int>(order, 0, epoch);
            foreach (int next in order)
            {
                cancellation.ThrowIfCancellationRequested();
                trainer.Step(sentences[next].Tokens);
            }
        }

        return trainer.crf;
    }

    private static int[] FeaturesAt(HeldOutToken[] tokens, int at) =>
        [
            .. tokens[at].Opinion.IsSettled ? [] : tokens[at].Features.Own,
            .. at > 0 ? tokens[at - 1].Features.ToNext : [],
            .. at + 1 < tokens.Length ? tokens[at + 1].Features.ToLast : [],
        ];

    /// <summary>A feature gets weights for its tokens' right tags, and for those that the first stage chose.</summary>
    private static IEnumerable<Example> TagsSeen(HeldOutToken[] tokens) =>
        from at in Enumerable.Range(0, tokens.Length)
        where tokens[at].Gold >= 0
        select new Example(FeaturesAt(tokens, at), Tags: [tokens[at].Gold, tokens[at].FirstTag], Shares: []);

    private static void Move(ref float weight, ref float square, float slope, float rate)
    {
        square += slope * slope;
        weight -= rate * slope / MathF.Sqrt(1 + square);
    }

    private void Step(HeldOutToken[] tokens)
    {
        lattice.Fill(tokens);
        FindSlopes(tokens);
        Array.Clear(trustSlopes);
        foreach ((int pair, float slope) in pairSlopes)
        {
            trustSlopes[(int)Trust.Transitions] += slope * associations[pair];
            Move(ref crf.Pairs[pair], ref squares.Pairs[pair], slope, PairRate);
        }

        for (int at = 0; at < tokens.Length; at++)
            MoveToken(tokens, at);
        for (int trust = 0; trust < trustSlopes.Length; trust++)
            Move(ref crf.Trusts[trust], ref squares.Trusts[trust], trustSlopes[trust], TrustRate);
    }

    private void FindSlopes(HeldOutToken[] tokens)
    {
        Span<bool> allowed = agrees.Reset(lattice.Tags.Length);
        allowed.Fill(true);
        for (int at = 0; at < tokens.Length; at++)
        {
            // People often tag only some kinds of word. Left free, the other words would drift to those tags.
            int wanted = tokens[at].Gold >= 0 ? tokens[at].Gold : tokens[at].FirstTag;

            // A tag that an answer rules out teaches nothing.
            (int start, int width) = lattice.NodesOf(at + 1);
            if (lattice.Tags.Slice(start, width).IndexOf(wanted) is not (>= 0 and var right))
                continue;
            allowed.Slice(start, width).Clear();
            allowed[start + right] = true;
        }

        nodeSlopes.Reset(allowed.Length).Clear();
        pairSlopes.Clear();
        lattice.VisitEdges([], (from, to, probability) => AddSlope(from, to, probability));
        lattice.VisitEdges(allowed, (from, to, probability) => AddSlope(from, to, -probability));
    }

    private void AddSlope(int from, int to, double slope)
    {
        nodeSlopes[to] += (float)slope;
        if (Math.Abs(slope) < Negligible / 10)
            return;
        int pair = lattice.PairOf(from, to);
        pairSlopes[pair] = pairSlopes.GetValueOrDefault(pair) + (float)slope;
    }

    private void MoveToken(HeldOutToken[] tokens, int at)
    {
        Opinion word = tokens[at].Opinion;
        (int start, int width) = lattice.NodesOf(at + 1);
        int[]? features = null;
        for (int node = start; node < start + width; node++)
        {
            (int tag, float slope) = (lattice.Tags[node], nodeSlopes[node]);
            trustSlopes[(int)Trust.NeighbourEffects] += slope * tokens[at].NeighbourEffect(tag);
            if (!word.IsSettled)
            {
                trustSlopes[(int)Crf.OfShares(word)] += slope * Crf.LogShare(word.ShareOf(tag));
                trustSlopes[(int)Crf.OfNewTag(word)] += word.Tags.Contains(tag) ? 0 : slope;
                trustSlopes[(int)Trust.TaughtTag] += tag == word.TaughtTag ? slope : 0;
            }

            if (Math.Abs(slope) < Negligible)
                continue;
            foreach (int feature in features ??= FeaturesAt(tokens, at))
            {
                if (crf.Features.Layout.Support.Find(feature, tag) is not (>= 0 and var entry))
                    continue;
                int place = places[entry];
                Move(ref crf.Features.Weights[place], ref squares.Features.Weights[place], slope, FeatureRate);
            }
        }
    }
}
