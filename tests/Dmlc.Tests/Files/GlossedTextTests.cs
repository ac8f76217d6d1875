using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Readers;
using Token = Dmlc.Documents.Token;

namespace Dmlc.Tests.Files;

/// <summary>What FLExText, Toolbox and ELAN files say of their words.</summary>
public class GlossedTextTests : InFolder
{
    private readonly List<string> notices = [];

    [Fact]
    public void All_three_formats_give_back_the_analyses_that_were_written() =>
        Seeded.ForSeeds(25, random =>
        {
            GlossedWord[][] sentences = GlossedFiles.Sentences(random, count: 8, bareOneIn: 5);
            static string Show(string word, string tag, IEnumerable<string> morphs) =>
                $"{word} {tag} {string.Join(' ', morphs)}";
            static string Written(GlossedWord word) =>
                Show(
                    word.Text,
                    word.Tag,
                    word.Morphs.Select(morph => $"{morph.Form.Trim('-')}:{morph.Gloss.Trim('-')}")
                );
            static string Read(Token token) =>
                Show(
                    token.Text,
                    token.Approved.Category,
                    token.Approved.Morphs.Select(morph => $"{morph.Form}:{morph.Gloss}")
                );
            string[] files =
            [
                GlossedFiles.Flextext(sentences),
                GlossedFiles.Toolbox(sentences, byBytes: true),
                GlossedFiles.Toolbox(sentences, byBytes: false),
                GlossedFiles.Elan(sentences),
            ];

            Assert.All(files, file =>
                Assert.Equal(
                    sentences.Select(words => words.Append(new(".")).Select(Written)),
                    Passages(file).Select(passage => passage.Tokens.Select(Read))
                )
            );
        });

    [Theory]
    [InlineData("<item type='pos'>adv</item><morphemes>STEM</morphemes>", "adv", null)]
    [InlineData("<item type='pos'> </item><morphemes>PREFIX STEM</morphemes>", "v", null)]
    [InlineData("<item type='pos'>&lt;Not Sure&gt;</item>", null, null)]
    [InlineData("<item type='pos'>?</item>", null, null)]
    [InlineData("<morphemes>PREFIX</morphemes>", null, null)]
    [InlineData("<morphemes>CLITIC STEM</morphemes>", "v", null)]
    [InlineData("<morphemes>CLITIC</morphemes>", "prt", null)]
    [InlineData("<morphemes analysisStatus='humanApproved'>STEM</morphemes>", "v", null)]
    [InlineData("<morphemes analysisStatus='guess'>STEM</morphemes>", null, "v")]
    [InlineData("<item type='pos' analysisStatus='guessByHumanApproved'>n</item>", null, "n")]
    [InlineData(
        "<item type='pos' analysisStatus='guessByStatisticalAnalysis'>n</item><morphemes>STEM</morphemes>",
        "v",
        "n"
    )]
    public void A_FLEx_word_has_its_own_tag_or_its_stems_and_guesses_are_kept_apart(
        string parts,
        string? approved,
        string? guessed
    )
    {
        static string Morph(string type, string form, string category) =>
            $"<morph type='{type}'><item type='txt'>{form}</item><item type='msa'>{category}</item></morph>";
        parts = parts
            .Replace("STEM", Morph("bound root", "*la", "v"))
            .Replace("PREFIX", Morph("prefix", "ma-", "v:Any"))
            .Replace("CLITIC", Morph("proclitic", "i=", "prt"));

        Token word = Passages(Phrase("", $"<word><item type='txt'>mala</item>{parts}</word>")).Single().Tokens.Single();

        Assert.Equal((approved, guessed), (word.Approved.Category, word.Guessed.Category));
    }

    [Fact]
    public void A_FLEx_phrase_keeps_its_place_speaker_times_and_translations()
    {
        const string Word = "\n  <word guid='w1'><item type='txt'>ni</item></word>";
        const string Items = "<item type='segnum'>2.1</item><item type='gls' lang='en'>It is me.</item>";
        string file = Phrase("guid='p1' speaker='Ana' begin-time-offset='40' end-time-offset='900'", Word, Items);

        Passage phrase = Passages(file).Single();

        Assert.Equal(
            ("p1", "2.1", "Ana", new SpokenTime(40, 900)),
            (phrase.Anchor.Id, phrase.Label, phrase.Speaker, phrase.Time)
        );
        Assert.Equal([new("en", "It is me.")], phrase.Translations);
        Assert.Equal(new Anchor(Line: 2, Column: 4, "w1"), phrase.Tokens[0].Anchor);
    }

    [Theory]
    // Columns that have slipped, so that only the hyphens tell.
    [InlineData("tx malaka ni|mb ma- la -ka ni|ge PST- go -PL I|ps t- v -n pro", "malaka/v ni/pro")]
    // A compound, which only its columns tie together.
    [InlineData("tx tomokapu  ni|mb tomo kapu ni|ps n    adj  pro", "tomokapu/n ni/pro")]
    [InlineData("tx malaka   ni|mb ma-la-ka ni|ge PST-go-PL I|ps t-v-n pro", "malaka/v ni/pro")]
    [InlineData("tx malaka     ni|mb ma- la -ka ni|ps v          pro", "malaka/v ni/pro")]
    [InlineData("tx laka ni|mb la -ka ni|ge go-PL I|ps v-n pro", "laka/v ni/pro")]
    [InlineData("tx tomokapu  zuzu sela|mb tomo kapu      sela|ps n    adj       v", "tomokapu/n zuzu/ sela/v")]
    [InlineData("tx tomokapu sela|mb tomo kapu sela|ps n adj v", "tomokapu/n sela/v")]
    [InlineData("tx wo      zu ni|mb wo      zu ni|ps pro-adv    pro", "wo/pro-adv zu/ ni/pro")]
    [InlineData("tx Ana    zu ni|mb Ana    zu ni|ps n prop    pro", "Ana/n prop zu/ ni/pro")]
    [InlineData("tx malaka|mb ma - la - ka|ge PST - go - PL|ps t - v - n", "malaka/v")]
    [InlineData("tx mazu     ni|mb ma-  zu  ni|ge PST-     I|ps t        pro", "mazu/ ni/pro")]
    [InlineData("tx malaka ni|xx ma- la -ka ni|ps t v n pro", "malaka/v ni/pro")]
    [InlineData("tx malaka ni|ps t- v -n pro", "malaka/v ni/pro")]
    [InlineData("tx <p:> ni zu wo|ps <p:> pro **** ?", "<p:>/ ni/pro zu/ wo/")]
    [InlineData("tx ni sela|ps pro v", "ni/pro sela/v")]
    [InlineData("tx ni\u00A0sela|ps pro\u00A0v", "ni/pro sela/v")]
    [InlineData("tx ni \u00A0 se\u00A0la|ps pro v", "ni/pro se\u00A0la/v")]
    [InlineData("tx nia  sela tomo|ps pro  v\nn", "nia/pro sela/v tomo/n")]
    [InlineData("tx nia  sela|tx tomo|ps pro  v|ps n", "nia/pro sela/v tomo/n")]
    [InlineData("tx ni  sela tomo|ps     v", "ni/ sela/v tomo/")]
    [InlineData("tx ni - sela|mb ni sela|ps pro v", "ni/pro -/ sela/v")]
    [InlineData("tx ni zzz|mb ni *zzz|ge I ***|ps pro ***", "ni/pro zzz/")]
    [InlineData("tx \"ni, 'a ka:...|mb ni 'a ka:|ps pro v n", "\"/ ni/pro ,/ 'a/v ka:/n .../")]
    [InlineData("tx ni|tx sela|mb ni|mb sela|ps pro|ps v", "ni/pro sela/v")]
    [InlineData("t ni sela|m ni sela|g I see|p pro v", "ni/pro sela/v")]
    [InlineData("tx Nisela.|wd ni sela|ps pro v", "ni/pro sela/v")]
    [InlineData("tx ni sela|mb ni sela|ps pro v|dmlc ps", "ni/ sela/")]
    public void Toolbox_lines_are_matched_to_their_words(string lines, string tagged) =>
        Assert.Equal(tagged, Tagged(Passages(Record(lines)).Single()));

    [Fact]
    public void Toolbox_lines_that_match_no_words_are_left_out_with_a_warning()
    {
        string file = Write("a.tbt", Record("tx ni sela|mb qqqq rrr www|ps pro v n") + Record("tx ni|ps pro"));
        IReadOnlyList<TaggedSentence> read = TaggedSentence.Load(file, new() { Notice = notices.Add });
        Assert.Equal([["", ""], ["pro"]], read.Select(sentence => sentence.Tags));
        Assert.Contains(notices, notice => notice.Contains("line 2: the analyses here do not match"));
    }

    [Fact]
    public void A_field_that_the_user_names_for_the_tags_is_the_only_one()
    {
        string file = Record("tx ni|ps pro") + Record("tx sela|ps v|up VERB");
        Assert.Equal(["ni/", "sela/VERB"], Passages(file, new() { TagField = "up" }).Select(Tagged));
    }

    [Fact]
    public void The_speaker_and_the_language_in_the_name_of_a_tier_from_FLEx_are_no_roles()
    {
        var file = new ElanFile();
        string phrase = file.Timed("ID_phrase-txt-tr", "ni", 0, 900);
        string morph = file.Parts("ID_morph-txt-tr", file.Parts("ID_word-txt-tr", phrase, "ni")[0], "ni")[0];
        file.Say("ID_morph-gls-ps", morph, "I");
        file.Say("ID_morph-msa-en", morph, "pro");
        Assert.Equal("ni/pro", Tagged(Passages(file.ToString()).Single()));
    }

    [Fact]
    public void A_Toolbox_unit_keeps_its_place_speaker_times_and_translation()
    {
        const string Lines = "ELANBegin 00:01:02.5|ELANEnd 63.25|ELANParticipant Ana|tx ni  sela|cl pro v|ft I see.";

        Passage unit = Passages(Record(Lines), new() { TagField = "cl" }).Single();

        Assert.Equal(("7", "Ana", new SpokenTime(62_500, 63_250)), (unit.Label, unit.Speaker, unit.Time));
        Assert.Equal([new("ft", "I see.")], unit.Translations);
        Assert.Equal((new Anchor(Line: 5, Column: 9), "v"), (unit.Tokens[1].Anchor, unit.Tokens[1].Approved.Category));
    }

    [Fact]
    public void ELAN_words_that_divide_the_time_of_numbered_phrases_are_the_text_of_all_speakers()
    {
        var file = new ElanFile();
        foreach ((string speaker, int start) in new[] { ("Ana", 2000), ("Bo", 0) })
        {
            string phrase = file.Timed($"phrase@{speaker}", "1", start, start + 1500);
            file.Say($"English@{speaker}", phrase, "I see.");
            string[] words = file.TimedParts($"word@{speaker}", phrase, "ni", "sela");
            file.Say($"pos@{speaker}", words[0], "pro");
            file.Say($"pos-dmlc@{speaker}", words[1], "v");
        }

        Passage[] passages = Passages(file.ToString());

        Assert.Equal(
            [("Bo", new(0, 1500)), ("Ana", new SpokenTime(2000, 3500))],
            passages.Select(one => (one.Speaker, one.Time.Value))
        );
        Assert.All(passages, passage => Assert.Equal(("ni sela", "ni/pro sela/"), (passage.Text, Tagged(passage))));
        Assert.Equal([new("English@Bo", "I see.")], passages[0].Translations);
        Assert.Equal(("a4", "v"), (passages[1].Tokens[1].Anchor.Id, passages[1].Tokens[1].Guessed.Category));
    }

    [Fact]
    public void ELAN_tiers_may_hang_from_the_whole_utterance_and_several_tags_are_none()
    {
        var lines = new ElanFile();
        string utterance = lines.Timed("tx", "ni malaka", 0, 900);
        lines.Say("mb", utterance, "ni ma-la-ka");
        lines.Say("ge", utterance, "I PST-go-PL");
        lines.Say("class", utterance, "pro v");
        var open = new ElanFile();
        string[] words = open.Parts("word", open.Timed("orth", "ni sela", 0, 900), "ni", "sela");
        open.Parts("pos", open.Parts("lemma", words[0], "ni")[0], "pro");
        open.Parts("pos", open.Parts("lemma", words[1], "sela")[0], "v", "n");

        Assert.Equal("ni/pro malaka/v", Tagged(Passages(lines.ToString(), new() { TagField = "class" }).Single()));
        Assert.Equal("ni/pro sela/", Tagged(Passages(open.ToString()).Single()));
    }

    [Fact]
    public void An_ELAN_morph_that_was_left_blank_keeps_its_gloss_and_its_other_spelling()
    {
        var file = new ElanFile();
        string word = file.Parts("words", file.Timed("tx", "ni", 0, 900), "ni")[0];
        string[] morphs = file.Parts("morph", word, "", "");
        file.Say("morph-new", morphs[0], "ni");
        file.Say("gloss", morphs[1], "=FOC");

        Assert.Equal(
            [new("ni", MorphKind.Stem), new("", MorphKind.Clitic) { Gloss = "FOC" }],
            Passages(file.ToString()).Single().Tokens[0].Approved.Morphs
        );
    }

    [Fact]
    public void ELAN_tiers_that_are_each_others_parents_end()
    {
        var file = new ElanFile();
        file.Say("ps", file.Timed("tx", "ni", 0, 900), "pro");
        string circle = file.ToString().Replace("TIER_ID=\"tx\"", "TIER_ID=\"tx\" PARENT_REF=\"ps\"");
        Assert.Equal("ni", Passages(circle, new() { TextField = "tx" }).Single().Text);
    }

    [Fact]
    public void CoNLL_U_keeps_its_ids_translations_and_morphs_and_its_guesses_apart()
    {
        const string File =
            "# sent_id = s1\n# speaker = Ana\n# text_en = They went.\n"
            + "1\tmalaka\tla\tVERB\t_\tTense=Past\t_\t_\t_\tMSeg=ma-la-ka|MGloss=PST-go-PL\n"
            + "2\tzu\t_\tNOUN\t_\t_\t_\t_\t_\tGuessed=Yes\n3\tni\t_\t_\t_\t_\t_\t_\t_\t_\n";

        Passage sentence = Passages(File).Single();

        Assert.Equal(("s1", "Ana", "malaka/VERB zu/ ni/"), (sentence.Label, sentence.Speaker, Tagged(sentence)));
        Assert.Equal([new("en", "They went.")], sentence.Translations);
        Analysis first = sentence.Tokens[0].Approved;
        Assert.Equal(("la", "Tense=Past", 5), (first.Lemma, first.Features, sentence.Tokens[1].Anchor.Line));
        Assert.Equal([MorphKind.Prefix, MorphKind.Stem, MorphKind.Suffix], first.Morphs.Select(morph => morph.Kind));
    }

    [Fact]
    public void A_CLDF_table_of_examples_has_its_analyses_in_lists()
    {
        const string Table =
            "ID,Primary_Text,Analyzed_Word,Gloss,Part_Of_Speech,Translated_Text\n"
            + "X1,Nika sela.,ni\\t=ka\\tsela\\t.,I\\t=FOC\\tlook at\\t,pro\\t=prt\\tv\\t,I look.\n"
            + "X2,Ni wo.,,,,\n";

        Passage[] examples = Passages(Table);

        Assert.Equal(["Nika/pro sela/v ./", "Ni/ wo/ ./"], examples.Select(Tagged));
        Assert.Equal(
            ("look at", "I look."),
            (examples[0].Tokens[1].Approved.Morphs[0].Gloss, examples[0].Translations[0].Text)
        );
    }

    [Theory]
    [InlineData("the\tD\ndog\t_\nruns\nfast\t\n\n")]
    [InlineData("the/D dog/_ runs/ fast/_\n")]
    [InlineData("{\"tokens\":[{\"word\":\"the\",\"tag\":\"D\"},{\"word\":\"dog\",\"tag\":null},\"runs\",\"fast\"]}\n")]
    public void A_blank_tag_is_no_tag(string text) =>
        Assert.Equal(["D", "", "", ""], TaggedSentence.Load(Write("part", text)).Single().Tags);

    private static string Phrase(string attributes, string words, string items = "") =>
        $"<document><interlinear-text><phrases><phrase {attributes}>{items}<words>{words}</words></phrase>"
        + "</phrases></interlinear-text></document>";

    private static string Record(string lines) => "\\ref 7\n\\" + lines.Replace("|", "\n\\") + "\n";

    private static string Tagged(Passage passage) =>
        string.Join(' ', passage.Tokens.Select(token => $"{token.Text}/{token.Approved.Category}"));

    private Passage[] Passages(string file, ReadOptions options = null)
    {
        options = (options ?? new()) with { Notice = notices.Add };
        using var input = TextInput.Open(Write("text", file), encoding: null);
        IEnumerable<Passage> all = FormatDetection.Choose(input, options, () => new()).ReadPassages(input, options);
        return [.. all.Where(passage => passage.Text.Length > 0)];
    }
}
