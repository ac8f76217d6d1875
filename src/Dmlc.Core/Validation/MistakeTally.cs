namespace Dmlc.Validation;

/// <summary>Counts a tagger's mistakes by their cause and by their tags, and keeps some examples.</summary>
internal sealed class MistakeTally
{
    private const int MostConfusions = 10;
    private const int MostExamples = 3;
    private const int MostWords = 5;
    private const int WordsBesideExample = 3;

    private readonly Dictionary<(MistakeCause Cause, string Word), long> ofWords = [];
    private readonly Dictionary<(string Gold, string Predicted), Confused> ofTags = [];
    private long tokens;

    public long Mistakes { get; private set; }

    /// <summary>What the cause would be, if a word got a wrong tag.</summary>
    public static MistakeCause CauseOf(bool isListed, bool hasRightTag) =>
        !isListed ? MistakeCause.UnlistedWord
        : hasRightTag ? MistakeCause.WrongChoice
        : MistakeCause.UnlistedTag;

    /// <summary>Adds a token, whether it is right or wrong. One with no gold tag does not count.</summary>
    public void Add(TaggedSentence gold, int token, string predicted, MistakeCause cause)
    {
        (string word, string right) = (gold.Words[token], gold.Tags[token]);
        if (right == TaggedSentence.NoTag)
            return;
        tokens++;
        if (predicted == right)
            return;
        Mistakes++;
        ofWords[(cause, word)] = ofWords.GetValueOrDefault((cause, word)) + 1;
        if (!ofTags.TryGetValue((right, predicted), out Confused? confused))
            ofTags[(right, predicted)] = confused = new Confused();
        confused.Count++;
        confused.TokensOfWord[word] = confused.TokensOfWord.GetValueOrDefault(word) + 1;
        confused.FirstOfWord.TryAdd(word, (gold, token));
    }

    /// <summary>Of equal counts, the one that was met first stays first.</summary>
    public Diagnosis Diagnose()
    {
        IEnumerable<CauseOfMistakes> causes =
            from word in ofWords
            orderby word.Value descending
            group word by word.Key.Cause into words
            let commonest = words.Take(MostWords).Select(word => word.Key.Word)
            select new CauseOfMistakes(words.Key, words.Sum(word => word.Value), [.. commonest]);
        IEnumerable<ConfusedTags> confusions =
            from pair in ofTags.OrderByDescending(pair => pair.Value.Count).Take(MostConfusions)
            select new ConfusedTags(pair.Key.Gold, pair.Key.Predicted, pair.Value.Count, ExamplesOf(pair.Value));
        return new Diagnosis(tokens, [.. causes.OrderByDescending(cause => cause.Count)], [.. confusions]);
    }

    private static string[] ExamplesOf(Confused confused)
    {
        var commonest = confused.TokensOfWord.OrderByDescending(word => word.Value).Take(MostExamples);
        return [.. commonest.Select(word => confused.FirstOfWord[word.Key]).Select(InContext)];
    }

    private static string InContext((TaggedSentence Sentence, int Token) place)
    {
        IReadOnlyList<string> words = place.Sentence.Words;
        IEnumerable<string> before = words.Take(place.Token).TakeLast(WordsBesideExample);
        IEnumerable<string> after = words.Skip(place.Token + 1).Take(WordsBesideExample);
        return string.Join(' ', [.. before, $"[{words[place.Token]}]", .. after]);
    }

    private sealed class Confused
    {
        public long Count { get; set; }

        public Dictionary<string, long> TokensOfWord { get; } = [];

        public Dictionary<string, (TaggedSentence, int)> FirstOfWord { get; } = [];
    }
}
