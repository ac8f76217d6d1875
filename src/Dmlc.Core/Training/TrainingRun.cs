using System.Diagnostics;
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
/// What the stages of a method share: the job, its words, the runner, and the record of what they did.
/// </summary>
internal sealed class TrainingRun(TrainingJob job, FittedWords words, TrainingObserver observer, ProgressMeter meter)
{
    private TagGuesser? guesser;

    public TrainingJob Job => job;

    public TrainingOptions Options => job.Options;

    public Method Method => Methods.Of(Options.Method);

    public FittedWords Words => words;

    public Lexicon Lexicon => words.Lexicon;

    /// <summary>Runs passes over the text, with the word ids of <see cref="Lexicon"/>.</summary>
    public required IRunner Runner { get; init; }

    public required SpellingMatch Spelling { get; init; }

    public required WordThreads Threads { get; init; }

    public required MemoryNeed Memory { get; init; }

    public required CancellationToken Cancellation { get; init; }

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
