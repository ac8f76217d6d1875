using Dmlc.Node.Files;
using Dmlc.Protocol;
using Dmlc.Storage;
using Google.Protobuf;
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

    public BlobStore Blobs => blobs;

    public Scratch Scratch => scratch;

    public int Threads => compute.Threads;

    /// <summary>The most that the managed heap may take, in bytes.</summary>
    public required long HeapLimit { get; init; }

    public TextFolders TextFolders { get; init; } = new([]);

    public ComputeQueue Compute => compute;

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
                };
            }
        }
    }

    public ILogger LogOf(string job) => log.ForContext(NodeLog.Job, job);

    public void CountEntities(int change) => Interlocked.Add(ref entities, change);

    public void CountPass() => Interlocked.Increment(ref passes);

    public void CountSuperstep() => Interlocked.Increment(ref supersteps);

    /// <summary>For work outside <see cref="Compute"/>: a batch of vertices, or a block of a file.</summary>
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
    /// Does a step's work and wraps its reply. A fault of the work itself is reported, and sets this worker aside.
    /// A lost blob gives no reply, and the coordinator asks again.
    /// </summary>
    public async Task<Reply?> AnswerAsync(
        long step,
        int[] partitions,
        string job,
        Func<Task<StepResult>> work,
        int room = LinkRooms.OnAnyLink
    )
    {
        var reply = new Counted
        {
            Step = step,
            Partitions = { partitions },
            Node = blobs.Address,
        };
        try
        {
            StoredBlob result = blobs.Wrap((await work().ConfigureAwait(false)).ToByteString(), room);
            reply.Result = result.Blob;
            return new Reply(reply, result);
        }
        catch (Exception error) when (error is BlobLostException or OperationCanceledException)
        {
            LogOf(job).Debug(error, "Dropped a step");
            return null;
        }
        catch (Exception error)
        {
            LogOf(job).Error(error, "A step failed");
            reply.Error =
                error is OutOfMemoryException
                    ? "It ran out of memory. Allow the process more."
                    : error.Message;
            return new Reply(reply, null);
        }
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
    public bool Answers(long step, int[] partitions) =>
        Message.Step == step && Message.Partitions.SequenceEqual(partitions);

    public void Dispose() => Result?.Dispose();
}
