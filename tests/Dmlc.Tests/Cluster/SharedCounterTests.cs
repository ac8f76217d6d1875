using System.Collections.Concurrent;
using Akka.Actor;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Runs;
using Dmlc.EmWorkers;
using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Protocol;
using Dmlc.Storage;
using Dmlc.Vertex;

namespace Dmlc.Tests.Cluster;

public class SharedCounterTests(ThreeWorkers shared) : PatientTestKit, IClassFixture<ThreeWorkers>
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private TestCluster Cluster => shared.Cluster;

    private ClusterLink Link => Cluster.Coordinator.Link;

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
            await LabelsAsync(toy, 1, CounterMerging((known, delta) => known.Merge(delta)))
        );
        Assert.NotEqual(expected, await LabelsAsync(toy, 1, CounterMerging(AddingRepeats)));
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
    public async Task On_request_every_worker_s_replica_gets_the_whole_counter_even_if_it_joins_late()
    {
        const string Replicating = "dmlc.replicate-counter = on";
        await using TestCluster cluster = await TestCluster.StartAsync(shared.NewDataFolder(), 2, Replicating);
        using var toy = Toy.Random(new Random(3), tags: 40, words: 3000, sentences: 6000, longest: 20, widest: 4);
        var problem = CoverProblem.Plain(toy.Candidates, 1);
        using ClusterRunner runner = cluster.Runner(toy);
        using ICoverRounds rounds = runner.StartCover(problem),
            onThreads = toy.Runner.StartCover(problem);
        rounds.Step([]);
        rounds.Step([new Label(0, 1)]);
        _ = cluster.AddWorker(Replicating);
        await TestCluster.Until(() => cluster.Coordinator.Link.Workers.Length == 3);
        await cluster.StopAsync(worker: 0);

        rounds.Step([new Label(0, 1), new Label(1, 0)]);

        CountMap expected = onThreads.Step([]).Sparse;
        foreach (WorkerNode worker in cluster.Workers.Skip(1))
            CounterTests.AssertSum(expected, await worker.Current.Value.Counter.ReadAsync(0, CancellationToken.None));
    }

    private static Toy Text(int seed) => Toy.Random(new Random(seed), tags: 6, words: 40, sentences: 30, longest: 8);

    /// <summary>Merges as a plain counter would.</summary>
    private static RoundCounts AddingRepeats(RoundCounts known, RoundCounts delta)
    {
        CounterState merged = known.Merge(delta).State.Clone();
        bool isRepeat = known.State.Epoch == delta.State.Epoch && merged.Equals(known.State);
        foreach (CounterUpdate repeat in isRepeat ? delta.State.Updates : [])
            merged.Updates[0].Changes = CountsCodec.Sum(merged.Updates[0].Changes, repeat.Changes);
        return new RoundCounts(merged);
    }

    private LabelCounter CounterMerging(Func<RoundCounts, RoundCounts, RoundCounts> merge) =>
        new(Sys.ActorOf(LocalReplica.Merging(merge)));

    private async Task<List<Label>> LabelsAsync(Toy toy, int seed, LabelCounter counter, bool tokens = false)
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
