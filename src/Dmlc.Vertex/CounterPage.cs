using System.Collections.Immutable;
using Akka.Actor;
using Akka.DistributedData;
using Akka.Serialization;
using Dmlc.Protocol;
using Google.Protobuf;

namespace Dmlc.Vertex;

/// <summary>
/// A page of one partition's labels as a CRDT: a grow-only set of updates, each named by its round and piece, within an
/// epoch that a later one replaces whole. Merging is union, so it is commutative, associative and idempotent: an update
/// that is repeated, late or replayed after a failure is one that the set already has.
/// </summary>
internal sealed class CounterPage : IReplicatedData<CounterPage>
{
    private static readonly Comparer<CounterUpdate> ByName = Comparer<CounterUpdate>.Create((first, second) =>
        (first.Round, first.Piece).CompareTo((second.Round, second.Piece))
    );

    /// <summary>Sorted <see cref="ByName"/>.</summary>
    private readonly ImmutableList<CounterUpdate> updates;

    private CounterPage(long epoch, ImmutableList<CounterUpdate> updates) => (Epoch, this.updates) = (epoch, updates);

    public long Epoch { get; }

    public IEnumerable<CounterUpdate> Updates => updates;

    public static CounterPage Of(long epoch, params IEnumerable<CounterUpdate> updates) =>
        new CounterPage(epoch, []).With(updates);

    public static CounterPage FromBytes(byte[] bytes)
    {
        CounterPageState state = CounterPageState.Parser.ParseFrom(bytes);
        return Of(state.Epoch, state.Updates);
    }

    /// <summary>Equal pages have equal bytes, which gossip relies on to tell that replicas agree.</summary>
    public byte[] ToBytes() => new CounterPageState { Epoch = Epoch, Updates = { Updates } }.ToByteArray();

    public IEnumerable<CounterUpdate> UpdatesOf(int round)
    {
        int found = updates.BinarySearch(new CounterUpdate { Round = round }, ByName);

        // A search that misses gives the complement of the place where the update would be.
        int first = found < 0 ? ~found : found;
        for (int place = first; place < updates.Count && updates[place].Round == round; place++)
            yield return updates[place];
    }

    public CounterPage Merge(CounterPage other)
    {
        if (Epoch != other.Epoch)
            return Epoch > other.Epoch ? this : other;
        return updates.Count >= other.updates.Count ? With(other.Updates) : other.With(Updates);
    }

    public IReplicatedData Merge(IReplicatedData other) => Merge((CounterPage)other);

    public override bool Equals(object? obj) =>
        obj is CounterPage other
        && Epoch == other.Epoch
        && updates.Count == other.updates.Count
        && Updates.SequenceEqual(other.Updates);

    public override int GetHashCode() => HashCode.Combine(Epoch, updates.Count);

    /// <summary>Replay gives the same update again. Should two ever differ, replicas still agree on one.</summary>
    private static bool Prevails(CounterUpdate update, CounterUpdate known) =>
        !known.Equals(update) && update.ToByteArray().AsSpan().SequenceCompareTo(known.ToByteArray()) > 0;

    private CounterPage With(IEnumerable<CounterUpdate> more)
    {
        var merged = updates;
        foreach (CounterUpdate update in more)
        {
            int place = merged.BinarySearch(update, ByName);
            if (place < 0)
                merged = merged.Insert(~place, update);
            else if (Prevails(update, merged[place]))
                merged = merged.SetItem(place, update);
        }
        return merged == updates ? this : new CounterPage(Epoch, merged);
    }
}

internal sealed class CounterPageSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public const int Id = 7302;

    public override int Identifier => Id;

    public override string Manifest(object o) => nameof(CounterPage);

    public override byte[] ToBinary(object obj) => ((CounterPage)obj).ToBytes();

    public override object FromBinary(byte[] bytes, string manifest) => CounterPage.FromBytes(bytes);
}
