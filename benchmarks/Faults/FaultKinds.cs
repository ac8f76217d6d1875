using System.Text.RegularExpressions;
using Dmlc.Benchmarks.Harness;

namespace Dmlc.Benchmarks.Faults;

/// <summary>Every fault that the benchmark knows.</summary>
internal static class FaultKinds
{
    public static readonly Fault KilledWorker = new("killed worker", on => KillAsync(on, on.Worker), HasMoved);

    public static readonly Fault StoppedWorker = new("stopped worker", StopAsync, HasMoved);

    public static readonly Fault CutWorker = new("cut-off worker", on => CutAsync(on, on.Node), HasMoved);

    public static readonly Fault KilledCoordinator = new(
        "killed coordinator",
        on => KillAsync(on, on.Cluster.Coordinator),
        HasResumed
    );

    public static readonly Fault[] All =
    [
        KilledWorker,
        KilledCoordinator,
        new("slow link", SlowAsync, after => after.SlowedBytes > 0),
        new("restart during a join", RestartDuringJoinAsync, HasResumed),
        StoppedWorker,
        CutWorker,
        new("frozen worker", on => FreezeAsync(on, on.Worker, on.Outage), HasMoved),
        new("all workers killed", on => KillAsync(on, on.Cluster.Workers), HasMoved),
        new("frozen coordinator", on => FreezeAsync(on, on.Cluster.Coordinator, on.Outage), HasMoved),
        new("cut-off coordinator", on => CutAsync(on, Switchboard.Coordinator), HasMoved),
        new("straggler", StraggleAsync, Logged("is much slower")),
        new("worker cut off from its peers", CutFromPeersAsync, HasDetached),
        new("slow links to its peers", SlowToPeersAsync, after => after.SlowedBytes > 0),
        new("no links between workers", CutAllPeersAsync, HasDetached) { IsThereFromStart = true },
        new("full scratch disk", on => FillScratchAsync(on, on.Worker), Logged("Set aside: .*No space left"))
        {
            IsThereFromStart = true,
        },
        new("all scratch disks full", on => FillScratchAsync(on, on.Cluster.Workers), Logged("No sound worker"))
        {
            Cause = "No sound worker is left.*No space left",
        },
        new("full data disk", FillDataDiskAsync, Logged("The checkpoint cannot grow"))
        {
            NeedsSmallDataDisk = true,
            Cause = "cannot store the model.*No space left",
        },
        new("low memory", on => StarveAsync(on, on.Worker), Logged(LackOfMemory))
        {
            IsThereFromStart = true,
            NeedsLargeModel = true,
        },
        new("low memory on all", on => StarveAsync(on, on.Cluster.Workers), Logged(LackOfMemory))
        {
            NeedsLargeModel = true,
            Cause = "No sound worker is left.*memory|workers in turn were lost.*memory",
        },
    ];

    private const string LackOfMemory = "Packing|out of memory";

    private static readonly TimeSpan StragglerRuns = TimeSpan.FromMilliseconds(50);

    private static readonly TimeSpan BetweenChecks = TimeSpan.FromMilliseconds(300);

    private static bool HasMoved(Aftermath after) => after.Statistics.MovedPartitions > 0;

    private static bool HasDetached(Aftermath after) => after.Statistics.Detached > 0;

    /// <summary>The last step may have been counted, and not yet stored.</summary>
    private static bool HasResumed(Aftermath after) =>
        after.Statistics.ReplayedSteps >= Math.Max(1, after.StepsBefore - 1);

    private static Func<Aftermath, bool> Logged(string pattern) => after => Regex.IsMatch(after.Logs, pattern);

    private static async Task KillAsync(Victims on, params NodeProcess[] nodes)
    {
        Array.ForEach(nodes, node => node.Kill());
        await on.PauseAsync(on.Outage);
        Array.ForEach(nodes, node => node.RestartIfExited());
    }

    private static async Task StopAsync(Victims on)
    {
        on.Worker.Signal("TERM");
        await on.PauseAsync(on.Outage);
        on.Worker.Restart();
    }

    private static async Task FreezeAsync(Victims on, NodeProcess node, TimeSpan time)
    {
        node.Signal("STOP");
        await on.PauseAsync(time);
        node.Signal("CONT");
    }

    private static async Task CutAsync(Victims on, int node)
    {
        on.Links.Cut(node);
        await on.PauseAsync(on.Outage);
        on.Links.Mend(node);
    }

    private static Task SlowAsync(Victims on)
    {
        on.Links.Slow(on.Node, rate: on.Random.Next(30_000, 300_000));
        return Task.CompletedTask;
    }

    private static async Task CutFromPeersAsync(Victims on)
    {
        on.Links.CutFromPeers(on.Node);
        await on.PauseAsync(on.Outage);
        on.Links.MendToPeers(on.Node);
    }

    private static Task SlowToPeersAsync(Victims on)
    {
        on.Links.SlowToPeers(on.Node, rate: on.Random.Next(3_000, 100_000));
        return Task.CompletedTask;
    }

    private static Task CutAllPeersAsync(Victims on)
    {
        for (int node = 1; node <= on.Cluster.Workers.Length; node++)
            on.Links.CutFromPeers(node);
        return Task.CompletedTask;
    }

    /// <summary>Each freeze is shorter than any time-out.</summary>
    private static async Task StraggleAsync(Victims on)
    {
        TimeSpan frozen = on.Random.Next(9, 20) * StragglerRuns;
        while (!on.JobEnded.IsCancellationRequested)
        {
            await FreezeAsync(on, on.Worker, frozen);
            await on.PauseAsync(StragglerRuns);
        }
    }

    /// <summary>The coordinator dies when it has greeted a new worker, and before that worker has joined.</summary>
    private static async Task RestartDuringJoinAsync(Victims on)
    {
        Array.ForEach(on.Cluster.Workers, worker => worker.Restart());
        Task greeted = on.Links.CutCoordinatorAfterAsync(nameof(Protocol.Welcome));
        if (await Task.WhenAny(greeted, on.PauseAsync(Timeout.InfiniteTimeSpan)) != greeted)
            return;
        await on.PauseAsync(on.Random.NextDouble() * BetweenChecks);
        on.Cluster.Coordinator.Restart();
        on.Links.Mend(Switchboard.Coordinator);
    }

    private static Task FillScratchAsync(Victims on, params NodeProcess[] workers)
    {
        SmallDisk disk = on.NewDisk();
        foreach (NodeProcess worker in workers)
            worker.Kill();
        disk.Fill();
        foreach (NodeProcess worker in workers)
            worker.RestartWith("--memory", "1K", "--scratch", disk.Folder);
        return Task.CompletedTask;
    }

    private static Task FillDataDiskAsync(Victims on)
    {
        on.DataDisk!.Fill();
        return Task.CompletedTask;
    }

    private static Task StarveAsync(Victims on, params NodeProcess[] workers)
    {
        int heap = on.Random.Next(14, 20);
        return Task.WhenAll(workers.Select(worker => StarveAsync(on, worker, heap)));
    }

    /// <summary>
    /// In so small a heap the runtime itself may crash before the worker has joined, and the job would never meet it.
    /// The heap then grows until it can join.
    /// </summary>
    private static async Task StarveAsync(Victims on, NodeProcess worker, int heap)
    {
        worker.RestartWithHeap(heap);
        int earlierLog = worker.Log.Length;
        while (!on.JobEnded.IsCancellationRequested)
        {
            if (worker.HasExited)
            {
                bool hasJoined = worker.Log[earlierLog..].Contains("Joined the cluster");
                worker.RestartWithHeap(hasJoined ? heap : ++heap);
            }

            await on.PauseAsync(BetweenChecks);
        }
    }
}
