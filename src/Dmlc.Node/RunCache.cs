using System.Runtime.InteropServices;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Storage;
using Google.Protobuf;

namespace Dmlc.Node;

/// <summary>
/// What a worker keeps for one run of a job: its partitions' text and the current setup, each fetched once.
/// Its memory is freed when the run is over and the last user has let go.
/// </summary>
internal sealed class RunCache : IDisposable
{
    private readonly BlobStore blobs;
    private readonly Scratch scratch;
    private readonly Lock gate = new();
    private readonly CancellationTokenSource over = new();
    private readonly Dictionary<PartitionRange, Task<Partition>> texts = [];
    private readonly Dictionary<(PartitionRange Range, long Blob), Task<Partition>> respelledTexts = [];
    private readonly Dictionary<long, Task<Respelling>> respellings = [];
    private readonly Dictionary<long, Task<int[]>> newIds = [];
    private (long Blob, Task<object>? Value) setup;

    /// <summary>The run itself is the first, until <see cref="End"/>.</summary>
    private int users = 1;

    public RunCache(WorkerResources worker) =>
        (blobs, scratch, Pieces) = (worker.Blobs, worker.Scratch, new PieceCache(worker, over.Token));

    /// <summary>For a text that the workers read themselves.</summary>
    public PieceCache Pieces { get; }

    /// <summary>Fires when the run is over.</summary>
    public CancellationToken Over => over.Token;

    public int Partitions
    {
        get
        {
            lock (gate)
                return texts.Count;
        }
    }

    /// <summary>Adds a user, who must dispose this when done.</summary>
    public RunCache Hold()
    {
        Interlocked.Increment(ref users);
        return this;
    }

    public void End()
    {
        over.Cancel();
        Dispose();
    }

    /// <summary>A share of the text, read through a respelling if there is one.</summary>
    public Task<Partition> PartitionAsync(TextView text, Share share) =>
        text.Respelling is { } respelling
            ? Once(respelledTexts, (RangeOf(share), respelling.Id), () => RespellAsync(text, share))
            : UnchangedAsync(text, share);

    public async Task<T> SetupAsync<TWire, T>(Blob blob, MessageParser<TWire> parser, Func<TWire, T> decode)
        where TWire : IMessage<TWire>
        where T : class
    {
        async Task<object> Open() => decode(await blobs.OpenAsync(blob, parser, Over).ConfigureAwait(false));
        Task<object> value;
        lock (gate)
        {
            if (setup.Blob != blob.Id || setup.Value is null or { IsFaulted: true })
                setup = (blob.Id, Open());
            value = setup.Value!;
        }
        return (T)await value.ConfigureAwait(false);
    }

    public void Dispose()
    {
        if (Interlocked.Decrement(ref users) > 0)
            return;
        IEnumerable<Task<Partition>> started = texts.Values.Concat(respelledTexts.Values);
        foreach (Task<Partition> text in started.Where(text => text.IsCompletedSuccessfully))
            text.Result.Dispose();
        Pieces.Dispose();
        IdleHeap.CollectSoon();
    }

    private static PartitionRange RangeOf(Share share) => new(share.Start, share.Length);

    private Task<Partition> UnchangedAsync(TextView text, Share share) =>
        Once(texts, RangeOf(share), () =>
            text.Ids is not null ? FetchAsync(text, RangeOf(share)) : Pieces.PartitionAsync(text, share)
        );

    /// <summary>Starts work for a key, unless it is under way or has succeeded.</summary>
    private Task<T> Once<TKey, T>(Dictionary<TKey, Task<T>> started, TKey key, Func<Task<T>> start)
        where TKey : notnull
    {
        lock (gate)
        {
            if (!started.TryGetValue(key, out Task<T>? task) || task.IsFaulted)
                started[key] = start();
            return started[key];
        }
    }

    private async Task<Partition> RespellAsync(TextView text, Share share)
    {
        Blob blob = text.Respelling;
        async Task<Respelling> Open() =>
            PassCodec.Decode(await blobs.OpenAsync(blob, WordRespelling.Parser, Over).ConfigureAwait(false));
        Respelling respelling = await Once(respellings, blob.Id, Open).ConfigureAwait(false);
        // Yielding keeps the copying out of the caller's lock.
        Partition unchanged = await UnchangedAsync(text, share).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        return respelling.Apply(unchanged);
    }

    private async Task<Partition> FetchAsync(TextView text, PartitionRange range)
    {
        async Task<int[]> Open() =>
            VarintReader.Integers(await blobs.OpenAsync(text.NewIds, _ => { }, Over).ConfigureAwait(false));
        int[]? table = text.NewIds is null ? null : await Once(newIds, text.NewIds.Id, Open).ConfigureAwait(false);

        using var writer = new SpillArrayWriter(scratch);
        var room = new Buffer<int>();
        void Take(ByteString chunk)
        {
            Span<int> words = room.Reset(chunk.Length / sizeof(int));
            chunk.Span.CopyTo(MemoryMarshal.AsBytes(words));
            if (table is not null)
                Renumbering.Apply(table, words);
            writer.Append(words);
        }

        long length = (long)range.Length * sizeof(int);
        await blobs.FetchAsync(text.Ids, range.Start * sizeof(int), length, Take, Over).ConfigureAwait(false);
        return Partition.Owning(range, writer.Finish(), scratch);
    }
}
