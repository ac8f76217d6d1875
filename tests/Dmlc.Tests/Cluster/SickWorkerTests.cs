using System.Collections.Concurrent;
using Akka.Actor;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Jobs;
using Dmlc.EmWorkers;
using Dmlc.Minimization;
using Dmlc.Node;
using Dmlc.Protocol;
using Dmlc.Storage;
using Google.Protobuf;

namespace Dmlc.Tests.Cluster;

public class SickWorkerTests : InFolder
{
    /// <summary>For the coordinator alone, where it is how long a job waits for a sound worker.</summary>
    private const string BriefWait = "dmlc.coordinator-timeout = 1s";

    [Fact]
    public async Task A_failing_worker_is_set_aside_and_fails_the_job_only_if_it_is_the_last()
    {
        using var toy = Toy.Random(new Random(1), sentences: 50);
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 0, BriefWait);
        AddWorkerWithoutDisk(cluster);

        Assert.Matches(@"No sound worker is left\. Worker 127\.0\.0\.1:\d+ failed", await ErrorAsync(cluster, toy));

        _ = cluster.AddWorker();
        await TestCluster.Until(() => cluster.Coordinator.Link.Workers.Length == 2);
        Assert.Contains("failed", Assert.Single(await SetAsideAsync(cluster, toy)));
    }

    [Fact]
    public async Task A_job_outlasts_a_faulty_worker_that_joins_before_the_sound_ones()
    {
        using var toy = Toy.Random(new Random(1), sentences: 50);
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 0);
        AddWorkerWithoutDisk(cluster);
        Job job = await cluster.SubmitAsync(toy, new());
        await TestCluster.Until(() => job.Summary.IsFinished || job.Summary.Waiting?.Contains("sound worker") == true);

        _ = cluster.AddWorker();

        Assert.Equal(Toy.BytesOf(toy.Train(new()).Model), await cluster.ModelAsync(job));
    }

    [Fact]
    public async Task A_worker_that_reports_but_never_answers_fails_the_job_with_that_cause()
    {
        using var toy = Toy.Random(new Random(1));
        await using TestCluster cluster = await TestCluster.StartAsync(
            Folder,
            0,
            BriefWait + ", dmlc.stall-after = 1s"
        );
        _ = cluster.AddWorker();
        await TestCluster.Until(() => cluster.Coordinator.Link.Workers.Length == 1);
        await StopPassesAsync(cluster.Workers[0]);

        Assert.Contains("made no progress", await ErrorAsync(cluster, toy));
    }

    [Fact]
    public async Task A_straggler_loses_its_partitions_long_before_it_counts_as_stalled()
    {
        using var toy = Toy.Random(new Random(1), sentences: 50);
        await using TestCluster cluster = await TestCluster.StartAsync(
            Folder,
            2,
            "dmlc { straggler-after = 2s, stall-after = 1h }"
        );
        await StopPassesAsync(cluster.Workers[0]);

        Assert.Contains("much slower", (await SetAsideAsync(cluster, toy))[0]);
    }

    [Fact]
    public async Task Token_vertices_that_cannot_fit_are_refused_or_not_chosen_or_packed()
    {
        using var toy = Toy.Random(new Random(1), sentences: 50);
        var options = new TrainingOptions { Method = TrainingMethod.Dmlc, Iterations = 2 };
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 0);
        _ = cluster.AddWorker(change: worker => worker with { HeapLimit = 1 });

        Job asked = await cluster.SubmitAsync(toy, options, VertexMode.Token);
        Job chosen = await cluster.SubmitAsync(toy, options, VertexMode.Auto);
        await cluster.ModelAsync(chosen);
        await TestCluster.Until(() => asked.Summary.IsFinished);
        Assert.Contains("holds at most 0 token vertices", asked.Summary.Error);
        Assert.Equal(VertexMode.Packed, chosen.Summary.Vertices);

        // As when a job began on larger workers.
        using ClusterRunner runner = cluster.Runner(toy, tokens: true);
        using ICoverRounds rounds = runner.StartCover(CoverProblem.Plain(toy.Candidates, 1));
        Assert.True(rounds.Step([]).Sparse[LabelKey.OpenTokens] > 50);
        Worker small = cluster.Coordinator.Link.Workers[0];
        await TestCluster.Until(() => small.Load.Entities > 0);
        Assert.Equal(1, small.Load.Entities);
    }

    [Fact]
    public async Task A_worker_starts_afresh_when_another_coordinator_answers()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 1);
        ActorSystem firstLife = cluster.Workers[0].Current.Value.System;

        cluster.Coordinator.Link.Workers[0].Membership.Tell(new Welcome { IsMember = true, Release = new() });

        await TestCluster.Until(() => cluster.Workers[0].Current is { } life && life.System != firstLife);
        await firstLife.WhenTerminated.WaitAsync(TimeSpan.FromMinutes(1));
    }

    [Fact]
    public async Task A_fetch_resumes_at_a_lost_chunk()
    {
        const int LostAfter = 100_000;
        byte[] content = new byte[4 * LostAfter];
        new Random(1).NextBytes(content);
        var offsets = new ConcurrentQueue<long>();
        using var system = ActorSystem.Create("fetch");
        IActorRef server = system.ActorOf(Props.Create(() => new LossyServer(content, LostAfter, offsets)));
        var fetch = new BlobFetch(
            server,
            new Blob(),
            TestCluster.With("dmlc.chunk-timeout = 2s"),
            CancellationToken.None
        );
        List<byte> received = [];

        await fetch.RunAsync(0, content.Length, received.AddRange);

        Assert.Equal(content, received);
        Assert.Single(offsets, offset => offset == 0);
    }

    private static async Task StopPassesAsync(WorkerNode worker)
    {
        var patience = TimeSpan.FromMinutes(1);
        IActorRef passes = await worker
            .Current.Value.System.ActorSelection("/user/" + PassWorker.Name)
            .ResolveOne(patience);
        await passes.GracefulStop(patience);
    }

    private static async Task<string> ErrorAsync(TestCluster cluster, Toy toy)
    {
        Job job = await cluster.SubmitAsync(toy, new());
        await TestCluster.Until(() => job.Summary.IsFinished);
        return job.Summary.Error;
    }

    /// <summary>Runs a job, checks its bytes, and returns why workers were set aside.</summary>
    private static async Task<IReadOnlyList<string>> SetAsideAsync(TestCluster cluster, Toy toy)
    {
        Job job = await cluster.SubmitAsync(toy, new());
        Assert.Equal(Toy.BytesOf(toy.Train(new()).Model), await cluster.ModelAsync(job));
        return job.Detailed().Details.Statistics.SetAside;
    }

    private void AddWorkerWithoutDisk(TestCluster cluster) =>
        _ = cluster.AddWorker(change: options => options with { Scratch = new Scratch(0, PathOf("missing")) });

    private sealed class LossyServer : ReceiveActor
    {
        private bool hasLostOne;

        public LossyServer(byte[] content, int lostAfter, ConcurrentQueue<long> offsets) =>
            Receive<GetChunk>(request =>
            {
                offsets.Enqueue(request.Offset);
                if (hasLostOne || request.Offset < lostAfter)
                {
                    Sender.Tell(
                        new Chunk { Content = ByteString.CopyFrom(content, (int)request.Offset, request.Length) }
                    );
                }
                else
                {
                    hasLostOne = true;
                }
            });
    }
}
