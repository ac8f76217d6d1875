using Dmlc.Benchmarks.Harness;

namespace Dmlc.Benchmarks;

/// <summary>How much of a large job the workers take over, and what that gains.</summary>
internal static class SharedWork
{
    public static async Task RunAsync(Bench bench)
    {
        await SharesAsync(bench);
        await TwoCoresAsync(bench);
    }

    private static async Task SharesAsync(Bench bench)
    {
        string[] job = Scale.Job(bench, millions: 20);
        await bench.DmlcAsync(["train", .. job, "--memory", "8G", "--model", bench.File("expected")]);
        await bench.DmlcAsync(["train", .. job, "--memory", "0", "--model", bench.File("model")]);
        Bench.Check(bench.SameBytes("model", "expected"), "a text on disk gives the bytes of one in memory.");

        bench.Heading(
            "20 million tokens on three workers, in processor seconds, with the bytes of train",
            ["Text", "Seconds", "Client", "Coordinator", "Workers", "Share of the first two, %"]
        );
        using var cluster = new ProcessCluster(bench, 3, workerFlags: ["--text-folder", bench.File("")]);
        await cluster.AwaitWorkersAsync(3);
        (double Coordinator, double Workers) Used() =>
            (
                RunningProcess.ProcessorSeconds(cluster.Coordinator.Id),
                cluster.Workers.Sum(worker => RunningProcess.ProcessorSeconds(worker.Id))
            );
        (string, string[])[] ways =
        [
            ("Uploaded, as the cluster's first job", []),
            ("Uploaded", []),
            ("Read by the workers", ["--workers-read"]),
        ];
        foreach ((string name, string[] flags) in ways)
        {
            (double Coordinator, double Workers) before = Used();
            Measured run = await SubmitAsync(bench, cluster, [.. job, .. flags]);
            double client = run.ProcessorSeconds,
                coordinator = Used().Coordinator - before.Coordinator,
                workers = Used().Workers - before.Workers;
            double share = (client + coordinator) / (client + coordinator + workers);
            bench.Row(name, run.Seconds, client, coordinator, workers, 100 * share);
        }
    }

    /// <summary>A shared machine's speed drifts within one such run, so the two take turns.</summary>
    private static async Task TwoCoresAsync(Bench bench)
    {
        const int Turns = 3;
        string[] job = Scale.Job(bench, millions: 200);
        string[] train = [bench.Dmlc, "train", .. job, "--model", bench.File("expected")];
        bench.Heading(
            "200 million tokens, with each worker and train held to one core",
            ["train, s", "Two workers that read the text, s", "Times as fast", "Coordinator's processor seconds"]
        );
        for (int turn = 0; turn < Turns; turn++)
        {
            Measured alone = await bench.RunAsync(["taskset", "-c", "0", .. train]);

            using var cluster = new ProcessCluster(bench, 2, workerFlags: ["--text-folder", bench.File("")]);
            foreach ((int core, NodeProcess worker) in cluster.Workers.Index())
                worker.RestartOnCore(core);
            await cluster.AwaitWorkersAsync(2);
            Measured shared = await SubmitAsync(bench, cluster, [.. job, "--workers-read"]);
            double coordinator = RunningProcess.ProcessorSeconds(cluster.Coordinator.Id);
            bench.Row(alone.Seconds, shared.Seconds, alone.Seconds / shared.Seconds, coordinator);
        }
    }

    private static async Task<Measured> SubmitAsync(Bench bench, ProcessCluster cluster, string[] job)
    {
        string[] flags = ["--cluster", cluster.Url, "--model", bench.File("model")];
        Measured run = await bench.DmlcAsync(["submit", .. job, .. flags]);
        Bench.Check(bench.SameBytes("model", "expected"), "the cluster gives the bytes of train.");
        return run;
    }
}
