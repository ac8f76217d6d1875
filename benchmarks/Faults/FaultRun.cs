using System.Diagnostics;
using System.Text.RegularExpressions;
using Dmlc.Benchmarks.Harness;
using Dmlc.Coordinator.Jobs;

namespace Dmlc.Benchmarks.Faults;

/// <summary>How a run went, if it went as it must.</summary>
/// <param name="Struck">The job when the first fault struck.</param>
/// <param name="End">The job at its end.</param>
/// <param name="PauseSeconds">From that fault until work was done again, or the job ended.</param>
/// <param name="Seconds">The whole job.</param>
internal sealed record FaultResult(JobDetails Struck, JobStatus End, double PauseSeconds, double Seconds);

/// <summary>
/// One job on a new cluster of real processes, with its faults. It must end in time, either with the bytes of
/// <c>train</c> or with an error that one of its faults explains.
/// </summary>
internal sealed class FaultRun : IDisposable
{
    /// <summary>They form two trees, each of a parent and its child.</summary>
    private const int Workers = 4;

    private const int LimitSeconds = 180;
    private const int LatestStepStruck = 30;

    private readonly Bench bench;
    private readonly Scenario scenario;
    private readonly Random random;
    private readonly Switchboard links = new();
    private readonly List<SmallDisk> disks = [];
    private readonly SmallDisk? dataDisk;
    private readonly ProcessCluster cluster;
    private readonly CancellationTokenSource jobEnded = new();
    private readonly List<Task> faults = [];

    /// <summary>The workers that no fault has struck yet, the next victim first.</summary>
    private readonly List<int> spared;

    public FaultRun(Bench bench, Scenario scenario, string settings)
    {
        (this.bench, this.scenario, random) = (bench, scenario, new Random(scenario.Seed));
        spared = [.. Enumerable.Range(1, Workers).OrderBy(_ => random.Next())];
        dataDisk = scenario.Faults.Any(fault => fault.NeedsSmallDataDisk) ? NewDisk() : null;
        string? data = dataDisk is null ? null : Path.Combine(dataDisk.Folder, "data");
        cluster = new ProcessCluster(bench, Workers, settings, links.Route, data: data);
    }

    /// <summary>Chooses how long a passing fault lasts.</summary>
    public required Func<Random, TimeSpan> Outage { get; init; }

    public string Logs => cluster.Logs;

    public async Task<FaultResult> RunAsync()
    {
        try
        {
            return await StrikeAndCheckAsync();
        }
        finally
        {
            await jobEnded.CancelAsync();
            await Task.WhenAll(faults);
        }
    }

    public void Dispose()
    {
        cluster.Dispose();
        links.Dispose();
        disks.ForEach(disk => disk.Dispose());
        jobEnded.Dispose();
    }

    private static long StepsOf(JobDetails job) =>
        job.Statistics.Passes.Steps + job.Statistics.Rounds.Steps + job.Statistics.ReplayedSteps;

    private async Task<FaultResult> StrikeAndCheckAsync()
    {
        string[] job = scenario.WriteJob(bench);
        foreach (Fault fault in scenario.Faults.Where(fault => fault.IsThereFromStart))
            Strike(fault);
        await bench.DmlcAsync(["train", .. job, "--model", bench.File("expected")]);
        ChooseNextVictim(await cluster.AwaitWorkersAsync(Workers));

        var clock = Stopwatch.StartNew();
        using var submit = new NodeProcess(
            bench.Dmlc,
            [
                "submit",
                .. job,
                .. (string[])["--model", bench.File("submitted"), "--cluster", cluster.Url],
                .. (string[])["--vertices", scenario.Target.Vertices, "--min-workers", $"{Workers}"],
            ]
        );
        string id = (await cluster.AwaitAsync("the job", status => status.Jobs.Count > 0, every: 5)).Jobs[0].Id;
        JobDetails struck = await StrikeInStageAsync(id);
        TimeSpan struckAt = clock.Elapsed;

        await AwaitJobAsync(id, "work to go on", details => StepsOf(details) > StepsOf(struck) + 1);
        TimeSpan pause = clock.Elapsed - struckAt;
        JobStatus end = await AwaitJobAsync(id, "the job to end", _ => false);
        TimeSpan whole = clock.Elapsed;
        Bench.Check(whole.TotalSeconds <= LimitSeconds, $"the job ends within {LimitSeconds} s.");

        CheckEnd(end, await submit.ExitAsync(), submit.Log);
        var aftermath = new Aftermath(StepsOf(struck), end.Details!.Statistics, Logs, links.SlowedBytes);
        if (scenario.Faults is [Fault only])
            Bench.Check(only.Shows(aftermath), "the fault had its effect.");
        return new FaultResult(struck, end, pause.TotalSeconds, whole.TotalSeconds);
    }

    /// <summary>The coordinator's link is held meanwhile, so that a short job cannot slip past its faults.</summary>
    private async Task<JobDetails> StrikeInStageAsync(string id)
    {
        string stage = scenario.Target.Stage;
        int step = 1 + random.Next(LatestStepStruck);
        await AwaitJobAsync(id, "the stage", details => details.Current?.Name == stage && details.Step >= step);
        links.Cut(Switchboard.Coordinator);
        JobStatus held = await AwaitJobAsync(id, "its status", _ => true);
        Bench.Check(!held.IsFinished && held.Stage == stage, $"the faults strike while {stage} runs. {held.Error}");
        foreach (Fault fault in scenario.Faults.Where(fault => !fault.IsThereFromStart))
            Strike(fault);
        links.Mend(Switchboard.Coordinator);
        return held.Details!;
    }

    /// <summary>
    /// Two seeds in three strike a parent, and the third a child. Workers take their seats as they joined.
    /// </summary>
    private void ChooseNextVictim(ClusterStatus status)
    {
        NodeStatus[] bySeat = [.. status.Nodes.Skip(1)];
        int SeatOf(int node) => Array.FindIndex(bySeat, seat => seat.Address.Split(':')[0] == Switchboard.HostOf(node));
        bool IsParent(int node) => SeatOf(node) % 2 == 0;
        int victim = spared.First(node => IsParent(node) == (scenario.Seed % 3 != 0));
        spared.Remove(victim);
        spared.Insert(0, victim);
    }

    /// <summary>The two faults of a pair strike different workers.</summary>
    private void Strike(Fault fault)
    {
        int node = spared[0];
        spared.Remove(node);
        var victims = new Victims(cluster, links, node, new Random(random.Next()), jobEnded.Token)
        {
            Outage = Outage(random),
            NewDisk = NewDisk,
            DataDisk = dataDisk,
        };
        faults.Add(fault.StrikeAsync(victims));
    }

    private void CheckEnd(JobStatus end, int exitCode, string clientLog)
    {
        if (end.Error is not { } error)
        {
            Bench.Check(exitCode == 0, $"submit succeeds. {clientLog}");
            Bench.Check(bench.SameBytes("expected", "submitted"), "the model has the bytes of train.");
            return;
        }

        bool isExplained = scenario.Faults.Any(fault => fault.Cause is { } cause && Regex.IsMatch(error, cause));
        Bench.Check(isExplained, $"a job fails only for lack of a sound worker or disk. {error}");
        Bench.Check(exitCode != 0 && clientLog.Contains(error), $"submit gives the cause. {clientLog}");
    }

    private Task<JobStatus> AwaitJobAsync(string id, string what, Func<JobDetails, bool> holds) =>
        cluster.AwaitAsync(
            what,
            () => cluster.Client.JobAsync(id, CancellationToken.None),
            job => job.IsFinished || (job.Details is { } details && holds(details)),
            LimitSeconds,
            everyMilliseconds: faults.Count < scenario.Faults.Length ? 5 : 50
        );

    private SmallDisk NewDisk()
    {
        disks.Add(new SmallDisk(bench));
        return disks[^1];
    }
}
