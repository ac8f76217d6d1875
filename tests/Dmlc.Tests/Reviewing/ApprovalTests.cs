using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Dmlc.Benchmarks.Harness;
using Dmlc.Documents;
using Dmlc.Readers;

namespace Dmlc.Tests.Reviewing;

public class ApprovalTests : InFolder
{
    private const string Story = "The sailors mended the nets. She watched the nets.\n\nShe watched the nets.\n";
    private const string Approved = "answers.tsv.approved.jsonl";

    private static readonly string[] Lexicon = ["--dict", InRepository("samples/lexicon.csv")];

    [Fact]
    public async Task An_approved_word_overrules_the_tagger_in_every_format_and_only_in_its_own_place()
    {
        using (ReviewProcess review = Review(Write("story.txt", Story)))
        {
            File.Copy(PathOf("model"), PathOf("untaught"));
            await TypeAsync(review, sentence: 2, token: 3, "net-s", "webs-PL", "thing");
        }

        (string Format, string Pattern)[] marks =
        [
            ("tsv", @"nets\tthing\tapproved\tnet\tnet-s\twebs-PL"),
            ("conllu", @"nets\tnet\tthing\t.*Approved=Yes.*webs-PL"),
            ("jsonl", "\"tag\":\"thing\",\"guessed\":false,\"approved\":true"),
            ("flextext", "<morphemes analysisStatus=\"humanApproved\">(?s:.{0,300})webs"),
            ("elan", @"dmlc-status(?s:.*)>approved<"),
            ("toolbox", @"webs +-PL"),
            ("interlinear", "webs-PL"),
            ("html", "webs-"),
            ("latex", "webs-"),
            ("slash", "nets/thing"),
            ("vertical", @"nets\tthing\tapproved"),
        ];
        foreach ((string format, string pattern) in marks)
        {
            string[] extras = FormatTable.Writer(format).TakesExtras ? ["--glosses", "--mark-guessed"] : [];
            string[] tag =
            [
                "tag",
                "story.txt",
                "--model",
                "untaught",
                "--approved",
                Approved,
                "--output-format",
                format,
            ];
            Ran ran = Dmlc([.. tag, .. extras]).Succeeded();
            Assert.Single(Regex.Matches(ran.Output, pattern));
            Assert.DoesNotContain("not found", ran.Errors);
        }

        string tags = Dmlc("tag", "story.txt", "--model", "untaught", "--approved", Approved).Output;
        Assert.EndsWith("nets\tthing\n.\tPUNCT\n\n", tags);
    }

    [Fact]
    public async Task An_approval_follows_its_sentence_through_an_edit_and_one_that_is_lost_is_reported()
    {
        using (ReviewProcess review = Review(Write("story.txt", Story)))
            await TypeAsync(review, sentence: 0, token: 1, "", "", "crew");
        string[] tag = ["tag", "story.txt", "--model", "model", "--approved", Approved, "--mark-guessed"];

        Write("story.txt", "A new start.\n\n" + Story.Replace("mended", "“mended”"));
        Assert.Contains("sailors\tcrew\tapproved", Dmlc(tag).Output);

        Write("story.txt", Story.Replace("mended", "burned"));
        Assert.Contains("1 approved words were not found", Dmlc(tag).Errors);
    }

    [Fact]
    public async Task A_typed_analysis_teaches_the_tagger_as_train_does_and_gives_a_new_entry()
    {
        using ReviewProcess review = Review(
            Write("story.txt", "The sailors mended the gleeps.\n\nShe watched a gleep.\n")
        );

        JsonNode view = await TypeAsync(review, sentence: 0, token: 4, "gleep-s", "float-PL", "noun");
        await review.AwaitModelAsync();

        JsonNode analysis = view["sentence"]["tokens"][4]["choices"].AsArray()[^1]["analysis"];
        Assert.Equal(("NOUN", "s"), ((string)analysis["tag"], (string)analysis["morphs"][1]["headword"]));
        Assert.Contains(
            "gleep\tNOUN\tgleep\tgleep\tfloat",
            Dmlc("tag", "story.txt", "--model", "model", "--glosses").Output
        );
        Dmlc(["train", "story.txt", .. Lexicon, "--approved", Approved, "--model", "expected"]).Succeeded();
        Assert.Equal(Bytes("expected"), Bytes("model"));
        Assert.Contains(
            "\\lx gleep\n\\ps NOUN\n\\ge float\n",
            await review.Http.GetStringAsync("api/download?format=entries-toolbox")
        );
    }

    [Fact]
    public async Task No_guess_passes_for_approved_and_Toolbox_says_what_it_cannot_mark()
    {
        using (ReviewProcess review = Review(Write("story.txt", Story)))
            await TypeAsync(review, sentence: 0, token: 1, "", "crew", tag: "");
        Ran Written(string format) =>
            Dmlc("tag", "story.txt", "--model", "model", "--approved", Approved, "--output-format", format);

        Assert.DoesNotMatch("type=\"pos\"[^>]*humanApproved", Written("flextext").Output);
        Assert.Contains("Toolbox cannot mark single words", Written("toolbox").Errors);
    }

    [Theory]
    [InlineData("flextext", true)]
    [InlineData("toolbox", false)]
    public async Task A_word_in_a_gap_of_a_glossed_sentence_reaches_Toolbox_or_gets_a_warning(string format, bool fits)
    {
        Write("own", "\\_sh v3.0  400  Text\n\n\\ref 1\n\\tx the sailors\n\\ge DEF ***\n\\ps DET ***\n");
        const string Flextext = """
            <document><interlinear-text><paragraphs><paragraph><phrases><phrase><words>
            <word><item type="txt" lang="x">the</item><item type="gls" lang="en">DEF</item></word>
            <word><item type="txt" lang="x">sailors</item></word>
            </words></phrase></phrases></paragraph></paragraphs></interlinear-text></document>
            """;
        using (ReviewProcess review = Review(format == "toolbox" ? "own" : Write("own", Flextext)))
            Assert.Null((await TypeAsync(review, sentence: 0, token: 1, "", "crew", "NOUN"))["error"]);

        Ran ran = Dmlc("tag", "own", "--model", "model", "--approved", Approved, "--output-format", "toolbox");

        Assert.Equal((fits, !fits), (ran.Output.Contains("crew"), ran.Errors.Contains("gaps of your own")));
    }

    [Fact]
    public async Task Like_words_are_approved_together_and_an_undo_spares_one_that_was_changed_since()
    {
        using ReviewProcess review = Review(Write("story.txt", Story));
        async Task<int> ApprovedWordsAsync() => (int)(await review.GetAsync("status"))["approvedWords"];

        JsonNode all = await TypeAsync(review, sentence: 0, token: 4, "", "web", "n", andAlike: true);
        Assert.Equal(3, await ApprovedWordsAsync());
        await TypeAsync(review, sentence: 1, token: 3, "", "mesh", "n");
        await review.PostAsync("api/undo", new { step = (string)all["step"]["id"] });

        Assert.Equal(1, await ApprovedWordsAsync());
        Assert.Equal(
            "mesh",
            Assert.Single(ApprovalFile.Load([PathOf(Approved)]).Sentences).OfWords[3].Analysis.Morphs[0].Gloss
        );
    }

    [Fact]
    public async Task The_sentence_whose_unknown_word_is_commonest_comes_first_and_not_again()
    {
        const string Text =
            "She watched the boats.\n\nShe watched the blick.\n\nShe watched the gleep.\n\nA gleep.\n\nThe gleep.\n";
        using ReviewProcess review = Review(Write("story.txt", Text));
        async Task<int> OfferedAsync() =>
            (int)(await review.PostAsync("api/next-sentence", new { route = "Useful" }))["sentence"]["id"];

        Assert.Equal(2, await OfferedAsync());
        await TypeAsync(review, sentence: 2, token: 3, "", "float", "n");
        Assert.Equal(1, await OfferedAsync());
    }

    [Fact]
    public async Task A_word_that_the_file_has_glossed_is_left_to_it_and_a_finished_record_is_no_guess()
    {
        string glossed = File.ReadAllText(InRepository("samples/glossed.tbt"));
        using ReviewProcess review = Review(Write("story.tbt", glossed + "\n\\ref last\n\\tx Gleep.\n\\ft A float.\n"));
        int last = (int)
            (await review.PostAsync("api/next-sentence", new { route = "Word", word = "gleep" }))["sentence"]["id"];

        Assert.Contains(
            "already analyses",
            (string)(await TypeAsync(review, sentence: 0, token: 0, "", "x", "n"))["error"]
        );
        await TypeAsync(review, last, token: 0, "", "float", "n");

        string written = await review.Http.GetStringAsync("api/download?format=toolbox");
        Assert.Matches(@"\\ge float\n\\ps n\n\\ft A float.\n$", written);
        JsonNode card = (await review.GetAsync("word?text=Gleep"))["card"];
        Assert.Equal("A float.", (string)card["lines"][0]["translation"]);
    }

    [Fact]
    public async Task An_analysers_readings_are_shown_and_chosen_and_no_other_is_taken()
    {
        using var review = new ReviewProcess(Folder, [Executable, "review", Fixture("analysed.txt"), .. Files]);

        JsonNode refusal = await review.PostAsync(
            "api/answer",
            new
            {
                word = "vino",
                tags = new[] { new { tag = "adj", weight = 1 } },
                was = Array.Empty<int>(),
            }
        );
        Assert.Contains("'venir<vblex><p3>', 'vino<n><m>'", (string)refusal["error"]);
        Assert.Equal(2, (await review.GetAsync("word?text=vino"))["card"]["analyses"].AsArray().Count);
        Assert.Contains(
            "analyser's readings",
            (string)(await TypeAsync(review, sentence: 4, token: 1, "", "", "adj"))["error"]
        );

        // Each is the reading that its sentence speaks against.
        await TypeAsync(review, sentence: 4, token: 1, "", "", "venir<vblex><p3>");
        await TypeAsync(review, sentence: 5, token: 1, "", "", "vino<n><m>");
        await review.AwaitModelAsync();
        string[] lines = (await review.Http.GetStringAsync("api/download?format=analysed")).Split('\n');
        Assert.Contains("^vino/venir<vblex><p3>$", lines[4]);
        Assert.Contains("^vino/vino<n><m>$", lines[5]);
    }

    [Fact]
    public async Task A_line_that_a_crash_cut_short_is_dropped_and_any_other_damage_is_named()
    {
        string stored = File.ReadAllText(Fixture("v1-approved.jsonl"));
        Write(Approved, stored + stored[..40]);
        using (ReviewProcess review = Review(Write("story.txt", Story)))
            await TypeAsync(review, sentence: 0, token: 0, "", "", "det");

        ApprovedSentence[] sentences = [.. ApprovalFile.Load([PathOf(Approved)]).Sentences];
        Assert.Equal(
            [
                new("story.txt", "", "Shewatchedthenets", 1),
                new SentenceKey("story.txt", "", "Thesailorsmendedthenets", 0),
            ],
            sentences.Select(one => one.Key)
        );
        Assert.Equal("webs-PL", WordGloss.Of(sentences[0].OfWords[3].Analysis, "nets").Glosses);
        Write(Approved, stored[..40] + "\n" + stored);
        Dmlc("tag", "story.txt", "--model", "model", "--approved", Approved)
            .Refused(Approved, "line 1", "Mend or delete");
    }

    private static string[] Files => ["--answers", "answers.tsv", "--model", "model", "--port", "0"];

    private static async Task<JsonNode> TypeAsync(
        ReviewProcess review,
        int sentence,
        int token,
        string morphemes,
        string glosses,
        string tag,
        bool andAlike = false
    )
    {
        string version = (string)(await review.PostAsync("api/sentence", new { sentence }))["sentence"]["version"];
        object[] words =
        [
            new
            {
                token,
                typed = new
                {
                    morphemes,
                    glosses,
                    tag,
                },
            },
        ];
        return await review.PostAsync(
            "api/approve",
            new
            {
                sentence,
                version,
                words,
                andAlike,
            }
        );
    }

    private ReviewProcess Review(string text) => new(Folder, [Executable, "review", text, .. Lexicon, .. Files]);
}
