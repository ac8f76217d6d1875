using Akka.Actor;
using Akka.Cluster.Sharding;
using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Node;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Text;

namespace Dmlc.Vertex;

/// <summary>
/// The sharded entity that answers for a worker's partitions in one cover. It has them run each round, and replies with
/// what they wrote to this node's replica of the label counter.
/// </summary>
internal sealed class VertexHost : ReceiveActor
{
    private readonly string id;
    private readonly WorkerResources worker;
    private readonly Dictionary<int, HostedPartition> partitions = [];
    private readonly CancellationTokenSource stopped = new();
    private readonly IActorRef region = ClusterSharding.Get(Context.System).ShardRegion(VertexSharding.TypeName);
    private readonly IActorRef replica = LabelCounter.StartReplica(Context.System);
    private LabelCounter? counter;
    private RunCache? run;
    private Task working = Task.CompletedTask;
    private Reply? last;
    private long cover;
    private int round;
    private long reservedVertices;

    public VertexHost(string id, WorkerResources worker)
    {
        (this.id, this.worker) = (id, worker);
        ReceiveAsync<Superstep>(AnswerAsync);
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

    private async Task AnswerAsync(Superstep step)
    {
        IActorRef sender = Sender;
        cover = step.Cover;
        run ??= worker.Hold(step.Run, step.Job);
        if (StopIfOver() || step.Round < round)
            return;
        round = step.Round;
        int[] asked = [.. step.Shares.Select(share => share.Partition)];
        bool isRepeat = last?.Answers(step.Step, asked) == true;
        if (!isRepeat)
            await WorkOnAsync(step, asked);
        if (last is not null)
            sender.Tell(last.Message, ActorRefs.NoSender);
    }

    private async Task WorkOnAsync(Superstep step, int[] asked)
    {
        last?.Dispose();
        long messagesBefore = Messages;
        HostedPartition[] hosted = [.. step.Shares.Select(share => Host(step, share))];
        Task<Reply?> answer = worker.AnswerAsync(step.Step, asked, step.Job, () => RunAsync(step, hosted, asked));
        working = answer;
        last = await answer;
        last?.Message.VertexMessages = Messages - messagesBefore;
    }

    private HostedPartition Host(Superstep step, Share share)
    {
        if (partitions.TryGetValue(share.Partition, out HostedPartition? known))
            return known;
        counter ??= new LabelCounter(replica, step.Cover);
        IActorRef? combiner = step.TokenVertices ? Context.ActorOf(Props.Create<Combiner>()) : null;
        var hosted = new HostedPartition(() => StartVerticesAsync(step, share, combiner), counter.Of(share.Partition));
        partitions[share.Partition] = hosted;
        return hosted;
    }

    private async Task<StepResult> RunAsync(Superstep step, HostedPartition[] hosted, int[] asked)
    {
        CancellationToken over = run!.Over;
        Label[] log = PassCodec.Decode(
            await worker.Blobs.OpenAsync(step.Log, LabelLog.Parser, over).ConfigureAwait(false)
        );
        await Task.WhenAll(hosted.Select(partition => partition.AdvanceAsync(step.Round, log, over)))
            .ConfigureAwait(false);
        worker.CountSuperstep();
        if (step.HandsOver)
            return await HandOverAsync(hosted).ConfigureAwait(false);
        return new StepResult { Delta = await counter!.ReadAsync(step.Round, asked, over).ConfigureAwait(false) };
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
    private async Task<IVertexSet> StartVerticesAsync(Superstep step, Share share, IActorRef? combiner)
    {
        CoverProblem problem = await run!
            .SetupAsync(step.Problem, CoverSetup.Parser, PassCodec.Decode)
            .ConfigureAwait(false);
        Partition text = await run.PartitionAsync(step.Text, share).ConfigureAwait(false);
        if (combiner is null || !TryReserveVertices(text, step.Job))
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

        // A host that is replaced in the middle of a cover leaves the pages to its successor.
        if (worker.IsOver(cover))
            counter?.Close();
        last?.Dispose();
        run?.Dispose();
        stopped.Dispose();
        worker.CountEntities(-1);
    }
}
