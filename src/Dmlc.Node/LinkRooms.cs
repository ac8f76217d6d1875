using System.Collections.Concurrent;
using Akka.Actor;

namespace Dmlc.Node;

/// <summary>
/// How much a message to each peer may carry. A large one would hold up heartbeats on a slow link, and again each time
/// that it is repeated. On a fast link it saves the round trips of a fetch.
/// </summary>
internal sealed class LinkRooms(NodeSettings settings)
{
    public const int OnAnyLink = 1 << 16;

    private const int Most = 1 << 18;

    private readonly ConcurrentDictionary<Address, int> rooms = new();

    public int Of(Address peer) =>
        Math.Clamp(rooms.GetValueOrDefault(peer), OnAnyLink, Math.Min(Most, settings.ChunkBytes));

    /// <summary>Notes what the peer's fetches have measured.</summary>
    public void Set(Address peer, int bytes) => rooms[peer] = bytes;

    /// <summary>A request that had to be repeated may mean that the link has slowed.</summary>
    public void Forget(Address peer) => rooms.TryRemove(peer, out _);
}
