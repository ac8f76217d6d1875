using System.Collections.Concurrent;
using Dmlc.Hmm;
using Dmlc.Lexical.Contexts;
using Dmlc.Lexical.Signals;
using Dmlc.Storage;
using Dmlc.Tagging;

namespace Dmlc.SecondStage;

/// <summary>All that decides a word's effect on the token at one side of it.</summary>
/// <param name="Say">Its say in the first stage.</param>
/// <param name="Side">Where that token stands.</param>
/// <param name="First">The ids of its up to three features. A missing one is -1.</param>
/// <param name="Second">See the first.</param>
/// <param name="Third">See the first.</param>
internal sealed record Effect(int Say, int Side, int First, int Second, int Third)
{
    public int[] Features => Array.FindAll([First, Second, Third], feature => feature >= 0);
}

/// <summary>All that the second stage says of a word.</summary>
/// <param name="Tags">Those that some sentence could give it, in their order.</param>
/// <param name="Emissions">By those: factors of at most 1.</param>
/// <param name="Effects">By <see cref="Side"/>.</param>
internal sealed record ScoredWord(int[] Tags, float[] Emissions, Effect[] Effects);

/// <summary>
/// Turns a <see cref="Crf"/> into the factors of an HMM, so that the same fast lattice can decode it. Any number of
/// threads may use it.
/// </summary>
/// <param name="model">The first stage.</param>
/// <param name="crf">The weights.</param>
/// <param name="featureNames">Their features.</param>
/// <param name="user">What the user has said of single words.</param>
internal sealed class WordScorer(Model model, Crf crf, WordTable featureNames, UserEvidence user)
{
    /// <summary>Neighbours next to never make up for so many nats, and most words are then left with one tag.</summary>
    private const float LargestGap = 5;

    /// <summary>No factor is smaller than e to the minus this, so that no product is 0.</summary>
    private const float LargestFall = 25;

    private readonly FirstStage first = new(model);
    private readonly ConcurrentDictionary<Effect, float[]> factors = [];

    public ScoredWord OfWord(int word) =>
        Score(first.OpinionOf(word), model.Neighbours?.SayOf(word) ?? NeighbourEffects.NoSay);

    public ScoredWord OfToken(TokenColumns tokens, int token) =>
        Score(first.OpinionOf(tokens, token), tokens.SayOf(token));

    /// <summary>By tag. Most words share theirs with many others.</summary>
    public float[] FactorsOf(Effect effect) => factors.GetOrAdd(effect, NewFactors);

    /// <summary>A tag that was added after training has no weights of its own.</summary>
    public TransitionMatrix NewTransitions()
    {
        int side = model.Tags.Length + 1;
        int IdInCrf(int tag) =>
            tag == side - 1 ? crf.TagCount
            : tag < crf.TagCount ? tag
            : -1;
        float[] scores = first.Associations();
        for (int pair = 0; pair < scores.Length; pair++)
        {
            (int last, int next) = Math.DivRem(pair, side);
            bool wasTrained = IdInCrf(last) >= 0 && IdInCrf(next) >= 0;
            float own = wasTrained ? crf.Pairs[(IdInCrf(last) * (crf.TagCount + 1)) + IdInCrf(next)] : 0;
            scores[pair] = own + (crf[Trust.Transitions] * scores[pair]);
        }

        ToFactors(scores);
        return new TransitionMatrix(Array.ConvertAll(scores, score => (double)score), side);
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
        float ofNoScore = Factor(-best);
        foreach (ref float score in scores)
            score = score == 0 ? ofNoScore : Factor(score - best);
    }

    private ScoredWord Score(Opinion opinion, int say)
    {
        opinion = user.AddTo(opinion, model.Words.Casing);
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
        Effect EffectOn(int side)
        {
            int[] own = side == Side.Right ? features.ToNext : features.ToLast;
            int At(int index) => index < own.Length ? own[index] : -1;
            return new Effect(say, side, At(0), At(1), At(2));
        }

        return new ScoredWord(tags.ToArray(), emissions.ToArray(), [EffectOn(Side.Left), EffectOn(Side.Right)]);
    }

    private float[] NewFactors(Effect effect)
    {
        float[] scores = new float[Math.Max(model.Tags.Length, crf.Features.Layout.PaddedTags)];
        crf.Features.AddScores(effect.Features, scores);
        bool hasSay = model.Neighbours is not null && effect.Say != NeighbourEffects.NoSay;
        ReadOnlySpan<float> ofFirstStage = hasSay ? model.Neighbours!.Beside(effect.Say, effect.Side) : [];
        for (int tag = 0; tag < ofFirstStage.Length; tag++)
            scores[tag] += crf[Trust.NeighbourEffects] * MathF.Log(ofFirstStage[tag]);
        ToFactors(scores);
        return scores;
    }
}
