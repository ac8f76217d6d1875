using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Dmlc.Tests.Tool;

public class CommandTests : InFolder
{
    private static string Gold => InRepository("samples/gold.txt");

    [Fact]
    public void DMLC_beats_plain_EM_on_the_sample()
    {
        double Accuracy(string method) =>
            (double)Dmlc("eval", Gold, "--model", SampleModel("--method", method), "--json").Json["accuracy"];
        Assert.True(Accuracy("dmlc") > Accuracy("em") + 5);
    }

    [Fact]
    public void Train_shows_coverage_first_and_prints_the_documented_fields()
    {
        Ran ran = Dmlc(["train", .. Sample, "--model", "model", "--method", "dmlc", "--json"]);
        string[] sentences = File.ReadAllLines(Sample[0]);
        Assert.Equal(
            (sentences.Sum(line => line.Split(' ').Length), sentences.Length, 0),
            ((int)ran.Json["tokens"], (int)ran.Json["sentences"], (int)ran.Json["unknownTokens"])
        );
        Assert.Equal(
            ["dmlc", "em-1", "em-2", "em-3"],
            ran.Json["stages"].AsArray().Take(4).Select(stage => (string)stage["name"])
        );
        Assert.Matches(@"(?s)coverage: 100\.0%.*\ndmlc +[\d.]+ s  grammar of \d+ labels", ran.Errors);
    }

    [Fact]
    public void Eval_gives_the_papers_measures()
    {
        Write("gold", "a\tX\nb\tY\nc\tX\n\na\tX\n");
        Write("predicted", "a\tX\nb\tX\nc\tX\n\na\tX\n");
        JsonNode score = Dmlc("eval", "gold", "--predicted", "predicted", "--json").Json;
        Assert.Equal((4, 75.0), ((int)score["tokens"], (double)score["accuracy"]));
        Assert.True(score.AsObject().ContainsKey("unknownAccuracy") && score["unknownAccuracy"] is null);
        Assert.Equal(
            (1, 2, 0.0),
            ((int)score["grammar"]["observed"], (int)score["grammar"]["gold"], (double)score["grammar"]["precision"])
        );
        Assert.Equal(2 / 3.0, (double)score["dictionary"]["recall"], 1e-9);
        Assert.Equal(("Y", "X"), ((string)score["confusions"][0]["gold"], (string)score["confusions"][0]["predicted"]));
        Dmlc("eval", "gold", "--predicted", Write("other", "a\tX\nb\tY\nc\tX\n\nz\tX\n"))
            .Refused("other, line 5", "'z'");
    }

    [Theory]
    [InlineData("missing", null, "no such file")]
    [InlineData("empty", new byte[0], "no text")]
    [InlineData("binary", new byte[] { 97, 10, 98, 0, 1, 10 }, "line 2")]
    [InlineData("legacy", new byte[] { 97, 10, 97, 10, 0xE9, 10 }, "line 3")]
    public void Bad_text_is_refused_and_an_earlier_model_stays(string name, byte[]? content, string message)
    {
        if (content is not null)
            Write(name, content);
        Write("model", "earlier");
        Dmlc("train", name, "--dict", Sample[2], "--model", "model").Refused(name, message);
        Assert.Equal("earlier", File.ReadAllText(PathOf("model")));
    }

    [Theory]
    [InlineData("--method", "best", "one of auto, dmlc")]
    [InlineData("--iterations", "0", "1 or more")]
    [InlineData("--threads", "many", "whole number")]
    [InlineData("--memory", "lots", "512M")]
    [InlineData("--encoding", "klingon", "not a known encoding")]
    [InlineData("--colour", "red", "not an option")]
    [InlineData("--report", "nowhere/page.html", "folder does not exist")]
    [InlineData("--report", "model", "overwrite")]
    public void A_wrong_call_is_refused(string flag, string value, string message) =>
        Dmlc(["train", .. Sample, "--model", "model", flag, value]).Refused(message);

    [FactWith(Needs.Linux)]
    public void An_output_is_written_through_a_link_to_a_new_file_or_a_pipe()
    {
        string tag = $"dmlc tag {Sample[0]} --model {SampleModel()}";

        Shell($"{tag} > expected; ln -s new to-new; {tag} --output to-new").Succeeded();
        Shell($"mkfifo pipe; ln -s pipe to-pipe; exec 3<>pipe; {tag} --output to-pipe; test -p pipe").Succeeded();

        Assert.Equal(Bytes("expected"), Bytes("new"));
    }

    [Fact]
    public void Each_way_that_a_model_can_be_bad_has_its_own_message()
    {
        byte[] model = File.ReadAllBytes(SampleModel());
        (byte[] Bytes, string Message)[] cases =
        [
            ([], "empty"),
            (model[..20], "truncated"),
            (model[..^1], "truncated"),
            ("word\ttag\n"u8.ToArray(), "not a Dmlc model"),
            ([.. model[..8], 99, .. model[9..]], "newer"),
            ([.. model[..^1], (byte)~model[^1]], "checksum"),
        ];
        Assert.All(cases, bad => Dmlc("tag", "--model", Write("bad", bad.Bytes)).Refused("bad", bad.Message));
    }

    [FactWith(Needs.Linux)]
    public async Task Ctrl_C_stops_training_and_leaves_nothing_changed()
    {
        byte[] earlier = File.ReadAllBytes(SampleModel());
        // A test host may have been started with SIGINT ignored, which its children inherit.
        using Process train = Start(
            "/usr/bin/env",
            [
                "--default-signal=INT",
                Executable,
                "train",
                .. Sample,
                "--model",
                "model",
                "--method",
                "em",
                "--iterations",
                "2000000000",
                "--tolerance",
                "0",
                "--memory",
                "0",
                "--scratch",
                ".",
            ]
        );
        while (!(await train.StandardError.ReadLineAsync()).Contains("coverage")) { }
        Shell($"kill -INT {train.Id}").Succeeded();
        await train.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));
        Assert.Equal(130, train.ExitCode);
        Assert.Equal(earlier, File.ReadAllBytes(Assert.Single(Directory.GetFiles(Folder))));
    }

    [FactWith(Needs.Linux)]
    public void A_scratch_folder_with_no_room_gives_a_clear_error()
    {
        Write("text", string.Concat(Enumerable.Repeat(File.ReadAllText(Sample[0]), 3000)));
        Ran ran = Shell(
            $"trap '' XFSZ; ulimit -f 1000; DOTNET_EnableWriteXorExecute=0 dmlc train text --dict {Sample[2]} "
                + "--model model --memory 0 --scratch ."
        );
        Assert.Equal(1, ran.Status);
        Assert.Contains("Cannot write scratch files", ran.Errors);
        Assert.Single(Directory.GetFiles(Folder));
    }

    [Fact]
    public void Tagging_has_its_extras()
    {
        string model = SampleModel();
        string Tag(params string[] flags) =>
            Run("the skiff\n", Executable, ["tag", "--model", model, .. flags]).Succeeded().Output;
        Assert.Matches(
            @"^the\tDET\t[01]\.\d{4}\tknown\nskiff\tNOUN\t[01]\.\d{4}\tguessed\n\n$",
            Tag("--probabilities", "--mark-guessed")
        );
        Assert.Equal(
            "the/DET skiff/BOAT\n",
            Tag("--output-format", "slash", "--dict", Write("extra", "skiff\tBOAT\n"))
        );
        Assert.True((bool)JsonNode.Parse(Tag("--output-format", "jsonl"))["tokens"][1]["guessed"]);
    }

    [Theory]
    [InlineData("audit.csv")]
    [InlineData("audit.tsv")]
    public void The_audit_is_safe_in_a_spreadsheet_and_can_be_fed_back(string audit)
    {
        Write("more", "the =A1+1 sails .\n");
        Dmlc(["train", "more", .. Sample, "--model", "model"]).Succeeded();
        Dmlc("inspect", "model", "--audit", audit).Succeeded();
        Assert.Contains(File.ReadLines(PathOf(audit)), line => line.StartsWith("'=A1+1", StringComparison.Ordinal));

        var corrected = TagDictionary.Load([Sample[2], PathOf(audit)]);
        JsonNode findings = Dmlc("inspect", "model", "--json").Json["audit"];
        Assert.Contains((string)findings["unknown"][0]["tag"], corrected.TagsOf("=A1+1"));
        JsonArray doubted = findings["doubted"].AsArray();
        Assert.NotEmpty(doubted);
        Assert.All(doubted, row => Assert.DoesNotContain((string)row["tag"], corrected.TagsOf((string)row["word"])));
        Assert.Contains("DET", corrected.TagsOf("the"));
    }

    [FactWith(Needs.Linux)]
    public void On_a_terminal_there_is_a_bar_and_a_users_text_stays_text()
    {
        Write("[red]", "[red] \u001b[2J the\n");
        File.Copy(Sample[2], PathOf("[blue].tsv"));
        string screen = Shell(
                "TERM=xterm script -qec \"stty cols 150; dmlc train '[red]' --dict '[blue].tsv' --model "
                    + "'[bold]'; dmlc inspect '[bold]'\" /dev/null"
            )
            .Succeeded()
            .Output;
        Assert.All(["[blue].tsv", "Wrote [bold].", "[red]", "%", "\u001b[?25l"], part =>
            Assert.Contains(part, screen, StringComparison.Ordinal)
        );
        Assert.DoesNotContain("\u001b[2J", screen, StringComparison.Ordinal);
    }

    [TheoryWith(Needs.Chromium)]
    [InlineData(17)]
    [InlineData(1167)]
    public void The_report_shows_its_sections_and_markup_stays_text(int tags)
    {
        const string Markup = "<script>document.title='run'</script>";
        string[] input = Benchmarks.Harness.MadeUpLanguage.Write(
            PathOf("language"),
            sentences: 150,
            tags,
            words: 3 * tags
        );
        Write("first", $"{Markup} <img/src=x> .\n");
        Write("gold", $"{Markup}\t<b>\n");
        Dmlc([
                "train",
                "first",
                .. input,
                "--dict",
                Write("extra", $"{Markup}\t\"><i>\n"),
                "--model",
                "model",
                "--gold",
                "gold",
                "--report",
                "report.html",
            ])
            .Succeeded();

        string page = InChromium(new Uri(PathOf("report.html")).AbsoluteUri);
        Assert.All(
            [
                "Coverage",
                "Training",
                "Word order",
                "Categories",
                "Dictionary audit",
                "Sample sentences",
                "Against your own tags",
            ],
            title => Assert.Contains($"<h2>{title}</h2>", page)
        );
        Assert.Contains("&lt;script&gt;document.title='run'&lt;/script&gt;", page);
        Assert.Equal(
            page.IndexOf("<h2>", StringComparison.Ordinal),
            page.IndexOf("<h2>Sample", StringComparison.Ordinal)
        );
        Assert.DoesNotMatch("Labels|Share|Open tokens", page);
        Assert.Contains("<polyline", page);
        Assert.DoesNotMatch("<script|<img|<i>| src=\"|<link", page);
    }
}
