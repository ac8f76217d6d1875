using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Runners;

/// <summary>Runs passes on the threads of this process.</summary>
internal sealed class ThreadRunner : IRunner, IDisposable
{
    private readonly Partition[] partitions;
    private readonly ComputeThreads threads;
    private readonly Reducer reducer;
    private readonly CancellationToken cancellation;
    private ThreadRunner? changed;

    public ThreadRunner(Corpus corpus, Scratch scratch, ComputeThreads threads, CancellationToken cancellation)
        : this(Cut(corpus, scratch, threads.Count), threads, new(threads, scratch.BudgetBytes), cancellation) { }

    private ThreadRunner(
        Partition[] partitions,
        ComputeThreads threads,
        Reducer reducer,
        CancellationToken cancellation
    ) =>
        (this.partitions, this.threads, this.reducer, this.cancellation) = (partitions, threads, reducer, cancellation);

    public ComputeThreads Threads => threads;

    public void Run(Pass pass, Tally total) =>
        reducer.Sum(partitions.Length, (index, into) => pass.Run(partitions[index], into), total, cancellation);

    public ICoverRounds StartCover(CoverProblem problem) => new Rounds(this, problem);

    public IRunner Renumbered(Renumbering renumbering) => Changed(renumbering.Apply);

    public IRunner Respelled(Respelling respelling) => Changed(respelling.Apply);

    public void Dispose()
    {
        changed?.Dispose();
        // A change that failed has left some places empty.
        Array.ForEach(partitions, partition => partition?.Dispose());
    }

    private ThreadRunner Changed(Func<Partition, Partition> change)
    {
        changed?.Dispose();
        var copies = new Partition[partitions.Length];
        changed = new ThreadRunner(copies, threads, reducer, cancellation);
        threads.For(copies.Length, (index, _) =>
        {
            cancellation.ThrowIfCancellationRequested();
            copies[index] = change(partitions[index]);
        });
        return changed;
    }

    private static Partition[] Cut(Corpus corpus, Scratch scratch, int threads)
    {
        List<PartitionRange> ranges = PartitionRange.Cut(corpus.Stream, threads);
        var partitions = new Partition[ranges.Count];
        for (int i = 0; i < partitions.Length; i++)
        {
            partitions[i] = new Partition(ranges[i], corpus.Stream, ranges[i].Start, scratch)
            {
                IsExpendable = corpus.IsExpendable,
            };
        }

        return partitions;
    }

    private sealed class Rounds(ThreadRunner runner, CoverProblem problem) : ICoverRounds
    {
        private readonly Tally changes = new(0);

        public Tally Step(IReadOnlyList<Label> chosen)
        {
            runner.reducer.Sum(
                runner.partitions.Length,
                (index, into) => Step(runner.partitions[index], chosen, into.Sparse),
                changes,
                runner.cancellation
            );
            return changes;
        }

        public void Dispose() => Array.ForEach(runner.partitions, partition => partition.ForgetPrepared());

        private void Step(Partition partition, IReadOnlyList<Label> chosen, CountMap into)
        {
            // The first step makes the vertices, and that counts the labels which they offer.
            PackedVertices vertices = partition.Prepared(this, () => new PackedVertices(problem, partition, into));
            if (chosen.Count > 0)
                vertices.Apply(chosen[^1], into);
        }
    }
}
