using Akka.Actor;
using CsCheck;
using Dmlc.Grammars;
using Dmlc.Protocol;
using Dmlc.Storage;
using Dmlc.Vertex;

namespace Dmlc.Tests.Cluster;

public class CounterTests : PatientTestKit
{
    // Few names, so that pages often overlap, and even disagree.
    private static readonly Gen<CounterUpdate> Updates = Gen.Select(
        Gen.Int[0, 2],
        Gen.Int[0, 2],
        Gen.Int[0, 2],
        Gen.Long[-2, 2],
        (round, piece, key, count) =>
            new CounterUpdate
            {
                Round = round,
                Piece = piece,
                Pieces = 3,
                Changes = CountsCodec.Encode([key], [count]),
            }
    );

    private static readonly Gen<CounterPage> Pages = Gen.Select(Gen.Long[1, 2], Updates.Array[0, 6], (epoch, updates) =>
        CounterPage.Of(epoch, updates)
    );

    [Fact]
    public void Merging_is_commutative_associative_and_idempotent_to_the_byte() =>
        Seeded.ForAll(Pages.Array[3], 1000, pages =>
        {
            (CounterPage a, CounterPage b, CounterPage c) = (pages[0], pages[1], pages[2]);
            Assert.Equal(a.Merge(b).ToBytes(), b.Merge(a).ToBytes());
            Assert.Equal(a.Merge(b).Merge(c).ToBytes(), a.Merge(b.Merge(c)).ToBytes());
            Assert.Equal(a.ToBytes(), a.Merge(CounterPage.FromBytes(a.ToBytes())).ToBytes());
        });

    [Fact]
    public void Pages_have_equal_bytes_exactly_when_they_are_equal() =>
        Seeded.ForAll(Gen.Select(Pages, Pages), 1000, pair =>
        {
            (CounterPage a, CounterPage b) = pair;
            Assert.Equal(a.Equals(b), a.ToBytes().SequenceEqual(b.ToBytes()));
            Assert.Equal(a.ToBytes(), CounterPage.Of(a.Epoch, a.Updates.Reverse()).ToBytes());
        });

    [Fact]
    public async Task Deltas_in_any_order_with_repeats_and_stale_ones_give_the_full_counts()
    {
        const int Rounds = 4;
        int[] partitions = [0, 1, 2];
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            var writer = new LabelCounter(Replica(), epoch: 2);
            var earlierWriter = new LabelCounter(Replica(), epoch: 1);
            var reader = new LabelCounter(Replica(), epoch: 2);
            var expected = new CountMap[Rounds];
            List<CounterPageState> deltas = [];
            for (int round = 0; round < Rounds; round++)
            {
                expected[round] = new CountMap();
                foreach (int partition in partitions)
                {
                    CountMap changes = RandomChanges(random);
                    expected[round].Add(changes);
                    writer.Of(partition).Write(round, changes);
                    earlierWriter.Of(partition).Write(round, RandomChanges(random));
                    deltas.Add(await writer.ReadAsync(round, [partition], CancellationToken.None));
                    deltas.Add(await earlierWriter.ReadAsync(round, [partition], CancellationToken.None));
                }
            }

            Assert.Contains(deltas, delta => delta.Updates[^1].Page > 0);
            CounterPageState[] repeated = [.. deltas, .. random.GetItems(deltas.ToArray(), 10)];
            foreach (CounterPageState delta in repeated.OrderBy(_ => random.Next()))
                reader.Merge(delta);
            for (int round = 0; round < Rounds; round++)
                AssertSum(expected[round], await reader.ReadAsync(round, partitions, CancellationToken.None));
        }
    }

    [Fact]
    public async Task A_round_that_lacks_a_piece_is_not_read()
    {
        LabelCounter writer = new(Replica(), epoch: 1),
            reader = new(Replica(), epoch: 1);
        var changes = new CountMap();
        for (int key = 0; key < 2500; key++)
            changes.Add(key, 1);
        writer.Of(0).Write(0, changes);
        CounterPageState delta = await writer.ReadAsync(0, [0], CancellationToken.None);
        delta.Updates.RemoveAt(1);

        reader.Merge(delta);

        await Assert.ThrowsAsync<InvalidOperationException>(() => reader.ReadAsync(0, [0], CancellationToken.None));
    }

    [Fact]
    public async Task A_partition_that_failed_within_a_round_never_writes_again()
    {
        var vertices = new FailingOnce();
        using var partition = new HostedPartition(
            () => Task.FromResult<IVertexSet>(vertices),
            new PartitionCounter(TestActor, 1, 0)
        );

        await Assert.ThrowsAsync<IOException>(() => partition.AdvanceAsync(0, [], CancellationToken.None));
        await Assert.ThrowsAsync<IOException>(() => partition.AdvanceAsync(0, [], CancellationToken.None));

        await ExpectNoMsgAsync(TimeSpan.Zero);
    }

    internal static void AssertSum(CountMap expected, CounterPageState round)
    {
        var found = new CountMap();
        foreach (CounterUpdate update in round.Updates)
            update.Changes.AddTo(found);
        Assert.Equal(expected.Sorted().Keys, found.Sorted().Keys);
        Assert.Equal(expected.Sorted().Values, found.Sorted().Values);
    }

    private static CountMap RandomChanges(Random random)
    {
        var changes = new CountMap();
        for (int keys = random.Next(4000); keys > 0; keys--)
            changes.Add(random.NextInt64(1L << 40), random.Next(-5, 6));
        return changes;
    }

    private IActorRef Replica() => Sys.ActorOf(LocalReplica.Merging((known, delta) => known.Merge(delta)));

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
