using Dmlc.Benchmarks.Harness;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Jobs;

namespace Dmlc.Benchmarks.Growth;

/// <summary>What one job costs each node of a cluster of one size. Times are in processor seconds.</summary>
/// <param name="Workers">The size of the cluster.</param>
/// <param name="Job">As the coordinator reports it.</param>
internal sealed record ClusterRates(int Workers, JobDetails Job)
{
    public required double CoordinatorSeconds { get; init; }

    /// <summary>Of a mean worker, without the word tasks.</summary>
    public required double WorkerSeconds { get; init; }

    public required double CoordinatorBytes { get; init; }

    public required double BusiestWorkerBytes { get; init; }

    /// <summary>What a worker takes to pass on a round, do next to nothing for it, and pass up its counts.</summary>
    public required double HopSeconds { get; init; }

    /// <summary>The other nodes wait meanwhile, so this time is the one worker's.</summary>
    public double WordTaskSeconds => Job.Statistics.WordTasks.Seconds;

    public double WordTaskBytes => Job.Statistics.WordTasks.BytesSent + Job.Statistics.WordTasks.BytesReceived;

    /// <param name="bench">Has the model of <c>train</c> in its file "expected".</param>
    /// <param name="job">The arguments that name the text and the dictionary.</param>
    /// <param name="workers">How many to start.</param>
    public static async Task<ClusterRates> MeasureAsync(Bench bench, string[] job, int workers)
    {
        string crowded = await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "crowded.conf"));
        using var cluster = new ProcessCluster(bench, workers, crowded, workerFlags: ["--text-folder", bench.File("")]);
        await cluster.AwaitWorkersAsync(workers, seconds: 600);
        double hopSeconds = await MeasureHopAsync(bench, cluster);
        Usage used = await UseAsync(bench, cluster, [.. job, "--workers-read"]);
        Bench.Check(bench.SameBytes("expected", "model"), $"{workers} workers give the bytes of train.");
        return new ClusterRates(workers, used.Job)
        {
            CoordinatorSeconds = used.Seconds[0],
            WorkerSeconds = (used.Seconds[1..].Sum() - used.Job.Statistics.WordTasks.Seconds) / workers,
            CoordinatorBytes = used.Bytes[0],
            BusiestWorkerBytes = used.Bytes[1..].Max(),
            HopSeconds = hopSeconds,
        };
    }

    /// <summary>
    /// Token vertices run every round on the workers, and a short text leaves next to nothing to do in each. A job
    /// with no rounds shows what starting and ending cost, which is taken off.
    /// </summary>
    private static async Task<double> MeasureHopAsync(Bench bench, ProcessCluster cluster)
    {
        string[] language = MadeUpLanguage.Write(bench.File("language"), sentences: 200, tags: 200);
        string[] job = [.. language, "--iterations", "1", "--vertices", "token", "--method"];

        // The first job warms the nodes up.
        await UseAsync(bench, cluster, [.. job, "dmlc"]);
        Usage without = await UseAsync(bench, cluster, [.. job, "em"]);
        Usage with = await UseAsync(bench, cluster, [.. job, "dmlc"]);
        RunStatistics statistics = with.Job.Statistics;
        double ofRounds = with.Seconds[1..].Sum() - without.Seconds[1..].Sum();
        return ofRounds / statistics.WorkersUsed / statistics.Rounds.Steps;
    }

    private static async Task<Usage> UseAsync(Bench bench, ProcessCluster cluster, string[] job)
    {
        double[] Seconds() =>
            [.. cluster.Workers.Prepend(cluster.Coordinator).Select(node => RunningProcess.ProcessorSeconds(node.Id))];
        long[] BytesOf(ClusterStatus status) => [.. status.Nodes.Select(node => node.SentBytes + node.ReceivedBytes)];
        long[] bytesBefore = BytesOf(await cluster.Client.StatusAsync(CancellationToken.None));
        double[] before = Seconds();
        await bench.DmlcAsync(["submit", .. job, "--cluster", cluster.Url, "--model", bench.File("model")]);
        double[] seconds = [.. Seconds().Zip(before, (after, earlier) => after - earlier)];

        // A worker's bytes are those of its latest report.
        ClusterStatus status = await cluster.AwaitAsync("the workers' reports", IsIdle, every: 1000);
        double[] bytes = [.. BytesOf(status).Zip(bytesBefore, (after, earlier) => (double)after - earlier)];
        return new Usage(await cluster.LastJobAsync(), seconds, bytes);
    }

    private static bool IsIdle(ClusterStatus status) => status.Nodes.All(node => node.Partitions == 0);

    /// <summary>Both lists have the coordinator first.</summary>
    private sealed record Usage(JobDetails Job, double[] Seconds, double[] Bytes);
}
