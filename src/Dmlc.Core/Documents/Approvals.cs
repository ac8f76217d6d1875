namespace Dmlc.Documents;

/// <summary>The analysis that a person has settled on for one token.</summary>
/// <param name="Analysis">In an analyser's output, its tag is the whole reading.</param>
/// <param name="IsCorrection">Whether the tagger had proposed another.</param>
internal sealed record Approval(Analysis Analysis, bool IsCorrection);

/// <summary>A sentence of which a person has approved some words.</summary>
/// <param name="Key">Where it stands.</param>
/// <param name="Words">Its tokens, as they were cut then.</param>
/// <param name="OfWords">By token, with null where nothing is approved.</param>
/// <param name="Translations">They help to teach the glosser.</param>
internal sealed record ApprovedSentence(
    SentenceKey Key,
    string[] Words,
    Approval?[] OfWords,
    IReadOnlyList<Translation> Translations
)
{
    public int Count => OfWords.Count(approval => approval is not null);

    /// <summary>The approvals of the same letters, by the tokens that they are now cut into.</summary>
    public Approval?[] On(IReadOnlyList<string> words)
    {
        if (words.SequenceEqual(Words))
            return [.. OfWords];
        var byPlace = PlacesOf(Words)
            .Zip(OfWords)
            .Where(word => word.First.Length > 0)
            .ToDictionary(word => word.First, word => word.Second);
        return [.. PlacesOf(words).Select(byPlace.GetValueOrDefault)];
    }

    private static IEnumerable<(int Start, int Length)> PlacesOf(IEnumerable<string> words)
    {
        int start = 0;
        foreach (int length in words.Select(word => SentenceKey.LettersOf(word).Length))
        {
            yield return (start, length);
            start += length;
        }
    }
}

/// <summary>
/// All that a person has approved, with the sentences in the order of their first approval. It is immutable.
/// </summary>
internal sealed class Approvals
{
    /// <summary>A sentence whose approvals were all taken back keeps its place.</summary>
    private readonly OrderedDictionary<SentenceKey, ApprovedSentence> sentences;

    private Approvals(OrderedDictionary<SentenceKey, ApprovedSentence> sentences) => this.sentences = sentences;

    public static Approvals None { get; } = new([]);

    public IEnumerable<ApprovedSentence> Sentences => sentences.Values.Where(sentence => sentence.Count > 0);

    public ApprovedSentence? Find(SentenceKey key) => sentences.GetValueOrDefault(key);

    /// <summary>By token of a sentence, with null where nothing is approved.</summary>
    public Approval?[] On(SentenceKey key, IReadOnlyList<string> words) =>
        Find(key)?.On(words) ?? new Approval?[words.Count];

    /// <summary>Each of some sentences replaces all that was said of it before.</summary>
    public Approvals With(IEnumerable<ApprovedSentence> changed)
    {
        OrderedDictionary<SentenceKey, ApprovedSentence> all = new(sentences);
        foreach (ApprovedSentence sentence in changed)
            all[sentence.Key] = sentence;
        return new Approvals(all);
    }
}
