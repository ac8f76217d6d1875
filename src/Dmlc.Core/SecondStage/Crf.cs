using Dmlc.Lexical.Classifiers;
using Dmlc.Storage;

namespace Dmlc.SecondStage;

/// <summary>How far the second stage goes by each part of the first.</summary>
internal enum Trust
{
    /// <summary>These three are in the order of <see cref="Standing"/>, and so are the next.</summary>
    SharesOfUnlisted,
    SharesOfListed,
    SharesOfTaught,

    /// <summary>What it adds for a tag that the first stage does not give the word at all.</summary>
    NewTagOfUnlisted,
    NewTagOfListed,
    NewTagOfTaught,

    /// <summary>What it adds for a word's commonest tag in the tagged sentences.</summary>
    TaughtTag,
    NeighbourEffects,
    Transitions,
}

/// <summary>
/// The weights of a conditional random field (Lafferty, McCallum and Pereira 2001) that corrects the first stage.
/// A tagging's score is the sum, over its tokens, of
/// <code>
///   trust × ln share(t | w)  +  trust × ln(neighbour effects on t)  +  trust × ln(P(t | last tag) / P(t))
/// + the weights for t of the word's features and its neighbours'    +  the weight of (last tag, t)
/// </code>
/// With those trusts at 1 and no other weight, that is the first stage's own score.
/// </summary>
/// <param name="Features">Has weights for the tags that each feature was seen with.</param>
/// <param name="Pairs">By last tag and then by tag, with the sentence boundary last.</param>
/// <param name="Trusts">By <see cref="Trust"/>.</param>
internal sealed record Crf(SparseClassifier Features, float[] Pairs, float[] Trusts)
{
    /// <summary>It has a weight for each pair of tags.</summary>
    public const int MostTags = 1500;

    /// <summary>The first stage is never as sure as its smallest shares say.</summary>
    private const double ShareFloor = 0.01;

    /// <summary>
    /// A tag that the first stage does not give a word starts so many nats below its least likely one.
    /// </summary>
    private const float FirstNewTag = -1;

    public int TagCount => Features.TagCount;

    public float this[Trust trust] => Trusts[(int)trust];

    public static Crf Untrained(WeightLayout layout)
    {
        int side = layout.Support.TagCount + 1;
        static float AtFirst(Trust trust) =>
            trust switch
            {
                >= Trust.NewTagOfUnlisted and <= Trust.NewTagOfTaught => FirstNewTag,
                Trust.TaughtTag => 0,
                _ => 1,
            };
        float[] trusts = Array.ConvertAll(Enum.GetValues<Trust>(), AtFirst);
        return new Crf(new SparseClassifier(layout), new float[side * side], trusts);
    }

    public static Crf Read(BinaryInput input, int tagCount)
    {
        var read = new Crf(SparseClassifier.Read(input, tagCount), input.Array<float>(), input.Array<float>());
        BinaryInput.Require(read.Pairs.Length == (tagCount + 1) * (tagCount + 1));
        BinaryInput.Require(read.Trusts.Length == Enum.GetValues<Trust>().Length);
        BinaryInput.Require(read.Pairs.Concat(read.Trusts).All(float.IsFinite));
        return read;
    }

    public static float LogShare(float share) => (float)Math.Log(share + ShareFloor);

    public static Trust OfShares(Opinion word) => Trust.SharesOfUnlisted + (int)word.Standing;

    public static Trust OfNewTag(Opinion word) => Trust.NewTagOfUnlisted + (int)word.Standing;

    /// <summary>The weights that go only part of the way from the first stage's to these.</summary>
    public Crf Shrunk(float part)
    {
        Crf shrunk = Untrained(Features.Layout);
        void Approach(float[] weights, float[] own)
        {
            for (int at = 0; at < weights.Length; at++)
                weights[at] += part * (own[at] - weights[at]);
        }

        Approach(shrunk.Features.Weights, Features.Weights);
        Approach(shrunk.Pairs, Pairs);
        Approach(shrunk.Trusts, Trusts);
        return shrunk;
    }

    public void Write(BinaryOutput output)
    {
        Features.Write(output);
        output.Array<float>(Pairs);
        output.Array<float>(Trusts);
    }

    /// <summary>
    /// The first stage's tags for a word, and then those that tagged tokens had where it preferred the same tag.
    /// </summary>
    public int[] CandidatesOf(Opinion word, WordFeatures features)
    {
        if (word.IsSettled || features.Own[0] < 0)
            return word.Tags;
        var candidates = new Buffer<int>();
        candidates.Add(word.Tags);
        foreach (int tag in Features.Layout.Support[features.Own[0]])
        {
            if (!word.Tags.Contains(tag))
                candidates.Add(tag);
        }

        return candidates.ToArray();
    }

    /// <summary>The part of each candidate's score that is the same wherever the word stands.</summary>
    /// <param name="word">The first stage's opinion.</param>
    /// <param name="features">Its features.</param>
    /// <param name="candidates">As <see cref="CandidatesOf"/> gives them.</param>
    /// <param name="byTag">Room for <see cref="SparseClassifier.NewScores"/>.</param>
    /// <param name="into">By candidate.</param>
    public void ScoreWord(Opinion word, WordFeatures features, int[] candidates, Span<float> byTag, Span<float> into)
    {
        if (word.IsSettled)
        {
            for (int at = 0; at < candidates.Length; at++)
                into[at] = MathF.Log(word.Shares[at]);
            return;
        }

        byTag.Clear();
        Features.AddScores(features.Own.AsSpan(features.Own[0] < 0 ? 1 : 0), byTag);
        float ofNewTag = (this[OfShares(word)] * LogShare(0)) + this[OfNewTag(word)];
        for (int at = 0; at < candidates.Length; at++)
        {
            float ofFirstStage = at < word.Tags.Length ? this[OfShares(word)] * LogShare(word.Shares[at]) : ofNewTag;
            into[at] = ofFirstStage + (candidates[at] < TagCount ? byTag[candidates[at]] : 0);
            into[at] += candidates[at] == word.TaughtTag ? this[Trust.TaughtTag] : 0;
        }
    }
}
