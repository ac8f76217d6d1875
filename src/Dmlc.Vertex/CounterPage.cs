using System.Collections.Immutable;
using Akka.Actor;
using Akka.DistributedData;
using Akka.Serialization;
using Dmlc.Protocol;
using Dmlc.Storage;
using Google.Protobuf;

namespace Dmlc.Vertex;

/// <summary>
/// A page of one partition's labels as a CRDT: a grow-only set of updates, each named by its round and piece, within an
/// epoch that a later one replaces whole. Merging is union, so it is commutative, associative and idempotent: an update
/// that is repeated, late or replayed after a failure is one that the set already has.
/// </summary>
internal sealed class CounterPage : IReplicatedData<CounterPage>
{
    /// <summary>By <see cref="NameOf"/>.</summary>
    private readonly ImmutableSortedDictionary<long, CounterUpdate> updates;

    private CounterPage(long epoch, ImmutableSortedDictionary<long, CounterUpdate> updates) =>
        (Epoch, this.updates) = (epoch, updates);

    public long Epoch { get; }

    public IEnumerable<CounterUpdate> Updates => updates.Values;

    public static CounterPage Of(long epoch, params IEnumerable<CounterUpdate> updates) =>
        new CounterPage(epoch, ImmutableSortedDictionary<long, CounterUpdate>.Empty).With(updates);

    public static CounterPage FromBytes(byte[] bytes)
    {
        CounterPageState state = CounterPageState.Parser.ParseFrom(bytes);
        return Of(state.Epoch, state.Updates);
    }

    /// <summary>Equal pages have equal bytes, which gossip relies on to tell that replicas agree.</summary>
    public byte[] ToBytes() => new CounterPageState { Epoch = Epoch, Updates = { Updates } }.ToByteArray();

    public IEnumerable<CounterUpdate> UpdatesOf(int round) => Updates.Where(update => update.Round == round);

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

    private static long NameOf(CounterUpdate update) => CountMap.Key(update.Round, update.Piece);

    /// <summary>Replay gives the same update again. Should two ever differ, replicas still agree on one.</summary>
    private static bool Prevails(CounterUpdate update, CounterUpdate known) =>
        !known.Equals(update) && update.ToByteArray().AsSpan().SequenceCompareTo(known.ToByteArray()) > 0;

    private CounterPage With(IEnumerable<CounterUpdate> more)
    {
        var merged = updates;
        foreach (CounterUpdate update in more)
        {
            if (!merged.TryGetValue(NameOf(update), out CounterUpdate? known) || Prevails(update, known))
                merged = merged.SetItem(NameOf(update), update);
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
