using Dmlc.Partitions;
using Dmlc.Runners;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Training;

/// <summary>A job with its text, read and checked.</summary>
internal sealed record Workload(TrainingJob Job, Corpus Corpus, Scratch Scratch) : IDisposable
{
    /// <summary>The same for one last run, which needs no copy of the text.</summary>
    public Workload UsedOnce() => this with { Corpus = Corpus with { IsExpendable = true } };

    /// <summary>Trains on the threads of this process.</summary>
    public Model Train(TrainingObserver observer, CancellationToken cancellation) =>
        OnThreads(runner => Pipeline.Train(Job, runner, observer, cancellation), cancellation);

    /// <summary>Runs the first stage, and then only a part of a method.</summary>
    public T RunHere<T>(TrainingObserver observer, Func<TrainingRun, T> method, CancellationToken cancellation) =>
        OnThreads(runner => method(Pipeline.FitWords(Job, runner, observer, cancellation)), cancellation);

    public void Dispose() => Corpus.Dispose();

    private T OnThreads<T>(Func<IRunner, T> work, CancellationToken cancellation)
    {
        using var threads = new ComputeThreads(Job.Options.ThreadCount);
        using var runner = new ThreadRunner(Corpus, Scratch, threads, cancellation);
        return work(runner);
    }
}
