using Akka.Actor;
using Dmlc.Node;
using Dmlc.Protocol;
using Google.Protobuf;

namespace Dmlc.EmWorkers;

/// <summary>
/// Tags the batches of <c>dmlc tag --cluster</c>, several at a time. It keeps each reply until that is forgotten, so a
/// repeated request starts no new work.
/// </summary>
internal sealed class TagWorker : ReceiveActor, IWithTimers
{
    public const string Name = "tagging";

    /// <summary>How long a tagger or a reply is kept after it was last asked for.</summary>
    private static readonly TimeSpan Keeping = TimeSpan.FromMinutes(2);

    private readonly WorkerResources worker;
    private readonly Dictionary<long, Started<BatchTagger>> taggers = [];
    private readonly Dictionary<long, Started<Reply>> batches = [];

    public TagWorker(WorkerResources worker)
    {
        this.worker = worker;
        Receive<TagBatch>(Answer);
        Receive<ForgetBatch>(message => Forget(message.Step));
        Receive<ForgetTagger>(message => ForgetTaggerOf(message.Blob));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PostStop()
    {
        batches.Keys.ToList().ForEach(Forget);
        taggers.Keys.ToList().ForEach(ForgetTaggerOf);
    }

    private static Started<T> Start<T>(Func<CancellationToken, Task<T>> work)
    {
        var over = new CancellationTokenSource();
        return new Started<T>(work(over.Token), over);
    }

    private void Answer(TagBatch request)
    {
        Task<BatchTagger> tagger = TaggerFor(request.Tagger);
        Timers.StartSingleTimer(request.Step, new ForgetBatch { Step = request.Step }, Keeping);

        // A batch that could not be fetched has neither a result nor an error, and is tried again.
        Started<Reply>? earlier = batches.GetValueOrDefault(request.Step);
        if (earlier is null or { Task: { IsCompleted: true, Result.IsSettled: false } })
        {
            var reply = new Counted { Step = request.Step };
            batches[request.Step] = Start(over =>
                worker.AnswerAsync(reply, Name, () => TagAsync(tagger, request.Batch, over))
            );
        }

        _ = ReplyAsync(batches[request.Step].Task, Sender);
    }

    private Task<BatchTagger> TaggerFor(Blob blob)
    {
        // Batches have their numbers as the keys of their timers, so a tagger's key needs more than its own.
        Timers.StartSingleTimer((nameof(taggers), blob.Id), new ForgetTagger(blob.Id), Keeping);
        if (!taggers.TryGetValue(blob.Id, out Started<BatchTagger>? known) || known.Task.IsFaulted)
            taggers[blob.Id] = Start(over => OpenAsync(blob, over));
        return taggers[blob.Id].Task;
    }

    private static async Task ReplyAsync(Task<Reply> answer, IActorRef sender)
    {
        if (await answer.ConfigureAwait(false) is { IsSettled: true } reply)
            sender.Tell(reply.Message, ActorRefs.NoSender);
    }

    private async Task<BatchTagger> OpenAsync(Blob blob, CancellationToken over)
    {
        TaggerSetup setup = await worker.Blobs.OpenAsync(blob, TaggerSetup.Parser, over).ConfigureAwait(false);
        return await worker.Compute.RunAsync(() => BatchTagger.Open(setup)).ConfigureAwait(false);
    }

    private async Task<StepResult> TagAsync(Task<BatchTagger> opening, Blob blob, CancellationToken over)
    {
        TextBatch batch;
        try
        {
            batch = await worker.Blobs.OpenAsync(blob, TextBatch.Parser, over).ConfigureAwait(false);
        }
        catch (InvalidProtocolBufferException)
        {
            // This is the client's fault, for which one worker after another would otherwise be blamed.
            return new StepResult();
        }

        BatchTagger tagger = await opening.ConfigureAwait(false);
        return new StepResult { Tagged = await worker.Compute.RunAsync(() => tagger.Tag(batch)).ConfigureAwait(false) };
    }

    private void Forget(long step)
    {
        Timers.Cancel(step);
        if (!batches.Remove(step, out Started<Reply>? batch))
            return;
        batch.Over.Cancel();
        batch.Task.ContinueWith(answer => answer.Result.Dispose(), TaskScheduler.Default);
    }

    private void ForgetTaggerOf(long blob)
    {
        if (taggers.Remove(blob, out Started<BatchTagger>? tagger))
            tagger.Over.Cancel();
        IdleHeap.CollectSoon();
    }

    private sealed record Started<T>(Task<T> Task, CancellationTokenSource Over);

    private sealed record ForgetTagger(long Blob);
}
