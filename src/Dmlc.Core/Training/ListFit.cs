using Dmlc.Dictionaries;
using Dmlc.Glossing;
using Dmlc.Lexical;
using Dmlc.Lexical.Capitals;
using Dmlc.Lexical.Guessing;
using Dmlc.Lexical.Inflection;
using Dmlc.Lexical.Rare;
using Dmlc.Lexical.Signals;
using Dmlc.Partitions;
using Dmlc.Runners;
using Dmlc.Settings;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Training.WordTasks;

namespace Dmlc.Training;

/// <summary>
/// A real word list fitted to its text, as the default method needs it: punctuation and numbers have tags,
/// rare words and capitals that say nothing are gone, and unlisted words are traced to their headwords.
/// </summary>
/// <param name="Text">The text without those words and capitals.</param>
/// <param name="Examples">The user's tagged sentences, without the capitals that only open them.</param>
/// <param name="Kinds">The tags of marks and numbers.</param>
/// <param name="AddedTags">Those of them that did not come from the list's entries.</param>
/// <param name="Inflections">The endings and beginnings of each tag.</param>
/// <param name="Headwords">What those say of each unlisted word.</param>
internal sealed record ListFit(
    FoldedText Text,
    IReadOnlyList<TaggedSentence> Examples,
    KindTags Kinds,
    AddedTag[] AddedTags,
    Inflections Inflections,
    HeadwordShares Headwords
) : FittedWords(Text.Lexicon, Examples)
{
    public override KindTags Kinds { get; } = Kinds;

    public override AddedTag[] AddedTags { get; } = AddedTags;

    public override HeadwordShares Headwords { get; } = Headwords;

    /// <summary>The text without its rare words, and still with its capitals.</summary>
    public required IRunner KeptText { get; init; }

    /// <summary>Whether the list had a capital on every word, and was read in lower case.</summary>
    private bool WasCapitalised { get; init; }

    public static ListFit Of(TrainingJob job, EntryTable given, IRunner runner, WordThreads threads)
    {
        TrainingOptions options = job.Options;
        var casing = Casing.Of(job.Vocabulary.Words, given.Words);
        var capitalised = new CapitalisedList(given, job.Vocabulary, casing);
        bool isCapitalised = capitalised.IsOne();
        EntryTable list = isCapitalised ? capitalised.InLowerCase() : given;

        EntryTable answered = Answers.Replace(list, options.Answers?.Table);
        TaggedSentence[] examples =
        [
            .. options.TaggedSentences.Select(sentence =>
                TaggedExamples.WithoutOpeningCapitals(sentence, answered, job.Vocabulary, casing)
            ),
        ];
        EntryTable dictionary = TaggedExamples.Extend(answered, examples, job);

        KeptWords kept = RareWords.LeaveOut(job.Vocabulary, dictionary, casing, options.Constants, threads);
        Lexicon joined = Join(kept, dictionary, casing);
        if (options.Answers is { } answers)
            joined = joined.WithAnswers(answers.Table, list);

        var names = new KindTagNames(options.PunctuationTag, options.NumberTag, options.AddsTags);
        (Lexicon settled, KindTags kinds, AddedTag[] added) = MarksAndNumbers.Settle(joined, names);
        IRunner keptText = kept.Renumbering is { } fewer ? runner.Renumbered(fewer) : runner;
        FoldedText text = CapitalFolding.Fold(settled, keptText);

        var study = new WordStudy(text.Lexicon, options.Constants, threads);
        (Inflections inflections, HeadwordShares headwords) = runner.Run(new InflectionTask(study));
        return new ListFit(text, examples, kinds, added, inflections, headwords)
        {
            KeptText = keptText,
            WasCapitalised = isCapitalised,
        };
    }

    public override IRunner ViewOf(IRunner text) =>
        Text.Respelling.ChangesNothing ? KeptText : KeptText.Respelled(Text.Respelling);

    public override Model WithRules(Model model, NewWords newWords, Func<NeighbourEffects?> learnNeighbours) =>
        model with
        {
            Capitals = Text.Rules,
            Morphology = new WordListMorphology(Inflections, newWords),
            Neighbours = learnNeighbours(),
        };

    public override Model Finish(TrainingRun run, Model model)
    {
        IReadOnlyList<TaggedSentence> glossed = run.Options.TaggedSentences;
        if (!GlosserTraining.HasEvidence(run.Job.Morphemes, glossed))
            return model;
        return run.Stage("morphemes", stage =>
        {
            CountedWord Counted(int word)
            {
                WordUse use = Lexicon.UseOf(word);
                return new CountedWord(use.Text, use.Count, use.Count * (1 - Lexicon.OpeningShare(word)));
            }

            IEnumerable<CountedWord> all = Lexicon.Vocabulary.CommonestFirst.Select(Counted);
            CountedWord[] text = [.. all.Where(word => word.Tokens > 0 && Glosser.Takes(word.Text))];
            Glosser glosser = new GlosserTraining(Lexicon.Words.Casing, run.Threads).Learn(
                run.Job.Morphemes,
                glossed,
                text
            );
            Model glossing = MorphemeTags.Refit(model, glosser, Lexicon.IsAnswered, run.Threads) with
            {
                Morphology = new MorphemeMorphology(model.Morphology, glosser),
            };
            run.Describe(stage, grammar: null, () => glossing);
            return glossing;
        });
    }

    public override Model WithSecondStage(TrainingRun run, Model first) => SecondStageTraining.Run(run, first);

    public override IEnumerable<string> Warnings(TrainingJob job) =>
        ListGaps.Of(Lexicon, Headwords).Warnings(job.Morphemes.Any(entry => entry.Slot != Slot.Stem));

    public override IEnumerable<string> Notes(TrainingJob job) =>
        [.. OwnNotes(), .. CoverageCheck.NewTagsOfAnswers(job), .. SecondStageTraining.Notes(job.Options)];

    private static Lexicon Join(KeptWords kept, EntryTable dictionary, Casing casing)
    {
        var joined = Lexicon.Join(kept.Vocabulary, dictionary);
        return joined with
        {
            Words = joined.Words with { Casing = casing },
            Borrowed = kept.Borrowed,
            LeftOutWords = kept.LeftOut,
        };
    }

    private IEnumerable<string> OwnNotes()
    {
        if (WasCapitalised)
        {
            yield return "Many words of the dictionary have a capital that the text does not give them, "
                + "so they are read in lower case.";
        }

        if (Lexicon.LeftOutWords is > 0 and var rare)
        {
            yield return FormattableString.Invariant($"The {rare:N0} rarest unknown words stay out of the model, ")
                + "which guesses them as it does any new word.";
        }

        foreach (AddedTag added in AddedTags.Where(added => added.Tokens > 0))
        {
            (string what, Setting setting) =
                added.Kind == WordKind.Mark
                    ? ("punctuation and symbols", Setting.PunctuationTag)
                    : ("numbers in digits", Setting.NumberTag);
            yield return FormattableString.Invariant(
                $"The dictionary lacks {what} ({added.Tokens:N0} tokens), so they are tagged {added.Tag}. "
            ) + $"{setting} chooses another tag, and {Setting.NoAddedTags} turns this off.";
        }
    }
}
