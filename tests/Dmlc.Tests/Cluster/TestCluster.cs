using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Akka.Configuration;
using Dmlc.Coordinator;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Http;
using Dmlc.Coordinator.Jobs;
using Dmlc.Coordinator.Runs;
using Dmlc.Coordinator.Steps;
using Dmlc.EmWorkers;
using Dmlc.Node;
using Dmlc.Training;
using Dmlc.Vertex;

namespace Dmlc.Tests.Cluster;

/// <summary>
/// A coordinator and workers in this process: actor systems of one name, on real loopback sockets. The clock by which
/// jobs judge workers stands still but for <see cref="PassTimeUntil"/>, so a busy machine makes no worker seem sick.
/// </summary>
internal sealed class TestCluster : IAsyncDisposable
{
    /// <summary>The smallest frame, so that small data needs chunks; and patience for a busy machine.</summary>
    private const string Settings = """
        akka.remote.dot-netty.tcp.maximum-frame-size = 128000b
        akka.cluster.failure-detector.acceptable-heartbeat-pause = 60s
        dmlc { hello-interval = 200ms, worker-timeout = 60s, coordinator-timeout = 60s, straggler-after = 60s }
        """;

    private readonly CancellationTokenSource stopping = new();
    private readonly List<CancellationTokenSource> stoppingOne = [];
    private readonly List<Task> running = [];
    private readonly ManualClock clock;

    private TestCluster(CoordinatorNode coordinator, string token, ManualClock clock) =>
        (Coordinator, Client, this.clock) = (coordinator, new CoordinatorClient(coordinator.Url, token), clock);

    public CoordinatorNode Coordinator { get; }

    public CoordinatorClient Client { get; }

    public List<WorkerNode> Workers { get; } = [];

    /// <summary>The flags by which the tool reaches it.</summary>
    public string[] Flags => ["--cluster", Coordinator.Url.ToString()];

    public static NodeSettings With(string overrides) =>
        NodeSettings.From(
            ConfigurationFactory.ParseString(overrides).WithFallback(ConfigurationFactory.ParseString(Settings))
        );

    public static async Task<TestCluster> StartAsync(
        string data,
        int workers,
        string overrides = "",
        string token = null
    )
    {
        var clock = new ManualClock();
        var options = new CoordinatorOptions(With(overrides), data)
        {
            Token = token,

            Clock = clock,
        };
        var cluster = new TestCluster(await CoordinatorNode.StartAsync(options), token, clock);
        for (int worker = 0; worker < workers; worker++)
            _ = cluster.AddWorker(overrides);
        await Until(() => cluster.Coordinator.Link.Workers.Length == workers);
        return cluster;
    }

    /// <summary>Its limit only keeps a broken test from hanging.</summary>
    public static async Task Until(Func<bool> holds, [CallerArgumentExpression(nameof(holds))] string what = "")
    {
        var waited = Stopwatch.StartNew();
        while (!holds())
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(2), $"Gave up waiting for {what}");
            await Task.Delay(10);
        }
    }

    /// <summary>Runs the clock of the jobs, a hundred times as fast as a real one, until something holds.</summary>
    public Task PassTimeUntil(Func<bool> holds, [CallerArgumentExpression(nameof(holds))] string what = "")
    {
        bool HoldsOrTick()
        {
            if (holds())
                return true;
            clock.Advance(seconds: 1);
            return false;
        }

        return Until(HoldsOrTick, what);
    }

    public Task AddWorker(string overrides = "", Func<WorkerOptions, WorkerOptions> change = null)
    {
        var options = new WorkerOptions(
            With(overrides),
            new NodeEndpoint(Port: NodeSystem.AddressOf(Coordinator.Link.System).Port.Value)
        )
        {
            Threads = 1,
        };
        var worker = new WorkerNode(change?.Invoke(options) ?? options);
        Workers.Add(worker);
        var own = CancellationTokenSource.CreateLinkedTokenSource(stopping.Token);
        stoppingOne.Add(own);
        running.Add(Task.Run(() => worker.RunAsync(own.Token)));
        return running[^1];
    }

    /// <summary>Stops a worker that is ready, and returns once the coordinator has let it go.</summary>
    public async Task StopAsync(int worker)
    {
        Worker listed = Listed(Workers[worker]);
        await stoppingOne[worker].CancelAsync();
        await Until(() => !Coordinator.Link.Workers.Contains(listed));

        // The roster would do this only after the long pause that heartbeats are allowed here. Until then Akka may
        // take the worker for its leader, and admit no other.
        Akka.Cluster.Cluster.Get(Coordinator.Link.System).Down(listed.Address);
    }

    public async Task<Job> SubmitAsync(
        Toy toy,
        TrainingOptions options,
        VertexMode vertices = VertexMode.Packed,
        string name = "toy"
    )
    {
        var request = new JobStatus(Guid.NewGuid().ToString("N"), name, JobState.Queued, null) { Vertices = vertices };
        await Client.SubmitAsync(
            request,
            new JobPackage(new TrainingJob(toy.Corpus.Vocabulary, toy.Dictionary.Table, options), toy.Corpus.Stream),
            CancellationToken.None
        );
        return Coordinator.Queue.Find(request.Id);
    }

    /// <summary>Runs steps outside any job, and if asked with another replica or another source of replies.</summary>
    public ClusterRunner Runner(
        Toy toy,
        bool tokens = false,
        LabelCounter counter = null,
        BlockingCollection<Arrival> arrivals = null,
        bool sendsWordTasks = false
    )
    {
        ClusterLink link = Coordinator.Link;
        var statistics = new RunStatistics();
        var health = new WorkerHealth(link.Settings, statistics, link.Log, clock);
        var crew = new Crew(link, health, _ => { }, link.Log, CancellationToken.None);
        var barrier = new SuperstepBarrier(link, crew, CancellationToken.None) { Arrivals = arrivals ?? link.Arrivals };
        var checkpoint = new Checkpoint(new MemoryStream(), 0, link.Log);
        return new ClusterRunner(link, barrier, UploadedText.Serve(link, toy.Corpus.Stream, "test"), checkpoint)
        {
            UsesTokenVertices = tokens,
            SendsWordTasks = sendsWordTasks,
            Counter = counter ?? link.Counter,
            Cancellation = CancellationToken.None,
        };
    }

    /// <summary>A worker as the coordinator knows it.</summary>
    public Worker Listed(WorkerNode worker) =>
        Coordinator.Link.Workers.Single(listed => listed.Address == NodeSystem.AddressOf(worker.Current.Value.System));

    public async Task<byte[]> ModelAsync(Job job)
    {
        await Until(() => job.Summary.IsFinished);
        return await Client.ModelAsync(job.Summary.Id, CancellationToken.None);
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await Task.WhenAny(Task.WhenAll(running));
        await Coordinator.DisposeAsync();
        Client.Dispose();
        stopping.Dispose();
    }
}
