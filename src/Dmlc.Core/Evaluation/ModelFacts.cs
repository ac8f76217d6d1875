using Dmlc.ModelFiles;
using Dmlc.Settings;
using Dmlc.Tagging;

namespace Dmlc.Evaluation;

/// <summary>
/// A tag, its expected number of tokens in the training text, the words that had it most, and its commonest
/// inflections.
/// </summary>
internal sealed record TagFacts(
    string Tag,
    long Tokens,
    IReadOnlyList<string> TypicalWords,
    IReadOnlyList<InflectionFacts> Inflections
);

/// <summary>What a model holds. Its "model sizes" count the probabilities above 0.0001 (2009, footnote 2).</summary>
internal sealed record ModelFacts(
    int FormatVersion,
    string Method,
    string Unknown,
    long Tokens,
    long Sentences,
    int Tags,
    int Words,
    int Entries,
    int ModelGrammarSize,
    int ModelDictionarySize,
    IReadOnlyList<TagFacts> TagDetails,
    DictionaryAudit Audit
)
{
    public const double LeastProbability = 1e-4;

    private const int TypicalWords = 8;

    /// <summary>
    /// The tags that an unlisted punctuation mark or symbol may take. If there are none, it is guessed like a word.
    /// </summary>
    public IReadOnlyList<string> PunctuationTags { get; init; } = [];

    /// <summary>The same for an unlisted number in digits.</summary>
    public IReadOnlyList<string> NumberTags { get; init; } = [];

    /// <summary>The commonest affixes and clitics, in their order in a word.</summary>
    public IReadOnlyList<AffixFacts> Affixes { get; init; } = [];

    public static ModelFacts Of(Model model, int auditRows)
    {
        int side = model.Tags.Length + 1;
        bool IsInnerLabel(int label) => label / side < side - 1 && label % side < side - 1;
        return new ModelFacts(
            model.FormatVersion ?? ModelFile.Version,
            OptionNames.Of(model.Summary.Method),
            OptionNames.Of(model.Guesser.Kind),
            model.Summary.Tokens,
            model.Summary.Sentences,
            model.Tags.Length,
            model.Words.Count,
            model.Words.Entries.Entries,
            ModelGrammarSize: model
                .Transitions.Where((probability, label) => probability > LeastProbability && IsInnerLabel(label))
                .Count(),
            ModelDictionarySize: model.Emissions.Count(probability => probability > LeastProbability),
            DescribeTags(model),
            new DictionaryAudit(model, auditRows)
        )
        {
            PunctuationTags = [.. model.Morphology.Kinds.Marks.Select(tag => model.Tags[tag])],
            NumberTags = [.. model.Morphology.Kinds.Numbers.Select(tag => model.Tags[tag])],
            Affixes = model.Morphology.Glosser is { } glosser ? AffixFacts.Commonest(glosser.Words) : [],
        };
    }

    /// <summary>The commonest first.</summary>
    public static TagFacts[] DescribeTags(Model model)
    {
        IEnumerable<(int Word, int Tag, float Tokens)> UsesOf(int word) =>
            model.ExpectedCounts(word).Select((tokens, i) => (word, model.Words.Entries[word][i], tokens));
        var usesOfTag = Enumerable
            .Range(0, model.Summary.WordCounts.Length)
            .SelectMany(UsesOf)
            .ToLookup(use => use.Tag);

        TagFacts Describe(string name, int tag)
        {
            long tokens = (long)Math.Round(usesOfTag[tag].Sum(use => (double)use.Tokens));
            IEnumerable<string> typical = usesOfTag[tag]
                .Where(use => use.Tokens >= 0.5)
                .OrderByDescending(use => use.Tokens)
                .Take(TypicalWords)
                .Select(use => model.Words.Spellings.Text(use.Word));
            return new TagFacts(name, tokens, [.. typical], InflectionFacts.Commonest(model, tag));
        }
        return [.. model.Tags.Select(Describe).OrderByDescending(tag => tag.Tokens)];
    }
}
