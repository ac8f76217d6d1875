using System.IO.Compression;
using Dmlc.Coordinator.Jobs;
using Dmlc.Coordinator.Runs;
using Dmlc.Node.Files;
using Dmlc.Protocol;
using Dmlc.Storage;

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
    public async Task A_list_in_another_spelling_gives_the_bytes_of_train()
    {
        IEnumerable<string[]> entries = File.ReadLines(Sample[2]).Select(line => line.Split('\t', 2));
        File.WriteAllLines(PathOf("marked.tsv"), entries.Select(cells => $"{cells[0].Replace('a', 'á')}\t{cells[^1]}"));
        dictionary[1] = "marked.tsv";
        await using TestCluster cluster = await StartAsync(workers: 2);

        Assert.Contains("without the mark", Submit(cluster, "texts").Succeeded().Errors);

        Dmlc(["train", PathOf("texts"), .. dictionary, "--model", "trained"]).Succeeded();
        Assert.Equal(Bytes("trained"), Bytes("model"));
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

        await TestCluster.Until(() => large.Summary is { State: JobState.Running, Waiting: "waiting for its turn" });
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
        static SeenFiles Seen(long length, params string[] nodes) =>
            new()
            {
                Files = new FileList { Files = { new ListedFile { Length = length } } },
                Nodes = { nodes },
            };
        FileList Commonest(params SeenFiles[] listings) => SharedText.Commonest([.. StepResults.Merge(listings)]);

        Assert.Equal(Seen(2).Files, Commonest(Seen(1, "a"), Seen(2, "b"), Seen(2, "c")));
        Assert.Throws<InputException>(() => Commonest(Seen(1, "a"), Seen(2, "b"), Seen(2, "b")));
    }

    [Theory]
    [InlineData(100_000)]
    [InlineData(20_000_000)]
    public void A_copy_that_differs_in_any_one_byte_is_listed_as_another_and_is_not_read(int length)
    {
        byte[] text = [.. Enumerable.Range(0, length).Select(at => (byte)"a b\n"[at % 4])];
        var plan = new TextPlan { Paths = { PathOf("texts/b.txt") }, KnownWords = TextCodec.Encode(new WordTable()) };
        SharedFiles Files() => new(plan, new TextFolders([Folder]), new FileStamps(() => { }), () => { });
        FileList Listed(int second, bool checksAll)
        {
            Write("texts/b.txt", text);
            File.SetLastWriteTimeUtc(PathOf("texts/b.txt"), DateTime.UnixEpoch.AddSeconds(second));
            plan.ChecksAll = checksAll;
            return Files().List();
        }

        FileList sampled = Listed(second: 1, checksAll: false),
            whole = Listed(second: 1, checksAll: true);
        Assert.Equal(whole, Listed(second: 2, checksAll: true));
        text[^4] = (byte)'c';

        Assert.NotEqual(whole, Listed(second: 1, checksAll: true));
        Assert.NotEqual(sampled, Listed(second: 2, checksAll: false));
        plan.Files.Add(sampled.Files);
        plan.Readers = 100;
        void Read() => Files().ReadFirst([0], new Scratch(), threads: 1, CancellationToken.None);
        Assert.Contains("has changed", Assert.Throws<IOException>(Read).Message);
    }

    [Fact]
    public async Task A_job_that_resumes_on_a_changed_text_fails()
    {
        string[] endless = ["--detach", "--method", "em", "--iterations", "1000000", "--tolerance", "0"];
        string id;
        await using (TestCluster first = await StartAsync(workers: 1))
        {
            id = Submit(first, ["texts", .. endless]).Succeeded().Output.Trim();
            await TestCluster.Until(() => first.Coordinator.Queue.Find(id).Detailed().Details?.Step > 1);
            first.Coordinator.Dispatcher.Dispose();
        }

        File.WriteAllText(PathOf("texts/b.txt"), File.ReadAllText(PathOf("texts/b.txt")).Replace("new", "old"));
        await using TestCluster second = await StartAsync(workers: 1);

        Job job = second.Coordinator.Queue.Find(id);
        await TestCluster.Until(() => job.Summary.IsFinished || job.Detailed().Details?.Step > 1);
        Assert.Contains("The text has changed", job.Summary.Error);
    }

    [Fact]
    public async Task Workers_in_trees_merge_their_words_and_leave_out_the_rare_ones_as_train_does()
    {
        string Word(int number) => string.Concat($"{number}".Select(digit => "ñKkalmeros"[digit - '0']));
        IEnumerable<string> lines = Enumerable.Range(0, 60_000).Select(n => $"the {Word(n * 7 % 45_001)} .");
        File.WriteAllLines(PathOf("texts/a.txt"), lines);
        await using TestCluster cluster = await StartAsync(workers: 7);

        Assert.Contains("rarest unknown words stay out", Submit(cluster, "texts").Succeeded().Errors);

        Dmlc(["train", "texts", .. dictionary, "--model", "trained"]).Succeeded();
        Assert.Equal(Bytes("trained"), Bytes("model"));
        Assert.Equal(7, cluster.Coordinator.Queue.All[0].Detailed().Details.Statistics.WorkersUsed);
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
