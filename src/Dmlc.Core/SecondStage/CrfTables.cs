using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Dmlc.Hmm;
using Dmlc.Lexical;
using Dmlc.Lexical.Contexts;
using Dmlc.Storage;
using Dmlc.Tagging;

namespace Dmlc.SecondStage;

/// <summary>All that the second stage says of a word, as factors of at most 1.</summary>
/// <param name="Tags">Those that some sentence could give it.</param>
/// <param name="Emissions">By those.</param>
/// <param name="ToNext">By tag: for the token after it.</param>
/// <param name="ToLast">By tag: for the token before it.</param>
internal sealed record ScoredWord(int[] Tags, float[] Emissions, float[] ToNext, float[] ToLast);

/// <summary>
/// A <see cref="Crf"/> as the factors of an HMM, so that the same fast lattice can decode it. A word is worked out when
/// a thread first meets it. Two threads may do that at once, and get the same.
/// </summary>
internal sealed class CrfTables
{
    /// <summary>Neighbours next to never make up for so many nats, and most words are then left with one tag.</summary>
    private const float LargestGap = 5;

    /// <summary>No factor is smaller than e to the minus this, so that no product is 0.</summary>
    private const float LargestFall = 25;

    private readonly Model model;
    private readonly Crf crf;
    private readonly WordTable featureNames;
    private readonly WordTable settled;
    private readonly FirstStage first;
    private readonly ScoredWord?[] ofWords;
    private readonly ConcurrentDictionary<EffectKey, float[]> effects = [];

    public CrfTables(Model model, Crf crf, WordTable featureNames, WordTable settled)
    {
        (this.model, this.crf, this.featureNames, this.settled) = (model, crf, featureNames, settled);
        first = new FirstStage(model);
        ofWords = new ScoredWord?[model.Words.Count];
        NoEffect = [.. Enumerable.Repeat(1f, model.Tags.Length)];
        Transitions = NewTransitions();
    }

    public TransitionMatrix Transitions { get; }

    public float[] NoEffect { get; }

    public bool AreFor(Model other) => other.Emissions == model.Emissions;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ScoredWord Of(TokenColumns tokens, int token, int word) => ofWords[word] ??= Score(tokens, token);

    public ScoredWord Score(TokenColumns tokens, int token)
    {
        Opinion opinion = first.OpinionOf(tokens, token);
        opinion = opinion with { IsSettled = settled.Find(opinion.Word) >= 0 };
        var features = WordFeatures.Of(opinion, model.Words.Casing, featureNames, addsNames: false);
        int[] candidates = crf.CandidatesOf(opinion, features);
        Span<float> scores = stackalloc float[candidates.Length];
        crf.ScoreWord(opinion, features, candidates, stackalloc float[crf.Features.Layout.PaddedTags], scores);

        float best = Largest(scores);
        (Buffer<int> tags, Buffer<float> emissions) = (new(), new());
        for (int at = 0; at < candidates.Length; at++)
        {
            if (best - scores[at] > LargestGap && !opinion.IsSettled)
                continue;
            tags.Add(candidates[at]);
            emissions.Add(Factor(scores[at] - best));
        }

        // The lattice takes a column that has every tag to be in their order.
        tags.Span.Sort(emissions.Span);
        int say = tokens.SayOf(token);
        float[] toNext = EffectOf(features.ToNext, say, Side.Right);
        return new ScoredWord(tags.ToArray(), emissions.ToArray(), toNext, EffectOf(features.ToLast, say, Side.Left));
    }

    private static float Factor(float belowBest) => MathF.Exp(Math.Max(belowBest, -LargestFall));

    private static float Largest(ReadOnlySpan<float> scores)
    {
        float largest = float.MinValue;
        foreach (float score in scores)
            largest = Math.Max(largest, score);
        return largest;
    }

    private static void ToFactors(Span<float> scores)
    {
        float best = Largest(scores);
        foreach (ref float score in scores)
            score = Factor(score - best);
    }

    /// <summary>Most words share theirs with many others.</summary>
    private float[] EffectOf(int[] features, int say, int side)
    {
        int At(int index) => index < features.Length ? features[index] : -1;
        var key = new EffectKey(say, side, At(0), At(1), At(2));
        if (effects.TryGetValue(key, out float[]? known))
            return known;
        float[] scores = new float[Math.Max(model.Tags.Length, crf.Features.Layout.PaddedTags)];
        crf.Features.AddScores(features, scores);
        ReadOnlySpan<float> ofFirstStage = model.Neighbours is { } neighbours ? neighbours.Beside(say, side) : [];
        for (int tag = 0; tag < ofFirstStage.Length; tag++)
            scores[tag] += crf[Trust.NeighbourEffects] * MathF.Log(ofFirstStage[tag]);
        ToFactors(scores);
        return effects[key] = scores;
    }

    /// <summary>A tag that was added after training has no weights of its own.</summary>
    private TransitionMatrix NewTransitions()
    {
        int side = model.Tags.Length + 1;
        int IdInCrf(int tag) =>
            tag == side - 1 ? crf.TagCount
            : tag < crf.TagCount ? tag
            : -1;
        float[] scores = new float[side * side];
        for (int pair = 0; pair < scores.Length; pair++)
        {
            (int last, int next) = Math.DivRem(pair, side);
            bool wasTrained = IdInCrf(last) >= 0 && IdInCrf(next) >= 0;
            float own = wasTrained ? crf.Pairs[(IdInCrf(last) * (crf.TagCount + 1)) + IdInCrf(next)] : 0;
            scores[pair] = own + (crf[Trust.Transitions] * (float)first.Association(last, next));
        }

        ToFactors(scores);
        return new TransitionMatrix(Array.ConvertAll(scores, score => (double)score), side);
    }

    /// <summary>All that decides a word's effect on one side: its say in the first stage, and its three features.</summary>
    private sealed record EffectKey(int Say, int Side, int First, int Second, int Third);
}
