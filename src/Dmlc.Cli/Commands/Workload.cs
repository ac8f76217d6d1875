using Dmlc.Ilp;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Training;

namespace Dmlc.Cli.Commands;

/// <summary>A job with its text, read and checked.</summary>
internal sealed record Workload(TrainingJob Job, Corpus Corpus, Scratch Scratch) : IDisposable
{
    public T RunHere<T>(TrainingObserver observer, Func<TrainingRun, T> method, CancellationToken cancellation)
    {
        using var threads = new ComputeThreads(Job.Options.ThreadCount);
        using var runner = new ThreadRunner(Corpus, Scratch, threads, cancellation);
        return method(new TrainingRun(Job, runner, observer, cancellation) { Solver = new CutSolver() });
    }

    public void Dispose() => Corpus.Dispose();
}
