using Dmlc.Dictionaries;
using Dmlc.Lexical;
using Dmlc.Lexical.Capitals;
using Dmlc.Lexical.Inflection;
using Dmlc.Lexical.Rare;
using Dmlc.Partitions;
using Dmlc.Runners;
using Dmlc.Text;
using Dmlc.Training.WordTasks;

namespace Dmlc.Training;

/// <summary>
/// A real word list fitted to its text, as the default method needs it: punctuation and numbers have tags,
/// rare words and capitals that say nothing are gone, and unlisted words are traced to their headwords.
/// </summary>
/// <param name="Text">The text without those words and capitals.</param>
/// <param name="Kinds">The tags of marks and numbers.</param>
/// <param name="AddedTags">Those of them that did not come from the list's entries.</param>
/// <param name="Inflections">The endings and beginnings of each tag.</param>
/// <param name="Headwords">What those say of each unlisted word.</param>
internal sealed record ListFit(
    FoldedText Text,
    KindTags Kinds,
    AddedTag[] AddedTags,
    Inflections Inflections,
    HeadwordShares Headwords
)
{
    /// <summary>Whether the list had a capital on every word, and was read in lower case.</summary>
    public bool WasCapitalised { get; private init; }

    /// <summary>The user's tagged sentences, without the capitals that only open them.</summary>
    public IReadOnlyList<TaggedSentence> Examples { get; private init; } = [];

    public static ListFit Of(TrainingJob job, EntryTable dictionary, IRunner runner, WordThreads threads)
    {
        var casing = Casing.Of(job.Vocabulary.Words, dictionary.Words);
        var capitalised = new CapitalisedList(dictionary, job.Vocabulary, casing);
        bool isCapitalised = capitalised.IsOne();
        if (isCapitalised)
            dictionary = capitalised.InLowerCase();
        EntryTable ownDictionary = dictionary;
        EntryTable? answers = job.Options.Answers?.Table;
        dictionary = Answers.Replace(dictionary, answers);
        TaggedSentence[] examples =
        [
            .. job.Options.TaggedSentences.Select(sentence =>
                TaggedExamples.WithoutOpeningCapitals(sentence, dictionary, job.Vocabulary, casing)
            ),
        ];

        dictionary = TaggedExamples.Extend(dictionary, examples);
        KeptWords kept = RareWords.LeaveOut(job.Vocabulary, dictionary, casing, job.Options.Constants, threads);
        var joined = Lexicon.Join(kept.Vocabulary, dictionary);
        joined = joined with
        {
            Words = joined.Words with { Casing = casing },
            Borrowed = kept.Borrowed,
            LeftOutWords = kept.LeftOut,
        };
        if (answers is not null)
            joined = joined.WithAnswers(answers, ownDictionary);

        var names = new KindTagNames(job.Options.PunctuationTag, job.Options.NumberTag, job.Options.AddsTags);
        (Lexicon settled, KindTags kinds, AddedTag[] added) = MarksAndNumbers.Settle(joined, names);
        FoldedText text = CapitalFolding.Fold(settled, kept, runner);
        var study = new WordStudy(text.Lexicon, job.Options.Constants, threads);
        (Inflections inflections, HeadwordShares headwords) = runner.Run(new InflectionTask(study));
        return new ListFit(text, kinds, added, inflections, headwords)
        {
            WasCapitalised = isCapitalised,
            Examples = examples,
        };
    }
}
