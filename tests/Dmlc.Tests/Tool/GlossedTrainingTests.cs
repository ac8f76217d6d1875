using System.Text.Json.Nodes;

namespace Dmlc.Tests.Tool;

/// <summary>Learning from a project's glossed texts, and scoring against them.</summary>
public class GlossedTrainingTests : InFolder
{
    private readonly GlossedWord[][] glossed = GlossedFiles.Sentences(new Random(1), count: 30, bareOneIn: 6);

    public GlossedTrainingTests()
    {
        Write("raw.txt", GlossedFiles.Raw(GlossedFiles.Sentences(new Random(2), count: 200)));
        Write("words.lift", GlossedFiles.Lift());
        Write("a.flextext", GlossedFiles.Flextext(glossed));
        Write("a.tbt", GlossedFiles.Toolbox(glossed));
        Write("a.eaf", GlossedFiles.Elan(glossed));
    }

    private IEnumerable<GlossedWord> TaggedWords => glossed.SelectMany(words => words).Where(word => word.Tag != "");

    [Fact]
    public void Each_format_gives_the_same_model_with_the_tool_and_with_the_library()
    {
        Ran ran = Train("raw.txt", "--dict", "words.lift", "--tagged", "a.flextext");
        Assert.Contains($"with tags on {TaggedWords.Count()} of its 90 words", ran.Errors);

        Assert.All(["a.flextext", "a.tbt", "a.eaf"], file =>
        {
            var options = new TrainingOptions { TaggedSentences = TaggedSentence.Load(PathOf(file)) };
            Trainer.Train([PathOf("raw.txt")], TagDictionary.Load(PathOf("words.lift")), options).Save(PathOf("own"));
            Assert.Equal(Bytes("model"), Bytes("own"));
        });
    }

    [Theory]
    [InlineData("raw.txt", "--tagged", "a.tbt")]
    [InlineData("--tagged", "a.eaf", "--method", "dmlc")]
    [InlineData("raw.txt", "--dict", "a.flextext")]
    public void Glossed_text_alone_is_enough(params string[] arguments)
    {
        Assert.DoesNotContain("not used", Train(arguments).Errors);
        Assert.Equal(["pro", "v", "n"], TagsOf("ni", "mésela", "tomoka"));
    }

    [Fact]
    public void Categories_are_matched_by_their_shared_words_unless_the_user_names_them()
    {
        string[] project = ["raw.txt", "--dict", "words.lift", "--tagged", "a.flextext"];

        Assert.Contains("'Noun' is 'n' (3 shared words)", Train(project).Errors);
        Assert.Equal(["PUNCT", "n", "pro", "v"], Model().Tags.Except(["NUM"]));

        Ran overruled = Train([.. project, "--tag-map", "Noun=Noun", "--tag-map", "pro=P", "--tag-map", "Pronoun=P"]);
        Assert.DoesNotContain("warning", overruled.Errors);
        Assert.Equal(["Noun", "P", "PUNCT", "n", "v"], Model().Tags.Except(["NUM"]));
    }

    [Fact]
    public void Names_are_matched_in_dictionaries_in_extra_entries_and_in_a_tagging()
    {
        Train("raw.txt", "--dict", "words.lift", "--dict", "a.eaf");
        Assert.Equal(["PUNCT", "n", "pro", "v"], Model().Tags.Except(["NUM"]));
        Write("more.tsv", "zuzu\tVerb\n");
        Assert.Equal("zuzu\tv\n\n", Run("zuzu\n", Executable, "tag", "--model", "model", "--dict", "more.tsv").Output);

        Train("raw.txt", "--dict", "words.lift", "--tag-map", "Verb=Main verb");
        Dmlc("tag", "a.flextext", "--model", "model", "--output", "tagged.tsv").Succeeded();
        double ofModel = (double)Dmlc("eval", "a.flextext", "--model", "model", "--json").Json["accuracy"];
        Assert.Equal(
            ofModel,
            (double)Dmlc("eval", "a.flextext", "--predicted", "tagged.tsv", "--json").Json["accuracy"]
        );
        Assert.True(ofModel > 50);
    }

    [Fact]
    public void An_underscore_in_a_tagging_stands_for_the_space_in_a_gold_tag()
    {
        Write("gold.tsv", "ni\tfree pronoun\nsela\tv\n\n");
        Write("tagged.txt", "ni/free_pronoun sela/v\n");
        Assert.Equal(100, (double)Dmlc("eval", "gold.tsv", "--predicted", "tagged.txt", "--json").Json["accuracy"]);
    }

    [Fact]
    public void The_ranges_file_matches_categories_that_share_no_word_and_keeps_others_apart()
    {
        GlossedWord[] sentence =
        [
            new("zu", new GlossedMorph("zu", "x", "n")),
            .. glossed.First(words => words[0].Tag != "")[..2],
        ];
        Write("b.flextext", GlossedFiles.Flextext([sentence]));
        Write("words.lift-ranges", GlossedFiles.Ranges(("Noun", "n"), ("Pronoun", "pn")));

        Ran ran = Train("raw.txt", "--dict", "words.lift", "--tagged", "b.flextext");

        Assert.Contains("'Noun' is 'n' (ranges file)", ran.Errors);
        Assert.Contains("Pronoun", Model().Tags);
    }

    [Fact]
    public void A_gold_text_is_scored_on_its_tagged_words_under_the_lexicons_names_and_never_changes_the_model()
    {
        Train("raw.txt", "--dict", "words.lift");
        byte[] plain = Bytes("model");
        JsonNode stages = Train("raw.txt", "--dict", "words.lift", "--gold", "a.eaf", "--json").Json["stages"];
        Assert.Equal(plain, Bytes("model"));

        JsonNode score = Dmlc("eval", "a.tbt", "--model", "model", "--json").Json;

        string NameOf(string tag) => Array.Find(GlossedFiles.Stems, stem => stem.Abbreviation == tag).Name;
        int right = glossed.Sum(words =>
            words
                .Zip(TagsOf([.. words.Select(word => word.Text), "."]))
                .Count(pair => NameOf(pair.First.Tag) == pair.Second)
        );
        Assert.Equal(TaggedWords.Count(), (int)score["tokens"]);
        Assert.Equal(100.0 * right / TaggedWords.Count(), (double)score["accuracy"], precision: 6);
        Assert.Equal((double)score["accuracy"], (double)stages.AsArray()[^1]["accuracy"], precision: 6);
        Assert.True(right > TaggedWords.Count() / 2);
    }

    [Fact]
    public void A_tagging_that_splits_a_transcription_otherwise_is_scored_by_its_letters()
    {
        Write("gold.tbt", "\\ref 1\n\\tx ni sela. tomo-ka zu\n\\ps pro v n ***\n");
        Write("tagged.tsv", "ni\tpro\nsela\tn\n.\tP\n\ntomo\tn\n-\tP\nka\tv\nzu\tv\n\n");
        JsonNode score = Dmlc("eval", "gold.tbt", "--predicted", "tagged.tsv", "--json").Json;
        Assert.Equal((3, 67), ((int)score["tokens"], (int)Math.Round((double)score["accuracy"])));

        Write("tagged.tsv", "ni\tpro\nbila\tv\n\n");
        Dmlc("eval", "gold.tbt", "--predicted", "tagged.tsv").Refused("lacks 'sela'", "line 2 of gold.tbt");
    }

    [Fact]
    public void Dict_counts_the_tagged_words_of_a_folder_and_says_which_files_have_only_glosses()
    {
        Directory.CreateDirectory(PathOf("texts"));
        File.Move(PathOf("a.eaf"), PathOf("texts/a.eaf"));
        Write("texts/b.tbt", "\\ref 1\n\\tx ni sela zu\n\\mb ni sela zu\n\\ge I see ***\n");
        File.Move(PathOf("words.lift"), PathOf("texts/words.lift"));
        Write("texts/a.wav", "RIFF\0\0\0\0WAVEfmt \0\0");
        const string Lack = "it has glosses for 2 of its 3 words, but no categories";

        Ran ran = Dmlc("dict", "texts", "--counts").Succeeded();

        IEnumerable<string> expected = TaggedWords
            .CountBy(word => $"{word.Text.Normalize()}\t{word.Tag}")
            .Select(entry => $"{entry.Key}\t{entry.Value}");
        Assert.Equal(expected.Order(), ran.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Order());
        Assert.Contains(Lack, ran.Errors);
        Assert.Contains("passed over texts/a.wav: this is a recording", ran.Errors);
        Dmlc("dict", "texts/b.tbt").Refused(Lack, "--tag-field");
        Dmlc("eval", "texts/b.tbt", "--predicted", "texts/b.tbt").Refused(Lack);
    }

    [Fact]
    public void Analyses_in_a_raw_text_are_pointed_out_unless_they_are_used()
    {
        File.Copy(PathOf("a.tbt"), PathOf("copy.tbt"));
        string errors = Train("a.eaf", "raw.txt", "a.tbt", "--dict", "words.lift", "--tagged", "copy.tbt").Errors;
        Assert.Contains("\na.eaf: it has tags or glosses, which are not used in a raw text.", errors);
        Assert.Contains("give it with --tagged too", errors);
        Dmlc("train", "a.eaf", "--model", "model").Refused("give it with --tagged");
    }

    private Ran Train(params string[] arguments) => Dmlc(["train", .. arguments, "--model", "model"]).Succeeded();

    private Tagger Model() => Tagger.Load(PathOf("model"));

    private IEnumerable<string> TagsOf(params string[] words) => Model().Tag(words).Select(word => word.Tag);
}
