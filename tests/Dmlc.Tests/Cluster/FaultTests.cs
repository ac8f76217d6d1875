using Dmlc.Benchmarks.Faults;
using Dmlc.Benchmarks.Harness;
using Xunit.Abstractions;

namespace Dmlc.Tests.Cluster;

/// <summary>Clusters of real processes, which can be killed and signalled.</summary>
public class FaultTests(ITestOutputHelper output) : InFolder
{
    [FactWith(Needs.Linux)]
    public async Task Seeded_faults_on_real_processes_give_the_bytes_of_train()
    {
        using var bench = new Bench(Executable, null, output.WriteLine);
        await FaultRunner.RunAsync(bench, seed: 0, runs: 4);
    }

    [TheoryWith(Needs.Linux)]
    [InlineData("worker cut off from its peers")]
    [InlineData("no links between workers")]
    public async Task Workers_that_cannot_reach_each_other_give_the_bytes_of_train(string fault)
    {
        using var bench = new Bench(Executable, null, output.WriteLine);

        await FaultRunner.RunAsync(bench, seed: Array.FindIndex(FaultKinds.All, kind => kind.Name == fault), runs: 1);
    }

    [FactWith(Needs.Linux)]
    public async Task The_commands_detach_show_fetch_and_cancel_and_a_worker_leaves_on_SIGTERM()
    {
        using var bench = new Bench(Executable, null, output.WriteLine);
        using var cluster = new ProcessCluster(bench, 1);
        string[] at = ["--cluster", cluster.Url];
        string stream = Dmlc(["submit", Fixture("analysed.txt"), "--detach", .. at]).Succeeded().Output.Trim();
        Assert.Contains(
            "Using token vertices",
            Dmlc(["submit", .. Sample, "--model", "submitted", .. at]).Succeeded().Errors
        );
        Assert.Equal(File.ReadAllBytes(SampleModel()), Bytes("submitted"));

        Dmlc(["fetch", stream, "--model", "fetched", .. at]).Succeeded();
        Dmlc("train", Fixture("analysed.txt"), "--model", "model").Succeeded();
        Assert.Equal(Bytes("model"), Bytes("fetched"));

        Dmlc(["submit", "missing", "--dict", Sample[2], "--model", "none", .. at])
            .Refused("missing: there is no such file");
        string waiting = Dmlc(["submit", .. Sample, "--detach", "--min-workers", "2", .. at]).Succeeded().Output.Trim();
        Assert.Contains("waiting for 2 workers; 1 up", Dmlc(["status", waiting, .. at]).Output);
        Dmlc(["cancel", waiting, .. at]).Succeeded();
        Assert.Equal(
            ["done", "done", "cancelled"],
            Dmlc(["status", "--json", .. at]).Json["jobs"].AsArray().Select(job => (string)job["state"])
        );

        cluster.Workers[0].Signal("TERM");
        Assert.Equal(0, await cluster.Workers[0].ExitAsync());
        Assert.Contains("is leaving", cluster.Coordinator.Log);
        Assert.Matches($@"node=127\.0\.0\.1:\d+ job={stream} ", cluster.Workers[0].Log);
        cluster.Coordinator.Signal("TERM");
        Assert.Equal(0, await cluster.Coordinator.ExitAsync());
        Assert.Matches("cannot be reached", Dmlc(["status", .. at]).Errors);
    }
}
