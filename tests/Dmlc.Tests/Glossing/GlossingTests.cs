using System.Text.Json.Nodes;

namespace Dmlc.Tests.Glossing;

/// <summary>Cutting words into morphemes and glossing them, in a made-up language.</summary>
public class GlossingTests : InFolder
{
    private readonly GlossedWord[][] story = GlossedFiles.Sentences(new Random(2), count: 150);

    public GlossingTests()
    {
        Write("raw.txt", GlossedFiles.Raw(story));
        Write("lexicon.db", GlossedFiles.ToolboxLexicon());
    }

    [Fact]
    public void A_lexicon_alone_glosses_the_text_that_was_made_from_it()
    {
        Train("--dict", "lexicon.db");

        JsonNode[] tokens = Tokens(GlossedFiles.Raw(story));

        static string Made(GlossedWord word) =>
            $"{word.Tag} {Array.Find(word.Morphs, morph => morph.IsStem).Form} "
            + string.Join(' ', word.Morphs.Select(morph => $"{morph.Form.Trim('-')}:{morph.Gloss.Trim('-')}"));
        Assert.Equal(
            story.SelectMany(words => words).Select(word => Made(word).Normalize()),
            tokens
                .Where(token => (string)token["word"] != ".")
                .Select(token => $"{token["tag"]} {token["lemma"]} {MorphsOf(token)}")
        );
    }

    [Fact]
    public void A_stem_that_is_not_listed_is_marked_and_only_its_affixes_are_glossed()
    {
        Train("--dict", "lexicon.db");
        JsonNode stem = Tokens("ni mébatorila\n")[1]["morphemes"][1];
        Assert.Equal("""{"form":"batorila","gloss":null,"kind":"stem","unlisted":true}""", stem.ToJsonString());
        Assert.Contains("\tbatorila\tmé-*batorila\tPST-***\n", Tag("ni mébatorila\n", "--glosses"));
    }

    [Theory]
    [InlineData("\\lx aṭii\n\\ps v\n\\re bring (to)\n\\mr aṭe-", "méaṭe", "aṭii mé-aṭe PST-bring")]
    [InlineData("\\lx dur\n\\lc duru\n\\hm 2\n\\ps v\n\\ge cut down; fell", "médur", "duru mé-dur PST-cut.down")]
    [InlineData("\\lx gwen\n\\ge egg\n\\ps n\n\\pdv gwonu", "gwonuka", "gwen gwonu-ka egg-PLURAL")]
    [InlineData("\\lx gwen\n\\ps n\n\\ge egg\n\\lx gwon\n\\mn gwen", "gwonka", "gwen gwon-ka egg-PLURAL")]
    [InlineData("\\lx =at\n\\ge FOC", "tomokaat", "tomo tomo-ka=at child-PLURAL=FOC")]
    [InlineData("\\lx =at\n\\ge FOC", "at", "at at FOC")]
    [InlineData("\\lx lu=\n\\ge NEG", "lumésela", "sela lu=mé-sela NEG=PST-see")]
    public void The_forms_of_a_Toolbox_entry_lead_to_its_headword(string entry, string word, string expected)
    {
        Write("lexicon.db", GlossedFiles.ToolboxLexicon() + entry + "\n");
        Train("--dict", "lexicon.db");
        Assert.Equal(expected, string.Join(' ', Tag(word + "\n", "--glosses").Trim().Split('\t')[2..]));
    }

    [Fact]
    public void LIFT_gives_types_citation_forms_and_glosses_in_the_language_that_is_chosen()
    {
        static string Form(string text) => $"<form lang='x'><text>{text}</text></form>";
        static string Gloss(string language, string text) => $"<gloss lang='{language}'><text>{text}</text></gloss>";
        static string Entry(string form, string type, string more, string glosses) =>
            $"<entry><lexical-unit>{Form(form)}</lexical-unit><trait name='morph-type' value='{type}'/>{more}"
            + $"<sense><grammatical-info value='n'/>{glosses}</sense></entry>";
        string others = $"<citation>{Form("tomos")}</citation><variant>{Form("tumu")}</variant>";
        Write(
            "a.lift",
            $"<lift>{Entry("tomo", "bound root", others, Gloss("id", "anak") + Gloss("en", "child"))}"
                + $"{Entry("ka", "suffix", "", Gloss("en", "PL"))}</lift>"
        );

        Assert.Contains("the glosses are those in 'en'", Train("--dict", "a.lift").Errors);
        Assert.Equal("tumuka\tn\ttomos\ttumu-ka\tchild-PL\n\n", Tag("tumuka\n", "--glosses"));
        Train("--dict", "a.lift", "--gloss-language", "id");
        Assert.Equal("tomo:anak ka:", MorphsOf(Tokens("tomoka\n")[0]));
        Dmlc("train", "raw.txt", "--dict", "a.lift", "--gloss-language", "fr", "--model", "model")
            .Refused("a.lift", "no glosses in 'fr'", "'en'");
    }

    [Fact]
    public void Glossed_text_teaches_allomorphs_and_null_morphs_for_new_words()
    {
        static string Noun(string stem, string gloss) =>
            $"\\ref 1\n\\tx {stem}ga {stem}\n\\mb {stem} -ka {stem} -∅\n\\ge {gloss} -PLURAL {gloss} -SG\n";
        Write("a.tbt", Noun("tomo", "child") + Noun("kapú", "dog") + Noun("duma", "house") + Noun("lepi", "leaf"));

        Ran ran = Train("--dict", "lexicon.db", "--tagged", "a.tbt");

        Assert.Contains("with glosses on 8 of its 8 words, and no categories", ran.Errors);
        Assert.Equal(
            ["tomo:child ka:PLURAL", "ŋari:river ka:PLURAL", "ŋari:river ∅:SG"],
            Tokens("tomoga ŋariga ŋari\n").Select(MorphsOf)
        );
    }

    [Fact]
    public void The_neighbours_choose_between_two_approved_senses()
    {
        static string Sentence(string verb, string glosses) => $"\\ref 1\n\\tx {verb} tomo\n\\ge {glosses}\n\\ps v n\n";
        string pair = Sentence("sela", "see child") + Sentence("bila", "hear voice");
        Write("a.tbt", string.Concat(Enumerable.Repeat(pair, 8)));
        Train("--dict", "lexicon.db", "--tagged", "a.tbt");

        JsonNode[] tokens = Tokens("ni mébila tomo\nni mésela tomo\n", "--probabilities");

        Assert.Equal(("tomo:voice", "tomo:child"), (MorphsOf(tokens[2]), MorphsOf(tokens[5])));
        Assert.InRange((double)tokens[2]["analysisProbability"], 0.5, 0.9999);
    }

    [Theory]
    [InlineData("\\lx -um-\n\\ge AV", "sumela", "sela <um>sela <AV>see")]
    [InlineData("\\lx -um-\n\\ge AV", "mébumila", "bila mé-<um>bila PST-<AV>hear")]
    [InlineData("\\lx -[...]\n\\ge RED", "tomotomoka", "tomo tomo-tomo-ka child-RED-PLURAL")]
    [InlineData("\\lx -[...]\n\\ge RED", "tomo-tomo", "tomo tomo-tomo child-RED")]
    [InlineData("\\lx CV-\n\\ge IPFV", "sesela", "sela se-sela IPFV-see")]
    [InlineData("\\lx Ø\n\\ps v\n\\ge give", "méka", "Ø mé-∅-ka PST-give-PLURAL")]
    [InlineData("\\lx ge- -t\n\\ge PTCP", "geselat", "sela ge-sela-t PTCP-see-PTCP")]
    [InlineData("\\lx ge-...-t\n\\ge PTCP", "geselat", "sela ge-sela-t PTCP-see-PTCP")]
    [InlineData("\\lx run\n\\ps n\n\\ge race\n\\ps v\n\\ge hurry\n\\pdv ran", "ran", "run ran hurry")]
    [InlineData("", "tomo-ka", "tomo tomo-ka child-PLURAL")]
    public void Morphs_that_are_not_letters_in_a_row_are_found(string entry, string word, string expected) =>
        The_forms_of_a_Toolbox_entry_lead_to_its_headword(entry, word, expected);

    [Theory]
    [InlineData("\\tx totomo kakapú\n\\mb to- tomo ka- kapú\n\\ge DIM- child DIM- dog", "duduma", "du:DIM duma:house")]
    [InlineData(
        "\\tx tinomo     binila\n\\mb -in- tomo  -in- bila\n\\ge DIM  child DIM  hear",
        "dinuma",
        "in:DIM duma:house"
    )]
    [InlineData("\\tx totomo kakapú\n\\mb to~tomo ka~kapú\n\\ge DIM~child DIM~dog", "duduma", "du:DIM duma:house")]
    [InlineData("\\tx tinomo\n\\mb t<in>omo\n\\ge <DIM>child", "dinuma", "in:DIM duma:house")]
    [InlineData("\\tx tomo dumaka\n\\mb tomo *dumaka\n\\ge child ***", "dumaka", "duma:house ka:PLURAL")]
    public void Glossed_text_teaches_reduplication_and_infixes_and_not_its_failures(
        string lines,
        string word,
        string expected
    )
    {
        Write("lexicon.db", GlossedFiles.ToolboxLexicon() + "\\lx duma\n\\ps n\n\\ge house\n");
        Write("a.tbt", $"\\ref 1\n{lines}\n");
        Train("--dict", "lexicon.db", "--tagged", "a.tbt");
        Assert.Equal(expected, MorphsOf(Tokens(word + "\n")[0]));
    }

    [Fact]
    public void A_name_and_a_number_gloss_themselves_and_a_known_name_takes_affixes()
    {
        Write("raw.txt", GlossedFiles.Raw(story) + "ni sela Bontu .\n");
        Train("--dict", "lexicon.db");
        Assert.Equal(
            ["Bontu:Bontu ka:PLURAL", "sela:see", "12:12", "Wirgo:Wirgo"],
            Tokens("Bontuka sela 12 Wirgo\n").Select(MorphsOf)
        );
    }

    [Fact]
    public void An_entry_of_several_words_glosses_them_unless_each_has_its_own()
    {
        const string Phrases = "\\lx tomo wuzi\n\\ps n\n\\ge baby\n\\lx tomo sela\n\\ps n\n\\ge pupil\n";
        Write("lexicon.db", GlossedFiles.ToolboxLexicon() + Phrases);
        Train("--dict", "lexicon.db");

        JsonNode[] tokens = Tokens("tomo wuzika\ntomo sela\n");

        Assert.Equal(["tomo:baby", "wuzi:baby ka:PLURAL", "tomo:child", "sela:see"], tokens.Select(MorphsOf));
        Assert.Equal("tomo wuzi", (string)tokens[1]["lemma"]);
    }

    [Fact]
    public void A_free_translation_chooses_between_senses_and_the_other_is_a_runner_up()
    {
        Write("lexicon.db", GlossedFiles.ToolboxLexicon() + "\\lx duma\n\\ps n\n\\ge house; village\n");
        Write("a.tbt", "\\ref 1\n\\tx dumaka\n\\ft Houses.\n\\ref 2\n\\tx dumaka\n\\ft The villages.\n");
        Train("--dict", "lexicon.db");
        string[] tag = ["tag", "a.tbt", "--model", "model", "--glosses", "--keep", "0.05"];

        string[] lines = Dmlc([.. tag, "--output-format", "jsonl"]).Succeeded().Output.Trim().Split('\n');

        JsonNode[] tokens = [.. lines.Select(line => JsonNode.Parse(line)["tokens"][0])];
        Assert.Equal(["duma:house ka:PLURAL", "duma:village ka:PLURAL"], tokens.Select(MorphsOf));
        Assert.Empty(tokens[0]["runnersUp"].AsArray());
        Assert.Equal("duma:house ka:PLURAL", MorphsOf(Assert.Single(tokens[1]["runnersUp"].AsArray())));
        Dmlc(tag).Refused("--keep", "--output-format jsonl");
    }

    [Fact]
    public void Glosses_with_no_categories_and_no_lexicon_are_enough_and_are_scored()
    {
        const string Glossed = "\\ref 1\n\\tx tomoka sela\n\\mb tomo -ka sela\n\\ge child -PL see\n";
        Write("a.tbt", Glossed);
        Write("gold.tbt", Glossed + "\\ref 2\n\\tx selaka tomo\n\\mb sela -ka tomo\n\\ge see -PL boy\n");
        Assert.Contains("are all tagged X", Train("--tagged", "a.tbt").Errors);

        JsonNode score = Dmlc("eval", "gold.tbt", "--model", "model", "--json").Json;

        Assert.Equal("""{"tokens":4,"lemmas":100,"segmentation":100,"glosses":75}""", score["glossing"].ToJsonString());
        Assert.Equal(
            (2, 50),
            ((int)score["glossingOfNewWords"]["tokens"], (int)score["glossingOfNewWords"]["glosses"])
        );
    }

    [Fact]
    public void Inspect_and_the_report_have_the_affixes_in_their_order()
    {
        Write("lexicon.db", GlossedFiles.ToolboxLexicon() + "\\lx =at\n\\ge FOC\n");
        Write("raw.txt", GlossedFiles.Raw(story) + "tomokaat kapúkaat ŋarikaat selaat bilaat\n");
        Train("--dict", "lexicon.db", "--report", "report.html");

        JsonArray affixes = Dmlc("inspect", "model", "--json").Json["affixes"].AsArray();

        Assert.Equal(["-1 mé-", "1 -ka", "2 =at"], affixes.Select(affix => $"{affix["position"]} {affix["form"]}"));
        Assert.Contains("PLURAL", File.ReadAllText(PathOf("report.html")));
    }

    [Theory]
    [InlineData("conllu")]
    [InlineData("jsonl")]
    public void Its_own_output_can_be_corrected_and_learned_from(string format)
    {
        Train("--dict", "lexicon.db");
        string glossed = Tag("mésela tomoka\n", "--glosses", "--output-format", format);
        Write($"a.{format}", glossed.Replace("PST", "PFV").Replace("true", "false"));

        Train("--tagged", $"a.{format}");

        Assert.Equal("mé:PFV sela:see ka:PLURAL", MorphsOf(Tokens("méselaka\n")[0]));
        Assert.Equal(2, (int)Dmlc("eval", $"a.{format}", "--model", "model", "--json").Json["glossing"]["tokens"]);
    }

    [Fact]
    public void Each_output_format_has_the_morphemes()
    {
        const string Sentence = "sɔ̃ mésela tomoka .\n";
        Train("--dict", "lexicon.db");

        Assert.Equal(
            "sɔ̃   mésela   tomoka        .\nsɔ̃   mé-sela  tomo-ka\nyou  PST-see  child-PLURAL\npro  v        n\n\n",
            Tag(Sentence, "--output-format", "interlinear")
        );
        string conllu = Tag(Sentence, "--glosses", "--output-format", "conllu");
        Assert.Contains("2\tmésela\tsela\tv\t_\t_\t_\t_\t_\tGloss=see|MSeg=mé-sela|MGloss=PST-see\n", conllu);

        // What a file already has may be a person's.
        Write("a.conllu", conllu.Replace("PST-see", "PST-look"));
        Assert.Equal(
            conllu.Replace("PST-see", "PST-look"),
            Dmlc("tag", "a.conllu", "--model", "model", "--glosses").Succeeded().Output
        );
    }

    [Fact]
    public void The_library_and_any_number_of_threads_give_the_same_model_and_the_same_morphemes()
    {
        Write("a.tbt", GlossedFiles.Toolbox(story[..10]));
        Train("--dict", "lexicon.db", "--tagged", "a.tbt", "--threads", "1");
        var options = new TrainingOptions { TaggedSentences = TaggedSentence.Load(PathOf("a.tbt")), Threads = 3 };

        Tagger tagger = Trainer.Train([PathOf("raw.txt")], TagDictionary.Load(PathOf("lexicon.db")), options);

        tagger.Save(PathOf("own"));
        Assert.Equal(Bytes("model"), Bytes("own"));
        IReadOnlyList<TaggedWord> words = tagger.TagText("Ni mésela.")[0];
        Assert.Equal("sela", words[1].Lemma);
        Assert.Equal([("mé", "PST"), ("sela", "see")], words[1].Morphemes);
        Assert.Empty(words[2].Morphemes);
    }

    [Fact]
    public void A_word_list_gives_a_stem_and_an_ending_and_says_that_it_has_no_glosses()
    {
        string[] sample = [InRepository("samples/story.txt"), "--dict", InRepository("samples/words.csv")];
        Dmlc(["train", .. sample, "--model", "model"]).Succeeded();
        Ran ran = Run("the boats sailed\n", Executable, "tag", "--model", "model", "--glosses").Succeeded();
        Assert.Contains("knows no glosses", ran.Errors);
        Assert.Contains("\tsail\tsail-ed\t***-***\n", ran.Output);
    }

    [Fact]
    public void Long_words_many_affixes_and_null_morphs_stay_within_their_limits()
    {
        IEnumerable<string> affixes = Enumerable.Range(0, 1000).Select(number => $"\\lx -a\n\\ge A{number}\n");
        string nulls = "\\lx -∅\n\\ge SG\n\\lx ∅-\n\\ge PRS\n";
        Write("lexicon.db", GlossedFiles.ToolboxLexicon() + string.Concat(affixes) + nulls);
        (string longest, string tooLong) = ("tomo" + new string('a', 60), "tomo" + new string('a', 10_000));
        Write("raw.txt", GlossedFiles.Raw(story) + $"{longest} {tooLong}\n");
        Train("--dict", "lexicon.db");

        JsonNode[] tokens = Tokens($"{longest} {tooLong}\n");

        string[] forms = [.. tokens[0]["morphemes"].AsArray().Select(morph => (string)morph["form"])];
        Assert.Equal(longest, string.Concat(forms).Replace("∅", ""));
        Assert.DoesNotContain("∅∅", string.Concat(forms));
        Assert.Equal(tooLong + ":", MorphsOf(tokens[1]));
    }

    private static string MorphsOf(JsonNode token) =>
        string.Join(' ', token["morphemes"].AsArray().Select(morph => $"{morph["form"]}:{morph["gloss"]}"));

    private Ran Train(params string[] arguments) =>
        Dmlc(["train", "raw.txt", .. arguments, "--model", "model"]).Succeeded();

    private string Tag(string text, params string[] flags) =>
        Run(text, Executable, ["tag", "--model", "model", "--input-format", "lines", .. flags]).Succeeded().Output;

    private JsonNode[] Tokens(string text, params string[] flags) =>
        [
            .. Tag(text, ["--glosses", "--output-format", "jsonl", .. flags])
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .SelectMany(line => JsonNode.Parse(line)["tokens"].AsArray()),
        ];
}
