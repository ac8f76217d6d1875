using Dmlc.Partitions;
using Dmlc.Runners;
using Dmlc.Tagging;

namespace Dmlc.Training;

/// <summary>Training, as the order of its stages. Threads and the cluster run this same code.</summary>
internal static class Pipeline
{
    public static Model Train(
        TrainingJob job,
        IRunner runner,
        TrainingObserver observer,
        CancellationToken cancellation
    )
    {
        TrainingRun run = FitWords(job, runner, observer, cancellation);
        Model model = run.Words.WithSecondStage(run, FirstStage(run));
        return run.Spelling.Finish(model);
    }

    /// <summary>
    /// All that is learned from the list and the raw text. Tagged sentences add only entries and counts.
    /// </summary>
    public static Model FirstStage(TrainingRun run)
    {
        Model model = run.Method.Learn(run) with { CategoryNames = run.Job.CategoryNames };
        return run.Words.Finish(run, model);
    }

    /// <summary>The start of every method: finds what is known of the text's words, and checks that.</summary>
    public static TrainingRun FitWords(
        TrainingJob job,
        IRunner runner,
        TrainingObserver observer,
        CancellationToken cancellation
    )
    {
        var meter = new ProgressMeter(observer);
        meter.Begin(TrainingProgress.Words);
        runner.Threads.OnProgress = meter.OnLoop;
        var threads = new WordThreads(runner.Threads, cancellation);

        SpellingMatch spelling = MemoryNeed.ExplainingWords(job.Vocabulary, () => SpellingMatch.Of(job));
        job = spelling.Job;
        FittedWords words = MemoryNeed.ExplainingWords(job.Vocabulary, () => FittedWords.Of(job, runner, threads));
        observer.OnCoverage(CoverageCheck.Of(words, spelling));
        var memory = MemoryNeed.Of(words.Lexicon, job.Options, runner.Threads.Count);
        memory.Check();
        return new TrainingRun(job, words, observer, meter)
        {
            Runner = words.ViewOf(runner),
            Spelling = spelling,
            Threads = threads,
            Memory = memory,
            Cancellation = cancellation,
        };
    }
}
