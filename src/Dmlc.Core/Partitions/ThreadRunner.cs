using Dmlc.Minimization;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Partitions;

/// <summary>Runs passes on the threads of this process.</summary>
internal sealed class ThreadRunner : IPassRunner, IDisposable
{
    private readonly Partition[] partitions;
    private readonly Reducer reducer;
    private readonly CancellationToken cancellation;

    public ThreadRunner(Corpus corpus, Scratch scratch, ComputeThreads threads, CancellationToken cancellation)
    {
        List<PartitionRange> ranges = PartitionRange.Cut(corpus.Stream, threads.Count);
        partitions = new Partition[ranges.Count];
        for (int i = 0; i < partitions.Length; i++)
            partitions[i] = new Partition(ranges[i], corpus.Stream, ranges[i].Start, scratch);
        reducer = new Reducer(threads);
        this.cancellation = cancellation;
    }

    public void Run(Pass pass, Tally total) => reducer.Sum(partitions.Length, (index, into) => pass.Run(partitions[index], into), total, cancellation);

    public ICoverRounds StartCover(CoverProblem problem) => new Rounds(this, problem);

    public void Dispose() => Array.ForEach(partitions, partition => partition.Dispose());

    private sealed class Rounds(ThreadRunner runner, CoverProblem problem) : ICoverRounds
    {
        private readonly Tally changes = new(0);

        public Tally Step(IReadOnlyList<Label> chosen)
        {
            runner.reducer.Sum(runner.partitions.Length, (index, into) => Step(runner.partitions[index], chosen, into.Sparse), changes, runner.cancellation);
            return changes;
        }

        public void Dispose() => runner.Dispose();

        private void Step(Partition partition, IReadOnlyList<Label> chosen, CountMap into)
        {
            PackedVertices vertices = partition.Prepared(this, () => new PackedVertices(problem, partition, into));
            if (chosen.Count > 0)
                vertices.Apply(chosen[^1], into);
        }
    }
}
