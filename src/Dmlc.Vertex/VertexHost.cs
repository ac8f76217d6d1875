using Akka.Actor;
using Akka.Cluster.Sharding;
using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Node;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Vertex;

/// <summary>
/// The sharded entity that answers for a worker's partitions in one cover. It has them run each round, and adds up
/// what they changed in their labels.
/// </summary>
internal sealed class VertexHost : ReceiveActor
{
    private readonly string id;
    private readonly WorkerResources worker;
    private readonly Dictionary<int, HostedPartition> partitions = [];
    private readonly CountMap changes = new();
    private readonly CancellationTokenSource stopped = new();
    private readonly IActorRef region = ClusterSharding.Get(Context.System).ShardRegion(VertexSharding.TypeName);
    private RunCache? run;
    private Task working = Task.CompletedTask;
    private long cover;
    private long reservedVertices;

    public VertexHost(string id, WorkerResources worker)
    {
        (this.id, this.worker) = (id, worker);
        ReceiveAsync<OwnWork>(WorkOnAsync);
        Receive<Release>(_ => StopIfOver());
    }

    private long Messages => partitions.Values.Sum(partition => partition.Messages);

    protected override void PreStart()
    {
        worker.CountEntities(1);
        Context.System.EventStream.Subscribe(Self, typeof(Release));
    }

    protected override void PostStop()
    {
        Context.System.EventStream.Unsubscribe(Self);
        stopped.Cancel();
        // If the node is stopping, a compute thread may still be reading this memory.
        working.ContinueWith(_ => Free(), TaskScheduler.Default);
    }

    private Task WorkOnAsync(OwnWork work)
    {
        Superstep step = work.Order.Superstep;
        cover = step.Cover;
        run ??= worker.Hold(work.Order.Run, work.Order.Job);
        if (StopIfOver())
            return Task.CompletedTask;
        HostedPartition[] hosted = [.. work.Shares.Select(share => Host(work.Order, share))];
        working = work.DoAsync(() => RunAsync(step, hosted, [.. work.Shares.Select(share => share.Partition)]));
        return working;
    }

    private HostedPartition Host(Order order, Share share)
    {
        if (partitions.TryGetValue(share.Partition, out HostedPartition? known))
            return known;
        IActorRef? combiner = order.Superstep.TokenVertices ? Context.ActorOf(Props.Create<Combiner>()) : null;
        var hosted = new HostedPartition(() => StartVerticesAsync(order, share, combiner));
        partitions[share.Partition] = hosted;
        return hosted;
    }

    private async Task<StepResult> RunAsync(Superstep step, HostedPartition[] hosted, int[] asked)
    {
        CancellationToken over = run!.Over;
        long messagesBefore = Messages;
        CoverLog log = await worker.Blobs.OpenAsync(step.Log, CoverLog.Parser, over).ConfigureAwait(false);
        Label[] labels = PassCodec.Decode(log);
        await Task.WhenAll(hosted.Select(partition => partition.AdvanceAsync(step.Round, labels, over)))
            .ConfigureAwait(false);
        worker.CountSuperstep();
        if (step.HandsOver)
            return await HandOverAsync(hosted).ConfigureAwait(false);

        var counts = new CounterState
        {
            Epoch = step.Cover,
            Round = step.Round,
            Partitions = step.Partitions,
            Updates = { new PartitionGroup(0, step.Partitions).Covering(asked).Select(UpdateOf) },
        };
        return new StepResult { Counter = counts, VertexMessages = Messages - messagesBefore };
    }

    private CounterUpdate UpdateOf(PartitionGroup group)
    {
        changes.Clear();
        for (int partition = group.Start; partition < group.End; partition++)
            changes.Add(partitions[partition].Changes);
        return new CounterUpdate
        {
            Start = group.Start,
            End = group.End,
            Changes = CountsCodec.Encode(changes),
        };
    }

    private async Task<StepResult> HandOverAsync(HostedPartition[] hosted)
    {
        var result = new StepResult();
        void Collect()
        {
            var open = new Tally(0);
            Array.ForEach(hosted, partition => partition.HandOver(open));
            result.Counts = CountsCodec.Encode(open);
        }

        await worker.Compute.RunAsync(Collect).ConfigureAwait(false);
        return result;
    }

    /// <summary>
    /// Both granularities write the same updates. So a worker that has taken over more tokens than its heap holds as
    /// actors packs them.
    /// </summary>
    private async Task<IVertexSet> StartVerticesAsync(Order order, Share share, IActorRef? combiner)
    {
        Superstep step = order.Superstep;
        CoverProblem problem = await run!
            .SetupAsync(step.Problem, CoverSetup.Parser, PassCodec.Decode)
            .ConfigureAwait(false);
        Partition text = await run.PartitionAsync(step.Text, share).ConfigureAwait(false);
        if (combiner is null || !TryReserveVertices(text, order.Job))
            return new PackedSet(problem, text, worker.Compute);
        var graph = new Graph(problem, region, combiner, id + VertexSharding.TokenMark);
        return new TokenSet(graph, text, stopped.Token) { OnBatch = worker.CountProgress };
    }

    private bool TryReserveVertices(Partition text, string job)
    {
        int tokens = text.Words.Length - text.Words.Count(Corpus.Boundary);
        long room = TokenVertexCost.MostTokensIn(worker.HeapLimit);

        // Partitions start side by side, so each adds its tokens first, and takes them back if they do not fit.
        if (Interlocked.Add(ref reservedVertices, tokens) <= room)
            return true;
        Interlocked.Add(ref reservedVertices, -tokens);
        worker.LogOf(job).Warning("Packing {Tokens} vertices, since the heap holds only {Room} actors", tokens, room);
        return false;
    }

    private bool StopIfOver()
    {
        bool isOver = run is null || worker.IsOver(cover);
        if (isOver)
            Context.Stop(Self);
        return isOver;
    }

    private void Free()
    {
        foreach (HostedPartition partition in partitions.Values)
            partition.Dispose();
        run?.Dispose();
        stopped.Dispose();
        worker.CountEntities(-1);
    }
}
