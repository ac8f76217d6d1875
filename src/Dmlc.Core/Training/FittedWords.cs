using Dmlc.Analyses;
using Dmlc.Dictionaries;
using Dmlc.Lexical;
using Dmlc.Lexical.Guessing;
using Dmlc.Lexical.Inflection;
using Dmlc.Lexical.Signals;
using Dmlc.Partitions;
using Dmlc.Runners;
using Dmlc.Tagging;

namespace Dmlc.Training;

/// <summary>
/// What is known of a text's words before any method runs. This is training's side of the seam that
/// <see cref="Morphology"/> is for a model: the methods see a lexicon, and never ask where it came from.
/// </summary>
/// <param name="Lexicon">The words, with the tags that each may take.</param>
/// <param name="Examples">The user's tagged sentences, with words and tags as the lexicon has them.</param>
internal abstract record FittedWords(Lexicon Lexicon, IReadOnlyList<TaggedSentence> Examples)
{
    /// <summary>The tags of marks and numbers.</summary>
    public virtual KindTags Kinds => KindTags.None;

    /// <summary>What their headwords say of the unlisted words.</summary>
    public virtual HeadwordShares Headwords => HeadwordShares.None(Lexicon);

    /// <summary>The tags of marks and numbers that did not come from the dictionary's entries.</summary>
    public virtual AddedTag[] AddedTags => [];

    public static FittedWords Of(TrainingJob job, IRunner runner, WordThreads threads)
    {
        if (job.Dictionary is not { } dictionary)
            return UnitFit.Of(job);
        return Methods.Of(job.Options.Method).FitsList
            ? ListFit.Of(job, dictionary, runner, threads)
            : PlainList.Of(job, dictionary);
    }

    /// <summary>The text with the lexicon's word ids.</summary>
    public virtual IRunner ViewOf(IRunner text) => text;

    /// <summary>What seems to be wrong with the dictionary, each with its remedy.</summary>
    public virtual IEnumerable<string> Warnings(TrainingJob job) => [];

    /// <summary>What was done to make up for its gaps.</summary>
    public virtual IEnumerable<string> Notes(TrainingJob job) => [];

    /// <summary>Gives a model of the default method the rules for words that its text lacked.</summary>
    public virtual Model WithRules(Model model, NewWords newWords, Func<NeighbourEffects?> learnNeighbours) => model;

    /// <summary>Runs any stages that need a finished model of the tags.</summary>
    public virtual Model Finish(TrainingRun run, Model model) => model;

    /// <summary>Adds what the user's tagged sentences show the finished first stage to get wrong.</summary>
    public virtual Model WithSecondStage(TrainingRun run, Model first) => first;
}

/// <summary>
/// A dictionary as the published methods take it: a word is listed as it is spelled, or it is unknown.
/// </summary>
internal sealed record PlainList(Lexicon Lexicon, IReadOnlyList<TaggedSentence> Examples)
    : FittedWords(Lexicon, Examples)
{
    public static PlainList Of(TrainingJob job, EntryTable dictionary)
    {
        EntryTable answered = Answers.Replace(dictionary, job.Options.Answers?.Table);
        EntryTable extended = TaggedExamples.Extend(answered, job.Options.TaggedSentences, job);
        return new PlainList(Lexicon.Join(job.Vocabulary, extended), job.Options.TaggedSentences);
    }

    public override IEnumerable<string> Warnings(TrainingJob job) =>
        ListGaps.Of(Lexicon, headwords: null).Warnings();

    public override IEnumerable<string> Notes(TrainingJob job) => CoverageCheck.NewTagsOfAnswers(job);
}

/// <summary>An analyser's units as words, with the coarse tags of their readings.</summary>
internal sealed record UnitFit(AnalysedLexicon Units) : FittedWords(Units.Lexicon, Units.CoarseExamples())
{
    public static UnitFit Of(TrainingJob job) =>
        new(AnalysedLexicon.Of(job.Vocabulary, job.Options.Answers?.Table, job.Options.TaggedSentences));

    public override Model Finish(TrainingRun run, Model model)
    {
        FeatureModel features = FeatureFit.Run(run, Units, model);
        return model with { Morphology = new AnalyserMorphology(Units.Paradigms, features, Units.Preferences) };
    }
}
