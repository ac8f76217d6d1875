using System.Diagnostics;
using Dmlc.Analyses;
using Dmlc.Dictionaries;
using Dmlc.Evaluation;
using Dmlc.Grammars;
using Dmlc.Hmm;
using Dmlc.Lexical;
using Dmlc.Lexical.Guessing;
using Dmlc.Partitions;
using Dmlc.Runners;
using Dmlc.Settings;
using Dmlc.Tagging;

namespace Dmlc.Training;

/// <summary>
/// What the stages of a method share: the job, the lexicon, the runner, and the record of what they did.
/// </summary>
internal sealed class TrainingRun
{
    private readonly TrainingObserver observer;
    private readonly ProgressMeter meter;
    private TagGuesser? guesser;

    public TrainingRun(TrainingJob job, IRunner runner, TrainingObserver observer, CancellationToken cancellation)
    {
        (Job, Runner, this.observer, Cancellation) = (job, runner, observer, cancellation);
        meter = new ProgressMeter(observer);
        meter.Begin(TrainingProgress.Words);
        runner.Threads.OnProgress = meter.OnLoop;
        Threads = new WordThreads(runner.Threads, cancellation);
        Method = Methods.Of(job.Options.Method);
        if (job.Dictionary is null)
        {
            Stream = AnalysedLexicon.Of(job.Vocabulary, job.Options.Answers?.Table, job.Options.TaggedSentences);
            Lexicon = Stream.Lexicon;
        }
        else if (Method.FitsList)
        {
            ListFit Fit() => ListFit.Of(job, job.Dictionary, runner, Threads);
            ListFit = MemoryNeed.ExplainingWords(job.Vocabulary, Fit);
            Lexicon = ListFit.Text.Lexicon;
            Runner = ListFit.Text.Respelling.ChangesNothing ? runner : runner.Respelled(ListFit.Text.Respelling);
        }
        else
        {
            EntryTable answered = Answers.Replace(job.Dictionary, job.Options.Answers?.Table);
            EntryTable extended = TaggedExamples.Extend(answered, job.Options.TaggedSentences);
            Lexicon = MemoryNeed.ExplainingWords(job.Vocabulary, () => Lexicon.Join(job.Vocabulary, extended));
        }
        observer.OnCoverage(CoverageCheck.Of(Lexicon, ListFit, job));
        Memory = new MemoryNeed(Lexicon, job.Options, runner.Threads.Count);
        Memory.Check();
    }

    public TrainingJob Job { get; }

    public Method Method { get; }

    public TrainingOptions Options => Job.Options;

    /// <summary>Runs passes over the text, with the word ids of <see cref="Lexicon"/>.</summary>
    public IRunner Runner { get; }

    public MemoryNeed Memory { get; }

    public WordThreads Threads { get; }

    public Lexicon Lexicon { get; }

    /// <summary>For the default method with a dictionary: how that was fitted to the text.</summary>
    public ListFit? ListFit { get; }

    /// <summary>The user's tagged sentences, spelled as <see cref="Lexicon"/> has their words.</summary>
    public IReadOnlyList<TaggedSentence> Examples =>
        ListFit?.Examples ?? Stream?.CoarseExamples() ?? Options.TaggedSentences;

    /// <summary>Null unless the text is an analyser's output.</summary>
    public AnalysedLexicon? Stream { get; }

    public CancellationToken Cancellation { get; }

    public TagGuesser Guesser =>
        guesser ??=
            Options.Unknown == UnknownWords.All
                ? new AllTagsGuesser(Lexicon.Tags.Length)
                : Stage(OptionNames.Of(Options.Unknown), _ => Guessers.Learn(Options.Unknown, Lexicon, Threads));

    /// <summary>Runs and times a stage, which fills in the rest of its report.</summary>
    public T Stage<T>(string name, Func<StageReport, T> work)
    {
        Cancellation.ThrowIfCancellationRequested();
        var stage = new StageReport(name);
        long start = Stopwatch.GetTimestamp();
        Report(new TrainingProgress(name, 0, 0));
        T result = Memory.Explaining(() => work(stage));
        stage.Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        observer.OnStage(stage);
        return result;
    }

    public void Report(TrainingProgress step)
    {
        Cancellation.ThrowIfCancellationRequested();
        meter.OnStep(step);
    }

    public void ReportIteration(StageReport stage, double logLikelihood, int iterations)
    {
        stage.LogLikelihoods ??= [];
        stage.LogLikelihoods.Add(logLikelihood);
        int done = stage.LogLikelihoods.Count;
        Report(new TrainingProgress(stage.Name, done, done / (double)iterations) { LogLikelihood = logLikelihood });
    }

    /// <summary>
    /// Records a stage's grammar, and how a model of its result does on the gold tags, if there are any.
    /// </summary>
    public void Describe(StageReport stage, Grammar? grammar, Func<Model>? model = null)
    {
        (stage.Labels, stage.InnerLabels) = (grammar?.Count, grammar?.InnerCount);
        if (model is not null && Job.Gold.Count > 0)
            stage.Accuracy = Scorer.OfModel(model(), Job.Gold).Accuracy;
    }

    public Model ModelOf(FittedHmm fitted) =>
        ModelBuilder.Build(Options.Method, Lexicon, fitted.Hmm, fitted.Counts.Entries, Guesser);
}

/// <summary>An HMM, and the counts that it was last estimated from.</summary>
internal sealed record FittedHmm(HmmParameters Hmm, HmmCounts Counts);
