using System.IO.Compression;
using Dmlc.Coordinator.Jobs;
using Dmlc.Coordinator.Runs;
using Dmlc.Node.Files;
using Dmlc.Protocol;

namespace Dmlc.Tests.Cluster;

/// <summary>Texts that the workers read themselves.</summary>
public class SharedTextTests : InFolder
{
    private readonly string[] dictionary = Sample[1..];

    public SharedTextTests()
    {
        Directory.CreateDirectory(PathOf("texts"));
        string[] lines = File.ReadAllLines(Sample[0]);
        var random = new Random(1);
        string Line(int number) => $"{lines[random.Next(lines.Length)]} new{number % 700}";
        File.WriteAllLines(PathOf("texts/b.txt"), Enumerable.Range(0, 4000).Select(Line));
    }

    [Fact]
    public async Task Files_of_every_kind_give_the_bytes_of_train_and_no_text_reaches_the_coordinator()
    {
        File.Copy(InRepository("samples/prose.txt"), PathOf("texts/a.txt"));
        Write("texts/d.txt", "");
        using (var packed = new GZipStream(File.Create(PathOf("texts/c.gz")), CompressionLevel.Fastest))
            packed.Write(File.ReadAllBytes(Sample[0]));
        await using TestCluster cluster = await StartAsync(workers: 3);

        Ran submitted = Submit(cluster, "texts", "--report", "page.html").Succeeded();

        Ran trained = Dmlc(["train", PathOf("texts"), .. dictionary, "--model", "trained"]).Succeeded();
        Assert.Equal(Bytes("trained"), Bytes("model"));
        Assert.All(
            trained.Errors.Split('\n').Where(line => line.StartsWith(PathOf("texts"), StringComparison.Ordinal)),
            notice => Assert.Contains(notice.Split(" (")[0], submitted.Errors)
        );
        JobStatus job = cluster.Coordinator.Queue.All[0].Detailed();
        Assert.Equal((3, job.Details.Coverage.Tokens), (job.Details.Statistics.WorkersUsed, job.Tokens));

        string id = Submit(cluster, "texts", "--detach", "--min-workers", "9").Succeeded().Output.Trim();
        Assert.InRange(new FileInfo(cluster.Coordinator.Queue.Find(id).Folder.Input).Length, 1, job.Tokens);
    }

    [FactWith(Needs.Linux)]
    public async Task A_worker_reads_only_below_its_folders_and_a_fault_names_its_line()
    {
        Write("secret.txt", "a b\n");
        Directory.CreateDirectory(PathOf("texts-too"));
        Write("texts-too/a.txt", "a b\n");
        File.CreateSymbolicLink(PathOf("texts/link.txt"), "../secret.txt");
        Write("texts/bad.txt", [.. Bytes("texts/b.txt"), 0xFF, (byte)'\n']);
        await using TestCluster cluster = await StartAsync(workers: 2);

        foreach (string outside in (string[])["secret.txt", "absent", "texts/../secret.txt", "texts-too", "texts"])
            Submit(cluster, outside).Refused("not below a folder", "--text-folder");
        Submit(cluster, "texts/absent").Refused("no such file");
        Submit(cluster, "texts/bad.txt").Refused("bad.txt, line 4001");
        Submit(cluster, Write("texts/empty.txt", "")).Refused("empty.txt", "no text to learn from");
        Submit(cluster, "-").Refused("standard input");
        Shell("mkfifo texts/pipe").Succeeded();
        Submit(cluster, "texts/b.txt", "texts/pipe").Refused("cannot share a pipe");
        string[] withoutDictionary = ["submit", "texts/b.txt", "--workers-read", "--model", "model"];
        Dmlc([.. withoutDictionary, "--tagged", Write("tagged", "a b\n"), .. cluster.Flags]).Refused("no word has");
        Dmlc([.. withoutDictionary, .. cluster.Flags]).Refused("required");
    }

    [FactWith(Needs.Linux)]
    public async Task A_file_that_hangs_fails_its_job_and_holds_up_no_other()
    {
        using var toy = Toy.Random(new Random(1));
        await using TestCluster cluster = await StartAsync(workers: 1);
        using var hung = new HungFile(PathOf("texts/b.txt"));

        Task<Ran> submitting = Task.Run(() => Submit(cluster, "texts"));
        await TestCluster.Until(() => hung.IsBeingOpened);
        await cluster.PassTimeUntil(() => cluster.Coordinator.Queue.All[0].Summary.IsFinished);

        Assert.Contains("made no progress", (await submitting).Errors);
        Job next = await cluster.SubmitAsync(toy, new());
        Assert.Equal(Toy.BytesOf(toy.Train(new()).Model), await cluster.ModelAsync(next));
    }

    [Fact]
    public async Task A_long_job_makes_way_for_an_unread_text_only_while_that_may_be_small()
    {
        using var toy = Toy.Random(new Random(1), sentences: 2000);
        var endless = new TrainingOptions
        {
            Method = TrainingMethod.Em,
            Iterations = 1_000_000,
            Tolerance = 0,
        };
        await using TestCluster cluster = await StartAsync(workers: 1, "dmlc.make-way-after = 200ms");
        Job slow = await cluster.SubmitAsync(toy, endless);
        string[] endlessFlags = ["--detach", "--method", "em", "--iterations", "1000000", "--tolerance", "0"];
        Job large = cluster.Coordinator.Queue.Find(Submit(cluster, ["texts/b.txt", .. endlessFlags]).Output.Trim());
        await TestCluster.Until(() => large.LikelyTokens > 0);
        long steps = slow.Detailed().Details.Statistics.Passes.Steps;
        await TestCluster.Until(() => slow.Detailed().Details.Statistics.Passes.Steps > steps);

        Submit(cluster, Write("texts/small.txt", "the cat\n")).Succeeded();

        Assert.Equal((false, 0), (slow.Summary.IsFinished, large.Turns));
    }

    [Fact]
    public async Task A_worker_without_the_folder_is_set_aside()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        _ = cluster.AddWorker();

        Assert.Contains("cannot read the text", Submit(cluster, "texts", "--min-workers", "2").Succeeded().Errors);
    }

    [Fact]
    public void The_files_are_those_that_most_workers_see_and_a_tie_is_refused()
    {
        static FileList Seen(long length) => new() { Files = { new ListedFile { Length = length } } };

        Assert.Equal(Seen(2), SharedText.Commonest([Seen(1), Seen(2), Seen(2)]));
        Assert.Throws<InputException>(() => SharedText.Commonest([Seen(1), Seen(2)]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_lost_worker_s_share_is_read_again_unless_the_file_has_changed(bool changes)
    {
        string[] flags = ["--method", "em", "--iterations", "400", "--tolerance", "0"];
        Dmlc(["train", "texts", .. dictionary, "--model", "trained", .. flags]).Succeeded();
        await using TestCluster cluster = await StartAsync(workers: 1);

        // The job starts with the second worker, so it cannot run to its end while the tool is still exiting.
        string id = Submit(cluster, ["texts", "--detach", "--min-workers", "2", .. flags]).Succeeded().Output.Trim();
        Job job = cluster.Coordinator.Queue.Find(id);
        AddReader(cluster);
        await TestCluster.Until(() => job.Detailed().Details?.Step > 1);

        if (changes)
            File.WriteAllText(PathOf("texts/b.txt"), File.ReadAllText(PathOf("texts/b.txt")).Replace("new", "old"));
        await cluster.StopAsync(worker: 0);
        await TestCluster.Until(() => job.Summary.IsFinished || job.Summary.Waiting is not null);

        if (changes)
        {
            await cluster.PassTimeUntil(() => job.Summary.IsFinished);
            Assert.Contains("has changed", job.Summary.Error);
        }
        else
        {
            Assert.Equal(Bytes("trained"), await cluster.ModelAsync(job));
        }

        Assert.True(job.Detailed().Details.Statistics.MovedPartitions > 0);
    }

    private async Task<TestCluster> StartAsync(int workers, string overrides = "")
    {
        TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 0, overrides);
        for (int worker = 0; worker < workers; worker++)
            AddReader(cluster);
        await TestCluster.Until(() => cluster.Coordinator.Link.Workers.Length == workers);
        return cluster;
    }

    private void AddReader(TestCluster cluster) =>
        _ = cluster.AddWorker(change: options => options with { TextFolders = new TextFolders([PathOf("texts")]) });

    private Ran Submit(TestCluster cluster, params string[] arguments) =>
        Dmlc(["submit", .. arguments, .. dictionary, "--workers-read", "--model", "model", .. cluster.Flags]);
}
