using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Dmlc.Benchmarks.Harness;

namespace Dmlc.Tests.Reviewing;

public class ProjectTests : InFolder
{
    private static readonly byte[] CyrillicList = CodePagesEncodingProvider
        .Instance.GetEncoding(1251)
        .GetBytes("кот,NOUN\nспит,VERB\n");

    [Fact]
    public async Task A_file_that_cannot_be_read_offers_its_ways_and_the_command_line_follows_the_choice()
    {
        using ReviewProcess page = await StartAsync();
        var elan = new ElanFile();
        elan.Timed("first", "кот спит", 0, 10);
        elan.Timed("second", "спит кот спит", 0, 10);
        await AddAsync(page, "lexicon", "words.csv", CyrillicList);
        await AddAsync(page, "texts", "a.eaf", Encoding.UTF8.GetBytes(elan.ToString()));

        JsonNode project = await page.PostAsync("api/project", new { project = "p" });
        Assert.StartsWith("Add a lexicon", (string)project["lacking"]);
        Assert.StartsWith("кот,NOUN", SampleOf(project["files"][0], "windows-1251"));
        Assert.Equal("спит кот спит", SampleOf(project["files"][1], "second"));

        await page.PostAsync(
            "api/choose",
            new
            {
                project = "p",
                part = "lexicon",
                name = "words.csv",
                option = "encoding",
                value = "windows-1251",
            }
        );
        await page.PostAsync(
            "api/choose",
            new
            {
                project = "p",
                part = "texts",
                name = "a.eaf",
                option = "text-field",
                value = "second",
            }
        );
        Assert.Null((await page.PostAsync("api/open", new { project = "p" }))["error"]);

        Assert.Equal(
            "спит\tVERB\nкот\tNOUN\nспит\tVERB\n\n",
            Dmlc("tag", "--project", "projects/p").Succeeded().Output
        );
        Dmlc("train", "--project", "projects/p", "--model", "expected").Succeeded();
        Assert.Equal(Bytes("expected"), Bytes("projects/p/model.dmlc"));
    }

    [Fact]
    public void A_stored_project_opens_with_its_choices_and_its_work()
    {
        Directory.CreateDirectory(PathOf("p/lexicon"));
        Directory.CreateDirectory(PathOf("p/texts"));
        File.Copy(Fixture("v1-project.json"), PathOf("p/project.json"));
        File.Copy(Fixture("v1-approved.jsonl"), PathOf("p/approved.jsonl"));
        Write("p/lexicon/words.csv", CyrillicList);
        Write("p/answers.tsv", "word\ttag\tweight\nwatched\tSEEN\t1\n");
        Write("p/texts/story.txt", "кот спит .\nShe watched the nets .\nShe watched the nets .\n");

        Dmlc("train", "--project", "p", "--model", "p/model.dmlc").Succeeded();

        Assert.Matches(
            @"^кот\tNOUN\tknown(?s:.*)watched\tSEEN(?s:.*)nets\tn\tapproved",
            Dmlc("tag", "--project", "p", "--mark-guessed").Output
        );
    }

    [FactWith(Needs.Linux)]
    public async Task No_name_and_no_link_leads_out_of_the_projects()
    {
        using ReviewProcess page = await StartAsync();
        string secret = Write("secret.txt", "secret words .\n");
        File.CreateSymbolicLink(PathOf("projects/p/texts/link.txt"), secret);
        Directory.CreateDirectory(PathOf("outside"));
        File.Copy(PathOf("projects/p/project.json"), PathOf("outside/project.json"));
        Directory.CreateSymbolicLink(PathOf("projects/linked"), PathOf("outside"));

        foreach (string name in (string[])["../x", "..", "/tmp/x", "a\\b", ".hidden", "NUL.txt", "a:b", ""])
        {
            Assert.Equal(HttpStatusCode.BadRequest, await AddAsync(page, "texts", name, [65]));
            Assert.NotNull((await page.PostAsync("api/create", new { project = name }))["error"]);
        }

        Assert.Equal(HttpStatusCode.BadRequest, await AddAsync(page, "..", "x", [65]));
        Assert.NotNull((await page.PostAsync("api/project", new { project = "linked" }))["error"]);
        Assert.NotNull((await page.PostAsync("api/project", new { project = "../outside" }))["error"]);
        Assert.Empty((await page.PostAsync("api/project", new { project = "p" }))["files"].AsArray());
        page.Http.DefaultRequestHeaders.Add("Origin", "http://elsewhere.example");
        Assert.Equal(HttpStatusCode.Forbidden, await AddAsync(page, "texts", "a.txt", [65]));
    }

    [Fact]
    public async Task A_file_that_is_replaced_or_removed_is_kept()
    {
        using ReviewProcess page = await StartAsync();
        await AddAsync(page, "texts", "a.txt", "first"u8.ToArray());
        await AddAsync(page, "texts", "a.txt", "second"u8.ToArray());

        JsonNode project = await page.PostAsync(
            "api/remove",
            new
            {
                project = "p",
                part = "texts",
                name = "a.txt",
            }
        );

        Assert.Empty(project["files"].AsArray());
        Assert.Equal(
            ["first", "second"],
            Directory.GetFiles(PathOf("projects/p/removed")).Select(File.ReadAllText).Order()
        );
    }

    [Fact]
    public async Task Approvals_follow_a_renamed_text_and_a_mended_typo_and_any_others_get_a_warning()
    {
        const string Text = "the dog sees the old cat .\nthe cat sleeps .\n";
        using ReviewProcess page = await StartAsync();
        await AddAsync(page, "texts", "words.csv", "the,DET\ndog,NOUN\ncat,NOUN\nsees,VERB\n"u8.ToArray());
        await page.PostAsync(
            "api/move",
            new
            {
                project = "p",
                part = "texts",
                name = "words.csv",
            }
        );
        await AddAsync(page, "texts", "a.txt", Encoding.UTF8.GetBytes(Text));
        JsonNode sentence = (await page.PostAsync("projects/p/api/sentence", new { sentence = 0 }))["sentence"];
        object[] words = [new { token = 5, analysis = new { tag = "PET" } }];
        await page.PostAsync(
            "projects/p/api/approve",
            new
            {
                sentence = 0,
                version = (string)sentence["version"],
                words,
            }
        );
        async Task<string> WarningsAfterAsync(string name, string text)
        {
            await AddAsync(page, "texts", name, Encoding.UTF8.GetBytes(text));
            return $"{JsonNode.Parse(await page.Http.GetStringAsync("projects/p/api/about"))["warnings"]}";
        }

        await page.PostAsync(
            "api/remove",
            new
            {
                project = "p",
                part = "texts",
                name = "a.txt",
            }
        );
        Assert.DoesNotContain("no longer", await WarningsAfterAsync("a (1).txt", Text));
        Assert.DoesNotContain("no longer", await WarningsAfterAsync("a (1).txt", Text.Replace("dog", "big dog")));
        Assert.Contains("cat\tPET\tapproved\n.\t", Dmlc("tag", "--project", "projects/p", "--mark-guessed").Output);
        Assert.Contains("no longer", await WarningsAfterAsync("a (1).txt", "the cat sleeps .\n"));
    }

    private static string SampleOf(JsonNode file, string value) =>
        (string)file["choices"][0]["offers"].AsArray().Single(offer => (string)offer["value"] == value)["sample"];

    private static async Task<HttpStatusCode> AddAsync(ReviewProcess page, string part, string name, byte[] content)
    {
        string route = $"api/file?project=p&part={part}&name={Uri.EscapeDataString(name)}";
        return (await page.Http.PostAsync(route, new ByteArrayContent(content))).StatusCode;
    }

    private async Task<ReviewProcess> StartAsync()
    {
        var page = new ReviewProcess(
            Folder,
            Executable,
            "review",
            "--projects",
            "projects",
            "--no-browser",
            "--port",
            "0"
        );
        await page.PostAsync("api/create", new { project = "p" });
        return page;
    }
}
