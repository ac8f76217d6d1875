using System.Collections.Concurrent;
using Akka.Actor;
using Akka.DistributedData;
using Akka.TestKit;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Runs;
using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Node;
using Dmlc.Protocol;
using Dmlc.Storage;
using Dmlc.Vertex;
using Google.Protobuf;

namespace Dmlc.Tests.Cluster;

public class SharedCounterTests(ThreeWorkers shared) : PatientTestKit, IClassFixture<ThreeWorkers>
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private TestCluster Cluster => shared.Cluster;

    private ClusterLink Link => Cluster.Coordinator.Link;

    [Fact]
    public async Task A_superstep_goes_to_a_worker_whose_own_replica_gets_the_counts_that_its_reply_carries()
    {
        using var toy = Toy.Of("the can rusts", "the:D can:N,V rusts:N,V");
        var problem = CoverProblem.Plain(toy.Candidates, 1);
        using StoredBlob text = Link.Blobs.Store(toy.Corpus.Stream);
        var step = new Superstep
        {
            Run = Link.NextNumber(),
            Cover = Link.NextNumber(),
            Step = Link.NextNumber(),
            Shard = Cluster.Listed(Cluster.Workers[0]).Shard,
            Shares =
            {
                new Share { Partition = 7, Length = toy.Stream.Length },
            },
            Text = new TextView { Ids = text.Blob },
            Problem = Link.Blobs.Wrap(PassCodec.Encode(problem)).Blob,
            Log = Link.Blobs.Wrap(new LabelLog()).Blob,
            TokenVertices = true,
        };
        IKey<CounterPage> key = PartitionCounter.KeyOf(7, page: 0);
        TestProbe atCoordinator = CreateTestProbe(Link.System),
            atWorker = CreateTestProbe(Cluster.Workers[0].Current.Value.System);
        Cluster.Workers[0].Current.Value.Counter.Tell(Dsl.Subscribe(key, atWorker));

        atCoordinator.Send(Link.Region, step);

        CounterPage written = (await atWorker.ExpectMsgAsync<Changed>(Patience)).Get(key);
        CounterPageState delta = await DeltaOfAsync(await atCoordinator.ExpectMsgAsync<Counted>(Patience));
        Assert.Equal(written.ToBytes(), delta.ToByteArray());
        using ICoverRounds onThreads = toy.Runner.StartCover(problem);
        CounterTests.AssertSum(onThreads.Step([]).Sparse, delta);

        atCoordinator.Send(Link.Counter, Dsl.Get(key, ReadLocal.Instance));
        await atCoordinator.ExpectMsgAsync<NotFound>(Patience);
        new LabelCounter(Link.Counter, step.Cover).Merge(delta);
        atCoordinator.Send(Link.Counter, Dsl.Get(key, ReadLocal.Instance));
        Assert.Equal(written, (await atCoordinator.ExpectMsgAsync<GetSuccess>(Patience)).Get(key));

        // Another worker that takes the partition over writes the very same update.
        Superstep moved = step.Clone();
        moved.Shard = Cluster.Listed(Cluster.Workers[1]).Shard;
        atCoordinator.Send(Link.Region, moved);
        Assert.Equal(delta, await DeltaOfAsync(await atCoordinator.ExpectMsgAsync<Counted>(Patience)));
        Link.Release(runs: true);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Token_and_packed_vertices_write_the_very_same_updates(bool isWeighted)
    {
        using Toy toy = Text(3);
        var random = new Random(3);
        double[] shares = [.. Enumerable.Range(0, toy.Candidates.Entries).Select(_ => random.NextDouble())];
        toy.Candidates.Normalise(shares);
        CoverProblem problem = isWeighted
            ? CoverProblem.Weighted(toy.Candidates, shares, fixedPairCount: 1, seed: 1)
            : CoverProblem.Plain(toy.Candidates, 1);
        using ClusterRunner onTokens = Cluster.Runner(toy, true);
        using ICoverRounds packed = toy.Runner.StartCover(problem),
            tokens = onTokens.StartCover(problem);

        var multiset = new LabelMultiset(problem.Classes);
        List<Label> chosen = [];
        for (int round = 0; round < 5; round++)
        {
            CountMap expected = packed.Step(chosen).Sparse;
            (long[] keys, long[] counts) = tokens.Step(chosen).Sparse.Sorted();
            Assert.Equal(expected.Sorted().Keys, keys);
            Assert.Equal(expected.Sorted().Values, counts);
            multiset.Add(expected);
            chosen.Add(multiset.MostFrequent().Value);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Repeated_late_and_reordered_replies_give_the_labels_of_the_literal_algorithm(bool tokens)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            using Toy toy = Text(seed);
            Assert.Equal(LiteralAlgorithm.Run(toy, seed).Chosen, await LabelsAsync(toy, seed, Link.Counter, tokens));
        }
    }

    [Fact]
    public async Task Those_replies_give_other_labels_if_merging_adds_what_it_already_has()
    {
        using Toy toy = Text(1);
        List<Label> expected = LiteralAlgorithm.Run(toy, 1).Chosen;

        Assert.Equal(
            expected,
            await LabelsAsync(toy, 1, Sys.ActorOf(LocalReplica.Merging((known, delta) => known.Merge(delta))))
        );
        Assert.NotEqual(expected, await LabelsAsync(toy, 1, Sys.ActorOf(LocalReplica.Merging(AddingRepeats))));
    }

    [Fact]
    public async Task A_host_that_stops_in_a_cover_is_replaced_on_its_own_node()
    {
        using Toy toy = Text(2);
        var problem = CoverProblem.Plain(toy.Candidates, 1);
        await using TestCluster cluster = await TestCluster.StartAsync(shared.NewDataFolder(), 1);
        using ClusterRunner runner = cluster.Runner(toy);
        using ICoverRounds rounds = runner.StartCover(problem),
            onThreads = toy.Runner.StartCover(problem);
        List<Label> chosen = LiteralAlgorithm.Run(toy, 1).Chosen[..1];
        rounds.Step([]);
        onThreads.Step([]);

        string hosts = $"/system/sharding/{VertexSharding.TypeName}/*/*_*";
        IActorRef host = await cluster.Workers[0].Current.Value.System.ActorSelection(hosts).ResolveOne(Patience);
        await host.GracefulStop(Patience);

        (long[] keys, long[] changes) = onThreads.Step(chosen).Sparse.Sorted();
        CountMap replayed = rounds.Step(chosen).Sparse;
        Assert.Equal(changes, keys.Select(key => replayed[key]));
    }

    [Fact]
    public async Task With_gossip_on_every_worker_s_replica_gets_the_whole_counter()
    {
        const string Gossip = "dmlc.replicate-counter = on, akka.cluster.distributed-data.gossip-interval = 100ms";
        await using TestCluster cluster = await TestCluster.StartAsync(shared.NewDataFolder(), 2, Gossip);
        using var toy = Toy.Random(new Random(3), tags: 40, words: 3000, sentences: 6000, longest: 20, widest: 4);
        using ClusterRunner runner = cluster.Runner(toy);
        using ICoverRounds rounds = runner.StartCover(CoverProblem.Plain(toy.Candidates, 1));
        CountMap expected = rounds.Step([]).Sparse;

        IActorRef replica = cluster.Workers[1].Current.Value.Counter;
        await AwaitAssertAsync(
            async () =>
            {
                var all = new CounterPageState();
                foreach (string id in (await replica.Ask<GetKeysIdsResult>(Dsl.GetKeyIds)).Keys)
                {
                    int[] numbers = [.. id.Split('-').Skip(1).Select(int.Parse)];
                    IKey<CounterPage> key = PartitionCounter.KeyOf(numbers[0], numbers[1]);
                    all.Updates.Add((await replica.Ask<GetSuccess>(Dsl.Get(key, ReadLocal.Instance))).Get(key).Updates);
                }

                CounterTests.AssertSum(expected, all);
                Assert.True(all.CalculateSize() > 128_000);
            },
            Patience
        );
    }

    private static Toy Text(int seed) => Toy.Random(new Random(seed), tags: 6, words: 40, sentences: 30, longest: 8);

    /// <summary>Merges as a plain counter would.</summary>
    private static CounterPage AddingRepeats(CounterPage known, CounterPage delta)
    {
        IEnumerable<CounterUpdate> sums = known
            .Updates.Concat(delta.Updates)
            .GroupBy(update => (update.Round, update.Piece))
            .Select(same =>
            {
                var sum = new CountMap();
                foreach (CounterUpdate update in same)
                    update.Changes.AddTo(sum);
                CounterUpdate added = same.First().Clone();
                added.Changes = CountsCodec.Encode(sum.Sorted().Keys, sum.Sorted().Values);
                return added;
            });
        return CounterPage.Of(known.Epoch, sums);
    }

    private async Task<CounterPageState> DeltaOfAsync(Counted reply) =>
        (await Link.Blobs.OpenAsync(reply.Result, StepResult.Parser, CancellationToken.None)).Delta;

    private async Task<List<Label>> LabelsAsync(Toy toy, int seed, IActorRef counter, bool tokens = false)
    {
        using BlockingCollection<Arrival> scrambled = [];
        using var done = new CancellationTokenSource();
        Task scrambling = Task.Factory.StartNew(
            () => Scramble(scrambled, new Random(seed), done.Token),
            TaskCreationOptions.LongRunning
        );
        try
        {
            var problem = CoverProblem.Plain(toy.Candidates, seed);
            using ClusterRunner runner = Cluster.Runner(toy, tokens, counter, scrambled);
            using ICoverRounds rounds = runner.StartCover(problem);
            var multiset = new LabelMultiset(problem.Classes);
            List<Label> chosen = [];
            multiset.Add(rounds.Step(chosen).Sparse);

            // Wrong counts may offer a label for ever.
            while (multiset.MostFrequent() is { } label && !chosen.Contains(label))
            {
                chosen.Add(label);
                multiset.Add(rounds.Step(chosen).Sparse);
            }

            return chosen;
        }
        finally
        {
            await done.CancelAsync();
            await scrambling;
        }
    }

    /// <summary>Passes each reply on twice, in a random order and among those of earlier rounds.</summary>
    private void Scramble(BlockingCollection<Arrival> scrambled, Random random, CancellationToken done)
    {
        List<Arrival> earlier = [];
        while (!done.IsCancellationRequested)
        {
            List<Arrival> held = [];
            while (Link.Arrivals.TryTake(out Arrival arrival, 5, CancellationToken.None))
                held.Add(arrival);
            if (held.Count == 0)
                continue;
            earlier.AddRange(held);
            Arrival[] sent = [.. held, .. held, .. random.GetItems(earlier.ToArray(), 3)];
            random.Shuffle(sent);
            Array.ForEach(sent, scrambled.Add);
        }
    }
}
