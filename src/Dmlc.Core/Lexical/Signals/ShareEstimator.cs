using Dmlc.Lexical.Contexts;

namespace Dmlc.Lexical.Signals;

/// <summary>
/// Decides each word's tag shares P(t | w), as a softmax over its candidate tags of
/// <code>ln(entry's weight) + Σ over signals of (weight + further weight × ramp(w)) × signal(w, t)</code>
/// Some signals read the other words' shares, so the caller goes round a few times.
/// </summary>
internal sealed class ShareEstimator
{
    /// <summary>How many tagged tokens weigh as much as all the signals.</summary>
    private const double SignalsWorth = 3;

    /// <summary>How strongly a tag's neighbouring tags are drawn toward those of all tags.</summary>
    private const double TagSmoothing = 2.5;

    private readonly WordEvidence words;
    private readonly WordContexts contexts;
    private readonly AutoConstants constants;
    private readonly double[] examples;
    private readonly FitSignal fit;
    private readonly VoteSignal voting;
    private readonly RelativesSignal relatives;
    private readonly ContextProfiles wordProfiles;
    private readonly double[] sizeInList;

    /// <summary>By entry: the part of the score that is the same in every round.</summary>
    private readonly double[] fixedScores;

    /// <param name="words">The words and their candidate tags.</param>
    /// <param name="contexts">What stands beside them.</param>
    /// <param name="constants">The weights.</param>
    /// <param name="shortRun">By entry: the share after a short run of EM.</param>
    /// <param name="examples">By entry: its count in the user's tagged sentences.</param>
    /// <param name="trace">Gets each signal's latest values, for fitting the weights.</param>
    public ShareEstimator(
        WordEvidence words,
        WordContexts contexts,
        AutoConstants constants,
        double[] shortRun,
        double[] examples,
        SignalTrace? trace = null
    )
    {
        (this.words, this.contexts, this.constants, this.examples) = (words, contexts, constants, examples);
        Trace = trace;
        Groups = WordGroups.Of(words);
        fit = new FitSignal(words);
        voting = new VoteSignal(words, contexts);
        relatives = new RelativesSignal(words);
        wordProfiles = ContextProfiles.Of(contexts, NeighbourClasses.Of(words), words.Threads);
        sizeInList = TagSizeSignals.LogSize(words, TagSizeSignals.WordsOfTag(words.Lexicon, _ => true));
        fixedScores = FixedScores(shortRun);
    }

    public WordGroup[] Groups { get; }

    private SignalTrace? Trace { get; }

    /// <summary>
    /// The shares to start from: an unlisted word's guess, and a listed word's weights with a hint from its spelling.
    /// A lexicographer's common words start in their smaller classes,
    /// which would otherwise have no words to speak for them.
    /// </summary>
    public double[] First(double[] spelling)
    {
        const double TrustInCorpusList = 0.55,
            TrustInOtherList = 0.3,
            Floor = 0.01;
        double Hint(int word, int entry) =>
            Groups[word] switch
            {
                _ when words.Answered[word] => 0,
                WordGroup.ListedFromCorpus => TrustInCorpusList * Math.Log(spelling[entry] + Floor),
                WordGroup.Listed => (TrustInOtherList * Math.Log(spelling[entry] + Floor))
                    - (words.Commonness[word] * sizeInList[entry]),
                _ => 0,
            };
        return SharesOf(words.ByEntry((word, _, entry) => Math.Log(words.Weights[entry]) + Hint(word, entry)));
    }

    /// <summary>One round.</summary>
    /// <param name="shares">By entry: the shares so far.</param>
    /// <param name="spelling">By entry: the spelling model's share.</param>
    public double[] Next(double[] shares, double[] spelling)
    {
        const double VoteFloor = 0.05,
            KnownSpellingFloor = 0.04,
            UnknownSpellingFloor = 0.005;
        double FloorOf(int word) => words.IsListed(word) ? KnownSpellingFloor : UnknownSpellingFloor;

        var tagProfiles = ContextProfiles.Of(contexts, NeighbourShares.Of(words.Candidates, shares), words.Threads);
        double[] scores = [.. fixedScores];
        Add(scores, Signal.FitToTags, fit.Of(shares, tagProfiles, TagSmoothing));
        Add(scores, Signal.FitToWords, fit.Of(shares, wordProfiles, constants.WordSmoothing));
        Add(scores, Signal.Vote, Logarithms(voting.Of(shares, tagProfiles), VoteFloor));
        Add(scores, Signal.Spelling, words.ByEntry((word, _, entry) => Math.Log(spelling[entry] + FloorOf(word))));
        Add(scores, Signal.Relatives, relatives.Of(shares));
        Add(scores, Signal.LowerCase, ShapeSignals.LowerCase(words, shares, tagProfiles));
        Add(scores, Signal.Tokens, TagSizeSignals.Tokens(words, shares));
        return SharesOf(scores);
    }

    private double[] Logarithms(double[] shares, double floor) =>
        words.ByEntry((_, _, entry) => Math.Log(shares[entry] + floor));

    private double[] FixedScores(double[] shortRun)
    {
        const double ShortRunFloor = 0.01;
        double[] scores = words.ByEntry((word, _, entry) => words.IsListed(word) ? Math.Log(words.Weights[entry]) : 0);
        double[] wordsInText = TagSizeSignals.WordsOfTag(words.Lexicon, word => word < words.WordCount);
        Add(scores, Signal.ShortRun, Logarithms(shortRun, ShortRunFloor));
        Add(scores, Signal.Headwords, DictionarySignals.Headwords(words));
        Add(scores, Signal.OtherCases, DictionarySignals.Case(words));
        Add(scores, Signal.Shape, ShapeSignals.Shape(words, wordProfiles));
        Add(scores, Signal.Names, ShapeSignals.Names(words, wordsInText));
        Add(scores, Signal.Ownership, DictionarySignals.Ownership(words));
        Add(scores, Signal.Independence, DictionarySignals.Independence(words));
        Add(scores, Signal.SizeInList, sizeInList);
        Add(scores, Signal.SizeInText, TagSizeSignals.LogSize(words, wordsInText));
        Add(scores, Signal.SmallClass, TagSizeSignals.SmallClass(words, wordsInText));
        Add(scores, Signal.RareWords, TagSizeSignals.RareWords(words, wordsInText));
        return scores;
    }

    private void Add(double[] scores, Signal signal, double[] values)
    {
        Trace?.Values[signal] = values;
        double[] row = constants.Weights.Rows[signal];
        double[] ramp = words.RampOf(signal);
        foreach (int word in words.Ambiguous)
        {
            // A speaker's ranking of a word's tags is better than any signal.
            if (words.Answered[word])
                continue;
            int column = SignalWeights.Column(Groups[word]);
            double weight = row[column] + (row[column + 1] * ramp[word]);
            for (int entry = words.Candidates.Offsets[word]; entry < words.Candidates.Offsets[word + 1]; entry++)
                scores[entry] += weight * values[entry];
        }
    }

    private double[] SharesOf(double[] scores)
    {
        // Scaling to 1 also gives a word with one tag all of it.
        double[] shares = words.ByEntry((_, _, entry) => Math.Exp(scores[entry]));
        words.Candidates.Normalise(shares);
        for (int entry = 0; entry < shares.Length; entry++)
            shares[entry] = (SignalsWorth * shares[entry]) + examples[entry];
        words.Candidates.Normalise(shares);
        return shares;
    }
}
