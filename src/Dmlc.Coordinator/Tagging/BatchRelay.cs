using System.Diagnostics;
using Akka.Actor;
using Dmlc.Coordinator.Cluster;
using Dmlc.Node;
using Dmlc.Protocol;
using Google.Protobuf;

namespace Dmlc.Coordinator.Tagging;

/// <summary>No worker is up. One may be later.</summary>
internal sealed class NoWorkerException() : Exception("No worker is up.");

/// <summary>Every worker that a batch was given to has failed.</summary>
internal sealed class BatchFailedException(string message) : Exception(message);

/// <summary>
/// Gives each batch of text to the least busy worker, and to another if that one is lost, stalls or fails. Batches need
/// no barrier, so they wait for no job.
/// </summary>
internal sealed class BatchRelay(ClusterLink link)
{
    /// <summary>A batch that has seen so many workers fail is taken for the cause.</summary>
    private const int MostTries = 8;

    /// <summary>
    /// A batch may have to wait for a partition of a job, and so gets longer on a worker that computes.
    /// </summary>
    private const int StallsOfComputing = 4;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    private readonly Dictionary<Worker, Duty> duties = [];
    private long taggedBatches;
    private long taggedBytes;
    private long failedTries;

    public long TaggedBatches => Interlocked.Read(ref taggedBatches);

    public long TaggedBytes => Interlocked.Read(ref taggedBytes);

    public long FailedTries => Interlocked.Read(ref failedTries);

    public int BatchesUnderWay
    {
        get
        {
            lock (duties)
                return duties.Values.Sum(duty => duty.Batches);
        }
    }

    public async Task<TaggedBatch> TagAsync(Blob tagger, ByteString batch, CancellationToken cancellation)
    {
        using StoredBlob stored = link.Blobs.Wrap(batch);
        HashSet<Worker> tried = [];
        string fault = "";
        while (tried.Count < MostTries && Take(except: tried) is { } worker)
        {
            tried.Add(worker);
            var request = new TagBatch
            {
                Step = link.NextNumber(),
                Tagger = tagger,
                Batch = stored.Blob,
            };
            bool hasFailed = false;
            try
            {
                TaggedBatch tagged = await WatchAsync(worker, request, cancellation).ConfigureAwait(false);
                Interlocked.Increment(ref taggedBatches);
                Interlocked.Add(ref taggedBytes, batch.Length);
                return tagged;
            }
            catch (Exception error) when (error is IOException or BlobLostException)
            {
                hasFailed = true;
                Interlocked.Increment(ref failedTries);
                fault = $"Worker {worker.Address.HostAndPort()} {error.Message}";
                link.Log.Warning("A batch of text goes to another worker: {Reason:l}", fault);
            }
            finally
            {
                link.System.ActorSelection(worker.TaggingPath).Tell(new ForgetBatch { Step = request.Step });
                Return(worker, hasFailed);
            }
        }

        throw link.Workers.Length == 0
            ? new NoWorkerException()
            : new BatchFailedException($"No worker could tag the text. {fault}");
    }

    /// <summary>A worker that has failed lately is taken only if no other is left.</summary>
    private Worker? Take(HashSet<Worker> except)
    {
        Worker[] up = link.Workers;
        lock (duties)
        {
            foreach (Worker gone in duties.Keys.Except(up).ToList())
                duties.Remove(gone);
            foreach (Worker worker in up)
                duties.TryAdd(worker, new Duty());

            if (up.Except(except).MinBy(Burden) is not { } idlest)
                return null;
            duties[idlest].Batches++;
            duties[idlest].LastTaken = Stopwatch.GetTimestamp();
            return idlest;
        }
    }

    /// <summary>Workers are compared by these three in turn. The last makes equally busy ones take turns.</summary>
    private (bool HasFailedLately, double BatchesPerThread, long LastTaken) Burden(Worker worker)
    {
        Duty duty = duties[worker];
        bool hasFailedLately = duty.SinceFailure?.Elapsed < link.Settings.StallAfter;
        return (hasFailedLately, duty.Batches / (double)worker.Threads, duty.LastTaken);
    }

    private void Return(Worker worker, bool hasFailed)
    {
        lock (duties)
        {
            if (!duties.TryGetValue(worker, out Duty? duty))
                return;
            duty.Batches--;
            if (hasFailed)
                duty.SinceFailure = Stopwatch.StartNew();
        }
    }

    private async Task<TaggedBatch> WatchAsync(Worker worker, TagBatch request, CancellationToken cancellation)
    {
        using var attempt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task<TaggedBatch> answer = AskAsync(worker, request, attempt.Token);
        try
        {
            long progress = worker.Progress;
            var sinceProgress = Stopwatch.StartNew();
            while (!await EndsWithinPollAsync(answer).ConfigureAwait(false))
            {
                if (!link.Workers.Contains(worker))
                    throw new IOException("was lost.");
                if (worker.Progress != progress)
                {
                    progress = worker.Progress;
                    sinceProgress.Restart();
                }

                int stalls = worker.Load.IsComputing ? StallsOfComputing : 1;
                if (sinceProgress.Elapsed > stalls * link.Settings.StallAfter)
                    throw new IOException("made no progress. See its log and its memory.");
            }

            return await answer.ConfigureAwait(false);
        }
        finally
        {
            await attempt.CancelAsync().ConfigureAwait(false);
        }
    }

    private static async Task<bool> EndsWithinPollAsync(Task answer) =>
        await Task.WhenAny(answer, Task.Delay(Poll)).ConfigureAwait(false) == answer;

    private async Task<TaggedBatch> AskAsync(Worker worker, TagBatch request, CancellationToken cancellation)
    {
        Counted? reply = null;
        while (reply is null)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                reply = await link
                    .System.ActorSelection(worker.TaggingPath)
                    .Ask<Counted>(request, link.Settings.ResendAfter, cancellation)
                    .ConfigureAwait(false);
            }
            catch (AskTimeoutException)
            {
                // The request or its reply may have been lost, or the work may just take longer.
            }
        }

        if (reply.Error.Length > 0)
            throw new IOException($"failed: {reply.Error}");
        ByteString result = await link
            .Blobs.OpenAsync(reply.Result, _ => worker.CountFetchedChunk(), cancellation)
            .ConfigureAwait(false);
        return StepResult.Parser.ParseFrom(result).Tagged
            ?? throw new InputException("This is no batch of text. Send text with 'dmlc tag --cluster'.");
    }

    private sealed class Duty
    {
        public int Batches { get; set; }

        public long LastTaken { get; set; }

        public Stopwatch? SinceFailure { get; set; }
    }
}
