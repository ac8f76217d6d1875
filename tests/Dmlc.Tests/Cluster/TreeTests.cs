using Akka.Actor;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Jobs;
using Dmlc.Coordinator.Runs;
using Dmlc.EmWorkers;
using Dmlc.Minimization;
using Dmlc.Protocol;
using Dmlc.Storage;

namespace Dmlc.Tests.Cluster;

/// <summary>They form two trees, of four and of three. The first has an inner worker, in seat 1.</summary>
public sealed class SevenWorkers : InFolder, IAsyncLifetime
{
    internal TestCluster Cluster { get; private set; }

    public async Task InitializeAsync() => Cluster = await TestCluster.StartAsync(Folder, workers: 7);

    public async Task DisposeAsync() => await Cluster.DisposeAsync();
}

/// <summary>Workers that pass tables on to each other, and add up their counts.</summary>
public class TreeTests(SevenWorkers shared) : InFolder, IClassFixture<SevenWorkers>
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Fact]
    public void Every_seat_has_one_parent_and_a_tree_of_fifty_is_six_deep()
    {
        static IEnumerable<int> Seats(Subtree tree) => tree.Children().SelectMany(Seats).Prepend(tree.Root);
        static int Depth(Subtree tree) => 1 + tree.Children().Select(Depth).DefaultIfEmpty().Max();

        Assert.All(Enumerable.Range(1, 100), seats => Assert.Equal(Enumerable.Range(0, seats), Seats(new(0, seats))));
        Assert.Equal(6, Depth(new Subtree(0, 50)));
    }

    [Theory]
    [MemberData(nameof(Learning.MethodTests.AllMethods), MemberType = typeof(Learning.MethodTests))]
    public async Task Every_method_gives_the_bytes_of_threads(TrainingMethod method)
    {
        using var toy = Toy.Random(new Random(1), tags: 6, words: 40, sentences: 60, longest: 8);
        var options = new TrainingOptions { Method = method, Iterations = 3 };
        VertexMode vertices = method == TrainingMethod.Dmlc ? VertexMode.Token : VertexMode.Packed;

        Job job = await shared.Cluster.SubmitAsync(toy, options, vertices);

        Assert.Equal(Toy.BytesOf(toy.Train(options).Model), await shared.Cluster.ModelAsync(job));
        Assert.Equal((7, 0), (StatisticsOf(job).WorkersUsed, StatisticsOf(job).Detached));
    }

    [Fact]
    public async Task The_coordinator_s_link_carries_for_seven_workers_what_it_does_for_two()
    {
        using var toy = Toy.Random(new Random(4), tags: 12, words: 8000, sentences: 9000, longest: 20);
        var options = new TrainingOptions
        {
            Method = TrainingMethod.Em,
            Iterations = 20,
            Tolerance = 0,
        };
        async Task<double> TrafficAsync(TestCluster cluster)
        {
            WireTraffic wire = cluster.Coordinator.Link.Blobs.Wire;
            long before = wire.SentBytes + wire.ReceivedBytes;
            await cluster.ModelAsync(await cluster.SubmitAsync(toy, options));
            return wire.SentBytes + wire.ReceivedBytes - before;
        }

        await using TestCluster two = await TestCluster.StartAsync(Folder, 2);

        Assert.InRange(await TrafficAsync(shared.Cluster) / await TrafficAsync(two), 0.9, 1.1);
    }

    [Fact]
    public async Task A_parent_s_replica_has_its_children_s_counts_in_few_updates()
    {
        using var toy = Toy.Random(new Random(1), sentences: 70);
        using ClusterRunner runner = shared.Cluster.Runner(toy);
        using ICoverRounds rounds = runner.StartCover(CoverProblem.Plain(toy.Candidates, 1));

        rounds.Step([]);

        CounterState root = await InSeat(shared.Cluster, 0).Current.Value.Counter.ReadAsync(0, CancellationToken.None);
        Assert.Equal([(0, 3), (3, 4)], root.Updates.Select(update => (update.Start, update.End)));
    }

    [Fact]
    public async Task A_job_outlasts_a_leaf_that_fails_and_an_inner_worker_that_leaves()
    {
        using var toy = Toy.Random(new Random(1), sentences: 70);
        var options = new TrainingOptions
        {
            Method = TrainingMethod.Em,
            Iterations = 300,
            Tolerance = 0,
        };
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 7);
        _ = cluster.AddWorker(change: worker => worker with { Scratch = new Scratch(0, PathOf("missing")) });
        await TestCluster.Until(() => cluster.Coordinator.Link.Workers.Length == 8);

        Job job = await cluster.SubmitAsync(toy, options);
        await TestCluster.Until(() => job.Detailed().Details?.Step > 1);
        await cluster.StopAsync(cluster.Workers.IndexOf(InSeat(cluster, 1)));

        Assert.Equal(Toy.BytesOf(toy.Train(options).Model), await cluster.ModelAsync(job));
        Assert.Contains("failed", Assert.Single(StatisticsOf(job).SetAside));
        Assert.InRange(StatisticsOf(job).MovedPartitions, 2, 4);
    }

    [Theory]
    [InlineData("dmlc.straggler-after = 1000h", "made no progress")]
    [InlineData("dmlc.stall-after = 1000h", "is much slower")]
    public async Task A_root_that_passes_nothing_on_is_blamed_and_its_children_are_not(string settings, string blame)
    {
        using var toy = Toy.Random(new Random(1), sentences: 70);
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 6, settings);
        WorkerNode parent = InSeat(cluster, 0);
        IActorRef relay = await parent.Current.Value.System.ActorSelection("/user/" + Relay.Name).ResolveOne(Patience);
        await relay.GracefulStop(Patience);

        Job job = await cluster.SubmitAsync(toy, new());
        await TestCluster.Until(() => StatisticsOf(job).WorkersUsed == 3);
        await cluster.PassTimeUntil(() => StatisticsOf(job).Detached > 0);
        await TestCluster.Until(() => StatisticsOf(job).WorkersUsed == 5);
        await cluster.PassTimeUntil(() => StatisticsOf(job).SetAside.Count > 0);

        Assert.Equal(Toy.BytesOf(toy.Train(new()).Model), await cluster.ModelAsync(job));
        Assert.Contains($":{cluster.Listed(parent).Address.Port} {blame}", Assert.Single(StatisticsOf(job).SetAside));
        Assert.Equal(1, StatisticsOf(job).Detached);
    }

    [Fact]
    public void A_worker_returns_to_the_tree_after_a_time_that_doubles_or_when_the_suspect_has_gone()
    {
        Worker[] workers =
        [
            .. Enumerable.Range(0, 2).Select(_ => new Worker(new Hello(), ActorRefs.Nobody, ActorRefs.Nobody)),
        ];
        var clock = new ManualClock();
        var links = new PeerLinks(TestCluster.With("dmlc.worker-timeout = 1s"), clock);
        bool IsDetachedAfter(int seconds)
        {
            clock.Advance(seconds);
            return links.DetachedAmong(workers).Contains(workers[0]);
        }

        links.Detach(workers[0], suspect: workers[1]);
        Assert.Equal((true, false), (IsDetachedAfter(49), IsDetachedAfter(2)));
        links.Detach(workers[0], suspect: workers[1]);
        Assert.True(IsDetachedAfter(99));
        Assert.Empty(links.DetachedAmong(workers[..1]));
    }

    private static RunStatistics StatisticsOf(Job job) => job.Detailed().Details.Statistics;

    /// <summary>Workers take their seats in the order in which they joined.</summary>
    private static WorkerNode InSeat(TestCluster cluster, int seat) =>
        cluster.Workers.First(worker => cluster.Listed(worker) == cluster.Coordinator.Link.Workers[seat]);
}
