using Akka.Actor;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Jobs;
using Dmlc.Coordinator.Runs;
using Dmlc.Minimization;
using Dmlc.Storage;
using Dmlc.Vertex;

namespace Dmlc.Tests.Cluster;

public sealed class ThreeWorkers : InFolder, IAsyncLifetime
{
    internal TestCluster Cluster { get; private set; }

    public string NewDataFolder() => PathOf(Path.GetRandomFileName());

    public async Task InitializeAsync() => Cluster = await TestCluster.StartAsync(Folder, workers: 3);

    public async Task DisposeAsync() => await Cluster.DisposeAsync();
}

public class MultiNodeTests(ThreeWorkers shared) : PatientTestKit, IClassFixture<ThreeWorkers>
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private TestCluster Cluster => shared.Cluster;

    private ClusterLink Link => Cluster.Coordinator.Link;

    [Theory]
    [MemberData(nameof(Learning.MethodTests.AllMethods), MemberType = typeof(Learning.MethodTests))]
    public async Task Every_method_gives_the_bytes_of_threads(TrainingMethod method)
    {
        using var toy = Toy.Random(new Random(1), tags: 6, words: 40, sentences: 60, longest: 8);
        var options = new TrainingOptions
        {
            Method = method,
            Iterations = 5,
            Restarts = 1,
        };
        foreach (VertexMode vertices in (VertexMode[])[VertexMode.Packed, VertexMode.Token])
        {
            Assert.Equal(
                Toy.BytesOf(toy.Train(options).Model),
                await Cluster.ModelAsync(await Cluster.SubmitAsync(toy, options, vertices))
            );
        }
    }

    [Theory]
    [InlineData(true, "Mark", true)]
    [InlineData(false, "Stop", false)]
    public async Task A_word_list_without_capitals_marks_or_forms_gives_the_bytes_of_threads(
        bool tokens,
        string punctuationTag,
        bool addsTags
    )
    {
        var language = new InflectingLanguage();
        using var toy = new Toy(language.Sentences(80, ..20).Select(InflectingLanguage.Words), language.Dictionary);
        var options = new TrainingOptions { PunctuationTag = punctuationTag, AddsTags = addsTags };
        Job job = await Cluster.SubmitAsync(toy, options, tokens ? VertexMode.Token : VertexMode.Packed);
        Assert.Equal(Toy.BytesOf(toy.Train(options).Model), await Cluster.ModelAsync(job));
    }

    [Fact]
    public async Task Every_node_hosts_vertices_and_does_E_steps_and_keeps_no_entity()
    {
        using var toy = Toy.Random(new Random(2), sentences: 90, longest: 10);
        using (ClusterRunner runner = Cluster.Runner(toy, tokens: true))
        using (ICoverRounds rounds = runner.StartCover(CoverProblem.Plain(toy.Candidates, 1)))
        {
            long openTokens = rounds.Step([]).Sparse[LabelKey.OpenTokens];

            // One entity for each open token, and one for each worker; the other tokens have left the graph.
            await AwaitAssertAsync(
                () => Assert.Equal(openTokens + 3, Link.Workers.Sum(worker => worker.Load.Entities)),
                Patience
            );
            Assert.All(Link.Workers, worker => Assert.True(worker.Load.Entities > 10));
        }
        long[] before = [.. Link.Workers.Select(worker => worker.Load.Passes)];
        await Cluster.ModelAsync(
            await Cluster.SubmitAsync(
                toy,
                new()
                {
                    Method = TrainingMethod.Em,
                    Iterations = 5,
                    Tolerance = 0,
                }
            )
        );
        await AwaitAssertAsync(
            () =>
                Assert.All(Link.Workers.Zip(before), pair =>
                    Assert.Equal(
                        (pair.Second + 6, 0, 0),
                        (pair.First.Load.Passes, pair.First.Load.Entities, pair.First.Load.Partitions)
                    )
                ),
            Patience
        );
    }

    [Fact]
    public async Task Token_vertices_give_the_tags_of_the_literal_algorithm()
    {
        // The tags are read where the vertices run: in a worker's own shard region.
        ActorSystem system = Cluster.Workers[0].Current.Value.System;
        IActorRef region = Akka.Cluster.Sharding.ClusterSharding.Get(system).ShardRegion(VertexSharding.TypeName),
            combiner = system.ActorOf(Props.Create<Combiner>());
        string shard = Cluster.Listed(Cluster.Workers[0]).Shard;
        for (int seed = 0; seed < 40; seed++)
        {
            using var toy = Toy.Random(new Random(seed), tags: 2 + (seed % 4), sentences: 8, longest: 12);
            var problem = CoverProblem.Plain(toy.Candidates, seed);
            using var vertices = new TokenSet(
                new Graph(problem, region, combiner, $"{shard}_test{seed}{VertexSharding.TokenMark}"),
                toy.Whole(),
                CancellationToken.None
            );
            var multiset = new LabelMultiset(problem.Classes);
            var changes = new CountMap();
            await vertices.CreateAsync(changes, CancellationToken.None);
            for (multiset.Add(changes); multiset.MostFrequent() is { } label; multiset.Add(changes))
                await vertices.ApplyAsync(label, changes = new CountMap(), CancellationToken.None);
            Assert.Equal(LiteralAlgorithm.Run(toy, seed).Tags, vertices.Kinds.ToArray());
        }
    }

    [Fact]
    public async Task A_corpus_a_model_and_counts_larger_than_a_frame_arrive_whole()
    {
        using var toy = Toy.Random(new Random(4), tags: 12, words: 30_000, sentences: 16_000, longest: 20);
        var options = new TrainingOptions { Method = TrainingMethod.Em, Iterations = 2 };
        Job job = await Cluster.SubmitAsync(toy, options);
        Assert.Equal(Toy.BytesOf(toy.Train(options).Model), await Cluster.ModelAsync(job));

        StepCosts passes = job.Detailed().Details.Statistics.Passes;
        Assert.All(
            [toy.Stream.Length * 4L / 3, passes.BytesSent / passes.Steps / 3, passes.BytesReceived / passes.Steps / 3],
            bytes => Assert.True(bytes > 128_000)
        );
    }

    [Fact]
    public async Task A_cancelled_or_failed_job_does_not_disturb_the_next()
    {
        using var toy = Toy.Random(new Random(5), tags: 25, words: 300, sentences: 1500, longest: 12);
        var options = new TrainingOptions { Method = TrainingMethod.Dmlc, Iterations = 3 };
        Job cancelled = await Cluster.SubmitAsync(
            toy,
            options with
            {
                Iterations = int.MaxValue,
                Tolerance = 0,
            },
            VertexMode.Token
        );
        Job damaged = await Cluster.SubmitAsync(toy, options),
            next = await Cluster.SubmitAsync(toy, options);
        await File.WriteAllTextAsync(damaged.Folder.Input, "DMLC");
        await AwaitConditionAsync(() => cancelled.Detailed().Details?.Step > 0, Patience, TimeSpan.FromMilliseconds(5));
        await Cluster.Client.CancelAsync(cancelled.Summary.Id, CancellationToken.None);

        Assert.Equal(Toy.BytesOf(toy.Train(options).Model), await Cluster.ModelAsync(next));
        Assert.Equal((JobState.Cancelled, JobState.Failed), (cancelled.Summary.State, damaged.Summary.State));
        Assert.Contains("truncated", damaged.Summary.Error);
        await AwaitAssertAsync(
            () => Assert.All(Link.Workers, worker => Assert.Equal(0, worker.Load.Entities)),
            Patience
        );
    }
}
