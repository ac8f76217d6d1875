using System.Net;
using Dmlc.Cli.Tagging;
using Dmlc.Coordinator.Http;
using Dmlc.ModelFiles;
using Dmlc.Protocol;
using Dmlc.Tagging;
using Google.Protobuf;

namespace Dmlc.Tests.Cluster;

/// <summary><c>dmlc tag --cluster</c>, beside tagging here.</summary>
public class TaggingTests(ThreeWorkers shared) : InFolder, IClassFixture<ThreeWorkers>
{
    /// <summary>Several batches.</summary>
    private const int LongBytes = 2_500_000;

    [Theory]
    [InlineData("raw.txt", "--output-format tsv --probabilities --mark-guessed")]
    [InlineData("prose.txt", "--output-format conllu --lemmas --offsets")]
    public void A_long_text_and_a_short_one_come_out_as_they_do_here(string sample, string flags)
    {
        string[] call = ["tag", Long(sample), InRepository("samples/story.txt"), "--model", SampleModel()];
        AssertSameAsHere([.. call, .. flags.Split(' ')], shared.Cluster);
    }

    [Fact]
    public void Passages_extra_entries_and_analyses_come_out_as_they_do_here()
    {
        string Record(int id) => $"{{\"id\": \"d{id / 3}\", \"text\": \"The cat sat. {new string('z', 900)} ran.\"}}\n";
        Write("records.jsonl", string.Concat(Enumerable.Range(0, 2000).Select(Record)));
        string[] extra = ["--dict", Write("extra.tsv", "sat\tNEW\n"), "--output-format", "jsonl"];
        AssertSameAsHere(["tag", "records.jsonl", "--model", SampleModel(), .. extra], shared.Cluster);

        Dmlc("train", Fixture("analysed.txt"), "--model", "stream").Succeeded();
        AssertSameAsHere(["tag", Fixture("analysed.txt"), "--model", "stream", "-p"], shared.Cluster);
    }

    [Fact]
    public void A_fault_names_its_line_and_leaves_no_output()
    {
        string word = "1\tcat\t_\t_\t_\t_\t_\t_\t_\t_\n\n";
        Write("bad.conllu", string.Concat(Enumerable.Repeat(word, 60_000)) + "1\tcat\n");

        Dmlc(["tag", "bad.conllu", "--model", SampleModel(), "--output", "out", .. shared.Cluster.Flags])
            .Refused("bad.conllu, line 120001");

        Assert.False(File.Exists(PathOf("out")));
    }

    [Theory]
    [InlineData("absent.txt")]
    [InlineData("bad.txt")]
    [InlineData("bad.conllu")]
    public void What_comes_before_a_fault_is_written_as_it_is_here(string faulty)
    {
        string lines = string.Concat(Enumerable.Repeat("the cat sails .\n", 40_000));
        Write("bad.txt", [.. System.Text.Encoding.UTF8.GetBytes(lines), 0xFF, (byte)'\n']);
        Write("bad.conllu", "1\tcat\t_\t_\t_\t_\t_\t_\t_\t_\n\n1\tcat\n");
        string[] tag = ["tag", Sample[0], faulty, Sample[0], "--model", SampleModel()];

        Ran here = Dmlc(tag),
            there = Dmlc([.. tag, .. shared.Cluster.Flags]);

        Assert.NotEmpty(here.Output);
        Assert.Equal((2, here.Output), (there.Status, there.Output));
    }

    [Fact]
    public async Task Batches_of_a_worker_that_is_lost_go_to_another()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 2);
        var released = new TaskCompletionSource();
        _ = cluster.Workers[0].Current.Value.Resources.Compute.RunAsync(released.Task.Wait);
        Task tagging = Task.Run(() => AssertSameAsHere(["tag", Long("raw.txt"), "--model", SampleModel()], cluster));
        try
        {
            await TestCluster.Until(() => tagging.IsCompleted || cluster.Listed(cluster.Workers[0]).Load.Progress > 0);
            Assert.False(tagging.IsCompleted);
            await cluster.StopAsync(worker: 0);
            await tagging;
        }
        finally
        {
            released.SetResult();
        }
    }

    [Fact]
    public async Task A_client_of_release_030_has_its_options_followed_and_its_passages_read()
    {
        var setup = new TaggerSetup
        {
            Model = ByteString.CopyFrom(File.ReadAllBytes(SampleModel())),
            Reading = new(),
            OutputFormat = (int)OutputFormat.Jsonl,
        };
        var trace = new Storage.BinaryOutput();
        new Writing.Trace("", null, "a").Write(trace);
        var batch = new TextBatch
        {
            Format = (int)TextFormat.Flextext,
            IsDocument = true,
            Trace = ByteString.CopyFrom(trace.Bytes),
            Blocks =
            {
                new Block { Line = 1, Text = ByteString.CopyFromUtf8("12\tstory\t4a\t\tthe old\u001Fman\u001F\n") },
            },
        };

        var tagger = new RemoteTagger(shared.Cluster.Client, setup.ToByteArray(), TimeSpan.FromMinutes(1));
        string line = (await tagger.TagAsync(batch, CancellationToken.None)).Output.ToStringUtf8();

        Assert.Matches("\"word\":\"the old\".*\"word\":\"man\".*#story.*\"line\":12,\"label\":\"4a\"", line);
    }

    [Fact]
    public async Task A_tagger_that_the_coordinator_has_dropped_is_sent_again()
    {
        byte[] setup = TaggingCodec.Encode(TextTagging.Of(ModelFile.Load(SampleModel()), new(), new())).ToByteArray();
        CoordinatorClient client = shared.Cluster.Client;
        var tagger = new RemoteTagger(client, setup, TimeSpan.FromMinutes(1));
        var trace = new Storage.BinaryOutput();
        new Writing.Trace("", null, "").Write(trace);
        var batch = new TextBatch
        {
            Trace = ByteString.CopyFrom(trace.Bytes),
            Blocks = { new Block { Text = ByteString.CopyFromUtf8("the\n") } },
        };
        TaggedBatch first = await tagger.TagAsync(batch, CancellationToken.None);

        string id = await client.AddTaggerAsync(setup, CancellationToken.None);
        for (byte other = 0; other < 9; other++)
            await client.AddTaggerAsync([other], CancellationToken.None);

        await Assert.ThrowsAsync<GoneException>(() => client.TagAsync(id, batch, CancellationToken.None));
        Assert.StartsWith("the\t", first.Output.ToStringUtf8());
        Assert.Equal(first, await tagger.TagAsync(batch, CancellationToken.None));
    }

    [Fact]
    public async Task A_malformed_batch_is_the_client_s_fault()
    {
        string tagger = await shared.Cluster.Client.AddTaggerAsync([], CancellationToken.None);
        using var http = new HttpClient { BaseAddress = shared.Cluster.Coordinator.Url };

        using var reply = await http.PostAsync($"api/taggers/{tagger}/batches", new ByteArrayContent([0xFF]));

        Assert.Equal(HttpStatusCode.BadRequest, reply.StatusCode);
    }

    [Fact]
    public async Task Tagging_needs_the_token_and_says_that_no_worker_is_up()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 0, token: "right");
        using var http = new HttpClient { BaseAddress = cluster.Coordinator.Url };
        foreach (string route in (string[])["api/taggers", "api/taggers/a/batches"])
            Assert.Equal(HttpStatusCode.Unauthorized, (await http.PostAsync(route, null)).StatusCode);

        string[] flags = [.. cluster.Flags, "--token-file", Write("token", "right"), "--wait", "0"];
        Ran ran = Dmlc(["tag", Sample[0], "--model", SampleModel(), .. flags]);

        Assert.Equal(1, ran.Status);
        Assert.Contains("has no worker", ran.Errors);
    }

    private string Long(string sample)
    {
        string text = File.ReadAllText(InRepository("samples/" + sample));
        return Write("long.txt", string.Concat(Enumerable.Repeat(text, 1 + (LongBytes / text.Length))));
    }

    private void AssertSameAsHere(string[] call, TestCluster cluster)
    {
        Ran here = Dmlc([.. call, "--output", "here"]).Succeeded();
        Ran there = Dmlc([.. call, "--output", "there", .. cluster.Flags]).Succeeded();
        Assert.True(Bytes("here").AsSpan().SequenceEqual(Bytes("there")));
        Assert.Equal(here.Errors.Split('\n').Order(), there.Errors.Split('\n').Order());
    }
}
