namespace Dmlc.Lexical.Signals;

/// <summary>Gives each <see cref="WordFact"/> of a word a number, which is about 0 to 1.</summary>
internal sealed class WordFacts
{
    private const int WordsTested = 50;
    private const double MostTwinsOfLexicographer = 0.25;

    /// <summary>A word with this many tokens shows most of what its contexts can.</summary>
    private const double Plenty = 150;

    /// <summary>
    /// More tokens than this power of <see cref="Plenty"/> are beyond what the weights were fitted on.
    /// </summary>
    private const double MostAttestation = 1.5;

    private const double ManyCandidates = 16;

    private readonly WordEvidence words;

    public WordFacts(WordEvidence words)
    {
        this.words = words;
        IsFromCorpus = HasCapitalisedTwins(words);
        IEnumerable<int> unlisted = Enumerable.Range(0, words.WordCount).Where(word => !words.IsListed(word));
        UnlistedShare = unlisted.Sum(words.Count) / (double)words.Lexicon.Vocabulary.Tokens;
    }

    /// <summary>Whether the dictionary was made from a corpus, where a slip of one tagger is an entry too.</summary>
    public bool IsFromCorpus { get; }

    /// <summary>The share of the text's tokens that the dictionary lacks.</summary>
    public double UnlistedShare { get; }

    /// <summary>How much a word's tokens show of it, from 0 for one token. It grows with the text.</summary>
    public double Attestation(int word) => Math.Min(MostAttestation, Math.Log(words.Count(word)) / Math.Log(Plenty));

    /// <summary>From 0 to 1: how common a word is in its language. It does not grow with the text.</summary>
    public double Commonness(int word) => Math.Clamp(Math.Log(words.Lexicon.UsualCount(word)) / Math.Log(Plenty), 0, 1);

    public void Describe(int word, Span<float> into)
    {
        bool isListed = words.IsListed(word);
        double candidates = Math.Log(words.Candidates.Width(word)) / Math.Log(ManyCandidates);
        into[(int)WordFact.IsListed] = isListed ? 1 : 0;
        into[(int)WordFact.IsListedFromCorpus] = isListed && IsFromCorpus ? 1 : 0;
        into[(int)WordFact.IsUnlistedName] = !isListed && words.IsName(word) ? 1 : 0;
        into[(int)WordFact.IsMarkOrNumber] = words.Shapes[word] is WordShape.Lower or WordShape.Capitalised ? 0 : 1;
        into[(int)WordFact.Attestation] = (float)Attestation(word);
        into[(int)WordFact.Commonness] = (float)Commonness(word);
        into[(int)WordFact.Candidates] = (float)Math.Min(1, candidates);
        into[(int)WordFact.Explained] = (float)words.Headwords.Explained(word);
        into[(int)WordFact.UnlistedTokensOfText] = (float)UnlistedShare;
    }

    /// <summary>
    /// A dictionary made from a corpus lists "The" beside "the", with the same tag, and a lexicographer's does not.
    /// A script without case cannot show this, and its dictionaries count as a lexicographer's.
    /// </summary>
    private static bool HasCapitalisedTwins(WordEvidence words)
    {
        WordList listed = words.Lexicon.Words;
        bool HasTwin(int word) =>
            listed
                .OtherCases(words.Text[word])
                .Exists(other => listed.Entries[other].ContainsAny(listed.Entries[word]));
        bool IsTested(int word) => words.IsListed(word) && words.Shapes[word] == WordShape.Lower;
        int[] commonest = words.Lexicon.Commonest(WordsTested, IsTested);
        return commonest.Count(HasTwin) > MostTwinsOfLexicographer * commonest.Length;
    }
}
