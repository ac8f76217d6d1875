using Dmlc.Grammars;
using Dmlc.Lexical.Contexts;
using Dmlc.Storage;

namespace Dmlc.SecondStage;

/// <summary>
/// The <see cref="ScoredWord"/>s of the training text, in flat arrays. They are stored with the model, since working
/// them out takes as long as tagging that text does.
/// </summary>
/// <param name="Tags">By word. One with none must be worked out again.</param>
/// <param name="Emissions">By entry of those.</param>
/// <param name="EffectIds">By word and <see cref="Side"/>: a place in <paramref name="Effects"/>.</param>
/// <param name="Effects">Each once.</param>
internal sealed record ScoredWords(TagSets Tags, float[] Emissions, int[] EffectIds, Effect[] Effects)
{
    private const int NumbersOfEffect = 5;

    public static ScoredWords Of(ScoredWord[] words, int tagCount)
    {
        var tags = new TagSets.Builder(tagCount);
        Array.ForEach(words, word => tags.AddRow(word.Tags));
        Effect[] ofWords = [.. words.SelectMany(word => word.Effects)];
        Effect[] effects = [.. ofWords.Distinct()];
        var ids = effects.Index().ToDictionary(effect => effect.Item, effect => effect.Index);
        float[] emissions = [.. words.SelectMany(word => word.Emissions)];
        return new ScoredWords(tags.Build(), emissions, Array.ConvertAll(ofWords, effect => ids[effect]), effects);
    }

    /// <param name="input">The section.</param>
    /// <param name="crf">Their weights.</param>
    /// <param name="says">How many the first stage has.</param>
    public static ScoredWords Read(BinaryInput input, Crf crf, int says)
    {
        (TagSets tags, float[] emissions) = (TagSets.Read(input), input.Probabilities());
        (int[] effectIds, int[] numbers) = (input.Array<int>(), input.Array<int>());
        BinaryInput.Require(tags.TagCount == crf.TagCount && emissions.Length == tags.Entries);
        BinaryInput.Require(effectIds.Length == Side.Count * tags.Count && numbers.Length % NumbersOfEffect == 0);
        var effects = new Effect[numbers.Length / NumbersOfEffect];
        for (int id = 0; id < effects.Length; id++)
        {
            ReadOnlySpan<int> own = numbers.AsSpan(id * NumbersOfEffect, NumbersOfEffect);
            BinaryInput.Require((uint)own[0] < says && (uint)own[1] < Side.Count);
            BinaryInput.Require(Math.Max(own[2], Math.Max(own[3], own[4])) < crf.Features.FeatureCount);
            effects[id] = new Effect(Say: own[0], Side: own[1], own[2], own[3], own[4]);
        }

        BinaryInput.Require(Array.TrueForAll(effectIds, id => (uint)id < effects.Length));
        return new ScoredWords(tags, emissions, effectIds, effects);
    }

    public void Write(BinaryOutput output)
    {
        static int[] NumbersOf(Effect effect) => [effect.Say, effect.Side, effect.First, effect.Second, effect.Third];
        Tags.Write(output);
        output.Array<float>(Emissions);
        output.Array<int>(EffectIds);
        output.Array<int>([.. Effects.SelectMany(NumbersOf)]);
    }

    /// <summary>The same, where some words must be worked out again.</summary>
    public ScoredWords Without(HashSet<int> words)
    {
        var tags = new TagSets.Builder(Tags.TagCount);
        var emissions = new Buffer<float>();
        for (int word = 0; word < Tags.Count; word++)
        {
            tags.AddRow(words.Contains(word) ? [] : Tags[word]);
            emissions.Add(words.Contains(word) ? [] : Tags.Of(Emissions, word));
        }

        return this with { Tags = tags.Build(), Emissions = emissions.ToArray() };
    }
}
