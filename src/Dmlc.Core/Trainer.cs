using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Training;

namespace Dmlc;

/// <summary>Learns a tagger from raw text and a dictionary, on the threads of this process.</summary>
public static class Trainer
{
    /// <summary>Trains on files or folders of text.</summary>
    /// <exception cref="InputException">A file or an option cannot be used.</exception>
    /// <exception cref="OperationCanceledException">Training was cancelled.</exception>
    public static Tagger Train(IEnumerable<string> textPaths, TagDictionary dictionary, TrainingOptions? options = null, IProgress<TrainingProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Train((settings, scratch) => CorpusBuilder.Read(textPaths, settings.Reading, () => dictionary.Words, scratch, settings.ThreadCount, cancellationToken), dictionary, options, progress, cancellationToken);

    /// <summary>Trains on sentences that are already split into words.</summary>
    /// <exception cref="InputException">There is no text, or an option cannot be used.</exception>
    /// <exception cref="OperationCanceledException">Training was cancelled.</exception>
    public static Tagger TrainOnSentences(IEnumerable<IEnumerable<string>> sentences, TagDictionary dictionary, TrainingOptions? options = null, IProgress<TrainingProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Train((_, scratch) => CorpusBuilder.From(sentences, scratch, cancellationToken), dictionary, options, progress, cancellationToken);

    private static Tagger Train(Func<TrainingOptions, Scratch, Corpus> read, TagDictionary dictionary, TrainingOptions? options, IProgress<TrainingProgress>? progress, CancellationToken cancellation)
    {
        options ??= new();
        options.Validate();
        var scratch = new Scratch(options.MemoryBudget, options.ScratchFolder);
        using Corpus corpus = read(options, scratch);
        using var threads = new ComputeThreads(options.ThreadCount);
        using var runner = new ThreadRunner(corpus, scratch, threads, cancellation);
        var run = new TrainingRun(new TrainingJob(corpus.Vocabulary, dictionary, options), runner, new Relay(progress), cancellation);
        return new Tagger(Methods.Train(run));
    }

    private sealed class Relay(IProgress<TrainingProgress>? progress) : TrainingObserver
    {
        public override void OnProgress(TrainingProgress step) => progress?.Report(step);
    }
}
