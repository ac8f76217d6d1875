using Dmlc.Lexical;
using Dmlc.Lexical.Classifiers;
using Dmlc.Lexical.Guessing;
using Dmlc.Lexical.Inflection;
using Dmlc.Lexical.Spelling;
using Dmlc.Partitions;

namespace Dmlc.Training.WordTasks;

/// <summary>Learns a first spelling model, and chooses every word's candidate tags with it.</summary>
/// <param name="study">The words.</param>
/// <param name="kinds">The tags of marks and numbers.</param>
/// <param name="headwords">What the unlisted words' headwords say.</param>
/// <param name="limit">The guesser that the user chose in place of spelling, if any.</param>
internal sealed class CandidatesTask(WordStudy study, KindTags kinds, HeadwordShares headwords, TagGuesser? limit)
    : WordTask<StartingTags>
{
    /// <summary>A word teaches its headwords' tags if they explain this much of it.</summary>
    private const double LeastExplained = 0.05;

    private const int Steps = 3;

    public WordStudy Study => study;

    public KindTags Kinds => kinds;

    public HeadwordShares Headwords => headwords;

    public TagGuesser? Limit => limit;

    public override StartingTags Run()
    {
        SpellingTrainer trainer = study.Spelling;
        OnStep?.Invoke(1, Steps);
        SparseClassifier classifier = trainer.Learn(LessonOf);
        OnStep?.Invoke(2, Steps);
        var candidates = new CandidateTags(study.Lexicon, kinds, headwords, study.Constants) { Limit = limit };
        return candidates.Choose(trainer, classifier, study.Threads);
    }

    /// <summary>
    /// Most lists hold citation forms, whose endings the text hardly has.
    /// So forms that their headwords explain teach spelling too.
    /// </summary>
    private Lesson LessonOf(int word)
    {
        double explained = headwords.Explained(word);
        if (explained <= LeastExplained)
            return study.Spelling.Listed(word);

        // The square leaves a doubtful form with little to teach.
        return new Lesson(headwords.Tags[word], headwords.Tags.Of(headwords.Shares, word), explained * explained);
    }
}
