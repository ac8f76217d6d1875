using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Readers;
using Token = Dmlc.Documents.Token;

namespace Dmlc.Tests.Glossing;

/// <summary>Guesses that are put into a linguist's own files.</summary>
public class WriteBackTests : InFolder
{
    private const string Story = "\\ref 1\n\\tx mésela tomoka.\n\\ft It saw children.\n";

    public WriteBackTests()
    {
        Write("raw.txt", GlossedFiles.Raw(GlossedFiles.Sentences(new Random(2), count: 100)));
        Write("lexicon.db", GlossedFiles.ToolboxLexicon());
        Train("lexicon.db");
    }

    [Theory]
    [InlineData(OutputFormat.Flextext)]
    [InlineData(OutputFormat.Elan)]
    [InlineData(OutputFormat.Toolbox)]
    public void What_was_written_reads_as_the_same_analyses_and_without_them_it_is_the_input(OutputFormat format)
    {
        var tagger = Tagger.Load(PathOf("model"));
        string Written(string input)
        {
            using var output = new MemoryStream();
            tagger.WriteTagged([Write("input", input)], output, new OutputOptions { Format = format });
            return Encoding.UTF8.GetString(output.ToArray());
        }

        Seeded.ForSeeds(12, random =>
        {
            GlossedWord[][] story = GlossedFiles.Sentences(random, count: random.Next(1, 8));
            GlossedWord[][] partly = [.. story.Select(words => random.Next(2) == 0 ? words : [.. words.Select(Bare)])];
            string input = InputOf(format, partly).ReplaceLineEndings(random.Next(2) == 0 ? "\n" : "\r\n");

            string output = Written(input);

            static string Made(GlossedWord word) =>
                $"{word.Tag} {string.Join(' ', word.Morphs.Select(morph => $"{morph.Form}:{morph.Gloss}"))}".Replace(
                    "-",
                    ""
                );
            static string Read(Analysis analysis) =>
                $"{analysis.Category} {string.Join(' ', analysis.Morphs.Select(one => $"{one.Form}:{one.Gloss}"))}";
            Token[] words = [.. WordsIn(format, output)];
            Assert.Equal(
                story.SelectMany(sentence => sentence).Select(word => Made(word).Normalize()),
                words.Select(word => Read(word.Approved.IsEmpty ? word.Guessed : word.Approved).Normalize())
            );
            Assert.Equal(
                partly.SelectMany(sentence => sentence).Select(word => word.Morphs.Length == 0),
                words.Select(word => word.Approved.IsEmpty)
            );
            Assert.Equal(WithoutGuesses(format, input), WithoutGuesses(format, output));
            Assert.Equal(output, Written(output));
        });
    }

    [Fact]
    public void XML_comes_back_byte_for_byte_around_its_guesses()
    {
        const string Word = "<word a='>'><item type='txt' lang='x'><![CDATA[tomo]]></item><!-- </word> -->";
        const string Start =
            $"\uFEFF<?xml version='1.0'?>\r\n<?note?><document><interlinear-text><phrases><phrase><words>{Word}";
        const string End = "</word></words></phrase></phrases></interlinear-text></document>";
        Write("a.flextext", Start + End);

        Ran ran = Dmlc(
            "tag",
            "a.flextext",
            "--model",
            "model",
            "--output-format",
            "flextext",
            "--output",
            "a.flextext"
        );

        Assert.Contains("FLEx discards on import", ran.Succeeded().Errors);
        string written = Encoding.UTF8.GetString(Bytes("a.flextext"));
        Assert.Contains("<item type=\"gls\" lang=\"en\">child</item>", written);
        Assert.Equal(Start + End, WithoutGuesses(OutputFormat.Flextext, written));
    }

    [Theory]
    [InlineData("toolbox", "PST- see", "PST- look")]
    [InlineData("elan", ">see<", ">look<")]
    public void A_better_model_replaces_its_guesses_but_not_one_that_a_person_has_edited(
        string format,
        string old,
        string edit
    )
    {
        string first = Tag(Write("a.tbt", Story + "\\ref 2\n\\tx tomo\n"), format);
        Write("edited", first.Replace(old, edit));
        Write("lexicon.db", GlossedFiles.ToolboxLexicon().Replace("child", "infant").Replace("\\ge see", "\\ge watch"));
        Train("lexicon.db");

        string second = Tag("edited", format);

        Assert.Contains(edit, second);
        Assert.DoesNotContain("watch", second);
        Assert.Single(Regex.Matches(second, "infant"));
    }

    [Fact]
    public void Toolbox_gets_only_the_lines_that_it_lacks_under_its_own_markers()
    {
        const string Cut = "\\ref 1\n\\t mésela  tomo\n\\m mé- sela tomo\n\\g PFV- eye kid\n";
        string written = Tag(Write("a.tbt", Cut + "\\f Free.\n"), "toolbox");
        Assert.Matches($"^{Regex.Escape(Cut)}" + @"\\p \?-   v    n\n\\dmlc p #\w{8}\n\\f Free.\n$", written);
    }

    [Fact]
    public void An_approved_word_names_its_entry_as_the_lexicon_does_and_under_the_projects_category()
    {
        static string Entry(string attributes, string form, string type, string more, string gloss) =>
            $"<entry {attributes}><lexical-unit><form lang='qaa'><text>{form}</text></form></lexical-unit>{more}"
            + $"<trait name='morph-type' value='{type}'/><sense><grammatical-info value='Noun'/>"
            + $"<gloss lang='fr'><text>{gloss}</text></gloss></sense></entry>";
        const string Citation = "<citation><form lang='qaa'><text>tomos</text></form></citation>";
        Write(
            "a.lift",
            $"<lift>{Entry("order='2'", "tomo", "bound root", Citation, "enfant")}"
                + $"{Entry("", "ka", "enclitic", "", "=PL")}</lift>"
        );
        Train("a.lift", "--tag-map", "Noun=N");
        static string Word(string text) => $"<word guid='{text}'><item type='txt' lang='qaa'>{text}</item></word>";
        Write(
            "a.flextext",
            $"<interlinear-text><phrase><words>{Word("tomoka")}{Word("wuzi")}{Word("12")}"
                + "</words></phrase></interlinear-text>"
        );

        XElement[] words = [.. XElement.Parse(Tag("a.flextext", "flextext", "--approve", "0.5")).Descendants("word")];

        Assert.Equal(
            "txt=tomoka txt=*tomo cf=*tomo hn=2 gls=enfant msa=Noun txt==ka cf==ka gls==PL msa=Noun "
                + "gls=enfant-PL pos=Noun",
            string.Join(
                ' ',
                words[0].Descendants("item").Select(item => $"{item.Attribute("type").Value}={item.Value}")
            )
        );
        Assert.Equal(
            ["humanApproved", "guessByStatisticalAnalysis"],
            words[..2].Select(word => word.Element("morphemes").Attribute("analysisStatus").Value)
        );
        Assert.Equal([null, "wuzi", "12"], words.Select(word => (string)word.Attribute("guid")));
        Assert.Equal("fr", words[0].Elements("item").Last().Attribute("lang").Value);
        Assert.DoesNotContain("NUM", words[2].Value);
        Dmlc("tag", "a.flextext", "--model", "model", "--approve", "0.9").Refused("--output-format flextext");
    }

    [Fact]
    public void A_folder_gives_a_folder_and_a_new_file_keeps_the_context()
    {
        Directory.CreateDirectory(PathOf("texts/old"));
        Write("texts/old/a.tbt", Story.Replace("\\tx", "\\ELANBegin 1.5\n\\ELANEnd 2\n\\ELANParticipant Ana\n\\tx"));
        Write("texts/a.wav", "RIFF\0\0\0\0WAVEfmt \0\0");
        string[] tag = ["tag", "texts", "--model", "model", "--output-format", "elan"];

        Assert.Contains("passed over texts/a.wav", Dmlc([.. tag, "--output", "out"]).Succeeded().Errors);

        Dmlc(tag).Refused("Name a folder");
        string conllu = Tag("out/old/a.eaf", "conllu", "--glosses", "--upos", Write("ud.tsv", "v\tVERB\nn\tNOUN\n"));
        Assert.Contains("# speaker = Ana\n# start_ms = 1500\n# end_ms = 2000\n", conllu);
        Assert.Contains("# text_free = It saw children.\n1\tmésela\tsela\tVERB\tv\t", conllu);
        Assert.Contains("\"speaker\":\"Ana\",\"startMs\":1500,\"endMs\":2000", Tag("out/old/a.eaf", "jsonl"));
        Assert.Contains("end_ms=\"2000\" text_free=\"It saw children.\">", Tag("out/old/a.eaf", "vertical"));
    }

    [Fact]
    public void What_is_typed_under_the_field_of_checksums_stays_as_a_note()
    {
        string typed = Tag(Write("a.tbt", Story), "toolbox").Replace("\\ft", "Checked.\n\\ft");
        Assert.Contains("\n\\nt Checked.\n\\ft", Tag(Write("b.tbt", typed), "toolbox"));
    }

    [Fact]
    public void No_file_of_a_folder_takes_the_place_of_another_input_or_output()
    {
        const string Glossed = "\\ref 1\n\\tx tomo\n\\ge MINE\n\\ps n\n";
        string[] texts = [Write("s.txt", "sela\n"), Write("s.text", "bila\n"), Write("s.tbt", Glossed)];

        Dmlc(["tag", .. texts, "--model", "model", "--output-format", "toolbox", "--output", Folder]).Succeeded();

        Assert.Equal(Glossed, File.ReadAllText(PathOf("s.tbt")));
        Assert.Contains("see", File.ReadAllText(PathOf("s~2.tbt")));
        Assert.Contains("hear", File.ReadAllText(PathOf("s~3.tbt")));
    }

    [Theory]
    [InlineData("html", "&lt;b&gt;50%&amp;\\{-<span class=\"label\">PLURAL</span>", "‘&lt;i&gt; $1’")]
    [InlineData("latex", "{<{}b>{}50\\%\\&\\textbackslash{}\\{-\\textsc{plural}}", "\\glt `<{}i>{} \\$1'")]
    public void In_examples_the_users_text_stays_text(string format, string gloss, string translation)
    {
        Write("lexicon.db", GlossedFiles.ToolboxLexicon().Replace("child", "<b>50%&\\{"));
        Train("lexicon.db");
        string written = Tag(Write("a.tbt", Story.Replace("It saw children.", "<i> $1")), format);
        Assert.Contains(gloss, written);
        Assert.Contains(translation, written);
        Assert.Contains("tomoka.", written);
    }

    [Theory]
    [InlineData("new.lift")]
    [InlineData("new.db")]
    [InlineData("new.csv")]
    public void New_entries_group_forms_under_their_stem_and_can_be_read_as_a_lexicon(string file)
    {
        Write("a.txt", "ni mésela batorika .\nni mésela batori .\nni mésela tomoka .\n");
        string[] entries = ["entries", "a.txt", "--model", "model"];
        Assert.EndsWith("\nbatori\tn\t2\tbatorika, batori\tni mésela batorika .\t\n", Dmlc(entries).Succeeded().Output);

        Dmlc([.. entries, "--output", file]).Succeeded();

        Train("lexicon.db", "--dict", file);
        Assert.Single(Dmlc(entries).Succeeded().Output.Trim().Split('\n'));
        Dmlc([.. entries, "--output", "lexicon.db"]).Refused("may be a lexicon");
    }

    private static GlossedWord Bare(GlossedWord word) => new(word.Text);

    private static string InputOf(OutputFormat format, GlossedWord[][] sentences) =>
        format switch
        {
            OutputFormat.Flextext => GlossedFiles.Flextext(sentences),
            OutputFormat.Elan => GlossedFiles.Elan(sentences).Replace("<TIME_ORDER", "<HEADER/>\n  <TIME_ORDER"),
            _ => string.Concat(sentences.Select(ToolboxRecordOf)),
        };

    /// <summary>A sentence that is not glossed has only its line of words.</summary>
    private static string ToolboxRecordOf(GlossedWord[] words) =>
        words[0].Morphs.Length > 0
            ? GlossedFiles.Toolbox([words])
            : $"\\ref 1\n\\tx {string.Join(' ', words.Select(word => word.Text))}.\n\\nt A note.\n";

    private static IEnumerable<Token> WordsIn(OutputFormat format, string text)
    {
        using TextInput input = TextInput.OfText("written", text);
        Passage[] passages = [.. FormatTable.Text(format.ToString().ToLowerInvariant()).ReadPassages(input, new())];
        return passages.SelectMany(passage => passage.Tokens).Where(token => token.Text.Any(char.IsLetter));
    }

    /// <summary>
    /// It also leaves out what Dmlc may change: a line's padding, and what ELAN needs for any new tier.
    /// </summary>
    private static string WithoutGuesses(OutputFormat format, string text)
    {
        string added = format switch
        {
            OutputFormat.Flextext => @"\s*<(\w+)[^<>]*guessByStatisticalAnalysis"">(?s:.*?)</\1>",
            OutputFormat.Elan => @"\s*<(TIER|LINGUISTIC_TYPE|PROPERTY)[^<>]*""(dmlc|lastUsed)[^<>]*>(?s:.*?)</\1>"
                + @"|\s*<CONSTRAINT [^<>]*></CONSTRAINT>",
            _ => @"(\\(mb|ge|ps) .*\n)+\\dmlc .*\n|(?<=\\tx .* ) +",
        };
        return Regex.Replace(Regex.Replace(text, added, ""), @"<HEADER([^<>]*?) ?(/>|>\s*</HEADER>)", "<HEADER$1/>");
    }

    private void Train(params string[] lexicon) =>
        Dmlc(["train", "raw.txt", "--dict", .. lexicon, "--model", "model"]).Succeeded();

    private string Tag(string file, string format, params string[] flags) =>
        Dmlc(["tag", file, "--model", "model", "--output-format", format, .. flags]).Succeeded().Output;
}
