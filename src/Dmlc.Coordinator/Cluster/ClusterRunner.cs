using System.IO.Hashing;
using Akka.Actor;
using Dmlc.Coordinator.Jobs;
using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Node;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Runners;
using Dmlc.Storage;
using Google.Protobuf;

namespace Dmlc.Coordinator.Cluster;

/// <summary>Runs a job's passes on the workers, or takes their results from its checkpoint.</summary>
internal sealed partial class ClusterRunner : IRunner, IDisposable
{
    /// <summary>A worker gets a partition for each of its threads only if each has this many tokens.</summary>
    private const int TokensWorthAThread = 250_000;

    private readonly ClusterLink link;
    private readonly SuperstepBarrier barrier;
    private readonly SpillArray stream;
    private readonly Checkpoint checkpoint;
    private readonly RunStatistics statistics;
    private readonly StoredBlob corpus;
    private readonly long run;
    private Placement? placement;
    private StoredBlob? respelling;
    private int cutFor;
    private (TagSets Sets, StoredBlob Blob, ulong Hash)? setup;

    public ClusterRunner(
        ClusterLink link,
        SuperstepBarrier barrier,
        SpillArray stream,
        Checkpoint checkpoint,
        RunStatistics statistics
    )
    {
        (this.link, this.barrier, this.stream, this.checkpoint, this.statistics) = (
            link,
            barrier,
            stream,
            checkpoint,
            statistics
        );
        corpus = link.Blobs.Store(stream);
        run = link.NextNumber();
    }

    public required string Job { get; init; }

    public required bool UsesTokenVertices { get; init; }

    public required CancellationToken Cancellation { get; init; }

    /// <summary>The replica of the label counter from which rounds are read.</summary>
    public required IActorRef Counter { get; init; }

    public ComputeThreads Threads { get; } = new(Environment.ProcessorCount, spins: false);

    public void Run(Pass pass, Tally total) => Run(pass, total, through: null);

    public ICoverRounds StartCover(CoverProblem problem) => new Rounds(this, problem, through: null);

    public IRunner Respelled(Respelling respelling)
    {
        this.respelling?.Dispose();
        this.respelling = link.Blobs.Store(PassCodec.Encode(respelling).ToByteString());
        return new RespelledText(this, this.respelling.Blob);
    }

    public void Dispose()
    {
        link.BeginStep();
        link.Release(runs: true);
        corpus.Dispose();
        respelling?.Dispose();
        setup?.Blob.Dispose();
        Threads.Dispose();
    }

    private void Run(Pass pass, Tally total, Blob? through)
    {
        (TagSets sets, PassRequest details) = PassCodec.Encode(pass);
        if (setup?.Sets != sets)
        {
            setup?.Blob.Dispose();
            ByteString encoded = PassCodec.Encode(sets).ToByteString();
            setup = (sets, link.Blobs.Store(encoded), XxHash3.HashToUInt64(encoded.Span));
        }
        ByteString request = details.ToByteString();
        Recall(XxHash3.HashToUInt64(request.Span, (long)setup.Value.Hash), total, () =>
            MapReduce(setup.Value.Blob.Blob, request, through, total)
        );
    }

    private void Recall(ulong request, Tally total, Action compute)
    {
        Cancellation.ThrowIfCancellationRequested();
        total.Clear();
        if (checkpoint.Next(request) is { } recorded)
        {
            recorded.AddTo(total);
            statistics.ReplayedSteps++;
            return;
        }
        compute();
        checkpoint.Append(request, total);
    }

    private void MapReduce(Blob sets, ByteString details, Blob? through, Tally total)
    {
        using StoredBlob request = link.Blobs.Wrap(details);
        Placement layout = Layout();
        barrier.Run(layout, new Step(statistics.Passes, Send, result => result.Counts.AddTo(total)));

        long Send(long step, Worker worker, int[] partitions, bool isRepeat)
        {
            var message = new RunPass
            {
                Run = run,
                Job = Job,
                Step = step,
                Corpus = corpus.Blob,
                Respelling = through,
                Setup = sets,
                Request = request.Blob,
                Shares = { partitions.Select(layout.ShareOf) },
            };
            worker.Passes.Tell(message, link.Inbox);
            return message.CalculateSize();
        }
    }

    /// <summary>
    /// Results do not depend on how the text is cut, so it is cut anew when there are workers that would stand idle.
    /// </summary>
    private Placement Layout()
    {
        Worker[] workers = barrier.AwaitWorkers();
        if (placement is not null && workers.Length <= Math.Max(cutFor, placement.Count))
            return placement;
        statistics.MovedPartitions += placement?.Count ?? 0;
        cutFor = workers.Length;
        long threads = Math.Clamp(
            stream.Length / TokensWorthAThread / workers.Length,
            1,
            workers.Min(worker => worker.Threads)
        );
        return placement = new Placement(PartitionRange.Cut(stream, (int)threads, workers.Length));
    }

    /// <summary>Each request names the respelling, so a worker that joins late applies it too.</summary>
    private sealed class RespelledText(ClusterRunner runner, Blob through) : IRunner
    {
        public ComputeThreads Threads => runner.Threads;

        public void Run(Pass pass, Tally total) => runner.Run(pass, total, through);

        public ICoverRounds StartCover(CoverProblem problem) => new Rounds(runner, problem, through);

        public IRunner Respelled(Respelling respelling) =>
            throw new NotSupportedException("A cluster respells its text only once.");
    }
}
