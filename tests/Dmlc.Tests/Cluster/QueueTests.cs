using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Dmlc.Cli.Output;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Http;
using Dmlc.Coordinator.Jobs;
using Dmlc.Storage;
using Dmlc.Training;

namespace Dmlc.Tests.Cluster;

public class QueueTests : InFolder
{
    private static readonly JobStatus Request = new("nightly", "", JobState.Queued, null);

    [Fact]
    public async Task A_known_id_takes_the_same_body_again_and_no_other()
    {
        using Toy first = Toy.Random(new Random(1)),
            other = Toy.Random(new Random(2));
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 0);
        await SubmitAsync(cluster.Client, Request, first);
        await cluster.Client.CancelAsync(Request.Id, CancellationToken.None);

        Assert.Equal(JobState.Cancelled, (await SubmitAsync(cluster.Client, Request, first)).State);
        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            SubmitAsync(cluster.Client, Request, other)
        );
        Assert.Contains("belongs to another job", refusal.Message);
    }

    [Fact]
    public async Task A_known_id_refuses_other_options_until_its_job_is_deleted()
    {
        using var toy = Toy.Random(new Random(1));
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 1);
        await SubmitAsync(cluster.Client, Request, toy);
        await cluster.ModelAsync(cluster.Coordinator.Queue.Find(Request.Id));

        Assert.Equal(VertexMode.Token, (await SubmitAsync(cluster.Client, Request, toy)).Vertices);
        JobStatus[] others = [Request with { Vertices = VertexMode.Token }, Request with { MinWorkers = 2 }];
        foreach (JobStatus other in others)
            await Assert.ThrowsAsync<InvalidOperationException>(() => SubmitAsync(cluster.Client, other, toy));

        Dmlc(["delete", Request.Id, .. cluster.Flags]).Succeeded();
        Assert.Equal(2, (await SubmitAsync(cluster.Client, others[1], toy)).MinWorkers);
    }

    [Fact]
    public async Task A_job_that_cannot_start_holds_back_no_other()
    {
        using var toy = Toy.Random(new Random(1));
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 1);
        await SubmitAsync(cluster.Client, Request with { MinWorkers = 5 }, toy);

        Assert.Equal(
            Toy.BytesOf(toy.Train(new()).Model),
            await cluster.ModelAsync(await cluster.SubmitAsync(toy, new()))
        );
        Assert.Equal("waiting for 5 workers; 1 up", cluster.Coordinator.Queue.Find(Request.Id).Summary.Waiting);
    }

    [Fact]
    public async Task A_long_job_makes_way_for_a_small_one_and_then_resumes()
    {
        using Toy large = Toy.Random(new Random(1), sentences: 500),
            small = Toy.Random(new Random(1));
        var endless = new TrainingOptions
        {
            Method = TrainingMethod.Em,
            Iterations = 1_000_000,
            Tolerance = 0,
        };
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 1, "dmlc.make-way-after = 200ms");
        Job slow = await cluster.SubmitAsync(large, endless);
        await TestCluster.Until(() => slow.Detailed().Details?.Step > 1);
        RunStatistics firstTurn = slow.Detailed().Details.Statistics;

        Job quick = await cluster.SubmitAsync(small, new());

        Assert.Equal(Toy.BytesOf(small.Train(new()).Model), await cluster.ModelAsync(quick));
        await TestCluster.Until(() => slow.Detailed().Details?.Statistics.ReplayedSteps > 0);
        Assert.Equal(JobState.Running, slow.Summary.State);
        Assert.Same(firstTurn, slow.Detailed().Details.Statistics);
    }

    [Theory]
    [InlineData(100, 1000, true)]
    [InlineData(101, 1000, false)]
    [InlineData(0, 0, false)]
    public void A_job_is_small_up_to_a_tenth_of_the_running_one(long tokens, long running, bool isSmall)
    {
        Job Of(long size) => new(new JobFolder(Folder), Request with { Tokens = size });

        Assert.Equal(isSmall, Schedule.IsSmall(Of(tokens), beside: Of(running)));
    }

    [Fact]
    public async Task A_job_that_is_deleted_meanwhile_is_unknown_or_whole()
    {
        using var toy = Toy.Random(new Random(1));
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 1);
        using var http = new HttpClient { BaseAddress = cluster.Coordinator.Url };
        for (int race = 0; race < 12; race++)
        {
            Job job = await cluster.SubmitAsync(toy, new() { Method = TrainingMethod.Em, Iterations = 1 });
            byte[] model = await cluster.ModelAsync(job);
            async Task AskUntilGoneAsync(string route)
            {
                for (HttpStatusCode status = HttpStatusCode.OK; status != HttpStatusCode.NotFound;)
                {
                    using HttpResponseMessage reply = await http.GetAsync($"api/jobs/{job.Summary.Id}{route}");
                    status = reply.StatusCode;
                    Assert.Contains(status, (HttpStatusCode[])[HttpStatusCode.OK, HttpStatusCode.NotFound]);
                    if (reply.IsSuccessStatusCode && route.Length > 0)
                        Assert.Equal(model, await reply.Content.ReadAsByteArrayAsync());
                }
            }

            Task[] asking = [.. Enumerable.Range(0, 16).Select(n => AskUntilGoneAsync(n < 12 ? "/model" : ""))];
            await cluster.Client.DeleteAsync(job.Summary.Id, CancellationToken.None);
            await Task.WhenAll(asking);
        }
    }

    [Fact]
    public async Task The_metrics_tell_of_the_disk_waiting_jobs_faulty_workers_links_and_tagging()
    {
        using var toy = Toy.Random(new Random(1), sentences: 50);
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 1);
        _ = cluster.AddWorker(change: worker => worker with { Scratch = new Scratch(0, PathOf("missing")) });
        await TestCluster.Until(() => cluster.Coordinator.Link.Workers.Length == 2);
        Dmlc(["tag", Sample[0], "--model", SampleModel(), .. cluster.Flags]).Succeeded();
        await SubmitAsync(cluster.Client, Request with { MinWorkers = 9 }, toy);
        var endless = new TrainingOptions
        {
            Method = TrainingMethod.Em,
            Iterations = int.MaxValue,
            Tolerance = 0,
        };
        Job job = await cluster.SubmitAsync(toy, endless);
        await TestCluster.Until(() => job.Detailed().Details?.Step > 1);

        using var http = new HttpClient { BaseAddress = cluster.Coordinator.Url };
        string[] lines = (await http.GetStringAsync("metrics")).Split('\n');

        string Line(string name) => lines.First(line => line.StartsWith("dmlc_" + name, StringComparison.Ordinal));
        double Value(string name) => double.Parse(Line(name).Split(' ')[1], CultureInfo.InvariantCulture);
        Assert.Equal((1, 1, 0), (Value("workers_set_aside"), Value("tagging_batches "), Value("tagging_failed")));
        Assert.All(
            ["data_free_bytes", "oldest_waiting_job_seconds", "node_sent_bytes", "node_received_bytes"],
            name => Assert.True(Value(name) > 0, name)
        );
    }

    [Fact]
    public async Task A_queued_job_runs_even_if_its_state_cannot_be_stored()
    {
        using var toy = Toy.Random(new Random(1));
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 0);
        Job job = await cluster.SubmitAsync(toy, new());
        File.Delete(job.Folder.Status);
        Directory.CreateDirectory(job.Folder.Status);

        _ = cluster.AddWorker();

        Assert.Equal(Toy.BytesOf(toy.Train(new()).Model), await cluster.ModelAsync(job));
    }

    [Fact]
    public async Task Cancelling_frees_a_job_s_files_even_if_its_state_cannot_be_stored()
    {
        using var toy = Toy.Random(new Random(1));
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 0);
        Job job = await cluster.SubmitAsync(toy, new());
        File.Delete(job.Folder.Status);
        Directory.CreateDirectory(job.Folder.Status);

        cluster.Coordinator.Queue.Cancel(job);

        Assert.Equal(JobState.Cancelled, job.Summary.State);
        Assert.False(File.Exists(job.Folder.Input));
    }

    [Fact]
    public async Task A_stalled_upload_gives_up_its_place()
    {
        using var toy = Toy.Random(new Random(1));
        await using TestCluster cluster = await TestCluster.StartAsync(
            Folder,
            0,
            "dmlc { upload-timeout = 8s, max-queue = 1 }"
        );
        using var stalled = new TcpClient();
        await stalled.ConnectAsync(IPAddress.Loopback, cluster.Coordinator.Url.Port);
        using var reply = new StreamReader(stalled.GetStream());

        // The web server's own limit, of five seconds, must not come first.
        await stalled.Client.SendAsync(
            "PUT /api/jobs/stalled HTTP/1.1\r\nHost: localhost\r\nContent-Length: 999\r\n\r\nD"u8.ToArray()
        );

        Assert.Contains("sent nothing for 8 s", await reply.ReadToEndAsync());
        Assert.Equal(JobState.Queued, (await SubmitAsync(cluster.Client, Request, toy)).State);
    }

    [Fact]
    public async Task The_client_gives_up_on_a_coordinator_that_is_frozen()
    {
        using var toy = Toy.Random(new Random(1));
        using var frozen = new TcpListener(IPAddress.Loopback, 0);
        frozen.Start();
        using var client = new CoordinatorClient(new Uri($"http://{frozen.LocalEndpoint}"), null)
        {
            Patience = TimeSpan.FromMilliseconds(100),
        };

        await Assert.ThrowsAsync<NoAnswerException>(() => SubmitAsync(client, Request, toy));
        await Assert.ThrowsAsync<NoAnswerException>(() => client.ModelAsync(Request.Id, CancellationToken.None));
        using var first = new StreamReader((await frozen.AcceptTcpClientAsync()).GetStream());
        Assert.StartsWith("GET /healthz", await first.ReadLineAsync());
    }

    [Fact]
    public void The_wait_for_an_answer_that_never_came_counts_as_trying()
    {
        int tries = 0;
        Task<int> Silent()
        {
            tries++;
            throw new NoAnswerException("", null) { Silence = TimeSpan.FromSeconds(30) };
        }

        Assert.Throws<NoAnswerException>(() => Persistence.Try(Silent, seconds: 3, CancellationToken.None));

        Assert.Equal(1, tries);
    }

    private static Task<JobStatus> SubmitAsync(CoordinatorClient client, JobStatus request, Toy toy)
    {
        var job = new TrainingJob(toy.Corpus.Vocabulary, toy.Dictionary.Table, new());
        return client.SubmitAsync(request, new JobPackage(job, toy.Corpus.Stream), CancellationToken.None);
    }
}
