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

    /// <summary>
    /// More would hold up heartbeats on a slow link, and again each time that the message is repeated.
    /// </summary>
    private const int MostCarried = 1 << 16;

    private readonly ConcurrentDictionary<long, Func<long, int, ByteString>> blobs = new();

    /// <summary>Other nodes' blobs, which this one has fetched and serves too.</summary>
    private readonly ConcurrentDictionary<long, ByteString> copies = new();

    /// <summary>A fetch takes its link's size out while it runs, so that others beside it start small.</summary>
    private readonly ConcurrentDictionary<string, int> chunkBytesOfOwner = new();

    private readonly ActorSystem system;
    private readonly NodeSettings settings;

    // Random, so that no other node's blob has the same id, nor any of an earlier life of this address.
    private long lastId = Random.Shared.NextInt64(1L << 62);
    private long servedBytes;
    private long fetchedChunks;

    private BlobStore(ActorSystem system, NodeSettings settings)
    {
        (this.system, this.settings) = (system, settings);
        Address = NodeSystem.AddressOf(system).ToString();
        Wire = WireTraffic.Of(system);
    }

    public string Address { get; }

    public WireTraffic Wire { get; }

    public long FetchedChunks => Interlocked.Read(ref fetchedChunks);

    public long ServedBytes => Interlocked.Read(ref servedBytes);

    /// <summary>Makes a node's store, and starts the actor that serves its chunks.</summary>
    public static BlobStore Start(ActorSystem system, NodeSettings settings)
    {
        var store = new BlobStore(system, settings);
        system.ActorOf(Props.Create(() => new Server(store)), ActorName);
        return store;
    }

    /// <summary>A blob that carries its content if that is small.</summary>
    public StoredBlob Wrap(IMessage content) => Wrap(content.ToByteString());

    public StoredBlob Wrap(ByteString content) =>
        content.Length <= MostCarried ? new(new Blob { Content = content, Length = content.Length }) : Store(content);

    /// <summary>A blob that is fetched only by those who lack it.</summary>
    public StoredBlob Store(ByteString content) => Store(content.Length, ReaderOf(content));

    public bool HasCopyOf(Blob blob) => copies.ContainsKey(blob.Id);

    /// <summary>From now on the blob is opened here, and others may fetch it from this node.</summary>
    public void KeepCopy(Blob blob, ByteString content)
    {
        Serve(blob.Id, content.Length, ReaderOf(content));
        copies[blob.Id] = content;
    }

    public void DropCopies(IEnumerable<Blob> except)
    {
        foreach (long id in copies.Keys.Except(except.Select(blob => blob.Id)))
        {
            copies.TryRemove(id, out _);
            blobs.TryRemove(id, out _);
        }
    }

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
        parser.ParseFrom(await OpenAsync(blob, onChunk: _ => { }, cancellation).ConfigureAwait(false));

    /// <param name="blob">What to open.</param>
    /// <param name="onChunk">Told how many bytes have come so far.</param>
    /// <param name="cancellation">The only thing that ends the wait for a silent owner.</param>
    public async Task<ByteString> OpenAsync(Blob blob, Action<int> onChunk, CancellationToken cancellation)
    {
        if (blob.Owner.Length == 0)
            return blob.Content;
        if (copies.TryGetValue(blob.Id, out ByteString? copy))
            return copy;
        byte[] content = GC.AllocateUninitializedArray<byte>(checked((int)blob.Length));
        int filled = 0;
        void Take(ByteString chunk)
        {
            chunk.CopyTo(content, filled);
            filled += chunk.Length;
            onChunk(filled);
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

    private static Func<long, int, ByteString> ReaderOf(ByteString content) =>
        (offset, length) => UnsafeByteOperations.UnsafeWrap(content.Memory.Slice((int)offset, length));

    private void Serve(long id, long length, Func<long, int, ByteString> read)
    {
        bool IsWithin(long offset, int count) => offset >= 0 && count > 0 && offset <= length - count;
        blobs[id] = (offset, count) => IsWithin(offset, count) ? read(offset, count) : ByteString.Empty;
    }

    private StoredBlob Store(long length, Func<long, int, ByteString> read)
    {
        long id = Interlocked.Increment(ref lastId);
        Serve(id, length, read);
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
                Interlocked.Add(ref store.servedBytes, content.Length);
                Sender.Tell(new Chunk { Content = content }, ActorRefs.NoSender);
            });
    }
}
