using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using Dmlc.Ilp;

namespace Dmlc.Tests.Tool;

public class OutputTests : InFolder
{
    private const string Prose = "We can fish, café.\r\n\r\nThe 𐐷 old\r\nman. They fish.\r\n";

    [Fact]
    public void Each_token_can_be_traced_to_its_file_paragraph_and_offset()
    {
        string text = string.Concat(Enumerable.Repeat(Prose + "\r\n", 3000));
        Rune[] characters = [.. text.EnumerateRunes()];
        string model = SampleModel();

        JsonNode[] sentences =
        [
            .. Dmlc("tag", Write("t", text), "--model", model, "--offsets", "--output-format", "jsonl")
                .Succeeded()
                .Output.Trim()
                .Split('\n')
                .Select(line => JsonNode.Parse(line)),
        ];
        TracedSentence last = Tagger.Load(model).TagFiles([PathOf("t")]).Last();

        Assert.All(sentences.SelectMany(sentence => sentence["tokens"].AsArray()), token =>
            Assert.Equal((string)token["word"], string.Concat(characters[(int)token["start"]..(int)token["end"]]))
        );
        Assert.Equal(
            ("t-9000", 6000, 14999),
            ((string)sentences[^1]["id"], (int)sentences[^1]["paragraph"], (int)sentences[^1]["line"])
        );
        Assert.Equal(
            (6000, 14999, (long)sentences[^1]["tokens"][0]["start"]),
            (last.Paragraph, last.Line, last.Ranges[0].Start)
        );
    }

    [Fact]
    public void CoNLL_U_has_ids_and_no_space_in_a_tag()
    {
        Directory.CreateDirectory(PathOf("b"));
        Write("a b.txt", Prose);
        Write("b/a b.jsonl", "{\"id\": \"r1\", \"text\": \"Go. Cafe\\u0301\"}\n");
        string[] tag =
        [
            "tag",
            "a b.txt",
            "b",
            "--model",
            SampleModel(),
            "--dict",
            Write("d", "café\tLoan word\n"),
            "--output-format",
        ];

        Ran ran = Dmlc([.. tag, "conllu", "--offsets"]).Succeeded();

        Assert.Equal(
            "newdoc id = a_b.txt|newpar id = a_b-p1|sent_id = a_b-1|newpar id = a_b-p2|sent_id = "
                + "a_b-2|sent_id = a_b-3|newdoc id = b/a_b.jsonl|newpar id = a_b~2-p1|sent_id = "
                + "a_b~2-1|sent_id = a_b~2-2",
            string.Join('|', ran.Output.Split('\n').Where(line => line.Contains("id = ")).Select(line => line[2..]))
        );
        Assert.Contains(
            "# label = r1\n# line = 1\n# text = Café\n1\tCafé\t_\tLoan_word\t_\t_\t_\t_\t_\tTokenRange=4:9\n",
            ran.Output
        );
        Assert.Contains("--column xpos", ran.Errors);
        Assert.Contains(" café/Loan_word ", Dmlc([.. tag, "slash"]).Output);
    }

    [Fact]
    public void A_vertical_file_comes_back_with_a_new_column() =>
        Assert.Equal(
            "<doc n=\"1\">\r\n<s>\r\nwe\tx\tPRON\r\n<g/>\r\n.\ty\tPUNCT\r\n</s>\r\n</doc>\n",
            Dmlc(
                "tag",
                Write("t", "<doc n=\"1\">\r\n<s>\r\nwe\tx\r\n<g/>\r\n.\ty\r\n</s>\r\n</doc>"),
                "--model",
                SampleModel()
            ).Output
        );

    [FactWith(Needs.Linux)]
    public void No_output_replaces_an_input_but_CoNLL_U_itself()
    {
        SampleModel();
        Directory.CreateDirectory(PathOf("texts"));
        Write("texts/t", Prose);
        File.CreateSymbolicLink(PathOf("link"), "texts");

        Dmlc("tag", "texts/t", "--model", "model", "--output", "link/t").Refused("would overwrite");
        Dmlc("train", "texts", "--dict", Sample[2], "--model", "texts/t").Refused("would overwrite");
        Shell("dmlc tag --model model --output texts/t < texts/t").Refused("would overwrite");
        Assert.Equal(Prose, File.ReadAllText(PathOf("texts/t")));

        Write("c", "1\twe\t_\tX\t_\t_\t_\t_\t_\t_\n\n");
        Dmlc("tag", "c", "--model", "model", "--output", "c", "--output-format", "tsv").Refused("would overwrite");
        Dmlc("tag", "c", "--model", "model", "--output", "c").Succeeded();
        Assert.Contains("PRON", File.ReadAllText(PathOf("c")));
    }

    [TheoryWith(Needs.Linux)]
    [InlineData("dmlc tag t --model model --output out.conllu", "--output-format conllu")]
    [InlineData("seq -f 'zork%g blap' 30 | dmlc tag --model model", "covers only 0%")]
    [InlineData("dmlc train t --dict d --model m --restarts 2", "--restarts has no effect")]
    [InlineData("dmlc train t --dict d --model m --alpha 2", "--alpha has no effect")]
    public void A_likely_surprise_gets_a_warning(string command, string warning)
    {
        SampleModel();
        Write("t", Prose);
        Write("d", "fish\tN\n");

        Assert.Matches($"warning: .*{warning}", Shell(command).Succeeded().Errors);
    }

    [Fact]
    public async Task Prose_that_follows_a_title_in_a_pipe_gets_a_warning()
    {
        using Process tag = Start(Executable, "tag", "--model", SampleModel());
        Task<string> errors = tag.StandardError.ReadToEndAsync();

        // Once the title is answered, the format has been chosen from it alone.
        await tag.StandardInput.WriteAsync("A Title\n");
        Assert.StartsWith("A\t", await tag.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(1)));
        await tag.StandardInput.WriteAsync(Prose);
        tag.StandardInput.Close();
        await tag.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));

        Assert.Equal(0, tag.ExitCode);
        Assert.Matches("warning: .*--input-format prose", await errors);
    }

    [FactWith(Needs.Linux)]
    public void Tagging_ends_when_nothing_reads_it() =>
        Assert.Equal(
            "we\tPRON\n0\n",
            Shell(
                $"set +o pipefail; yes we fish | timeout 20 dmlc tag --model {SampleModel()} | head -1; echo "
                    + $"${{PIPESTATUS[1]}}"
            ).Output
        );

    [Fact]
    public void A_flag_is_not_taken_for_a_value() =>
        Dmlc(["train", .. Sample, "--model", "--json"]).Refused("--model lacks");

    [Fact]
    public void A_solver_that_fails_is_not_said_to_have_run_out_of_time()
    {
        const Google.OrTools.LinearSolver.Solver.ResultStatus Abnormal = Google
            .OrTools
            .LinearSolver
            .Solver
            .ResultStatus
            .ABNORMAL;

        Assert.False(CutSolver.IsSolved(Abnormal, wasInterrupted: true));
        Assert.Contains(
            "ABNORMAL",
            Assert.Throws<InvalidOperationException>(() => CutSolver.IsSolved(Abnormal, wasInterrupted: false)).Message
        );
    }

    [Fact]
    public void An_audit_named_xlsx_is_a_workbook_that_reads_back_as_the_table_does()
    {
        Dmlc("train", InRepository("samples/story.txt"), "--dict", InRepository("samples/words.csv"), "--model", "m")
            .Succeeded();
        Shell("dmlc inspect m --audit a.xlsx; dmlc inspect m --audit a.tsv").Succeeded();

        Assert.Equal("PK"u8, Bytes("a.xlsx").AsSpan(0, 2));
        Assert.Equal(TagDictionary.Load(PathOf("a.tsv")).Entries, TagDictionary.Load(PathOf("a.xlsx")).Entries);
    }
}
