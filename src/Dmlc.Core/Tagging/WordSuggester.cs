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
    private readonly ITokenGlosser glosser = model.Morphology.NewGlosser(
        model,
        new GlossDetail(HasProbabilities: true, Keep: 0)
    );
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

        (Choice Choice, WordGloss Gloss)[] parses = ParsesOf(reading);
        bool FitsItsTag(Suggestion one) =>
            one is not { Gloss: { } gloss, Tag: { } tag }
            || !parses.Any(parse => parse.Gloss.LooksLike(gloss))
            || parses.Any(parse =>
                parse.Gloss.LooksLike(gloss) && (parse.Choice.Tags.Length == 0 || parse.Choice.ShareOf(tag) > 0)
            );
        ILookup<bool, Suggestion> byFit = others.OrderByDescending(other => other.Probability).ToLookup(FitsItsTag);

        // The glosser does not even weigh most parses in context, but a person may know one of them to be right.
        return
        [
            .. byFit[true],
            .. parses.Select(parse => WithOwnTag(parse.Choice, parse.Gloss, reading)),
            .. byFit[false],
        ];
    }

    private Suggestion Chosen(int token)
    {
        Suggestion best = Of(readings[token].Tag, tagger.Decoded.Probabilities[token], glosses[token]);
        bool lacksGloss = best.Gloss is { } gloss && Array.Exists(gloss.Morphs, morph => morph.Gloss is null);
        double trust =
            lacksGloss ? 0
            : best.Gloss is null && tagger.IsGuessed(token) ? TrustInGuess
            : 1;
        return best with { Doubt = 1 - (trust * best.Probability) };
    }

    private (Choice Choice, WordGloss Gloss)[] ParsesOf(TokenReading reading)
    {
        if (morphemes is null)
            return [];
        OpenWord word = morphemes.Open(reading.UseIn(model));
        var writing = new GlossWriting(morphemes);
        return Array.ConvertAll(word.Choices, choice => (choice, writing.Of(word, choice.Parse)));
    }

    private Suggestion WithOwnTag(Choice choice, WordGloss gloss, TokenReading reading)
    {
        int own = choice.Tags.Length == 0 ? -1 : Array.IndexOf(model.Tags, choice.Tags.MaxBy(tag => tag.Share)!.Tag);
        return Of(own >= 0 ? own : reading.Tag, ofTag: 0, new TokenGloss(gloss, Probability: 0));
    }

    private Suggestion Of(int tag, double ofTag, TokenGloss gloss) =>
        new(
            hasCategories || morphemes is null ? model.Tags[tag] : null,
            gloss.Gloss!.Lemma,
            morphemes is null ? null : gloss.Gloss,
            ofTag * gloss.Probability
        );
}
