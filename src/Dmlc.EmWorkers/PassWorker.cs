using Akka.Actor;
using Dmlc.Node;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Google.Protobuf;

namespace Dmlc.EmWorkers;

/// <summary>
/// A node's part in map-reduce. It maps a pass, such as an E-step or decoding, over the partitions that it keeps,
/// and combines their counts into one reply. It also reads its share of a text that was not uploaded, and does word
/// tasks.
/// </summary>
internal sealed class PassWorker : ReceiveActor
{
    public const string Name = "passes";

    private readonly WorkerResources worker;
    private readonly ComputeThreads threads;
    private Reducer reducer;
    private Tally total = new(0);
    private Task working = Task.CompletedTask;
    private long lastRun;

    public PassWorker(WorkerResources worker)
    {
        this.worker = worker;
        threads = new ComputeThreads(worker.Threads, spins: false) { OnProgress = OnLoop };
        reducer = new Reducer(threads, worker.Scratch.BudgetBytes);
        ReceiveAsync<OwnWork>(work => working = work.DoAsync(() => RunAsync(work)));
        Receive<Release>(release => release.RunsBelow > lastRun, _ => Forget());
    }

    protected override void PreStart() => Context.System.EventStream.Subscribe(Self, typeof(Release));

    protected override void PostStop() => working.ContinueWith(_ => threads.Dispose(), TaskScheduler.Default);

    private async Task<StepResult> RunAsync(OwnWork work)
    {
        Order order = work.Order;
        lastRun = order.Run;
        using RunCache run = worker.Hold(order.Run, order.Job) ?? throw new OperationCanceledException();
        Task<StepResult> running = order.WorkCase switch
        {
            Order.WorkOneofCase.Pass => MapAndCombineAsync(order.Pass, work.Shares, run),
            Order.WorkOneofCase.WordTask => DoWordTaskAsync(order, run),
            _ => run.Pieces.AnswerAsync(order.Read, [.. work.Shares.Select(share => share.Partition)]),
        };
        return await running.ConfigureAwait(false);
    }

    private async Task<StepResult> MapAndCombineAsync(RunPass request, IReadOnlyList<Share> shares, RunCache run)
    {
        PassRequest details = await worker
            .Blobs.OpenAsync(request.Request, PassRequest.Parser, run.Over)
            .ConfigureAwait(false);
        static KeptSetup Decode(PassSetup sets) => new(PassCodec.Decode(sets));
        KeptSetup setup = await run.SetupAsync(request.Setup, PassSetup.Parser, Decode).ConfigureAwait(false);
        List<Partition> partitions = [];
        foreach (Share share in shares)
            partitions.Add(await run.PartitionAsync(request.Text, share).ConfigureAwait(false));

        Counts counts = new();
        await worker
            .Compute.RunAsync(() =>
            {
                Pass pass = PassCodec.Decode(setup, details);
                if (total.Dense.Length != pass.DenseLength)
                    total = new Tally(pass.DenseLength);
                reducer.Sum(partitions.Count, (index, into) => pass.Run(partitions[index], into), total, run.Over);
                counts = CountsCodec.Encode(total);
            })
            .ConfigureAwait(false);
        worker.CountPass();
        return new StepResult { Counts = counts };
    }

    private async Task<StepResult> DoWordTaskAsync(Order order, RunCache run)
    {
        var result = new StepResult();
        if (!worker.Accepts(order.WordTask))
            return result;
        void OnPart(int done, int parts) =>
            worker.TaskProgress = new TaskProgress(worker.TaskProgress) { Done = done, Parts = parts };
        try
        {
            worker.TaskProgress = new TaskProgress { Step = order.Step };
            Blob sent = order.WordTask.Task;
            ByteString task = await worker.Blobs.OpenAsync(sent, _ => { }, run.Over).ConfigureAwait(false);
            await worker
                .Compute.RunAsync(() => result.WordTask = WordTaskCodec.Answer(task, new(threads, run.Over), OnPart))
                .ConfigureAwait(false);
        }
        catch (OutOfMemoryException)
        {
            // This worker may still be fit for its share of the text.
            worker.LogOf(order.Job).Warning("A word task needs more memory, and is left to the coordinator");
        }
        finally
        {
            worker.TaskProgress = null;
        }

        return result;
    }

    private void OnLoop(double done)
    {
        worker.CountProgress();
        if (done == 0 && worker.TaskProgress is { } task)
            worker.TaskProgress = new TaskProgress(task) { Loops = task.Loops + 1 };
    }

    private void Forget()
    {
        // Both keep arrays of the model's size from pass to pass.
        total = new Tally(0);
        reducer = new Reducer(threads, worker.Scratch.BudgetBytes);
    }
}
