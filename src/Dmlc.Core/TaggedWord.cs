using Dmlc.Documents;
using Dmlc.Glossing;
using Dmlc.Tagging;

namespace Dmlc;

/// <summary>A word with its tag.</summary>
public sealed class TaggedWord
{
    private const double LeastLikely = 0.001;

    private readonly Model model;
    private readonly TokenReading reading;

    /// <summary>The morphemes of its whole sentence, which are found when one is first asked for.</summary>
    private Lazy<TokenGloss[]>? glosses;

    private int place;

    internal TaggedWord(string word, Model model, BlockTagger tagger, int token)
    {
        this.model = model;
        reading = tagger.ReadingOf(token);
        Word = word;
        Probability = tagger.Decoded.Probabilities[token];
        IsGuessed = tagger.Tokens.IsGuessed(token);
        OtherTags = LikelyOthers(tagger.Decoded.CandidatesOf(token));
    }

    /// <summary>The word as it was given.</summary>
    public string Word { get; }

    /// <summary>Its tag in the likeliest tagging of the sentence.</summary>
    public string Tag => model.Tags[reading.Tag];

    /// <summary>The model's probability of that tag, given the whole sentence.</summary>
    public double Probability { get; }

    /// <summary>
    /// Its other tags that have a probability of at least 0.001 in this sentence, the likeliest first.
    /// </summary>
    public IReadOnlyList<(string Tag, double Probability)> OtherTags { get; }

    /// <summary>
    /// Whether the dictionary lacks the word, unless it is a mark or a number, whose tag is no guess.
    /// </summary>
    public bool IsGuessed { get; }

    /// <summary>
    /// The dictionary's word that this one is, or is likely an inflected form of; null if there is none.
    /// </summary>
    public string? Lemma =>
        (model.Morphology.Glosser is null ? null : Gloss?.Lemma) ?? model.Morphology.LemmaOf(model, reading);

    /// <summary>
    /// Its morphemes in order, each with its gloss, which is null if none is known. Punctuation has no morphemes.
    /// </summary>
    public IReadOnlyList<(string Form, string? Gloss)> Morphemes =>
        Array.ConvertAll(Gloss?.Morphs ?? [], morph => (morph.Form, morph.Gloss));

    /// <summary>The probability that its tag and its morphemes are all right.</summary>
    public double AnalysisProbability => Gloss is null ? Probability : Probability * glosses!.Value[place].Probability;

    /// <summary>
    /// The index at which the word starts in the string that <see cref="Tagger.TagText"/> was given; otherwise null.
    /// </summary>
    public int? Offset { get; internal init; }

    private WordGloss? Gloss => glosses?.Value[place].Gloss;

    /// <summary>The word and tag as <c>word/TAG</c>.</summary>
    public override string ToString() => $"{Word}/{Tag}";

    /// <summary>Tells some words that they are a sentence, which their glosses depend on.</summary>
    internal static TaggedWord[] AsSentence(Model model, TaggedWord[] words, Passage? passage = null)
    {
        var glosses = new Lazy<TokenGloss[]>(() =>
        {
            var found = new TokenGloss[words.Length];
            TokenReading[] readings = Array.ConvertAll(words, word => word.reading);
            model
                .Morphology.NewGlosser(model, new GlossDetail(HasProbabilities: true))
                .Gloss(readings, passage?.Translations ?? [], found);
            return found;
        });
        for (int place = 0; place < words.Length; place++)
            (words[place].glosses, words[place].place) = (glosses, place);
        return words;
    }

    private (string Tag, double Probability)[] LikelyOthers(ReadOnlySpan<Candidate> candidates)
    {
        if (candidates.Length == 1)
            return [];
        return
        [
            .. candidates
                .ToArray()
                .Where(other => other.Tag != reading.Tag && other.Probability >= LeastLikely)
                .OrderByDescending(other => other.Probability)
                .Select(other => (model.Tags[other.Tag], other.Probability)),
        ];
    }
}
