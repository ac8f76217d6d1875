using Dmlc.Lexical.Contexts;
using Dmlc.Storage;

namespace Dmlc.Lexical.Signals;

/// <summary>
/// Decides each word's tag shares P(t | w), as a softmax over its candidate tags of
/// <code>ln(listed entry's weight) + a score for the signals of (w, t)</code>
/// Some signals read the other words' shares, so the caller goes round a few times. The <see cref="RoughRule"/> gives
/// the score in those rounds, and the <see cref="SignalNetwork"/> in the last.
/// </summary>
internal sealed class ShareEstimator
{
    /// <summary>How many tagged tokens weigh as much as all the signals.</summary>
    private const double SignalsWorth = 3;

    /// <summary>How strongly a tag's neighbouring tags are drawn toward those of all tags.</summary>
    private const double TagSmoothing = 2.5;

    private const double ListedSpellingFloor = 0.04;
    private const double UnlistedSpellingFloor = 0.005;

    private readonly WordEvidence words;
    private readonly WordContexts contexts;
    private readonly AutoConstants constants;
    private readonly double[] examples;
    private readonly FitSignal fit;
    private readonly VoteSignal voting;
    private readonly RelativesSignal relatives;
    private readonly ContextProfiles wordProfiles;

    /// <param name="words">The words and their candidate tags.</param>
    /// <param name="contexts">What stands beside them.</param>
    /// <param name="constants">They have the network.</param>
    /// <param name="examples">By entry: its count in the user's tagged sentences.</param>
    public ShareEstimator(WordEvidence words, WordContexts contexts, AutoConstants constants, double[] examples)
    {
        (this.words, this.contexts, this.constants, this.examples) = (words, contexts, constants, examples);
        Facts = new WordFacts(words);
        Signals = new SignalTable(words, Facts);
        fit = new FitSignal(words);
        voting = new VoteSignal(words, contexts);
        relatives = new RelativesSignal(words);
        wordProfiles = ContextProfiles.Of(contexts, NeighbourClasses.Of(words), words.Threads);
    }

    /// <summary>Adds to the score of each of a word's entries. It serves one thread.</summary>
    private delegate void Scorer(int word, Span<double> scores);

    public WordFacts Facts { get; }

    public SignalTable Signals { get; }

    /// <summary>
    /// The shares to start from: an unlisted word's guess, and a listed word's weights with a hint from its spelling.
    /// A lexicographer's common words start in their smaller classes,
    /// which would otherwise have no words to speak for them.
    /// </summary>
    /// <param name="spelling">By entry: the first spelling model's share.</param>
    /// <param name="shortRun">By entry: the share after a short run of EM.</param>
    public double[] First(double[] spelling, double[] shortRun)
    {
        const double TrustInCorpusList = 0.55;
        const double TrustInOtherList = 0.3;
        const double Floor = 0.01;
        double[] sizeInList = TagSizeSignals.LogSize(words, TagSizeSignals.WordsOfTag(words.Lexicon, _ => 1));
        double Hint(int word, int entry)
        {
            if (words.Answered[word] || !words.IsListed(word))
                return 0;
            double bySpelling = Math.Log(spelling[entry] + Floor);
            return Facts.IsFromCorpus
                ? TrustInCorpusList * bySpelling
                : (TrustInOtherList * bySpelling) - (Facts.Commonness(word) * sizeInList[entry]);
        }

        SetFixedSignals(shortRun);
        return SharesOf(words.ByEntry((word, _, entry) => Math.Log(words.Weights[entry]) + Hint(word, entry)));
    }

    /// <summary>A round before the last.</summary>
    /// <param name="shares">By entry: the shares so far.</param>
    /// <param name="spelling">By entry: the spelling model's share.</param>
    public double[] Next(double[] shares, double[] spelling)
    {
        SetChangingSignals(shares, spelling);
        var rule = new RoughRule(Signals, Facts);
        return SharesOf(Scores(() => rule.AddScores));
    }

    /// <summary>The last round.</summary>
    /// <inheritdoc cref="Next"/>
    public double[] Last(double[] shares, double[] spelling)
    {
        const double ShareFloor = 0.01;
        SetChangingSignals(shares, spelling);
        Signals.Set(Signal.LastRound, Logarithms(shares, ShareFloor));
        Scorer NewScorer()
        {
            var inputs = new Buffer<float>();
            return (word, scores) => AddScoresOfNetwork(word, inputs, scores);
        }

        return SharesOf(Scores(NewScorer));
    }

    private void SetChangingSignals(double[] shares, double[] spelling)
    {
        const double VoteFloor = 0.05;
        var tagProfiles = ContextProfiles.Of(contexts, NeighbourShares.Of(words.Candidates, shares), words.Threads);
        Signals.Set(Signal.FitToTags, fit.Of(shares, tagProfiles, TagSmoothing));
        Signals.Set(Signal.FitToWords, fit.Of(shares, wordProfiles, constants.WordSmoothing));
        Signals.Set(Signal.Vote, Logarithms(voting.Of(shares, tagProfiles), VoteFloor));
        Signals.Set(Signal.Spelling, SpellingSignal(spelling));
        Signals.Set(Signal.Relatives, relatives.Of(shares));
        Signals.Set(Signal.LowerCase, ShapeSignals.LowerCase(words, shares, tagProfiles));
    }

    private double[] Logarithms(double[] shares, double floor) =>
        words.ByEntry((_, _, entry) => Math.Log(shares[entry] + floor));

    private double[] SpellingSignal(double[] spelling)
    {
        double FloorOf(int word) => words.IsListed(word) ? ListedSpellingFloor : UnlistedSpellingFloor;
        return words.ByEntry((word, _, entry) => Math.Log(spelling[entry] + FloorOf(word)));
    }

    /// <summary>These are the same in every round.</summary>
    private void SetFixedSignals(double[] shortRun)
    {
        const double ShortRunFloor = 0.01;
        double[] wordsInText = TagSizeSignals.WordsOfTag(words.Lexicon, word =>
            TagSizeSignals.Presence(words.Lexicon, word)
        );
        Signals.Set(Signal.ShortRun, Logarithms(shortRun, ShortRunFloor));
        Signals.Set(Signal.Headwords, DictionarySignals.Headwords(words));
        Signals.Set(Signal.OtherCases, DictionarySignals.Case(words));
        Signals.Set(Signal.Shape, ShapeSignals.Shape(words, wordProfiles));
        Signals.Set(Signal.Names, ShapeSignals.Names(words, wordsInText));
        Signals.Set(Signal.Ownership, DictionarySignals.Ownership(words));
        Signals.Set(Signal.Independence, DictionarySignals.Independence(words));
        Signals.Set(Signal.SizeInText, TagSizeSignals.LogSize(words, wordsInText));
        Signals.Set(Signal.RarestWords, TagSizeSignals.RarestWords(words));
    }

    private double[] Scores(Func<Scorer> newScorer)
    {
        double[] scores = words.ByEntry((word, _, entry) => words.IsListed(word) ? Math.Log(words.Weights[entry]) : 0);
        words.Threads.EachBlock(words.Ambiguous.Length, (start, end) =>
        {
            Scorer addScores = newScorer();
            foreach (int word in words.Ambiguous.AsSpan(start..end))
            {
                // A speaker's ranking of a word's tags is better than any signal.
                if (!words.Answered[word])
                    addScores(word, words.Candidates.Of(scores, word));
            }
        });
        return scores;
    }

    private void AddScoresOfNetwork(int word, Buffer<float> scratch, Span<double> scores)
    {
        Span<float> inputs = scratch.Reset(scores.Length * SignalNetwork.Inputs);
        Span<float> units = stackalloc float[SignalNetwork.Units];
        Signals.Describe(word, inputs);
        double best = double.MinValue;
        for (int entry = 0; entry < scores.Length; entry++)
        {
            scores[entry] += constants.Network.Score(inputs[(entry * SignalNetwork.Inputs)..], units);
            best = Math.Max(best, scores[entry]);
        }

        // Far from what it was fitted on, the network may give scores whose powers no number can hold.
        const double LargestGap = 30;
        foreach (ref double score in scores)
            score = Math.Max(score - best, -LargestGap);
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
