using System.IO.Hashing;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Steps;
using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Node;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Runners;
using Dmlc.Vertex;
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
    private readonly RunStatistics statistics = barrier.Crew.Health.Statistics;
    private StoredBlob? respelling;
    private StoredSets? lastSets;

    public required bool UsesTokenVertices { get; init; }

    public required CancellationToken Cancellation { get; init; }

    /// <summary>The replica of the label counter from which rounds are read.</summary>
    public required LabelCounter Counter { get; init; }

    public ComputeThreads Threads { get; } = new(Environment.ProcessorCount, spins: false);

    public void Run(Pass pass, Tally total) => Run(pass, total, text.View);

    public ICoverRounds StartCover(CoverProblem problem) => Rounds.Start(this, problem, text.View);

    public IRunner Renumbered(Renumbering renumbering)
    {
        text.Renumber(renumbering);
        return this;
    }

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
        lastSets?.Stored.Dispose();
        Threads.Dispose();
    }

    private void Run(Pass pass, Tally total, TextView view)
    {
        (TagSets sets, PassRequest details) = PassCodec.Encode(pass);
        StoredSets setup = Store(sets);
        ByteString request = details.ToByteString();
        ulong requestHash = XxHash3.HashToUInt64(request.Span, seed: (long)setup.Hash);
        Recall(requestHash, total, () => MapReduce(setup.Stored.Blob, request, view, total));
    }

    /// <summary>Passes in a row often have the same sets of tags, which workers then fetch only once.</summary>
    private StoredSets Store(TagSets sets)
    {
        if (lastSets?.Sets == sets)
            return lastSets;
        lastSets?.Stored.Dispose();
        ByteString encoded = PassCodec.Encode(sets).ToByteString();
        lastSets = new StoredSets(sets, link.Blobs.Store(encoded), XxHash3.HashToUInt64(encoded.Span));
        return lastSets;
    }

    /// <summary>Fills in a step's total from the checkpoint, or else has it computed and records it there.</summary>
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
        var pass = new RunPass
        {
            Text = view,
            Setup = sets,
            Request = request.Blob,
        };
        Order OrderFor(Branch _) => text.OrderOf(new Order { Pass = pass });
        barrier.Run(Layout(), new ClusterStep(statistics.Passes, OrderFor, result => result.Counts.AddTo(total)));
    }

    private Placement Layout() => text.Layout(barrier.Crew.AwaitWorkers(), statistics);

    private sealed record StoredSets(TagSets Sets, StoredBlob Stored, ulong Hash);

    /// <summary>Each request names the respelling, so a worker that joins late applies it too.</summary>
    private sealed class RespelledText(ClusterRunner runner, TextView view) : IRunner
    {
        public ComputeThreads Threads => runner.Threads;

        public void Run(Pass pass, Tally total) => runner.Run(pass, total, view);

        public TResult Run<TResult>(WordTask<TResult> task) => runner.Run(task);

        public ICoverRounds StartCover(CoverProblem problem) => Rounds.Start(runner, problem, view);

        public IRunner Renumbered(Renumbering renumbering) =>
            throw new NotSupportedException("A cluster renumbers its text only before it respells it.");

        public IRunner Respelled(Respelling respelling) =>
            throw new NotSupportedException("A cluster respells its text only once.");
    }
}
