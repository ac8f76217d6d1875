using Dmlc.Benchmarks.Harness;
using Dmlc.Coordinator.Cluster;

namespace Dmlc.Benchmarks.Faults;

/// <summary>Runs scenarios of faults one after another, and prints how each ended.</summary>
internal static class FaultRunner
{
    /// <summary>Short time-outs, so that a run takes seconds, and trees and word tasks for any size of job.</summary>
    private const string QuickSettings = """
        dmlc { hello-interval = 400ms, worker-timeout = 2500ms, down-after = 1s }
        dmlc { coordinator-timeout = 4s, resend-after = 1s, chunk-timeout = 3s }
        dmlc { stall-after = 20s, straggler-after = 2s, word-tasks-from = 0, tree-from = 2 }
        akka.cluster.failure-detector { heartbeat-interval = 500ms, acceptable-heartbeat-pause = 2500ms }
        akka.cluster.allow-weakly-up-members = 1s
        """;

    private static readonly TimeSpan PastQuickTimeouts = TimeSpan.FromSeconds(6);

    public static async Task RunAsync(Bench bench, int seed, int runs)
    {
        Heading(bench, "Fault runs");
        List<string> failures = [];
        foreach (Scenario scenario in Enumerable.Range(seed, runs).Select(Scenario.Of))
        {
            // Either fault of a pair may end first, and so the other meets the recovery from it.
            using var run = new FaultRun(bench, scenario, QuickSettings)
            {
                Outage = random => PastQuickTimeouts * (scenario.Faults.Length == 1 ? 1 : random.NextDouble()),
            };
            try
            {
                Row(bench, scenario, await run.RunAsync());
            }
            catch (Exception error) when (error is InvalidOperationException or TimeoutException)
            {
                failures.Add($"Seed {scenario.Seed}, {scenario.Name}: {error.Message.Split('\n')[0]}");
                bench.Print($"{failures[^1]}\n{run.Logs}");
            }
        }

        bench.Print($"\n{runs - failures.Count} runs of {runs} gave the bytes of train, or failed with their cause.");
        Bench.Check(failures.Count == 0, $"every run ends well.\n{string.Join('\n', failures)}");
    }

    public static async Task TimeRecoveryAsync(Bench bench)
    {
        Heading(bench, "With the default settings");
        (Fault Fault, int OutageSeconds)[] cases =
        [
            (FaultKinds.KilledWorker, 60),
            (FaultKinds.CutWorker, 60),
            (FaultKinds.StoppedWorker, 60),
            (FaultKinds.KilledCoordinator, 0),
        ];
        foreach ((Fault fault, int seconds) in cases)
        {
            var scenario = new Scenario(Seed: 1, Target.All[0], fault);
            using var run = new FaultRun(bench, scenario, settings: "") { Outage = _ => TimeSpan.FromSeconds(seconds) };
            Row(bench, scenario, await run.RunAsync());
        }
    }

    private static void Heading(Bench bench, string title) =>
        bench.Heading(
            title,
            ["Seed", "Faults", "Job", "Struck in", "Moved", "Replayed", "Set aside", "Pause, s", "In all, s", "End"]
        );

    private static void Row(Bench bench, Scenario scenario, FaultResult result)
    {
        RunStatistics statistics = result.End.Details!.Statistics;
        bench.Row(
            scenario.Seed,
            scenario.Name,
            $"{scenario.Target.Method}, {result.End.Vertices}",
            $"{scenario.Target.Stage} {result.Struck.Step}",
            statistics.MovedPartitions,
            statistics.ReplayedSteps,
            statistics.SetAside.Count,
            result.PauseSeconds,
            result.Seconds,
            result.End.Error ?? "The bytes of train"
        );
    }
}
