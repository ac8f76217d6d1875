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
    private Reply? last;
    private long lastRun;

    public PassWorker(WorkerResources worker)
    {
        this.worker = worker;
        threads = new ComputeThreads(worker.Threads, spins: false);
        reducer = new Reducer(threads, worker.Scratch.BudgetBytes);
        ReceiveAsync<RunPass>(request =>
            AnswerAsync(
                (request.Run, request.Step, request.Job),
                [.. request.Shares.Select(share => share.Partition)],
                run => MapAndCombineAsync(request, run)
            )
        );
        ReceiveAsync<ReadText>(request =>
            AnswerAsync(
                (request.Run, request.Step, request.Job),
                [.. request.Pieces],
                run => run.Pieces.AnswerAsync(request)
            )
        );
        ReceiveAsync<RunWordTask>(request =>
            AnswerAsync((request.Run, request.Step, request.Job), [0], run => DoWordTaskAsync(request, run))
        );
        Receive<Release>(release => release.RunsBelow > lastRun, _ => Forget());
    }

    protected override void PreStart() => Context.System.EventStream.Subscribe(Self, typeof(Release));

    protected override void PostStop() => working.ContinueWith(_ => threads.Dispose(), TaskScheduler.Default);

    private async Task AnswerAsync(
        (long Run, long Step, string Job) request,
        int[] partitions,
        Func<RunCache, Task<StepResult>> work
    )
    {
        async Task<StepResult> WorkAsync()
        {
            using RunCache run = worker.Hold(request.Run, request.Job) ?? throw new OperationCanceledException();
            return await work(run).ConfigureAwait(false);
        }

        IActorRef sender = Sender;

        // Steps are numbered in order, so the coordinator no longer waits for an earlier one.
        if (request.Step < last?.Message.Step)
            return;
        if (last?.Answers(request.Step, partitions) == true)
        {
            // The reply has not arrived, perhaps because the link has slowed.
            worker.Blobs.Rooms.Forget(sender.Path.Address);
        }
        else
        {
            last?.Dispose();
            lastRun = request.Run;
            int room = worker.Blobs.Rooms.Of(sender.Path.Address);
            Task<Reply?> answer = worker.AnswerAsync(request.Step, partitions, request.Job, WorkAsync, room);
            working = answer;
            last = await answer;
        }
        if (last is not null)
            sender.Tell(last.Message, ActorRefs.NoSender);
    }

    private async Task<StepResult> MapAndCombineAsync(RunPass request, RunCache run)
    {
        PassRequest details = await worker
            .Blobs.OpenAsync(request.Request, PassRequest.Parser, run.Over)
            .ConfigureAwait(false);
        static KeptSetup Decode(PassSetup sets) => new(PassCodec.Decode(sets));
        KeptSetup setup = await run.SetupAsync(request.Setup, PassSetup.Parser, Decode).ConfigureAwait(false);
        List<Partition> partitions = [];
        foreach (Share share in request.Shares)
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

    private async Task<StepResult> DoWordTaskAsync(RunWordTask request, RunCache run)
    {
        var result = new StepResult();
        if (!worker.Accepts(request))
            return result;
        try
        {
            ByteString task = await worker.Blobs.OpenAsync(request.Task, () => { }, run.Over).ConfigureAwait(false);
            await worker
                .Compute.RunAsync(() => result.WordTask = WordTaskCodec.Answer(task, new(threads, run.Over)))
                .ConfigureAwait(false);
        }
        catch (OutOfMemoryException)
        {
            // This worker may still be fit for its share of the text.
            worker.LogOf(request.Job).Warning("A word task needs more memory, and is left to the coordinator");
        }

        return result;
    }

    private void Forget()
    {
        last?.Dispose();
        last = null;

        // Both keep arrays of the model's size from pass to pass.
        total = new Tally(0);
        reducer = new Reducer(threads, worker.Scratch.BudgetBytes);
    }
}
