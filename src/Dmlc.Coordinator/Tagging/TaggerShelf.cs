using System.Diagnostics;
using Dmlc.Node;
using Dmlc.Protocol;
using Google.Protobuf;

namespace Dmlc.Coordinator.Tagging;

/// <summary>
/// The taggers that clients have sent, in memory. A client whose tagger has gone, as after a restart, sends it again.
/// </summary>
internal sealed class TaggerShelf(BlobStore blobs) : IDisposable
{
    private const int MostIdle = 4;

    private static readonly TimeSpan Keeping = TimeSpan.FromMinutes(2);

    private readonly Dictionary<string, Entry> entries = [];
    private Timer? clearing;

    /// <param name="id">The checksum of its bytes.</param>
    /// <param name="setup">A <see cref="TaggerSetup"/>.</param>
    public void Put(string id, ByteString setup)
    {
        lock (entries)
        {
            if (!entries.ContainsKey(id))
                entries[id] = new Entry(blobs.Store(setup));
            entries[id].LastUsed = Stopwatch.GetTimestamp();
            clearing ??= new Timer(_ => Clear(), null, Keeping, Keeping);
        }

        Clear();
    }

    /// <summary>Keeps a tagger for as long as it is used. The result is null if there is none of that id.</summary>
    public async Task<T?> UseAsync<T>(string id, Func<Blob, Task<T>> use)
        where T : class
    {
        Entry? entry;
        lock (entries)
        {
            if (!entries.TryGetValue(id, out entry))
                return null;
            entry.Users++;
        }

        try
        {
            return await use(entry.Stored.Blob).ConfigureAwait(false);
        }
        finally
        {
            lock (entries)
            {
                entry.Users--;
                entry.LastUsed = Stopwatch.GetTimestamp();
            }
        }
    }

    public void Dispose() => clearing?.Dispose();

    private void Clear()
    {
        lock (entries)
        {
            var idle = entries.Where(pair => pair.Value.Users == 0).OrderByDescending(pair => pair.Value.LastUsed);
            foreach ((int rank, (string id, Entry entry)) in idle.Index().ToList())
            {
                if (rank < MostIdle && Stopwatch.GetElapsedTime(entry.LastUsed) <= Keeping)
                    continue;
                entry.Stored.Dispose();
                entries.Remove(id);
            }
        }
    }

    private sealed class Entry(StoredBlob stored)
    {
        public StoredBlob Stored => stored;

        public int Users { get; set; }

        public long LastUsed { get; set; }
    }
}
