using System.Text;

namespace Dmlc.Tests.Files;

/// <summary>Each entry of a lexicon gives its words with the right tags, or is counted with its cause.</summary>
public class EntryTests : InFolder
{
    public static TheoryData<string, string> Lexicons =>
        new()
        {
            // Verbs are bound stems here, and the affixes stay out.
            {
                "\\lx -sela\n\\ps v\n\\ge see\n\\lx -rima\n\\ps v\n\\ge drink\n\\lx -ka\n\\ps v\n\\ge PST\n",
                "rima/v sela/v"
            },
            { "\\lx_Tan sela\n\\ps_Eng v\n\\g_Eng see\n\\lx_Tan tano\n\\ps_Eng n\n", "sela/v tano/n" },
            { "\\lx sela\n\\ps v\n\\pdl Past\n\\pdv selat, silat\n\\pdl Plural\n\\pdv -m\n", "sela/v selat/v silat/v" },
            {
                "\\lx tano\n\\va tanu; tan (rare)\n\\ph tɑnɔ\n\\ps n\n\\se tanora\n\\ps v\n",
                "tan/n tano/n tanora/v tanu/n"
            },
            {
                Lift(Entry("ke", "enclitic", "post"), Entry("da", "prefix", "v"), Entry("sel", "bound root", "v")),
                "ke/post sel/v"
            },
            { "\\lx =ke\n\\ps post\n\\lx ke\n\\ps n\n\\lx =so\n\\ps post\n", "ke/n so/post" },
            { Lift(Entry("tano</text></form><form lang='en'><text>water", "stem", "n")), "tano/n" },
            { Lift(Entry("tano</text></form><form lang='x-fonipa'><text>tɑnɔ", "stem", "n")), "tano/n tɑnɔ/n" },
            {
                """{"word": "lin", "pos": "adj", "forms": [{"form": "lína*"}, {"form": "lino", "tags": ["adverb"]},"""
                    + """ {"form": "ha", "tags": ["auxiliary"]}]}""",
                "lin/adj lino/adv lína/adj"
            },
            {
                """{"word": "село", "pos": "noun", "forms": [{"form": "selo", "tags": ["romanization"]},"""
                    + """ {"form": "села", "source": "declension"}, {"form": "sela", "source": "declension"}]}""",
                "села/noun село/noun"
            },
            { "Lexeme,,Grammar\nWord,Gloss,Part of Speech\nsela,see,v\ntano,water,n\n", "sela/v tano/n" },
        };

    [Theory]
    [MemberData(nameof(Lexicons))]
    public void A_lexicon_lists_its_words(string lexicon, string expected) =>
        Assert.Equal(expected, Listing("d", lexicon));

    /// <summary>The forms are those that hunspell -m accepts.</summary>
    [Theory]
    [InlineData("SFX A Y 1\nSFX A er ons er po:ipre po:1pl\n", "1\nramer/A po:v1\n", "ramer/v1 ramons/v1")]
    [InlineData("SFX A Y 1\nSFX A 0 e .\n", "1 # words\nbaad/A po:n\n", "baad/n baade/n")]
    [InlineData("IGNORE x\nSFX A Y 1\nSFX A 0 ex .\n", "1\nbaxd/A po:n\n", "bad/n bade/n")]
    [InlineData("PFX U Y 1\nPFX U 0 un/S .\nSFX S Y 1\nSFX S 0 s .\n", "1\ntie/U po:v\n", "tie/v untie/v unties/v")]
    [InlineData(
        "COMPLEXPREFIXES\nPFX A Y 1\nPFX A 0 ka/B .\nPFX B Y 1\nPFX B 0 mi .\n",
        "1\nro/A po:n\n",
        "karo/n mikaro/n ro/n"
    )]
    [InlineData(
        "CIRCUMFIX X\nPFX A Y 1\nPFX A 0 ge/X .\nSFX B Y 1\nSFX B 0 t/AX .\n",
        "1\nsag/B po:v\n",
        "gesagt/v sag/v"
    )]
    [InlineData("FORBIDDENWORD F\nSFX A Y 1\nSFX A 0 s .\n", "2\nfoot/A po:n\nfoots/F\n", "foot/n")]
    [InlineData("FLAG num\nAF 1\nAF 12\nAM 1\nAM po:n\nSFX 12 Y 1\nSFX 12 0 s .\n", "1\noar/1\t1\n", "oar/n oars/n")]
    public void Hunspell_makes_its_forms(string affixes, string stems, string expected)
    {
        Write("d.aff", affixes);

        Assert.Equal(expected, Listing("d.dic", stems));
    }

    [Fact]
    public void An_affix_file_in_UTF_8_may_have_remarks_in_a_code_page()
    {
        Write("d.aff", [.. Encoding.Latin1.GetBytes("# Rémy\nSET UTF-8\n"), .. "SFX A Y 1\nSFX A 0 ák .\n"u8]);

        Assert.Equal("kép/n képák/n", Listing("d.dic", "1\nkép/A po:n\n"));
    }

    [Fact]
    public void Affixes_that_make_too_many_forms_are_left_out_with_a_warning()
    {
        static string Rules(string flag, string next) =>
            $"SFX {flag} Y 100\n"
            + string.Concat(Enumerable.Range(0, 100).Select(rule => $"SFX {flag} 0 {flag}{rule}{next} .\n"));
        Write("d.aff", Rules("a", "/b") + Rules("b", ""));
        string stems = "400\n" + string.Concat(Enumerable.Range(0, 400).Select(stem => $"s{stem}/a po:n\n"));
        List<string> notices = [];

        var listed = TagDictionary.Load(Write("d.dic", stems), new ReadOptions { Notice = notices.Add });

        Assert.Equal(400 * 101, listed.EntryCount);
        Assert.Contains(notices, notice => notice.Contains("at most one affix at each end"));
    }

    [Fact]
    public void Unused_entries_are_counted_by_cause_and_named_on_request()
    {
        Write("d", "\\lx sela\n\\ps v\n\\lx -ka\n\\ps sfx\n\\lx mi\n\\lx ko\n\\lx so\n\\ps Phrase\n");
        string[] train = ["train", Write("t", "sela\n"), "--dict", "d", "--model", "m", "--tag-map", "Phrase=-"];

        string brief = Dmlc(train).Succeeded().Errors;

        Assert.Matches(
            "used 1 of 5 entries.* 1 for affixes.*; 2 with no tag yet, as 'mi' on line 5; 1 with a tag that",
            brief
        );
        Assert.DoesNotContain("'ko'", brief);
        Assert.Contains("'ko' on line 6 is one of the entries with no tag yet", Dmlc([.. train, "--verbose"]).Errors);
    }

    [Fact]
    public void A_project_folder_gives_its_lexicon_and_names_what_it_passes_over()
    {
        Directory.CreateDirectory(PathOf("export/WritingSystems"));
        Write("export/WritingSystems/x.ldml", "<ldml/>");
        Write("export/x.lift", Lift(Entry("tano", "stem", "Proper  Noun")));

        Ran ran = Dmlc(
            "train",
            Write("t", "tano\n"),
            "--dict",
            "export",
            "--model",
            "m",
            "--tag-map",
            "Proper  Noun=N"
        );

        Assert.Contains("settings and media: 'x.ldml'", ran.Succeeded().Errors);
        Assert.Contains("N", Tagger.Load(PathOf("m")).Tags);
    }

    [Fact]
    public void Every_pair_of_like_tags_is_named_and_a_blank_is_no_tag()
    {
        Write("d", "a\tNoun\nb\tnoun\nc\tVerb\nd\tverb\n");
        Write("tagged", "a\tNoun\nc\t_\n");

        Ran ran = Dmlc("train", Write("t", "a c\n"), "--dict", "d", "--tagged", "tagged", "--model", "m").Succeeded();

        Assert.Matches("'Noun'.*'noun'(?s:.*)'Verb'.*'verb'", ran.Errors);
        Assert.DoesNotContain("_", Tagger.Load(PathOf("m")).Tags);
    }

    private static string Lift(params string[] entries) => $"<lift>{string.Concat(entries)}</lift>";

    private static string Entry(string form, string type, string tag) =>
        $"<entry><lexical-unit><form lang='x'><text>{form}</text></form></lexical-unit>"
        + $"<trait name='morph-type' value='{type}'/>"
        + $"<sense><grammatical-info value='{tag}'/><gloss lang='en'><text>no</text></gloss></sense></entry>";

    private string Listing(string name, string content) =>
        DictionaryTests.Listing(TagDictionary.Load(Write(name, content)));
}
