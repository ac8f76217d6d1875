using System.Diagnostics;

namespace Dmlc.Tests.Tool;

public class ApertiumTests : InFolder
{
    private const string Unambiguous =
        "[<p>\\]]^Casas/casa<n><f><pl>$ \\^ [[t:b:1]]^Xy/*Xy$\n^del/de<pr>+el<det><def><m><sg>$ ^echa de "
        + "menos/echar<vblex><pri><p3><sg># de menos$"
        + " ^\\$/\\$<mon>$ ^a\\/b/*a\\/b$ ^dame/dar<vblex><imp><p2><sg>+me<prn><enc><p1><mf><sg>$^./.<sent>$[\n] end";

    public ApertiumTests() => SharedModel("analysed", Fixture("analysed.txt"));

    [Theory]
    [InlineData("-g", "^el<det><m>$ [x]^vino<n><m>$^caer<vblex><p3>$ ^*Q$")]
    [InlineData("-gp", "^el/el<det><m>$ [x]^vino/vino<n><m>$^cae/caer<vblex><p3>$ ^Q/*Q$")]
    [InlineData("-gfm", "^el/el<det><m>$ [x]^=vino/vino<n><m>/venir<vblex><p3>$^cae/caer<vblex><p3>$ ^Q/*Q$")]
    [InlineData("-gz", "^el<det><m>$ [x]^vino<n><m>$^caer<vblex><p3>$ ^*Q$\0")]
    public void The_flags_shape_the_output(string flags, string expected) =>
        Assert.Equal(
            expected,
            Tag("^el/el<det><m>$ [x]^vino/venir<vblex><p3>/vino<n><m>$^cae/caer<vblex><p3>$ ^Q/*Q$", flags).Output
        );

    [Fact]
    public void Units_and_tags_that_training_never_saw_get_one_of_their_own_analyses() =>
        Assert.Equal(
            "^el<det><m>$ ^canto<n><m>$ ^caer<vblex><p3>$ ^oh<ij>$",
            Tag(
                "^el/el<det><m>$ ^canto/cantar<vblex><p3>/canto<n><m>$ ^cae/caer<vblex><p3>$ ^oh/oh<ij>/oh<new>$",
                "-g"
            ).Output
        );

    [Theory]
    [InlineData("^a/a<n>$\n é ^b/b<n> ^c/c<n>$", "line 2, column 4")]
    [InlineData("^a/a<n>$ ^b/b<n>", "line 1, column 10")]
    [InlineData("^./.<sent>$ $", "line 1, column 13")]
    [InlineData("^a/a<n>$\n[open", "line 2, column 1")]
    [InlineData("^a/a<n>$ ^bare$", "line 1, column 10")]
    public void A_malformed_stream_is_refused_with_its_line_and_column(string stream, string place) =>
        Tag(stream, "-g").Refused(place);

    [Fact]
    public void A_stream_with_no_sentence_end_is_tagged_in_bounded_memory()
    {
        Write("endless", string.Concat(Enumerable.Repeat("^la/lo<prn><f>/el<det><f>$ ", 3_000_000)));
        Run(
                "",
                "/usr/bin/env",
                "DOTNET_GCHeapHardLimit=0x2000000",
                Executable,
                "tag",
                "endless",
                "--model",
                "model",
                "--threads",
                "2",
                "--output",
                "tagged"
            )
            .Succeeded();
        Assert.Equal(3_000_000, Bytes("tagged").AsSpan().Count((byte)'$'));
    }

    [Fact]
    public async Task With_z_each_request_is_answered_while_the_pipe_stays_open()
    {
        using Process tag = Start(Executable, "tag", "-gz", "--model", "model");
        char[] answer = new char["^gato<n><m>$ \0".Length];
        for (int turn = 0; turn < 3; turn++)
        {
            await tag.StandardInput.WriteAsync("^gato/gato<n><m>$ \0");
            await tag.StandardOutput.ReadBlockAsync(answer, 0, answer.Length).WaitAsync(TimeSpan.FromMinutes(1));
            Assert.Equal("^gato<n><m>$ \0", new string(answer));
        }
        tag.StandardInput.Close();
        await tag.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));
        Assert.Equal(0, tag.ExitCode);
    }

    [Fact]
    public void Eval_scores_a_stream_against_a_gold_one()
    {
        Write("analysed", "^a/a<n>/a<v>$ ^b/b<n>/b<v>$ ^c/c<n>$ ^d/*d$");
        Write("gold", "^a/a<v>$ ^b/b<v>$ ^c/c<n>$ ^d/d<n>$");
        var score = Dmlc(
            "eval",
            "gold",
            "--predicted",
            Write("predicted", "^=a<v>$ ^=b<n>$ ^c<n>$ ^*d$"),
            "--analysed",
            "analysed",
            "--json"
        ).Json;
        Assert.Equal(
            (50.0, 50.0, 2, 0.0),
            (
                (double)score["accuracy"],
                (double)score["ambiguousAccuracy"],
                (int)score["ambiguousTokens"],
                (double)score["unknownAccuracy"]
            )
        );
    }

    [TheoryWith(Needs.Apertium)]
    [InlineData("-g")]
    [InlineData("-gp")]
    [InlineData("-gf")]
    [InlineData("-gm")]
    [InlineData("-gz")]
    [InlineData("-gpfmz")]
    public void Units_with_one_analysis_come_out_as_from_apertium_tagger(string flags)
    {
        string stream = flags.Contains('z') ? $"{Unambiguous}\0{Unambiguous}\0" : Unambiguous;
        Assert.Equal(
            Run(stream, "apertium-tagger", flags, Outside.ApertiumPack + "/spa-cat.prob").Succeeded().Output,
            Tag(stream, flags).Succeeded().Output
        );
    }

    [FactWith(Needs.Corpora)]
    public void It_picks_the_right_analysis_for_83_percent_of_ambiguous_units()
    {
        Dmlc("train", Outside.Format("apertium/analysed.txt"), "--model", "model").Succeeded();
        var score = Dmlc(
            "eval",
            Outside.Format("apertium/gold.txt"),
            "--model",
            "model",
            "--analysed",
            Outside.Format("apertium/analysed.txt"),
            "--json"
        ).Json;
        Assert.Equal(5033, (int)score["ambiguousTokens"]);
        Assert.InRange((double)score["ambiguousAccuracy"], 83, 100);
    }

    [FactWith(Needs.Apertium | Needs.Corpora)]
    public void It_takes_the_place_of_apertium_tagger_in_a_real_pipeline()
    {
        Dmlc("train", Outside.Format("apertium/analysed.txt"), "--model", "model").Succeeded();
        string mode = File.ReadAllText("/usr/share/apertium/modes/spa-cat.mode").Trim(),
            theirs = mode.Split('|').Single(step => step.Contains("apertium-tagger"));
        Write("spa-cat.mode", mode.Replace(theirs, " dmlc tag -g $2 --model model "));
        Ran ran = Shell(
                "export LC_ALL=C.UTF-8; echo 'La niña bebe el vino de la casa.' | apertium-destxt | bash "
                    + "spa-cat.mode -g | apertium-retxt"
            )
            .Succeeded();
        Assert.Equal("La nena beu el vi de la casa.", ran.Output.Trim());
    }

    private Ran Tag(string stream, string flags) => Run(stream, Executable, "tag", flags, "--model", "model");
}
