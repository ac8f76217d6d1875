using Dmlc.Partitions;
using Dmlc.Runners;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Training;

/// <summary>A job with its text, read and checked.</summary>
internal sealed record Workload(TrainingJob Job, Corpus Corpus, Scratch Scratch) : IDisposable
{
    /// <summary>The same for one last run, which needs no copy of the text.</summary>
    public Workload UsedOnce() => this with { Corpus = Corpus with { IsExpendable = true } };

    /// <summary>Runs a method, or a part of one, on the threads of this process.</summary>
    public T RunHere<T>(TrainingObserver observer, Func<TrainingRun, T> method, CancellationToken cancellation)
    {
        using var threads = new ComputeThreads(Job.Options.ThreadCount);
        using var runner = new ThreadRunner(Corpus, Scratch, threads, cancellation);
        return method(new TrainingRun(Job, runner, observer, cancellation));
    }

    public void Dispose() => Corpus.Dispose();
}
