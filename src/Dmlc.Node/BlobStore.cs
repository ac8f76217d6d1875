using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Akka.Actor;
using Dmlc.Protocol;
using Dmlc.Storage;
using Google.Protobuf;

namespace Dmlc.Node;

/// <summary>A blob could not be fetched. Whoever needs it will ask again.</summary>
internal sealed class BlobLostException(string message) : Exception(message);

/// <summary>A blob that others can fetch until this is disposed.</summary>
internal sealed class StoredBlob(Blob blob, Action? remove = null) : IDisposable
{
    public Blob Blob => blob;

    public void Dispose() => remove?.Invoke();
}

/// <summary>
/// Moves data of any size between nodes. The receiver pulls a few chunks at a time, so no queue grows and no frame
/// overflows.
/// </summary>
internal sealed class BlobStore
{
    private const string ActorName = "blobs";

    private readonly ConcurrentDictionary<long, Func<long, int, ByteString>> blobs = new();

    /// <summary>A fetch takes its link's size out while it runs, so that others beside it start small.</summary>
    private readonly ConcurrentDictionary<string, int> chunkBytesOfOwner = new();

    private readonly ActorSystem system;
    private readonly NodeSettings settings;

    // Random, so that a request meant for an earlier life of this address finds nothing.
    private long lastId = Random.Shared.NextInt64(1L << 62);
    private long servedBytes;
    private long fetchedChunks;

    private BlobStore(ActorSystem system, NodeSettings settings)
    {
        (this.system, this.settings) = (system, settings);
        Address = NodeSystem.AddressOf(system).ToString();
        Rooms = new LinkRooms(settings);
    }

    public string Address { get; }

    public LinkRooms Rooms { get; }

    public long FetchedChunks => Interlocked.Read(ref fetchedChunks);

    public long ServedBytes => Interlocked.Read(ref servedBytes);

    /// <summary>Makes a node's store, and starts the actor that serves its chunks.</summary>
    public static BlobStore Start(ActorSystem system, NodeSettings settings)
    {
        var store = new BlobStore(system, settings);
        system.ActorOf(Props.Create(() => new Server(store)), ActorName);
        return store;
    }

    public static Blob Carrying(ByteString content) => new() { Content = content, Length = content.Length };

    /// <summary>A blob that carries its content if that is small.</summary>
    public StoredBlob Wrap(IMessage content) => Wrap(content.ToByteString());

    public StoredBlob Wrap(ByteString content, int room = LinkRooms.OnAnyLink) =>
        content.Length <= room ? new(Carrying(content)) : Store(content);

    /// <summary>A blob that is fetched only by those who lack it.</summary>
    public StoredBlob Store(ByteString content) =>
        Store(content.Length, (offset, length) =>
            UnsafeByteOperations.UnsafeWrap(content.Memory.Slice((int)offset, length))
        );

    /// <summary>Once the result is disposed, the array is not read again.</summary>
    public StoredBlob Store(SpillArray array)
    {
        var gate = new Lock();
        bool isOpen = true;
        ByteString Read(long offset, int length)
        {
            // The array may be a mapped file, and to read that after it is closed would crash the process.
            lock (gate)
            {
                if (!isOpen)
                    return ByteString.Empty;
                Span<int> ids = array.Slice(offset / sizeof(int), length / sizeof(int));
                return ByteString.CopyFrom(MemoryMarshal.AsBytes(ids));
            }
        }

        StoredBlob stored = Store(array.Length * sizeof(int), Read);
        void Withdraw()
        {
            stored.Dispose();
            lock (gate)
                isOpen = false;
        }

        return new StoredBlob(stored.Blob, Withdraw);
    }

    public async Task<T> OpenAsync<T>(Blob blob, MessageParser<T> parser, CancellationToken cancellation)
        where T : IMessage<T> =>
        parser.ParseFrom(await OpenAsync(blob, onChunk: () => { }, cancellation).ConfigureAwait(false));

    public async Task<ByteString> OpenAsync(Blob blob, Action onChunk, CancellationToken cancellation)
    {
        if (blob.Owner.Length == 0)
            return blob.Content;
        byte[] content = GC.AllocateUninitializedArray<byte>(checked((int)blob.Length));
        int filled = 0;
        void Take(ByteString chunk)
        {
            chunk.CopyTo(content, filled);
            filled += chunk.Length;
            onChunk();
        }

        await FetchAsync(blob, 0, blob.Length, Take, cancellation).ConfigureAwait(false);
        return UnsafeByteOperations.UnsafeWrap(content);
    }

    /// <summary>Hands over a part of a blob in order, in chunks that are multiples of four bytes.</summary>
    public async Task FetchAsync(
        Blob blob,
        long start,
        long length,
        Action<ByteString> take,
        CancellationToken cancellation
    )
    {
        void Take(ByteString chunk)
        {
            take(chunk);
            Interlocked.Increment(ref fetchedChunks);
        }

        ActorSelection server = system.ActorSelection($"{blob.Owner}/user/{ActorName}");
        int known = chunkBytesOfOwner.TryRemove(blob.Owner, out int bytes) ? bytes : 0;
        var fetch = new BlobFetch(server, blob, settings, cancellation) { ChunkBytes = known };
        await fetch.RunAsync(start, start + length, Take).ConfigureAwait(false);
        chunkBytesOfOwner[blob.Owner] = fetch.ChunkBytes;
    }

    private StoredBlob Store(long length, Func<long, int, ByteString> read)
    {
        long id = Interlocked.Increment(ref lastId);
        bool IsWithin(long offset, int count) => offset >= 0 && count > 0 && offset <= length - count;
        blobs[id] = (offset, count) => IsWithin(offset, count) ? read(offset, count) : ByteString.Empty;
        var blob = new Blob
        {
            Owner = Address,
            Id = id,
            Length = length,
        };
        return new StoredBlob(blob, () => blobs.TryRemove(id, out _));
    }

    private sealed class Server : ReceiveActor
    {
        public Server(BlobStore store) =>
            Receive<GetChunk>(request =>
            {
                ByteString content = store.blobs.TryGetValue(request.Blob, out var read)
                    ? read(request.Offset, request.Length)
                    : ByteString.Empty;
                store.Rooms.Set(Sender.Path.Address, request.Room);
                Interlocked.Add(ref store.servedBytes, content.Length);
                Sender.Tell(new Chunk { Content = content }, ActorRefs.NoSender);
            });
    }
}
