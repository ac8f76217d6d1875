using Dmlc.Lexical;
using Dmlc.Lexical.Classifiers;
using Dmlc.Lexical.Guessing;
using Dmlc.Lexical.Inflection;
using Dmlc.Lexical.Spelling;
using Dmlc.Partitions;
using Dmlc.Storage;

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

    /// <summary>Told how many steps are done, and of how many.</summary>
    public Action<int, int>? OnStep { get; init; }

    public static CandidatesTask Read(BinaryInput input, WordThreads threads)
    {
        var study = WordStudy.Read(input, threads);
        int tagCount = study.Lexicon.Tags.Length;
        var kinds = KindTags.Read(input, tagCount);
        var headwords = HeadwordShares.Read(input);
        TagGuesser? limit = input.Value<bool>() ? Guessers.ReadAny(input, TagGuesser.CurrentVersion, tagCount) : null;
        return new CandidatesTask(study, kinds, headwords, limit);
    }

    public override void Write(BinaryOutput output)
    {
        study.Write(output);
        kinds.Write(output, study.Lexicon.Tags.Length);
        headwords.Write(output);
        output.Value(limit is not null);
        limit?.WriteAny(output);
    }

    public override StartingTags Run()
    {
        SpellingTrainer trainer = study.Spelling;
        OnStep?.Invoke(1, Steps);
        SparseClassifier classifier = trainer.Learn(LessonOf);
        OnStep?.Invoke(2, Steps);
        var candidates = new CandidateTags(study.Lexicon, kinds, headwords, study.Constants) { Limit = limit };
        return candidates.Choose(trainer, classifier, study.Threads);
    }

    public override StartingTags ReadResult(BinaryInput input) => StartingTags.Read(input);

    protected override void WriteResult(StartingTags result, BinaryOutput output) => result.Write(output);

    /// <summary>
    /// Most lists hold citation forms, whose endings the text hardly has. So forms that their headwords explain teach
    /// spelling too.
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
