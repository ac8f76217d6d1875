using System.Text;
using System.Text.Json.Nodes;
using Dmlc.Analyses;
using Dmlc.Benchmarks.Harness;
using Dmlc.Partitions;

namespace Dmlc.Tests.Tool;

public class AnalyserTests : InFolder
{
    /// <summary>Nouns agree with their article, and one of them has both genders.</summary>
    private static readonly string Agreeing = string.Concat(
        Enumerable.Repeat(
            "^le/l<det><m>$ ^roi/roi<n><m>$ ^./.<sent>$ ^la/l<det><f>$ ^mer/mer<n><f>$ ^./.<sent>$ "
                + "^la/l<det><f>$ ^tour/tour<n><m>/tour<n><f>$ ^./.<sent>$\n",
            20
        )
    );

    public AnalyserTests() => SharedModel(nameof(Agreeing), Write("stream", Agreeing));

    [Theory]
    [InlineData("^le/l<det><m>$ ^tour/tour<n><f>/tour<n><m>$", "^l<det><m>$ ^tour<n><m>$")]
    [InlineData("^la/l<det><f>$ ^x/x<n><m>/x<n><f>$", "^l<det><f>$ ^x<n><f>$")]
    [InlineData("^la/l+det+f$ ^x/x+n+m/x+n+f$", "^l+det+f$ ^x+n+f$")]
    [InlineData("^la/l<det><f>$ ^x/<m>x<n>/<f>x<n>$", "^l<det><f>$ ^<f>x<n>$")]
    [InlineData("^la/l<det><f>$ ^x/x<n><f><W:1000>/x<n><m><W:0>$", "^l<det><f>$ ^x<n><m><W:0>$")]
    [InlineData("^la/l+det+f$ ^x/x+n+f~90~/x+n+m~1~$", "^l+det+f$ ^x+n+m~1~$")]
    [InlineData("^la/l<det><f>$ ^x/¬x<n><f><REMOVE:1>/x<n><m>$", "^l<det><f>$ ^x<n><m>$")]
    [InlineData("^x/x<n><m>+be<cop>/x<n><m>$ ^$ ^a/a<n><Der/at>$", "^x<n><m>$ ^$ ^a<n><Der/at>$")]
    [InlineData(
        "<p>\n\"<la>\"\n\t\"l\" det f\n: \n\"<x>\" s\n\t\"x\" n m @SUBJ\n\t\t\"y\" n\n\t\"x\" n f <sem>\n"
            + ";\t\"x\" n f REMOVE:1\n\n\"<q>\"\n\t\"q\" ?\n",
        "<p>\n\"<la>\"\n\t\"l\" det f\n: \n\"<x>\" s\n\t\"x\" n f <sem>\n;\t\"x\" n f REMOVE:1\n\n\"<q>\"\n\t\"q\" ?\n"
    )]
    [InlineData(
        "la\tl+det+f\t0.0\r\n\r\nx\tx+n+m\t1.0\r\nx\tx+n+f\t1.0\r\n\r\nq\tq+?\tinf\r\n",
        "la\tl+det+f\t0.0\r\n\r\nx\tx+n+f\t1.0\r\n\r\nq\tq+?\tinf\r\n"
    )]
    public void A_reading_is_chosen_by_its_neighbour_in_any_notation(string stream, string expected) =>
        Assert.Equal(expected, Tag(stream, "-g"));

    [Fact]
    public void A_stored_model_with_features_and_preferences_chooses_as_it_did() =>
        Assert.Equal(
            File.ReadAllText(Fixture("v2-stream.txt")),
            Dmlc("tag", "-g", Fixture("v2-stream.dmlc"), Fixture("analysed.txt")).Output
        );

    [Fact]
    public void Listing_all_keeps_a_lemma_that_starts_with_an_asterisk() =>
        Assert.Contains("*<sym>", Tag("^*/*<sym>/roi<n><m>$", "-gf"));

    [Fact]
    public void Likely_readings_are_kept_on_request()
    {
        const string Stream = "^x/x<n><m>/x<n><f>/x<n><f>+be<cop>$";

        Assert.Equal(2, Tag(Stream, "-gp", "--keep", "0.05").Count('/'));
        Assert.Equal(3, Tag(Stream, "-gp", "--keep", "0").Count('/'));
    }

    [Theory]
    [InlineData("^seaboat/sea<n><cmp>+boat<n><f>$", "1 seaboat seaboat n F=Yes")]
    [InlineData("\"<seaboat>\"\n\t\"boat\" n \"<boat>\"\n\t\t\"sea\" n Cmp/SgNom \"<sea>\"\n", "1 seaboat seaboat n _")]
    [InlineData("\"<rows off>\"\n\t\"row# off\" n p3\n", "1 rows off row off n P3=Yes")]
    [InlineData("^boat too/boat<n>+too<det>$", "1 boat boat n _;2 too too det _")]
    [InlineData("\"<boats>\"\n\t\"be\" cop\n\t\t\"boat\" n\n", "1-2 boats _ _ _;1 boat boat n _;2 be be cop _")]
    [InlineData("\"<boats>\"\n\t\"boat\" n\n\t\t\"s\" cop\n", "1-2 boats _ _ _;1 boat boat n _;2 s s cop _")]
    public void Compounds_and_joined_words_are_valid_CoNLL_U(string stream, string expected)
    {
        IEnumerable<string> words =
            from line in Tag(stream, "--output-format", "conllu").Split('\n')
            let cells = line.Split('\t')
            where cells.Length == 10
            select string.Join(' ', [.. cells[..4], cells[5]]);

        Assert.Equal(expected, string.Join(';', words));
    }

    [Fact]
    public void Any_stream_can_come_out_as_CoNLL_U() =>
        Assert.EndsWith(
            "# text = la mers\n1\tla\tl\tdet\t_\tF=Yes\t_\t_\t_\t_\n2-3\tmers\t_\t_\t_\t_\t_\t_\t_\t_\n"
                + "2\tmer\tmer\tn\t_\tA=B|F=Yes\t_\t_\t_\t_\n3\tbe\tbe\tcop\t_\t_\t_\t_\t_\t_\n\n",
            Tag("\"<la>\"\n\t\"l\" det f\n\"<mers>\"\n\t\"be\" cop\n\t\t\"mer\" n f A=B\n", "--output-format", "conllu")
        );

    [Fact]
    public void Under_z_no_request_spoils_another()
    {
        string[] bad = ["^a/a<n>", "$", "[open", "^bare$", "^$", "a\\", "^a/^b$", "\u00FF\u00FE"];
        const string Good = "^roi/roi<n><m>$\0";
        Write("requests", Encoding.Latin1.GetBytes(string.Concat(bad.Select(request => $"{request}\0{Good}"))));

        Dmlc("tag", "-gz", "model", "requests", "answers").Succeeded();

        Assert.Equal(
            string.Concat(bad.Select(request => $"{request}\0^roi<n><m>$\0")) + "\0",
            Encoding.Latin1.GetString(Bytes("answers"))
        );
    }

    [Theory]
    [InlineData("%PDF-1.4")]
    [InlineData("PK\u0003\u0004")]
    [InlineData("\"<a>\"\n\t\"a\" n\n")]
    public void Under_z_the_first_request_does_not_decide_what_the_rest_is(string first) =>
        Assert.Equal(
            $"{first}\0^roi<n><m>$\0\0",
            Run($"{first}\0^roi/roi<n><m>$\0", Executable, "tag", "-gz", "model").Output
        );

    [Theory]
    [InlineData("oslo/oslo+N+Sem/Plc+Gen/oslo+N+Sem/Plc+Nom", "oslo N Sem/Plc Gen|oslo N Sem/Plc Nom")]
    [InlineData("better/good+A+Cmp/well+Adv+Cmp", "good A Cmp|well Adv Cmp")]
    [InlineData("Äpfel/Apfel+noun+pl", "Apfel noun pl")]
    [InlineData("C#/C#+N", "C# N")]
    [InlineData("x/x+v1+N+Sg", "x N Sg v1")]
    [InlineData("x/x+Err\\/Orth+N+Sg", "x N Sg Err/Orth")]
    [InlineData("xa/x+Ex/V+Der/NomAct+N+Sg", "x N Sg Ex/V Der/NomAct")]
    [InlineData("a/a<n><@SUBJ><#1→2><SETPARENT:5><ADDRELATION(x):6>", "a n")]
    public void A_reading_has_its_lemma_and_then_its_part_of_speech(string unit, string expected)
    {
        IEnumerable<AnalysisPart> words = LexicalUnit.Parse(unit).Analyses.Select(analysis => analysis.Parts.Single());

        Assert.Equal(
            expected,
            string.Join('|', words.Select(word => $"{word.Lemma} {string.Join(' ', word.Symbols)}"))
        );
    }

    [Fact]
    public void The_flags_of_apertium_tagger_are_taken() =>
        Assert.Equal("^roi<n><m>$", Run("^roi/roi<n><m>$", Executable, "tag", "-gxd", "-w", "model").Output);

    [Fact]
    public void Answers_and_examples_overrule_the_context_and_questions_ask_about_coarse_tags()
    {
        const string Stream = "^la/l<det><f>$ ^tour/tour<n><m>/tour<n><f>$";
        Dmlc("train", "stream", "--model", "model", "--answers", Write("a", "tour\t<n><m>\n")).Succeeded();
        Assert.EndsWith("<m>$", Tag(Stream));

        Dmlc(
                "train",
                "stream",
                "--model",
                "model",
                "--tagged",
                Write("t", string.Concat(Enumerable.Repeat("^la/l<det><f>$ ^tour/tour<n><m>$\n", 50)))
            )
            .Succeeded();
        Assert.EndsWith("<m>$", Tag(Stream));

        Dmlc("train", Fixture("analysed.txt"), "--model", "model", "--answers", Write("a", "vino\tvblex\n"))
            .Succeeded();
        Assert.EndsWith("^venir<vblex><p3>$", Tag("^el/el<det><m>$ ^vino/venir<vblex><p3>/vino<n><m>$"));
        JsonNode question = Dmlc("questions", Fixture("analysed.txt"), "--model", "model", "--json").Json["questions"][
            0
        ];
        Assert.DoesNotContain('<', (string)question["examples"][0]);
    }

    [Fact]
    public async Task A_stream_can_be_reviewed()
    {
        using var review = new ReviewProcess(
            Folder,
            [Executable, "review", Fixture("analysed.txt"), "--answers", "a", "--model", "model", "--port", "0"]
        );

        Assert.NotEmpty((await review.GetAsync("word?text=vino"))["card"]["lines"].AsArray());
        Assert.NotNull((await review.GetAsync("check"))["line"]);
        (await review.AnswerAsync("vino", "vblex")).EnsureSuccessStatusCode();
        await review.AwaitModelAsync();

        Assert.EndsWith("^venir<vblex><p3>$", Tag("^el/el<det><m>$ ^vino/venir<vblex><p3>/vino<n><m>$"));
    }

    [Fact]
    public void The_library_trains_and_chooses_as_the_tool_does()
    {
        Tagger tagger = Trainer.TrainOnAnalyses([PathOf("stream")]);
        using var output = new MemoryStream();
        tagger.Disambiguate(new MemoryStream(Bytes("stream")), output);

        Assert.Equal(Bytes("model"), Toy.BytesOf(tagger.Model));
        Assert.Equal(Tag(Agreeing, "-gp"), Encoding.UTF8.GetString(output.ToArray()));
    }

    [Fact]
    public void Forward_backward_gives_the_posteriors_of_brute_force() => Seeded.ForSeeds(50, random =>
        {
            var pairs = new RandomPairs(random.Next());
            int[][] tags =
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(_ => Enumerable.Range(1 + random.Next(3), 1 + random.Next(3)).ToArray()),
            ];
            var lattice = new ReadingLattice();
            Array.ForEach(tags, column => lattice.AddToken(column, Array.ConvertAll(column, tag => 1f / tag)));
            lattice.Run(pairs);

            int[][] paths =
            [
                .. tags.Aggregate(
                    (IEnumerable<int[]>)
                        [
                            [0],
                        ],
                    (starts, column) => starts.SelectMany(start => column.Select(tag => (int[])[.. start, tag]))
                ),
            ];
            double WeightOf(int[] path) =>
                path.Zip([.. path[1..], 0], (left, right) => pairs.Of(left, right) / Math.Max(1, right))
                    .Aggregate((a, b) => a * b);

            Assert.Equal(
                paths.Where(path => path[3] == tags[2][0]).Sum(WeightOf) / paths.Sum(WeightOf),
                lattice.PosteriorsOf(2)[0],
                6
            );
        });

    [TheoryWith(Needs.Analysers)]
    [InlineData("flookup words.foma", "tour\ttour+n+f\n")]
    [InlineData("hfst-lookup -q words.hfst", "tour\ttour+n+f\t0.000000\n")]
    [InlineData("flookup words.foma | cg-conv -f | vislcg3 -t -g rules.cg3", "\t\"tour\" n f\n")]
    public void It_works_in_a_pipe_with_real_analysers(string analyser, string chosen)
    {
        Write("pairs", "l+det+f:la\ntour+n+m:tour\ntour+n+f:tour\ntour+v:tour\n");
        Write("rules.cg3", "DELIMITERS = \"<.>\" ;\nREMOVE (v) IF (-1 (det)) ;\n");

        Ran ran = Shell(
                $"""
                export LC_ALL=C.UTF-8
                hfst-strings2fst -j pairs | hfst-invert | hfst-fst2fst -O > words.hfst
                hfst-strings2fst -j pairs | hfst-fst2txt | cut -f1-4 | sed 's/\t0.000000$//' > words.att
                foma -e 'read att words.att' -e 'save stack words.foma' -s > /dev/null
                printf 'la\ntour\n' | {analyser} | dmlc tag --model model
                """
            )
            .Succeeded();

        Assert.Contains(chosen, ran.Output);
        Assert.DoesNotMatch("n[+ ]m", ran.Output);
    }

    [FactWith(Needs.Corpora)]
    public void Each_real_analysers_output_is_read_or_refused_by_its_name() =>
        Assert.All(Directory.GetFiles(Outside.Format("analysers")), path =>
        {
            Ran trained = Dmlc("train", path, "--model", "model");
            if (path.Contains("hunspell") || path.Contains("morphodita"))
            {
                trained.Refused(path.Contains("hunspell") ? "hunspell -m" : "MorphoDiTa");
                return;
            }

            trained.Succeeded();
            Assert.InRange(Tagger.Load(PathOf("model")).Tags.Count, 6, 40);
            string kept = Dmlc("tag", path, "--model", "model", "-p", "--keep", "0").Succeeded().Output;
            Assert.Equal(File.ReadAllText(path).Order(), kept.Order());
        });

    private string Tag(string stream, params string[] flags) =>
        Run(stream, Executable, ["tag", .. flags, "--model", "model"]).Succeeded().Output;

    private sealed class RandomPairs(int seed) : IPairWeights
    {
        public double Of(int left, int right) => SeededHash.Fraction(seed, left, right);
    }
}
