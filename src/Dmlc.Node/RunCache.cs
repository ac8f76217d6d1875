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
internal sealed class RunCache(ParcelShelf shelf, Scratch scratch) : IDisposable
{
    private readonly Lock gate = new();
    private readonly CancellationTokenSource over = new();
    private readonly Dictionary<PartitionRange, Task<(Partition Partition, Slab Text)>> texts = [];
    private (long Parcel, Task<object>? Value) setup;
    private int users = 1;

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

    public async Task<Partition> PartitionAsync(Parcel corpus, Share share)
    {
        var range = new PartitionRange(share.Start, share.Length);
        Task<(Partition Partition, Slab)>? text;
        lock (gate)
        {
            if (!texts.TryGetValue(range, out text) || text.IsFaulted)
                text = texts[range] = FetchAsync(corpus, range);
        }
        return (await text.ConfigureAwait(false)).Partition;
    }

    public async Task<T> SetupAsync<TWire, T>(Parcel parcel, MessageParser<TWire> parser, Func<TWire, T> decode)
        where TWire : IMessage<TWire>
        where T : class
    {
        async Task<object> Open() => decode(await shelf.OpenAsync(parcel, parser, Over).ConfigureAwait(false));
        Task<object> value;
        lock (gate)
        {
            if (setup.Parcel != parcel.Id || setup.Value is null or { IsFaulted: true })
                setup = (parcel.Id, Open());
            value = setup.Value!;
        }
        return (T)await value.ConfigureAwait(false);
    }

    public void Dispose()
    {
        if (Interlocked.Decrement(ref users) > 0)
            return;
        foreach (var text in texts.Values.Where(text => text.IsCompletedSuccessfully))
        {
            text.Result.Partition.Dispose();
            text.Result.Text.Dispose();
        }
        IdleHeap.CollectSoon();
    }

    private async Task<(Partition, Slab)> FetchAsync(Parcel corpus, PartitionRange range)
    {
        using var writer = new SlabWriter(scratch);
        await shelf.FetchAsync(corpus, range.Start * sizeof(int), (long)range.Length * sizeof(int), chunk => writer.Append(MemoryMarshal.Cast<byte, int>(chunk.Span)), Over).ConfigureAwait(false);
        Slab text = writer.Finish();
        return (new Partition(range, text, 0, scratch), text);
    }
}
