using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Hmm;
using Dmlc.Lexical;
using Dmlc.Lexical.Capitals;
using Dmlc.Lexical.Signals;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Text.Matching;
using Dmlc.Text.Prose;
using Dmlc.Validation;

namespace Dmlc.Tagging;

/// <summary>What training saw.</summary>
/// <param name="Method">The method that made the model.</param>
/// <param name="Sentences">How many sentences the text had.</param>
/// <param name="WordCounts">How often the text had each of the model's first words.</param>
/// <param name="EntryCounts">By entry of the model: its expected count in the text.</param>
internal sealed record TrainingSummary(TrainingMethod Method, long Sentences, long[] WordCounts, float[] EntryCounts)
{
    public static TrainingSummary Read(BinaryInput input)
    {
        var method = (TrainingMethod)input.Value<int>();
        long sentences = input.Value<long>();
        long[] wordCounts = input.Counts();
        BinaryInput.Require(Enum.IsDefined(method) && sentences >= 0);
        return new TrainingSummary(method, sentences, wordCounts, input.Weights());
    }

    private readonly long countedTokens = WordCounts.Sum();

    /// <summary>The tokens of the rare words that the model lacks.</summary>
    public long RareTokens { get; init; }

    public long Tokens => countedTokens + RareTokens;

    public long CountOf(int word) => word < WordCounts.Length ? WordCounts[word] : 0;

    public void Write(BinaryOutput output)
    {
        output.Value((int)Method);
        output.Value(Sentences);
        output.Array<long>(WordCounts);
        output.Array<float>(EntryCounts);
    }
}

/// <summary>All that a model file holds. No probability in it is zero, so every sentence has a tagging.</summary>
/// <param name="Tags">The names of the tags.</param>
/// <param name="Transitions">Laid out as in <see cref="HmmParameters"/>.</param>
/// <param name="Words">The words of the text and of the dictionary, with their tags.</param>
/// <param name="Emissions">By entry of <paramref name="Words"/>.</param>
/// <param name="Guesser">Gives tags to any other word.</param>
/// <param name="Summary">What training saw.</param>
internal sealed record Model(
    string[] Tags,
    float[] Transitions,
    WordList Words,
    float[] Emissions,
    TagGuesser Guesser,
    TrainingSummary Summary
)
{
    /// <summary>What a word that the text lacked emits, times its share of a tag.</summary>
    public const double UnseenWord = 1e-6;

    private TransitionMatrix? matrix;
    private OpeningEffect[]? openingEffects;
    private KnownWords? knownWords;

    /// <summary>What messages call it.</summary>
    public string Name { get; init; } = "the model";

    /// <summary>The version of the file that it was read from; null if it was trained in this process.</summary>
    public int? FormatVersion { get; init; }

    /// <summary>
    /// How many tags training saw, if more were added later. The guesser and the decoder know only those first ones.
    /// </summary>
    public int? TrainedTags { get; init; }

    public TagDecoder Decoder { get; init; } = ViterbiDecoder.Instance;

    /// <summary>Without these rules, each spelling is a word of its own.</summary>
    public CapitalRules? Capitals { get; init; }

    /// <summary>A word that the model lacks is looked up, and guessed, by its key under these rules.</summary>
    public SpellingRules Spelling { get; init; } = SpellingRules.None;

    public Morphology Morphology { get; init; } = WordListMorphology.Plain;

    /// <summary>Other names of its tags, under which a project's files may have them.</summary>
    public CategoryNames CategoryNames { get; init; } = new();

    public NeighbourEffects? Neighbours { get; init; }

    /// <summary>Null unless it was trained on enough tagged sentences.</summary>
    public CrossValidation? CrossValidation { get; init; }

    /// <summary>False where a project gives no word a category, and so all its words have one tag.</summary>
    public bool HasCategories => Tags.Length - Morphology.Kinds.Reserved.Distinct().Count() > 1;

    /// <summary>By word: what it says of the next word's place.</summary>
    public OpeningEffect[] OpeningEffects => openingEffects ??= Opening.EffectsOf(Words.Spellings);

    /// <summary>What a tokenizer needs, to split new text as the training text was split.</summary>
    public KnownWords KnownWords =>
        knownWords ??= new(
            Words.Spellings,
            word => Words.Sources[word] is not (WordSource.Guessed or WordSource.ByKind),
            Summary.WordCounts
        );

    public TransitionMatrix Matrix => matrix ??= Widen(Transitions, Tags.Length + 1);

    /// <summary>An analysis with its tag as the user's own project calls it.</summary>
    public Analysis InProjectsNames(Analysis analysis) =>
        analysis.Tag is { } tag
            ? analysis with { Tag = CategoryNames.OriginalOf(tag, analysis.Heads.FirstOrDefault()?.Category) }
            : analysis;

    /// <summary>The expected count of each of a word's entries in the training text.</summary>
    public float[] ExpectedCounts(int word) => Words.Entries.Of(Summary.EntryCounts, word).ToArray();

    private static TransitionMatrix Widen(float[] narrow, int side)
    {
        double[] wide = GC.AllocateUninitializedArray<double>(narrow.Length);
        for (int label = 0; label < wide.Length; label++)
            wide[label] = narrow[label];
        return new TransitionMatrix(wide, side);
    }
}
