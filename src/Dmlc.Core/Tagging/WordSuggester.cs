using Dmlc.Documents;
using Dmlc.Glossing;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>Offers tags for words, with their morphemes if the model has glosses.</summary>
internal sealed class WordSuggester(Model model) : ISuggester
{
    /// <summary>A tag that is less likely than this is not offered.</summary>
    private const double LeastProbability = 0.005;

    /// <summary>How far the tag of a word that the dictionary lacks is believed.</summary>
    private const double TrustInGuess = 0.7;

    private readonly BlockTagger tagger = new(model, Detail.Candidates);
    private readonly Glosser? morphemes = model.Morphology.Glosser;
    private readonly ITokenGlosser glosser = model.Morphology.NewGlosser(model, new GlossDetail(HasProbabilities: true, Keep: 0));
    private readonly bool hasCategories = model.HasCategories;
    private TokenReading[] readings = [];
    private TokenGloss[] glosses = [];

    public Suggestion?[] Read(IReadOnlyList<string> tokens, IReadOnlyList<Translation> translations)
    {
        tagger.Tag(TextBlock.OfSentence(tokens));
        readings = [.. Enumerable.Range(0, tokens.Count).Select(tagger.ReadingOf)];
        glosses = new TokenGloss[tokens.Count];
        glosser.Gloss(readings, translations, glosses);
        return [.. glosses.Select((gloss, token) => gloss.Gloss is null ? null : Chosen(token))];
    }

    public IEnumerable<Suggestion> AlternativesOf(int token)
    {
        TokenReading reading = readings[token];
        double ofTag = tagger.Decoded.Probabilities[token];
        List<Suggestion> others = [.. (glosses[token].RunnersUp ?? []).Select(gloss => Of(reading.Tag, ofTag, gloss))];
        foreach ((int tag, double probability) in tagger.Decoded.CandidatesOf(token))
        {
            if (tag == reading.Tag || probability < LeastProbability)
                continue;
            var alone = new TokenGloss[1];
            glosser.Gloss([reading with { Tag = tag }], translations: [], alone);
            others.Add(Of(tag, probability, alone[0]));
        }

        return others.OrderByDescending(other => other.Probability).Concat(UnlikelyParses(reading));
    }

    private Suggestion Chosen(int token)
    {
        Suggestion best = Of(readings[token].Tag, tagger.Decoded.Probabilities[token], glosses[token]);
        bool lacksGloss = best.Gloss is { } gloss && Array.Exists(gloss.Morphs, morph => morph.Gloss is null);
        double trust = lacksGloss ? 0 : best.Gloss is null && tagger.IsGuessed(token) ? TrustInGuess : 1;
        return best with { Doubt = 1 - (trust * best.Probability) };
    }

    /// <summary>Those that the glosser does not even weigh in context. A person may still know one to be right.</summary>
    private IEnumerable<Suggestion> UnlikelyParses(TokenReading reading)
    {
        if (morphemes is null)
            yield break;
        OpenWord word = morphemes.Open(reading.UseIn(model));
        foreach (Choice choice in word.Choices)
        {
            int own = choice.Tags.Length == 0 ? -1 : Array.IndexOf(model.Tags, choice.Tags.MaxBy(tag => tag.Share)!.Tag);
            var gloss = new TokenGloss(new GlossWriting(morphemes).Of(word, choice.Parse), Probability: 0);
            yield return Of(own >= 0 ? own : reading.Tag, ofTag: 0, gloss);
        }
    }

    private Suggestion Of(int tag, double ofTag, TokenGloss gloss) =>
        new(
            hasCategories || morphemes is null ? model.Tags[tag] : null,
            gloss.Gloss!.Lemma,
            morphemes is null ? null : gloss.Gloss,
            ofTag * gloss.Probability
        );
}
