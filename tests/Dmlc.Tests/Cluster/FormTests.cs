using System.IO.Compression;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Dmlc.Coordinator.Jobs;

namespace Dmlc.Tests.Cluster;

/// <summary>Jobs as plain files, from a client that knows nothing of Dmlc.</summary>
public class FormTests : InFolder
{
    private static Part Text => FilePart("text", "raw.txt", File.ReadAllBytes(Sample[0]));

    private static Part Dictionary => FilePart("dict", "dict.tsv", File.ReadAllBytes(Sample[2]));

    [Fact]
    public async Task A_form_gives_the_bytes_of_train_and_may_be_sent_again()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 1, token: "right");
        using var http = new HttpClient { BaseAddress = cluster.Coordinator.Url };
        Part[] form = [Text, Dictionary, Value("method", "dmlc"), Value("seed", "-3")];
        Assert.Equal(HttpStatusCode.Unauthorized, (await PutAsync(http, form)).Status);
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", "right");

        (HttpStatusCode status, string job) = await PutAsync(http, form);

        Assert.Equal(HttpStatusCode.Created, status);
        Assert.Contains("\"dict.tsv: read as", job);
        Assert.Equal(
            File.ReadAllBytes(SampleModel("--method", "dmlc", "--seed", "-3")),
            await http.GetByteArrayAsync("api/jobs/a/model?wait=100")
        );
        Assert.Equal(HttpStatusCode.Created, (await PutAsync(http, form)).Status);
        Assert.Equal(HttpStatusCode.Conflict, (await PutAsync(http, form[..^1])).Status);
        Assert.Equal("raw.txt", Assert.Single(cluster.Coordinator.Queue.All).Summary.Name);
    }

    [Fact]
    public async Task A_form_and_submit_learn_from_a_projects_glossed_texts_as_train_does()
    {
        GlossedWord[][] glossed = GlossedFiles.Sentences(new Random(1), count: 20, bareOneIn: 4);
        Write("words.lift", GlossedFiles.Lift());
        Write("words.lift-ranges", GlossedFiles.Ranges(("Noun", "n")));
        Write("a.eaf", GlossedFiles.Elan(glossed[..10]));
        Write("b.tbt", GlossedFiles.Toolbox(glossed[10..]));
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 1);
        using var http = new HttpClient { BaseAddress = cluster.Coordinator.Url };
        Part Upload(string field, string file) => FilePart(field, file, Bytes(file));
        string[] texts = ["--tagged", "a.eaf", "--tagged", "b.tbt"];

        Part[] form = [Upload("tagged", "a.eaf"), Upload("tagged", "b.tbt"), Upload("dict", "words.lift")];
        string job = (await PutAsync(http, [.. form, Upload("dict", "words.lift-ranges")])).Body;
        Dmlc(["submit", .. texts, "--model", "submitted", "--cluster", $"{cluster.Coordinator.Url}"]).Succeeded();

        Assert.Contains("(ranges file)", job);
        Dmlc(["train", .. texts, "--dict", "words.lift", "--model", "trained"]).Succeeded();
        Assert.Equal(Bytes("trained"), await http.GetByteArrayAsync("api/jobs/a/model?wait=100"));
        Dmlc(["train", .. texts, "--model", "trained"]).Succeeded();
        Assert.Equal(Bytes("trained"), Bytes("submitted"));
    }

    [Fact]
    public async Task A_cluster_learns_a_lexicons_morphemes_and_glosses_as_one_machine_does()
    {
        Write("raw.txt", GlossedFiles.Raw(GlossedFiles.Sentences(new Random(1), count: 50)));
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 1);
        string[] onCluster = ["--cluster", $"{cluster.Coordinator.Url}"];
        Write("a.tbt", "\\ref 1\n\\tx mésela tomo\n\\ft It saw a boy.\n");
        Write("lexicon.db", GlossedFiles.ToolboxLexicon() + "\\lx tomo\n\\ps n\n\\ge son; boy\n");
        string[] tag = ["tag", "raw.txt", "a.tbt", "--model", "trained", "--output-format", "interlinear"];

        Dmlc(["submit", "raw.txt", "--dict", "lexicon.db", "--model", "submitted", .. onCluster]).Succeeded();
        Dmlc("train", "raw.txt", "--dict", "lexicon.db", "--model", "trained").Succeeded();

        Assert.Equal(Bytes("trained"), Bytes("submitted"));
        string glossed = Dmlc([.. tag, .. onCluster]).Succeeded().Output;
        Assert.Contains("PST-see  boy", glossed);
        Assert.Equal(Dmlc(tag).Output, glossed);
        Write("b.tbt", "\\ref 1\n\\ELANParticipant Ana\n\\ELANBegin 1\n\\ELANEnd 2\n\\tx mésela tomo\n\\ft A boy.\n");
        foreach (string format in (string[])["elan", "flextext", "toolbox", "conllu", "latex"])
        {
            string[] write = ["tag", "b.tbt", "--model", "trained", "--glosses", "--output-format", format];
            Assert.Equal(Dmlc(write).Succeeded().Output, Dmlc([.. write, .. onCluster]).Succeeded().Output);
        }
    }

    [Fact]
    public async Task A_bad_form_is_refused_with_its_reason_and_leaves_nothing()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 0, "dmlc.max-upload = 600KiB");
        using var http = new HttpClient { BaseAddress = cluster.Coordinator.Url };
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            gzip.Write(Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat("the cat\n", 100_000))));
        (Part[] Form, HttpStatusCode Status, string Reason)[] refused =
        [
            ([Dictionary], HttpStatusCode.BadRequest, "no file 'text'"),
            ([Text], HttpStatusCode.BadRequest, "is required"),
            ([Text, Value("dict", Sample[2])], HttpStatusCode.BadRequest, "must be a file"),
            ([Text, Dictionary, Value("report", PathOf("page"))], HttpStatusCode.BadRequest, "is not known"),
            ([Text, Dictionary, Value("encoding", "--tagged=x")], HttpStatusCode.BadRequest, "no usable value"),
            ([Text, Dictionary, Value("method", "best")], HttpStatusCode.BadRequest, "--method is"),
            ([FilePart("text", "../x.txt", [97, 10, 255]), Dictionary], HttpStatusCode.BadRequest, "../x.txt, line 2"),
            ([FilePart("text", "x.gz", packed.ToArray()), Dictionary], HttpStatusCode.RequestEntityTooLarge, "max-up"),
        ];

        foreach ((Part[] form, HttpStatusCode status, string reason) in refused)
        {
            (HttpStatusCode Status, string Body) reply = await PutAsync(http, form);
            Assert.Contains(reason, reply.Body);
            Assert.Equal(status, reply.Status);
        }

        var formType = MediaTypeHeaderValue.Parse("multipart/form-data; boundary=b");
        using var cutShort = new StringContent("--b\r\n", formType);
        Assert.Equal(HttpStatusCode.BadRequest, (await http.PutAsync("api/jobs/a", cutShort)).StatusCode);
        using var plain = new StringContent("the cat");
        Assert.Contains("-F text=@", await (await http.PutAsync("api/jobs/a", plain)).Content.ReadAsStringAsync());
        Assert.Contains("PUT", await (await http.PostAsync("api/jobs/a", null)).Content.ReadAsStringAsync());
        Assert.Empty(Directory.GetFileSystemEntries(PathOf("data/jobs")));
    }

    [Fact]
    public async Task Options_in_the_query_count_as_fields_of_the_form()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 0);
        using var http = new HttpClient { BaseAddress = cluster.Coordinator.Url };

        await PutAsync(http, [Text, Dictionary], "?method=em&min-workers=9");

        JobStatus job = Assert.Single(cluster.Coordinator.Queue.All).Summary;
        Assert.Equal(("em", 9), (job.Method, job.MinWorkers));
        Assert.Equal(HttpStatusCode.Conflict, (await PutAsync(http, [Text, Dictionary], "?min-workers=9")).Status);
        using HttpResponseMessage notForm = await http.PutAsync("api/jobs/b?seed=7", new ByteArrayContent([]));
        Assert.Contains("only a form can use", await notForm.Content.ReadAsStringAsync());
    }

    [Theory]
    [InlineData("?metod=em", "is not known")]
    [InlineData("?answers=/etc/hosts", "must be a file")]
    [InlineData("?vertices=token&vertices=packed", "twice")]
    public async Task Nothing_in_the_query_is_dropped_in_silence(string query, string reason)
    {
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 0);
        using var http = new HttpClient { BaseAddress = cluster.Coordinator.Url };

        (HttpStatusCode status, string body) = await PutAsync(http, [Text, Dictionary], query);

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(reason, body);
    }

    [Theory]
    [InlineData(500, 1, "", "60s", "rules on this stem")]
    [InlineData(500, 1, " po:NOUN", "60s", "rules on this stem")]
    [InlineData(90, 5000, " is:bare", "1s", "not read within")]
    public async Task Multiplying_affixes_meet_a_limit(int rules, int stems, string tag, string time, string limit)
    {
        string Rules(string kind, string flag, string next) =>
            $"{kind} {flag} Y {rules}\n"
            + string.Concat(Enumerable.Range(0, rules).Select(rule => $"{kind} {flag} 0 x{rule}{next} .\n"));
        string affixes = Rules("SFX", "A", "/B") + Rules("SFX", "B", "") + Rules("PFX", "C", "");
        string words = "2\nthe po:DET\n" + string.Concat(Enumerable.Repeat($"fish/AC{tag}\n", stems));
        Part File(string name, string content) => FilePart("dict", name, Encoding.UTF8.GetBytes(content));
        Part[] form = [Text, File("h.dic", words), File("h.aff", affixes)];
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 0, $"dmlc.upload-timeout = {time}");
        using var http = new HttpClient { BaseAddress = cluster.Coordinator.Url };

        (HttpStatusCode status, string body) = await PutAsync(http, form);

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(limit, body);
    }

    private static Part FilePart(string name, string fileName, byte[] content) => new(name, fileName, content);

    private static Part Value(string name, string value) => new(name, null, Encoding.UTF8.GetBytes(value));

    private static async Task<(HttpStatusCode Status, string Body)> PutAsync(
        HttpClient http,
        Part[] parts,
        string query = ""
    )
    {
        using var form = new MultipartFormDataContent();
        foreach (Part part in parts)
        {
            if (part.FileName is null)
                form.Add(new ByteArrayContent(part.Content), part.Name);
            else
                form.Add(new ByteArrayContent(part.Content), part.Name, part.FileName);
        }

        using HttpResponseMessage response = await http.PutAsync("api/jobs/a" + query, form);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    private sealed record Part(string Name, string FileName, byte[] Content);
}
