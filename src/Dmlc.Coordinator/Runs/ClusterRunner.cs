using System.IO.Hashing;
using Akka.Actor;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Steps;
using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Node;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Runners;
using Google.Protobuf;

namespace Dmlc.Coordinator.Runs;

/// <summary>Runs a job's passes on the workers, or takes their results from its checkpoint.</summary>
internal sealed partial class ClusterRunner(
    ClusterLink link,
    SuperstepBarrier barrier,
    JobText text,
    Checkpoint checkpoint
) : IRunner, IDisposable
{
    private readonly ClusterLink link = link;
    private readonly SuperstepBarrier barrier = barrier;
    private readonly JobText text = text;
    private readonly RunStatistics statistics = barrier.Health.Statistics;
    private StoredBlob? respelling;
    private (TagSets Sets, StoredBlob Blob, ulong Hash)? setup;

    public required string Job { get; init; }

    public required bool UsesTokenVertices { get; init; }

    public required CancellationToken Cancellation { get; init; }

    /// <summary>The replica of the label counter from which rounds are read.</summary>
    public required IActorRef Counter { get; init; }

    public ComputeThreads Threads { get; } = new(Environment.ProcessorCount, spins: false);

    public void Run(Pass pass, Tally total) => Run(pass, total, text.View);

    public ICoverRounds StartCover(CoverProblem problem) => new Rounds(this, problem, text.View);

    public IRunner Respelled(Respelling respelling)
    {
        this.respelling?.Dispose();
        this.respelling = link.Blobs.Store(PassCodec.Encode(respelling).ToByteString());
        return new RespelledText(this, new TextView(text.View) { Respelling = this.respelling.Blob });
    }

    public void Dispose()
    {
        text.Dispose();
        respelling?.Dispose();
        setup?.Blob.Dispose();
        Threads.Dispose();
    }

    private void Run(Pass pass, Tally total, TextView view)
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
            MapReduce(setup.Value.Blob.Blob, request, view, total)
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

    private void MapReduce(Blob sets, ByteString details, TextView view, Tally total)
    {
        using StoredBlob request = link.Blobs.Wrap(details);
        Placement layout = Layout();
        barrier.Run(layout, new ClusterStep(statistics.Passes, Send, result => result.Counts.AddTo(total)));

        long Send(long step, Worker worker, int[] partitions, bool isRepeat)
        {
            if (isRepeat)
                link.Blobs.Rooms.Forget(worker.Address);
            bool fits = details.Length <= link.Blobs.Rooms.Of(worker.Address);
            var message = new RunPass
            {
                Run = text.Run,
                Job = Job,
                Step = step,
                Text = view,
                Setup = sets,
                Request = fits ? BlobStore.Carrying(details) : request.Blob,
                Shares = { partitions.Select(layout.ShareOf) },
            };
            worker.Passes.Tell(message, link.Inbox);
            return message.CalculateSize();
        }
    }

    private Placement Layout() => text.Layout(barrier.AwaitWorkers(), statistics);

    /// <summary>Each request names the respelling, so a worker that joins late applies it too.</summary>
    private sealed class RespelledText(ClusterRunner runner, TextView view) : IRunner
    {
        public ComputeThreads Threads => runner.Threads;

        public void Run(Pass pass, Tally total) => runner.Run(pass, total, view);

        public TResult Run<TResult>(WordTask<TResult> task) => runner.Run(task);

        public ICoverRounds StartCover(CoverProblem problem) => new Rounds(runner, problem, view);

        public IRunner Respelled(Respelling respelling) =>
            throw new NotSupportedException("A cluster respells its text only once.");
    }
}
