using System.Diagnostics;
using Dmlc.Benchmarks.Harness;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Jobs;
using Dmlc.EmWorkers;
using Dmlc.Node;
using Dmlc.Vertex;

namespace Dmlc.Benchmarks;

/// <summary>
/// What the cluster costs: token vertices, memory over many jobs, and traffic as it grows to 100 members.
/// </summary>
internal static class ClusterCosts
{
    public static async Task RunAsync(Bench bench)
    {
        foreach (string task in (string[])["ptb24k", "ccg", "brown"])
            await bench.DmlcAsync(["train", .. bench.Input(task), "--method", "dmlc", "--model", bench.File(task)]);
        using (var cluster = new ProcessCluster(bench, 3))
        {
            await cluster.AwaitWorkersAsync(3);
            await GranularitiesAsync(bench, cluster);
            await TwentyJobsAsync(bench, cluster);
            await SubmitAsync(bench, cluster, "ccg", "packed");
        }
        await FullWorkerAsync(bench);
        await GrowingAsync(bench);
    }

    private static async Task<JobDetails> SubmitAsync(Bench bench, ProcessCluster cluster, string task, string vertices)
    {
        await bench.DmlcAsync([
            "submit",
            .. bench.Input(task),
            "--method",
            "dmlc",
            "--model",
            bench.File("submitted"),
            "--cluster",
            cluster.Url,
            "--vertices",
            vertices,
        ]);
        Bench.Check(bench.SameBytes(task, "submitted"), $"{task} with {vertices} vertices gives the bytes of train.");
        return await cluster.LastJobAsync();
    }

    private static async Task GranularitiesAsync(Bench bench, ProcessCluster cluster)
    {
        await SubmitAsync(bench, cluster, "ptb24k", "packed");
        (JobDetails packed, double packedPeak) = await WithPeakAsync(bench, cluster, "packed");
        (JobDetails token, double tokenPeak) = await WithPeakAsync(bench, cluster, "auto");
        Bench.Check(token.Statistics.VertexMessages > 0, "ptb24k runs on token vertices by default.");
        double tokens = token.Coverage!.Tokens;
        bench.Heading(
            "Minimizing ptb24k on 3 workers",
            "Packed, s",
            "Token, s",
            "Ratio",
            "Messages a token",
            "KiB of peak memory a token"
        );
        bench.Row(
            packed.Stages[0].Seconds,
            token.Stages[0].Seconds,
            token.Stages[0].Seconds / packed.Stages[0].Seconds,
            token.Statistics.VertexMessages / tokens,
            (tokenPeak - packedPeak) * 1024 / tokens
        );
    }

    /// <summary>Also gives the sum of the workers' resident peaks during the job, in mebibytes.</summary>
    private static async Task<(JobDetails, double)> WithPeakAsync(Bench bench, ProcessCluster cluster, string vertices)
    {
        const string ResetPeak = "5";
        foreach (NodeProcess worker in cluster.Workers)
            await File.WriteAllTextAsync($"/proc/{worker.Id}/clear_refs", ResetPeak);
        JobDetails job = await SubmitAsync(bench, cluster, "ptb24k", vertices);
        return (job, cluster.Workers.Sum(worker => RunningProcess.Memory(worker.Id, "VmHWM")));
    }

    /// <summary>The worst case: every token has several tags, so every vertex lives at once.</summary>
    private static async Task FullWorkerAsync(Bench bench)
    {
        // The runtime gives its heap three quarters of a container's limit.
        const int ContainerMebibytes = 512,
            HeapMebibytes = ContainerMebibytes * 3 / 4,
            SentenceLength = 20,
            Words = 1000,
            Tags = 12;
        long sentences = TokenVertexCost.MostTokensIn((long)HeapMebibytes << 20) / SentenceLength;
        var random = new Random(1);
        string Sentence() =>
            string.Join(' ', Enumerable.Range(0, SentenceLength).Select(_ => $"w{random.Next(Words)}"));
        IEnumerable<string> Entries(int word) =>
            Enumerable.Range(0, Tags).OrderBy(_ => random.Next()).Take(3).Select(tag => $"w{word}\tT{tag}");
        await File.WriteAllLinesAsync(
            bench.File("full.txt"),
            Enumerable.Range(0, (int)sentences).Select(_ => Sentence())
        );
        await File.WriteAllLinesAsync(bench.File("full.tsv"), Enumerable.Range(0, Words).SelectMany(Entries));

        using var cluster = new ProcessCluster(bench, 1);
        NodeProcess worker = cluster.Workers[0];
        worker.RestartWithHeap(HeapMebibytes);
        await cluster.AwaitWorkersAsync(1);
        string[] job = [bench.File("full.txt"), "--dict", bench.File("full.tsv"), "--method", "dmlc"];
        await bench.DmlcAsync(["train", .. job, "--model", bench.File("full")]);
        string[] submit = ["--cluster", cluster.Url, "--vertices", "token", "--model", bench.File("submitted")];
        Measured run = await bench.DmlcAsync(["submit", .. job, .. submit]);
        double peak = RunningProcess.Memory(worker.Id, "VmHWM");
        Bench.Check(bench.SameBytes("full", "submitted"), "a full worker gives the bytes of train.");
        Bench.Check(!worker.Log.Contains("Packing"), "every token has its actor.");
        Bench.Check(peak < ContainerMebibytes, $"the worker's {peak:F0} MiB fit its container.");
        bench.Heading($"Token vertices on one worker of {ContainerMebibytes} MiB", "Tokens", "Seconds", "Peak, MiB");
        bench.Row(sentences * SentenceLength, run.Seconds, peak);
    }

    private static async Task TwentyJobsAsync(Bench bench, ProcessCluster cluster)
    {
        List<Dictionary<string, long>> heaps = [];
        for (int job = 1; job <= 20; job++)
        {
            await SubmitAsync(bench, cluster, "ptb24k", job % 5 == 3 ? "token" : "packed");
            if (job is not (5 or 20))
                continue;
            // An idle node collects its heap, and then reports it.
            await Task.Delay(TimeSpan.FromSeconds(4));
            heaps.Add(
                (
                    await cluster.AwaitAsync(
                        "no entity to be left",
                        status => status.Nodes.All(node => node.Entities == 0),
                        5
                    )
                ).Nodes.ToDictionary(node => node.Address, node => node.HeapBytes)
            );
        }
        bench.Heading(
            "Twenty jobs, which left no entity behind",
            "Node",
            "Heap after job 5, MiB",
            "After job 20",
            "Change, %"
        );
        foreach ((int index, (string node, long first)) in heaps[0].Index())
        {
            bench.Row(
                index == 0 ? "coordinator" : "worker",
                first / 1048576.0,
                heaps[1][node] / 1048576.0,
                (100.0 * heaps[1][node] / first) - 100
            );
        }
    }

    /// <summary>The workers are members on real sockets that share this process.</summary>
    private static async Task GrowingAsync(Bench bench)
    {
        string config = Path.Combine(AppContext.BaseDirectory, "crowded.conf");
        using var cluster = new ProcessCluster(bench, 0, await File.ReadAllTextAsync(config));
        using var stopping = new CancellationTokenSource();
        var options = new WorkerOptions(NodeSettings.Load([config]), new NodeEndpoint(Port: cluster.Port))
        {
            Threads = 1,
        };
        await cluster.AwaitWorkersAsync(0);
        List<Task> members = [];

        bench.Heading(
            "As workers grow, each run with the bytes of train",
            "Workers",
            "Did work",
            "Task",
            "Vertices",
            "Seconds",
            "Step",
            "KiB out",
            "KiB in",
            "ms",
            "Coordinator's ms"
        );
        foreach (int workers in (int[])[3, 10, 30, 99])
        {
            long start = Stopwatch.GetTimestamp();
            while (members.Count < workers)
                members.Add(await Task.Factory.StartNew(() => new WorkerNode(options).RunAsync(stopping.Token)));
            await cluster.AwaitWorkersAsync(workers, 600);
            bench.Row(workers, "", "(forming)", "", Stopwatch.GetElapsedTime(start).TotalSeconds, "", "", "", "", "");
            foreach (
                (string task, string vertices) in workers < 99
                    ? [("brown", "packed")]
                    : new[] { ("brown", "packed"), ("ptb24k", "packed"), ("ptb24k", "token") }
            )
            {
                JobDetails job = await SubmitAsync(bench, cluster, task, vertices);
                foreach (
                    (string step, StepCosts costs) in new[]
                    {
                        ("round", job.Statistics.Rounds),
                        ("pass", job.Statistics.Passes),
                    }
                )
                {
                    double steps = costs.Steps;
                    bench.Row(
                        workers,
                        job.Statistics.WorkersUsed,
                        task,
                        vertices,
                        costs.Seconds,
                        step,
                        costs.BytesSent / steps / 1024,
                        costs.BytesReceived / steps / 1024,
                        1000 * costs.Seconds / steps,
                        1000 * costs.CoordinatorSeconds / steps
                    );
                }
            }
        }
        await stopping.CancelAsync();
        await Task.WhenAny(Task.WhenAll(members), Task.Delay(TimeSpan.FromSeconds(15)));
    }
}
