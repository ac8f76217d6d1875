using Dmlc.Jobs;
using Dmlc.Readers;
using Dmlc.Settings;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Text.Prose;
using Dmlc.Training;

namespace Dmlc;

/// <summary>Learns a tagger from raw text and a dictionary, on the threads of this process.</summary>
public static class Trainer
{
    /// <summary>
    /// Trains on files or folders of text. The dictionary may be null if there are
    /// <see cref="TrainingOptions.TaggedSentences"/>.
    /// </summary>
    /// <exception cref="InputException">A file or an option cannot be used.</exception>
    /// <exception cref="OperationCanceledException">Training was cancelled.</exception>
    public static Tagger Train(
        IEnumerable<string> textPaths,
        TagDictionary? dictionary,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        TrainingJob job = JobOfWords(dictionary, options ?? new());
        return TrainOnFiles(textPaths, job, progress, cancellationToken);
    }

    /// <summary>
    /// Trains on a morphological analyser's output, which needs no dictionary, for <see cref="Tagger.Disambiguate"/>.
    /// </summary>
    /// <exception cref="InputException">A file or an option cannot be used.</exception>
    /// <exception cref="OperationCanceledException">Training was cancelled.</exception>
    public static Tagger TrainOnAnalyses(
        IEnumerable<string> streamPaths,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new();
        options = options with { Reading = options.Reading with { IsAnalysed = true } };
        var job = new TrainingJob(Corpus.Empty().Vocabulary, Dictionary: null, options);
        return TrainOnFiles(streamPaths, job, progress, cancellationToken);
    }

    /// <summary>Trains on sentences that are already split into words. Empty words are left out.</summary>
    /// <exception cref="InputException">There is no text, or an option cannot be used.</exception>
    /// <exception cref="OperationCanceledException">Training was cancelled.</exception>
    public static Tagger TrainOnSentences(
        IEnumerable<IEnumerable<string>> sentences,
        TagDictionary? dictionary,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        TrainingJob job = JobOfWords(dictionary, options ?? new());
        return Train(
            job,
            scratch => CorpusBuilder.From(sentences, scratch, cancellationToken),
            progress,
            cancellationToken
        );
    }

    private static TrainingJob JobOfWords(TagDictionary? dictionary, TrainingOptions options) =>
        dictionary is null && options.TaggedSentences.Count == 0
            ? throw new InputException($"There is nothing to learn tags from. Give a dictionary, or {Setting.Tagged}.")
            : Evidence.Join(dictionary?.Table, options);

    private static Tagger TrainOnFiles(
        IEnumerable<string> paths,
        TrainingJob job,
        IProgress<TrainingProgress>? progress,
        CancellationToken cancellation
    )
    {
        TrainingOptions options = job.Options;
        var known = new KnownWords(job.WordsToSplitBy());
        var check = new RawTextCheck(job.Tokens, job.TaggedFiles);
        Corpus Read(Scratch scratch)
        {
            int threads = options.ThreadCount;
            Corpus corpus = CorpusBuilder.Read(
                paths,
                options.Reading,
                () => known,
                scratch,
                threads,
                cancellation,
                check.Check
            );
            check.Finish(options.Reading.Notice);
            return corpus;
        }

        return Train(job, Read, progress, cancellation);
    }

    private static Tagger Train(
        TrainingJob job,
        Func<Scratch, Corpus> readText,
        IProgress<TrainingProgress>? progress,
        CancellationToken cancellation
    )
    {
        job.Options.Validate();
        Scratch scratch = job.Options.NewScratch();
        using Corpus corpus = readText(scratch);
        var relay = new Relay(progress);
        var workload = new Workload(job with { Vocabulary = corpus.Vocabulary }, corpus, scratch);
        Model model = workload.UsedOnce().Train(relay, cancellation);
        return new Tagger(model, relay.Coverage);
    }

    private sealed class Relay(IProgress<TrainingProgress>? progress) : TrainingObserver
    {
        public Coverage? Coverage { get; private set; }

        public override void OnCoverage(Coverage coverage) => Coverage = coverage;

        public override void OnProgress(TrainingProgress step) => progress?.Report(step);
    }
}
