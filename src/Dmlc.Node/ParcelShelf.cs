using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Akka.Actor;
using Dmlc.Protocol;
using Dmlc.Storage;
using Google.Protobuf;

namespace Dmlc.Node;

/// <summary>A parcel could not be fetched. Whoever needs it will ask again.</summary>
internal sealed class ParcelLostException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A parcel that others can fetch until this is disposed.</summary>
internal sealed class Shelved(Parcel parcel, Action? remove = null) : IDisposable
{
    public Parcel Parcel => parcel;

    public void Dispose() => remove?.Invoke();
}

/// <summary>Moves data of any size between nodes. The receiver pulls a few chunks at a time, so no queue grows and no frame overflows.</summary>
internal sealed class ParcelShelf
{
    private const string ActorName = "shelf";
    private const int ChunksInFlight = 4;

    private readonly ConcurrentDictionary<long, Func<long, int, ByteString>> parcels = new();
    private readonly ActorSystem system;
    private readonly NodeSettings settings;
    private readonly string address;

    // Random, so that a request meant for an earlier life of this address finds nothing.
    private long lastId = Random.Shared.NextInt64(1L << 62);
    private long servedBytes;

    public ParcelShelf(ActorSystem system, NodeSettings settings)
    {
        (this.system, this.settings, address) = (system, settings, NodeSystem.AddressOf(system).ToString());
        system.ActorOf(Props.Create(() => new Clerk(this)), ActorName);
    }

    public long ServedBytes => Interlocked.Read(ref servedBytes);

    /// <summary>A parcel that carries its content if that fits a frame.</summary>
    public Shelved Wrap(IMessage content) => Wrap(content.ToByteString());

    public Shelved Wrap(ByteString content) => content.Length <= settings.ChunkBytes ? new(new Parcel { Content = content, Length = content.Length }) : Shelve(content);

    /// <summary>A parcel that is fetched only by those who lack it.</summary>
    public Shelved Shelve(ByteString content) => Shelve(content.Length, (offset, length) => UnsafeByteOperations.UnsafeWrap(content.Memory.Slice((int)offset, length)));

    /// <summary>Once the result is disposed, the slab is not read again.</summary>
    public Shelved Shelve(Slab slab)
    {
        var gate = new Lock();
        bool isOpen = true;
        Shelved shelved = Shelve(slab.Length * sizeof(int), (offset, length) =>
        {
            lock (gate)
                return isOpen ? ByteString.CopyFrom(MemoryMarshal.AsBytes(slab.Slice(offset / sizeof(int), length / sizeof(int)))) : ByteString.Empty;
        });
        return new Shelved(shelved.Parcel, () =>
        {
            shelved.Dispose();
            lock (gate)
                isOpen = false;
        });
    }

    public async Task<T> OpenAsync<T>(Parcel parcel, MessageParser<T> parser, CancellationToken cancellation)
        where T : IMessage<T>
    {
        if (parcel.Owner.Length == 0)
            return parser.ParseFrom(parcel.Content);
        using var content = new MemoryStream(checked((int)parcel.Length));
        await FetchAsync(parcel, 0, parcel.Length, chunk => content.Write(chunk.Span), cancellation).ConfigureAwait(false);
        return parser.ParseFrom(content.GetBuffer(), 0, (int)content.Length);
    }

    /// <summary>Hands over a part of a parcel in order, in chunks that are multiples of four bytes.</summary>
    public async Task FetchAsync(Parcel parcel, long start, long length, Action<ByteString> take, CancellationToken cancellation)
    {
        ActorSelection clerk = system.ActorSelection($"{parcel.Owner}/user/{ActorName}");
        Queue<(Task<Chunk> Reply, int Length)> inFlight = [];
        for (long next = start, end = start + length; next < end || inFlight.Count > 0;)
        {
            while (next < end && inFlight.Count < ChunksInFlight)
            {
                var request = new GetChunk { Parcel = parcel.Id, Offset = next, Length = (int)Math.Min(settings.ChunkBytes & ~3, end - next) };
                inFlight.Enqueue((clerk.Ask<Chunk>(request, settings.ChunkTimeout, cancellation), request.Length));
                next += request.Length;
            }
            (Task<Chunk> reply, int expected) = inFlight.Dequeue();
            try
            {
                ByteString content = (await reply.ConfigureAwait(false)).Content;
                take(content.Length == expected ? content : throw new ParcelLostException($"{parcel.Owner} has withdrawn a parcel."));
            }
            catch (AskTimeoutException error)
            {
                throw new ParcelLostException($"{parcel.Owner} did not send a chunk in time.", error);
            }
        }
    }

    private Shelved Shelve(long length, Func<long, int, ByteString> read)
    {
        long id = Interlocked.Increment(ref lastId);
        parcels[id] = (offset, count) => offset >= 0 && count > 0 && offset <= length - count ? read(offset, count) : ByteString.Empty;
        return new Shelved(new Parcel { Owner = address, Id = id, Length = length }, () => parcels.TryRemove(id, out _));
    }

    private sealed class Clerk : ReceiveActor
    {
        public Clerk(ParcelShelf shelf) => Receive<GetChunk>(request =>
        {
            ByteString content = shelf.parcels.TryGetValue(request.Parcel, out var read) ? read(request.Offset, request.Length) : ByteString.Empty;
            Interlocked.Add(ref shelf.servedBytes, content.Length);
            Sender.Tell(new Chunk { Content = content }, ActorRefs.NoSender);
        });
    }
}
