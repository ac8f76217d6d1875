using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Training;

namespace Dmlc;

/// <summary>Learns a tagger from raw text and a dictionary, on the threads of this process.</summary>
public static class Trainer
{
    /// <summary>Trains on files or folders of text.</summary>
    /// <exception cref="InputException">A file or an option cannot be used.</exception>
    /// <exception cref="OperationCanceledException">Training was cancelled.</exception>
    public static Tagger Train(
        IEnumerable<string> textPaths,
        TagDictionary dictionary,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new();
        Scratch scratch = ScratchFor(options);
        using Corpus corpus = CorpusBuilder.Read(
            textPaths,
            options.Reading,
            () => dictionary.Table.KnownWords,
            scratch,
            options.ThreadCount,
            cancellationToken
        );
        return Train(corpus, scratch, dictionary, options, progress, cancellationToken);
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
        Scratch scratch = ScratchFor(options);
        using Corpus corpus = CorpusBuilder.Read(
            streamPaths,
            options.Reading with
            {
                IsAnalysed = true,
            },
            () => new(),
            scratch,
            options.ThreadCount,
            cancellationToken
        );
        return Train(corpus, scratch, dictionary: null, options, progress, cancellationToken);
    }

    /// <summary>Trains on sentences that are already split into words. Empty words are left out.</summary>
    /// <exception cref="InputException">There is no text, or an option cannot be used.</exception>
    /// <exception cref="OperationCanceledException">Training was cancelled.</exception>
    public static Tagger TrainOnSentences(
        IEnumerable<IEnumerable<string>> sentences,
        TagDictionary dictionary,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new();
        Scratch scratch = ScratchFor(options);
        using Corpus corpus = CorpusBuilder.From(sentences, scratch, cancellationToken);
        return Train(corpus, scratch, dictionary, options, progress, cancellationToken);
    }

    private static Scratch ScratchFor(TrainingOptions options)
    {
        options.Validate();
        return new Scratch(options.MemoryBudget, options.ScratchFolder);
    }

    private static Tagger Train(
        Corpus corpus,
        Scratch scratch,
        TagDictionary? dictionary,
        TrainingOptions options,
        IProgress<TrainingProgress>? progress,
        CancellationToken cancellation
    )
    {
        if (corpus.Vocabulary.IsAnalysed != (dictionary is null))
        {
            throw new InputException(
                "An analyser's output, such as an Apertium stream, brings its own analyses, and any other "
                    + "text needs a dictionary. "
                    + "Use Trainer.TrainOnAnalyses for the first, and Trainer.Train for the second."
            );
        }

        var relay = new Relay(progress);
        var workload = new Workload(new TrainingJob(corpus.Vocabulary, dictionary?.Table, options), corpus, scratch);
        Model model = workload.UsedOnce().RunHere(relay, Methods.Train, cancellation);
        return new Tagger(model, relay.Coverage);
    }

    private sealed class Relay(IProgress<TrainingProgress>? progress) : TrainingObserver
    {
        public Coverage? Coverage { get; private set; }

        public override void OnCoverage(Coverage coverage) => Coverage = coverage;

        public override void OnProgress(TrainingProgress step) => progress?.Report(step);
    }
}
