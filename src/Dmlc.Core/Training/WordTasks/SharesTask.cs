using Dmlc.Lexical.Classifiers;
using Dmlc.Lexical.Contexts;
using Dmlc.Lexical.Signals;
using Dmlc.Lexical.Spelling;
using Dmlc.Partitions;

namespace Dmlc.Training.WordTasks;

/// <summary>
/// Decides each word's tag shares in a few rounds of the signals. After each round but the last two, spelling is
/// learned again from the shares, so that it learns what the contexts showed.
/// </summary>
/// <param name="study">The words.</param>
/// <param name="words">Their candidate tags.</param>
/// <param name="contexts">What stands beside them.</param>
internal sealed class SharesTask(WordStudy study, WordEvidence words, WordContexts contexts)
    : WordTask<(double[] Shares, SpellingModel Spelling)>
{
    private const int FewestRounds = 3;

    /// <summary>With this share of unlisted tokens, there is enough to learn from another round.</summary>
    private const double UnlistedWorthARound = 0.01;

    public WordStudy Study => study;

    public WordEvidence Words => words;

    public WordContexts Contexts => contexts;

    /// <summary>By entry: the first spelling model's share.</summary>
    public required double[] FirstSpelling { get; init; }

    /// <summary>By entry: the share after a short run of EM.</summary>
    public required double[] ShortRun { get; init; }

    /// <summary>By entry: its count in the user's tagged sentences.</summary>
    public required double[] Examples { get; init; }

    /// <summary>Gets what the signals saw, for fitting their weights.</summary>
    public SignalTrace? Trace { get; init; }

    public override (double[] Shares, SpellingModel Spelling) Run()
    {
        var estimator = new ShareEstimator(words, contexts, study.Constants, Examples);
        int rounds = FewestRounds + (estimator.Facts.UnlistedShare > UnlistedWorthARound ? 1 : 0);
        int roundsWithSpelling = rounds - 2;

        // The steps are the first shares, each round, and each new spelling model.
        int steps = 1 + rounds + roundsWithSpelling;
        int stepsDone = 0;
        void EndStep() => OnStep?.Invoke(++stepsDone, steps);

        double[] spelling = FirstSpelling;
        double[] shares = estimator.First(spelling, ShortRun);
        EndStep();
        // The many rare words of a long text must not drown the list.
        double Presence(int word) => TagSizeSignals.Presence(study.Lexicon, word);
        double WeightOf(int word) =>
            words.IsListed(word) ? 1 : study.Constants.UnlistedWordWeight * Math.Sqrt(Presence(word));
        Lesson LessonOf(int word) => new(words.Candidates[word], words.Candidates.Of(shares, word), WeightOf(word));

        SparseClassifier[] byFold = [];
        for (int round = 1; round <= rounds; round++)
        {
            shares = round < rounds ? estimator.Next(shares, spelling) : estimator.Last(shares, spelling);
            EndStep();
            if (round <= roundsWithSpelling)
            {
                byFold = study.Spelling.LearnByFolds(LessonOf);
                spelling = study.Spelling.HeldOutShares(byFold, words.Candidates);
                EndStep();
            }
        }

        if (Trace is not null)
            (Trace.Signals, Trace.Shares) = (estimator.Signals, shares);
        return (shares, study.Spelling.ModelOf(SparseClassifier.Mean(byFold)));
    }
}
