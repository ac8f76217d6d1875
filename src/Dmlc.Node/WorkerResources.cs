using Dmlc.Node.Files;
using Dmlc.Protocol;
using Dmlc.Storage;
using Serilog;

namespace Dmlc.Node;

/// <summary>What the actors of one worker share.</summary>
internal sealed class WorkerResources(BlobStore blobs, Scratch scratch, ComputeQueue compute, ILogger log)
    : IDisposable
{
    private readonly Dictionary<long, RunCache> runs = [];
    private Release released = new();
    private long entities;
    private long passes;
    private long supersteps;
    private long otherProgress;

    /// <summary>The name of its shard, which is unique to this life of the worker.</summary>
    public string Shard { get; } = Guid.NewGuid().ToString("N")[..12];

    public BlobStore Blobs => blobs;

    public Scratch Scratch => scratch;

    public int Threads => compute.Threads;

    /// <summary>The most that the managed heap may take, in bytes.</summary>
    public required long HeapLimit { get; init; }

    public TextFolders TextFolders { get; init; } = new([]);

    public ComputeQueue Compute => compute;

    /// <summary>The latest step, once all its own work on that is done. It is 0 while there is some.</summary>
    public long DoneStep { get; set; }

    /// <summary>Of the word task that it is doing.</summary>
    public TaskProgress? TaskProgress { get; set; }

    public Load Load
    {
        get
        {
            lock (runs)
            {
                return new Load
                {
                    Partitions = runs.Values.Sum(run => run.Partitions),
                    Entities = Interlocked.Read(ref entities),
                    Passes = Interlocked.Read(ref passes),
                    Supersteps = Interlocked.Read(ref supersteps),
                    BusySeconds = Compute.BusySeconds,
                    HeapBytes = IdleHeap.Bytes,
                    SpilledBytes = scratch.SpilledBytes,
                    Progress = blobs.FetchedChunks + Interlocked.Read(ref otherProgress) + Compute.Finished,
                    IsComputing = Compute.IsBusy,
                    HeapLimit = HeapLimit,
                    DoneStep = DoneStep,
                    Task = TaskProgress,
                    SentBytes = blobs.Wire.SentBytes,
                    ReceivedBytes = blobs.Wire.ReceivedBytes,
                };
            }
        }
    }

    public ILogger LogOf(string job) => log.ForContext(NodeLog.Job, job);

    public void CountEntities(int change) => Interlocked.Add(ref entities, change);

    public void CountPass() => Interlocked.Increment(ref passes);

    public void CountSuperstep() => Interlocked.Increment(ref supersteps);

    /// <summary>For a part of some work: a partition, a batch of vertices, or a block of words or of a file.</summary>
    public void CountProgress() => Interlocked.Increment(ref otherProgress);

    public bool IsOver(long cover) => cover < released.CoversBelow;

    /// <summary>A run's cache, for the caller to dispose; null if the run is over.</summary>
    public RunCache? Hold(long run, string job)
    {
        lock (runs)
        {
            if (run < released.RunsBelow)
                return null;
            if (!runs.TryGetValue(run, out RunCache? cache))
            {
                cache = new RunCache(this);
                runs[run] = cache;
                LogOf(job).Information("Working on the job");
            }
            return cache.Hold();
        }
    }

    /// <summary>Frees what is over, and says whether that was news.</summary>
    public bool Apply(Release release)
    {
        List<RunCache> ended = [];
        lock (runs)
        {
            if (release.RunsBelow <= released.RunsBelow && release.CoversBelow <= released.CoversBelow)
                return false;
            released = new Release
            {
                RunsBelow = Math.Max(release.RunsBelow, released.RunsBelow),
                CoversBelow = Math.Max(release.CoversBelow, released.CoversBelow),
            };
            foreach (long run in runs.Keys.Where(run => run < released.RunsBelow).ToList())
            {
                ended.Add(runs[run]);
                runs.Remove(run);
            }
        }
        ended.ForEach(run => run.End());
        return true;
    }

    /// <summary>
    /// Does some work and wraps its reply. Work that fails gives a reply with no result. A fault of the work itself is
    /// named there, and sets this worker aside. After any other, the coordinator only asks again.
    /// </summary>
    public async Task<Reply> AnswerAsync(Counted reply, string job, Func<Task<StepResult>> work)
    {
        reply.Node = blobs.Address;
        try
        {
            StoredBlob result = blobs.Wrap(await work().ConfigureAwait(false));
            reply.Result = result.Blob;
            return new Reply(reply, result);
        }
        catch (BrokenTreeException error)
        {
            (reply.Suspect, reply.Suspicion) = (error.Suspect, error.Message);
        }
        catch (Exception error) when (error is BlobLostException or OperationCanceledException)
        {
            LogOf(job).Debug(error, "Dropped a step");
        }
        catch (Exception error)
        {
            LogOf(job).Error(error, "A step failed");
            const string LackOfMemory = "It ran out of memory. Allow the process more.";
            reply.Error = error is OutOfMemoryException ? LackOfMemory : error.Message;
        }

        return new Reply(reply, Result: null);
    }

    public void Dispose()
    {
        Apply(new Release { RunsBelow = long.MaxValue, CoversBelow = long.MaxValue });
        Compute.Dispose();
    }
}

/// <summary>A reply that is kept, with its result in the blob store, in case the request comes again.</summary>
internal sealed record Reply(Counted Message, StoredBlob? Result) : IDisposable
{
    /// <summary>
    /// Whether the work has ended in a result or in a fault, so that trying again would be of no use.
    /// </summary>
    public bool IsSettled => Result is not null || Message.Error.Length > 0;

    public void Dispose() => Result?.Dispose();
}
