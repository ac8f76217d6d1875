using CsCheck;
using Dmlc.Grammars;
using Dmlc.Protocol;
using Dmlc.Storage;
using Dmlc.Vertex;
using Google.Protobuf;

namespace Dmlc.Tests.Cluster;

public class CounterTests : PatientTestKit
{
    private const int Partitions = 11;

    private static readonly Gen<int[]> SomePartitions = Gen.Int[0, Partitions - 1].ArrayUnique[0, Partitions];

    [Fact]
    public void Merging_is_commutative_associative_and_idempotent() =>
        Seeded.ForAll(Gen.Select(Gen.Long[1, 2], SomePartitions, CountsOf).Array[3], 1000, replicas =>
        {
            (RoundCounts a, RoundCounts b, RoundCounts c) = (replicas[0], replicas[1], replicas[2]);
            Assert.Equal(a.Merge(b), b.Merge(a));
            Assert.Equal(a.Merge(b).Merge(c), a.Merge(b.Merge(c)));
            Assert.Equal(a, a.Merge(a));
        });

    [Fact]
    public void Replicas_that_overlap_count_each_partition_once_in_the_fewest_updates() =>
        Seeded.ForAll(SomePartitions.Array[1, 5], 1000, known =>
        {
            int[] all = [.. known.SelectMany(partitions => partitions).Distinct()];

            RoundCounts merged = known.Select(some => CountsOf(epoch: 1, some)).Aggregate((a, b) => a.Merge(b));

            AssertSum(SumOf(all), merged.State);
            Assert.Equal(CountsOf(epoch: 1, all), merged);
            Assert.Equal(all.Length == Partitions, merged.State.Updates is [{ Start: 0, End: Partitions }]);
        });

    [Fact]
    public void Counts_in_order_of_key_add_up_as_a_map_does()
    {
        Gen<long> keys = Gen.OneOf(Gen.Long[-3, 3], Gen.Const(long.MaxValue));
        Gen<(long, long)[]> counts = Gen.Select(keys, Gen.Long[-2, 2]).Array[0, 8];
        Seeded.ForAll(Gen.Select(counts, counts), 1000, pair =>
        {
            ByteString Encoded((long Key, long Count)[] items)
            {
                var map = new CountMap();
                Array.ForEach(items, item => map.Add(item.Key, item.Count));
                return CountsCodec.Encode(map);
            }

            ByteString sum = CountsCodec.Sum(Encoded(pair.Item1), Encoded(pair.Item2));

            Assert.Equal(Encoded([.. pair.Item1, .. pair.Item2]), sum);
        });
    }

    [Fact]
    public async Task A_closed_cover_leaves_no_counts_and_a_later_one_keeps_its_own()
    {
        var counter = new LabelCounter(Sys.ActorOf(LocalReplica.Merging((known, delta) => known.Merge(delta))));
        counter.Merge(CountsOf(epoch: 1, [0]).State);
        counter.CloseBelow(2);
        Assert.Empty((await counter.ReadAsync(0, CancellationToken.None)).Updates);

        counter.Merge(CountsOf(epoch: 3, [4]).State);
        counter.CloseBelow(2);
        counter.Merge(CountsOf(epoch: 1, [5]).State);

        AssertSum(SumOf([4]), await counter.ReadAsync(0, CancellationToken.None));
    }

    [Fact]
    public async Task A_partition_that_failed_within_a_round_never_goes_on()
    {
        var vertices = new FailingOnce();
        using var partition = new HostedPartition(() => Task.FromResult<IVertexSet>(vertices));

        await Assert.ThrowsAsync<IOException>(() => partition.AdvanceAsync(0, [], CancellationToken.None));
        await Assert.ThrowsAsync<IOException>(() => partition.AdvanceAsync(0, [], CancellationToken.None));
    }

    internal static void AssertSum(CountMap expected, CounterState round)
    {
        var found = new CountMap();
        foreach (CounterUpdate update in round.Updates)
            update.Changes.AddTo(found);
        Assert.Equal(expected.Sorted().Keys, found.Sorted().Keys);
        Assert.Equal(expected.Sorted().Values, found.Sorted().Values);
    }

    /// <summary>Each partition has a key of its own, and one that it shares and that may add up to 0.</summary>
    private static CountMap SumOf(IEnumerable<int> partitions)
    {
        var changes = new CountMap();
        foreach (int partition in partitions)
        {
            changes.Add(partition, 1);
            changes.Add(-1, partition % 2 == 0 ? 1 : -1);
        }

        return changes;
    }

    private static RoundCounts CountsOf(long epoch, int[] partitions)
    {
        CounterUpdate UpdateOf(PartitionGroup group) =>
            new()
            {
                Start = group.Start,
                End = group.End,
                Changes = CountsCodec.Encode(SumOf(Enumerable.Range(group.Start, group.Count))),
            };
        IEnumerable<CounterUpdate> updates = new PartitionGroup(0, Partitions).Covering(partitions).Select(UpdateOf);
        return new RoundCounts(new CounterState { Epoch = epoch, Partitions = Partitions, Updates = { updates } });
    }

    private sealed class FailingOnce : IVertexSet
    {
        private int calls;

        public long Messages => 0;

        public Task CreateAsync(CountMap changes, CancellationToken cancellation) =>
            calls++ == 0 ? Task.FromException(new IOException()) : Task.CompletedTask;

        public Task ApplyAsync(Label label, CountMap changes, CancellationToken cancellation) => Task.CompletedTask;

        public void Dispose() { }
    }
}
