using System.Collections.Concurrent;
using Akka.Actor;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Jobs;
using Dmlc.Coordinator.Runs;
using Dmlc.Coordinator.Steps;
using Dmlc.EmWorkers;
using Dmlc.Minimization;
using Dmlc.Node;
using Dmlc.Protocol;
using Dmlc.Storage;

namespace Dmlc.Tests.Cluster;

public class SickWorkerTests : InFolder
{
    /// <summary>Only a worker that is slower than the others is then set aside.</summary>
    private const string NoStalls = "dmlc.stall-after = 1000h";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Fact]
    public async Task A_failing_worker_is_set_aside_and_fails_the_job_only_if_it_is_the_last()
    {
        using var toy = Toy.Random(new Random(1), sentences: 50);
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 0);
        AddWorkerWithoutDisk(cluster);

        Job alone = await cluster.SubmitAsync(toy, new());
        await WaitingForAsync(alone, "a sound worker");
        await cluster.PassTimeUntil(() => alone.Summary.IsFinished);
        Assert.Matches(@"No sound worker is left\. Worker 127\.0\.0\.1:\d+ failed", alone.Summary.Error);

        _ = cluster.AddWorker();
        await TestCluster.Until(() => cluster.Coordinator.Link.Workers.Length == 2);
        Job job = await cluster.SubmitAsync(toy, new());
        await AssertBytesAsync(cluster, job, toy);
        Assert.Contains("failed", Assert.Single(StatisticsOf(job).SetAside));
        Assert.Contains("Set aside: Worker", Dmlc(["status", job.Summary.Id, .. cluster.Flags]).Output);
    }

    [Fact]
    public async Task A_job_outlasts_a_faulty_worker_that_joins_before_the_sound_ones()
    {
        using var toy = Toy.Random(new Random(1), sentences: 50);
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 0);
        AddWorkerWithoutDisk(cluster);
        Job job = await cluster.SubmitAsync(toy, new());
        await WaitingForAsync(job, "a sound worker");

        _ = cluster.AddWorker();

        await AssertBytesAsync(cluster, job, toy);
    }

    [Fact]
    public async Task A_worker_that_restarts_after_each_error_fails_the_job_with_that_error()
    {
        using var toy = Toy.Random(new Random(1));
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 0);
        Job job = await cluster.SubmitAsync(toy, new());

        for (int life = 0; life < 8; life++)
        {
            AddWorkerWithoutDisk(cluster);
            await TestCluster.Until(() => StatisticsOf(job).SetAside.Count > life);
            await cluster.StopAsync(life);
        }

        await TestCluster.Until(() => job.Summary.IsFinished);
        Assert.Matches("after 8 tries of one step.*Cannot write scratch files", job.Summary.Error);
    }

    [Fact]
    public async Task A_reply_that_cannot_be_read_is_blamed_on_its_worker()
    {
        using var toy = Toy.Random(new Random(1));
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 1);
        ClusterLink link = cluster.Coordinator.Link;
        var empty = new Counted { Step = link.BeginStep() };
        Reply reply = await cluster
            .Workers[0]
            .Current.Value.Resources.AnswerAsync(empty, "", () => Task.FromResult(new StepResult()));
        reply.Message.Result.Content = Google.Protobuf.ByteString.CopyFrom(0xFF);

        link.Inbox.Tell(reply.Message);

        Assert.True(link.Arrivals.TryTake(out Arrival arrival, Patience));
        Assert.Contains("could not be read", arrival.Reply.Error);
        Assert.Same(link.Workers[0], link.WorkerAt(arrival.Reply.Node));
    }

    [Fact]
    public async Task A_reply_that_is_lost_is_asked_for_again()
    {
        using var toy = Toy.Random(new Random(1));
        var problem = CoverProblem.Plain(toy.Candidates, 1);
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 1, "dmlc.resend-after = 50ms");
        BlockingCollection<Arrival> sent = cluster.Coordinator.Link.Arrivals;
        using BlockingCollection<Arrival> delivered = [];
        using ClusterRunner runner = cluster.Runner(toy, arrivals: delivered);
        using ICoverRounds rounds = runner.StartCover(problem),
            onThreads = toy.Runner.StartCover(problem);

        Task<CountMap> round = Task.Run(() => rounds.Step([]).Sparse);
        Assert.True(sent.TryTake(out _, Patience));
        Assert.True(sent.TryTake(out Arrival repeated, Patience));
        delivered.Add(repeated);

        Assert.Equal(onThreads.Step([]).Sparse.Sorted().Values, (await round.WaitAsync(Patience)).Sorted().Values);
    }

    [Fact]
    public async Task A_worker_that_reports_but_never_answers_fails_the_job_with_that_cause()
    {
        using var toy = Toy.Random(new Random(1));
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 1);
        await StopPassesAsync(cluster.Workers[0]);
        Job job = await cluster.SubmitAsync(toy, new());

        await cluster.PassTimeUntil(() => job.Summary.IsFinished);

        Assert.Contains("made no progress", job.Summary.Error);
    }

    [Fact]
    public async Task A_straggler_loses_its_partitions_long_before_it_counts_as_stalled()
    {
        using var toy = Toy.Random(new Random(1), sentences: 50);
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 2, NoStalls);
        await StopPassesAsync(cluster.Workers[0]);
        Job job = await cluster.SubmitAsync(toy, new());
        await TestCluster.Until(() => StatisticsOf(job).WorkersUsed == 1);

        await cluster.PassTimeUntil(() => StatisticsOf(job).SetAside.Count > 0);

        await AssertBytesAsync(cluster, job, toy);
        Assert.StartsWith(RestOf(cluster, worker: 0), Assert.Single(StatisticsOf(job).SetAside));
    }

    [Fact]
    public async Task A_worker_stuck_in_its_work_loses_it_even_after_another_has_failed_in_that_step()
    {
        using var toy = Toy.Random(new Random(1), sentences: 50);
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 2, NoStalls);
        AddWorkerWithoutDisk(cluster);
        await TestCluster.Until(() => cluster.Coordinator.Link.Workers.Length == 3);
        var released = new TaskCompletionSource();
        _ = cluster.Workers[0].Current.Value.Resources.Compute.RunAsync(released.Task.Wait);
        try
        {
            Job job = await cluster.SubmitAsync(toy, new());
            await TestCluster.Until(() => StatisticsOf(job) is { WorkersUsed: 1, SetAside.Count: 1 });

            await cluster.PassTimeUntil(() => StatisticsOf(job).SetAside.Count > 1);

            await AssertBytesAsync(cluster, job, toy);
            Assert.Contains("failed", StatisticsOf(job).SetAside[0]);
            Assert.StartsWith(RestOf(cluster, worker: 0), StatisticsOf(job).SetAside[1]);
        }
        finally
        {
            released.SetResult();
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_worker_that_hangs_inside_a_computation_is_set_aside(int workers)
    {
        using var toy = Toy.Random(new Random(1), sentences: 50);
        const string NoStragglers = "dmlc { stall-after = 20s, straggler-after = 1000h }";
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, workers, NoStragglers);
        var released = new TaskCompletionSource();
        _ = cluster.Workers[0].Current.Value.Resources.Compute.RunAsync(released.Task.Wait);
        try
        {
            await TestCluster.Until(() => cluster.Listed(cluster.Workers[0]).Load.IsComputing);
            Job job = await cluster.SubmitAsync(toy, new());
            await TestCluster.Until(() => StatisticsOf(job).WorkersUsed == workers - 1);
            await cluster.PassTimeUntil(() => StatisticsOf(job).SetAside.Count > 0);

            Assert.Contains("made no progress", Assert.Single(StatisticsOf(job).SetAside));
            if (workers > 1)
                await AssertBytesAsync(cluster, job, toy);
        }
        finally
        {
            released.SetResult();
        }
    }

    [Fact]
    public void A_resting_worker_that_has_gone_leaves_room_for_another_to_rest()
    {
        Worker[] workers =
        [
            .. Enumerable.Range(0, 4).Select(_ => new Worker(new Hello(), ActorRefs.Nobody, ActorRefs.Nobody)),
        ];
        var health = new WorkerHealth(TestCluster.With(""), new RunStatistics(), Serilog.Log.Logger, new ManualClock());

        health.Rest(workers[0], workers[..3]);
        health.Rest(workers[1], workers[..3]);
        Assert.Equal(workers[1..3], health.Usable(workers[..3]));

        health.Rest(workers[1], workers[1..]);
        Assert.Equal(workers[2..], health.Usable(workers[1..]));
    }

    [Theory]
    [InlineData(0, 31, 2)]
    [InlineData(3, 29, 2)]
    [InlineData(3, 31, 1)]
    [InlineData(9, 0, 2)]
    [InlineData(10, 0, 1)]
    public void A_streak_of_lost_workers_outlasts_a_few_quick_steps(int steps, int seconds, int streak)
    {
        var clock = new ManualClock();
        var losses = new LossStreaks(longTime: TimeSpan.FromSeconds(30), clock);
        losses.Add([0, 1]);
        clock.Advance(seconds);
        for (int step = 0; step < steps; step++)
            losses.OnStepEnded();

        Assert.Equal(streak, losses.Add([1, 2]));
    }

    [Fact]
    public async Task Token_vertices_wait_for_the_workers_that_are_still_joining()
    {
        using var toy = Toy.Random(new Random(1), sentences: 50);
        var options = new TrainingOptions { Method = TrainingMethod.Dmlc, Iterations = 2 };
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 0);
        Job job = await cluster.SubmitAsync(toy, options, VertexMode.Token);
        _ = cluster.AddWorker(change: worker => worker with { HeapLimit = 1 });
        await WaitingForAsync(job, "more workers");
        Assert.Equal((JobState.Queued, 0), (job.Summary.State, StatisticsOf(job).Rounds.Steps));

        _ = cluster.AddWorker();

        Assert.Equal(Toy.BytesOf(toy.Train(options).Model), await cluster.ModelAsync(job));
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
        await cluster.PassTimeUntil(() => asked.Summary.IsFinished);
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
        await firstLife.WhenTerminated.WaitAsync(Patience);
    }

    private static async Task StopPassesAsync(WorkerNode worker)
    {
        IActorRef passes = await worker
            .Current.Value.System.ActorSelection("/user/" + PassWorker.Name)
            .ResolveOne(Patience);
        await passes.GracefulStop(Patience);
    }

    private static RunStatistics StatisticsOf(Job job) => job.Detailed().Details.Statistics;

    private static string RestOf(TestCluster cluster, int worker) =>
        $"Worker {cluster.Listed(cluster.Workers[worker]).Address.HostAndPort()} is much slower";

    private static async Task WaitingForAsync(Job job, string what)
    {
        await TestCluster.Until(() => job.Summary.IsFinished || job.Summary.Waiting?.Contains(what) == true);
        Assert.False(job.Summary.IsFinished, $"The job did not wait for {what}. {job.Summary.Error}");
    }

    private static async Task AssertBytesAsync(TestCluster cluster, Job job, Toy toy) =>
        Assert.Equal(Toy.BytesOf(toy.Train(new()).Model), await cluster.ModelAsync(job));

    private void AddWorkerWithoutDisk(TestCluster cluster) =>
        _ = cluster.AddWorker(change: options => options with { Scratch = new Scratch(0, PathOf("missing")) });
}
