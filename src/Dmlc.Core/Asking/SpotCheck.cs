using Dmlc.Partitions;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Asking;

/// <summary>What a person said of one token's tag.</summary>
/// <param name="Place">The token's place in the text's stream.</param>
/// <param name="Tag">The tag that they were shown.</param>
/// <param name="IsRight">Null if they could not tell.</param>
internal sealed record Verdict(long Place, string Tag, bool? IsRight);

/// <summary>Where a spot check stands for one model.</summary>
/// <param name="Right">How many judged tokens have the right tag.</param>
/// <param name="Judged">How many have a verdict other than "cannot tell".</param>
/// <param name="Retagged">
/// How many were wrong and now have another tag. They count as wrong until they are judged again.
/// </param>
/// <param name="Next">The token to judge next; null if the text has no more.</param>
internal sealed record SpotCheckState(int Right, int Judged, int Retagged, Occurrence? Next)
{
    public AccuracyEstimate? Estimate => Judged > 0 ? new AccuracyEstimate(Right, Judged) : null;
}

/// <summary>
/// Has a person judge random tokens of a text. A verdict outlives the model that it was about: a tag that was right
/// shows every other to be wrong.
/// </summary>
internal sealed class SpotCheck(TextExcerpts text, Model model, int seed)
{
    private readonly ITokenTagger tagger = model.Morphology.NewTagger(model, Detail.Tags);
    private readonly Dictionary<long, Occurrence> tagged = [];

    /// <summary>The places of all the text's tokens, in a random order that depends only on the seed.</summary>
    public static IEnumerable<long> RandomPlaces(TextExcerpts text, int seed)
    {
        HashSet<long> drawn = [];
        for (long draw = 0; drawn.Count < text.Vocabulary.Tokens; draw++)
        {
            long place = (long)(SeededHash.Of(seed, draw) % (ulong)text.Places);
            if (text.HasToken(place) && drawn.Add(place))
                yield return place;
        }
    }

    public SpotCheckState StateAfter(IReadOnlyList<Verdict> verdicts)
    {
        int right = 0,
            judged = 0;
        List<long> retagged = [];
        ILookup<long, Verdict> ofPlace = verdicts.ToLookup(verdict => verdict.Place);
        foreach (IGrouping<long, Verdict> ofToken in ofPlace)
        {
            bool couldNotTell = ofToken.All(verdict => verdict.IsRight is null);
            if (couldNotTell)
                continue;
            string tag = model.Tags[TokenAt(ofToken.Key).Tag];
            string? rightTag = ofToken.LastOrDefault(verdict => verdict.IsRight == true)?.Tag;
            judged++;
            right += tag == rightTag ? 1 : 0;
            if (rightTag is null && ofToken.All(verdict => verdict.Tag != tag))
                retagged.Add(ofToken.Key);
        }

        IEnumerable<long> waiting = retagged.Concat(RandomPlaces(text, seed).Where(place => !ofPlace.Contains(place)));
        Occurrence? next = waiting.Select(place => (Occurrence?)TokenAt(place)).FirstOrDefault();
        return new SpotCheckState(right, judged, retagged.Count, next);
    }

    private Occurrence TokenAt(long place)
    {
        if (tagged.TryGetValue(place, out Occurrence known))
            return known;
        Excerpt sentence = text.Around(place);
        int index = (int)(place - sentence.Start);
        tagger.Tag(TextBlock.OfSentence(sentence.Tokens));
        return tagged[place] = new Occurrence(sentence, index, tagger.Decoded.Tags[index]);
    }
}
