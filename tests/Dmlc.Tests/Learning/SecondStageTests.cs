using Dmlc.Lexical.Classifiers;
using Dmlc.SecondStage;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tests.Learning;

/// <summary>
/// The user's sentences call a verb a participle after a comma, which the word list knows nothing of.
/// </summary>
public class SecondStageTests : InFolder
{
    private readonly InflectingLanguage language = new();
    private readonly Token[][] taught;
    private readonly Token[][] others;

    public SecondStageTests()
    {
        static Token[] InUsersTags(Token[] sentence) =>
            [.. sentence.Select((token, at) => (at, token.Tag) is (3, "VERB") ? token with { Tag = "PTCP" } : token)];
        taught = [.. language.Sentences(150, ..75).Select(InUsersTags)];
        others = [.. language.Sentences(300, 75..).Select(InUsersTags)];
    }

    [Fact]
    public void A_convention_is_carried_over_to_words_that_no_tagged_sentence_has()
    {
        Train().Save(PathOf("model"));

        Assert.InRange(ShareOfParticiplesFound(Tagger.Load(PathOf("model"))), 0.95, 1);
    }

    [Fact]
    public void Sentences_that_are_tagged_in_part_teach_it_too()
    {
        static string OnlyContentWords(Token token) => token.Tag is "NOUN" or "VERB" or "PTCP" ? token.Tag : "";

        Assert.InRange(ShareOfParticiplesFound(Train(tagOf: OnlyContentWords)), 0.95, 1);
    }

    [Fact]
    public void It_never_goes_against_an_answer_a_struck_entry_or_a_later_entry()
    {
        Token[][] withParticiple = Array.FindAll(taught, sentence => sentence[3].Tag == "PTCP");
        Token[] later = Array.Find(others, sentence => sentence[3].Tag == "PTCP");
        Token[][] sentences = [withParticiple[0], withParticiple[1], later];
        string[] words = Array.ConvertAll(sentences, sentence => sentence[3].Word);
        var entries = language.Entries.Select(entry => (entry.Word, entry.Tag, 1.0));
        var struck = TagDictionary.FromWeightedEntries([.. entries, (words[1], "VERB", 1), (words[1], "PTCP", 0)]);
        string[] TagsBy(Tagger tagger) =>
            Array.ConvertAll(sentences, sentence => tagger.Tag(InflectingLanguage.Words(sentence))[3].Tag);

        Tagger settled = Train(struck, answers: TagDictionary.FromEntries([(words[0], "VERB")]))
            .WithEntries(TagDictionary.FromEntries([(words[2], "VERB")]));

        Assert.Equal(["PTCP", "PTCP", "PTCP"], TagsBy(Train()));
        Assert.Equal(["VERB", "VERB", "VERB"], TagsBy(settled));
    }

    [Fact]
    public void The_bytes_do_not_depend_on_the_threads()
    {
        Train(threads: 1).Save(PathOf("one"));
        Train(threads: 3).Save(PathOf("three"));

        Assert.Equal(File.ReadAllBytes(PathOf("one")), File.ReadAllBytes(PathOf("three")));
    }

    [Fact]
    public void Cross_validation_is_not_fooled_by_tags_that_can_only_be_remembered()
    {
        // Each name gets one of two tags by lot, and occurs once.
        var random = new Random(1);
        string Line(int number) => $"we/PRON <b>{number}a/{(random.Next(2) == 0 ? "HEADS" : "TAILS")}\n";
        Write("tagged", string.Concat(Enumerable.Range(0, 300).Select(Line)));
        Dmlc("train", "--tagged", "tagged", "--model", "m", "--report", "report.html").Succeeded();

        Ran alone = Dmlc("eval", "--model", "m", "--json");
        Ran onItsOwnText = Dmlc("eval", "tagged", "--model", "m").Succeeded();

        Assert.InRange((double)alone.Json["accuracy"], 68, 82);
        Assert.Matches(@"Accuracy +(100|9\d)\.\d\d%(?s:.*)By cross-validation on its 600 tagged", onItsOwnText.Output);
        Assert.Matches(
            @"HEADS  TAILS\n +we \[<b>\d+a\](?s:.*)100% of the mistakes are on words that the dictionary lacks",
            Dmlc("eval", "--model", "m").Output
        );
        Assert.Matches(@"By cross-validation(?s:.*)we \[&lt;b&gt;\d+a\]", File.ReadAllText(PathOf("report.html")));
    }

    [Fact]
    public void A_second_copy_of_the_sentences_does_not_flatter_the_cross_validation()
    {
        var random = new Random(1);
        string Line(int number) => $"we/PRON name{number}a/{(random.Next(2) == 0 ? "HEADS" : "TAILS")}\n";
        string sentences = string.Concat(Enumerable.Range(0, 300).Select(Line));
        Write("tagged", sentences + sentences);
        Dmlc("train", "--tagged", "tagged", "--model", "m").Succeeded();

        Assert.InRange((double)Dmlc("eval", "--model", "m", "--json").Json["accuracy"], 68, 82);
    }

    [Fact]
    public void Sentences_that_go_against_an_answer_are_named_as_a_cause_and_too_few_get_a_note()
    {
        Write("tagged", string.Concat(Enumerable.Range(0, 150).Select(number => $"we/PRON name{number}a/NOUN\n")));
        Write("few", "we/PRON row/VERB\n");
        Write("answers", "we\tNOUN\n");
        Dmlc("train", "--tagged", "tagged", "--answers", "answers", "--model", "m").Succeeded();

        Assert.Matches("answer or struck-out entry rules out.*'we'", Dmlc("eval", "--model", "m").Output);
        Assert.Contains("With 200 tagged words", Dmlc("train", "--tagged", "few", "--model", "m").Succeeded().Errors);
    }

    [FactWith(Needs.Corpora)]
    public void Tagging_only_the_nouns_does_not_make_other_words_nouns()
    {
        string task = Path.Combine(Outside.Shared, "wordlists", "br-apertium");
        string OnlyNoun(string line) => line.Split('\t') is [var word, not "NOUN"] ? word + "\t_" : line;
        File.WriteAllLines(PathOf("nouns.tsv"), File.ReadLines($"{task}/gold.tsv").Take(2500).Select(OnlyNoun));
        string[] inputs = [$"{task}/raw.txt", "--dict", $"{task}/dict.tsv", "--gold", $"{task}/gold.tsv"];

        var stages = Dmlc(["train", .. inputs, "--tagged", "nouns.tsv", "--model", "m", "--json"]).Json["stages"];

        double AccuracyAfter(string stage) =>
            (double)stages.AsArray().Last(one => (string)one["name"] == stage)["accuracy"];
        Assert.InRange(AccuracyAfter("second-stage"), AccuracyAfter("em") - 0.2, 100);
    }

    [Fact]
    public void A_model_with_no_tagged_sentences_needs_a_gold_text() =>
        Dmlc("eval", "--model", Fixture("v2-auto.dmlc")).Refused("Name a tagged text");

    [Fact]
    public void The_lattice_agrees_with_a_sum_over_every_tagging() => Seeded.ForSeeds(20, random =>
        {
            const int Tags = 3;
            const int Side = Tags + 1;
            float[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextSingle())];
            HeldOutToken Token(int _)
            {
                var opinion = new Opinion("word", [0, 1, 2], Numbers(Tags), IsListed: true);
                var none = WordFeatures.Of(opinion, Casing.Usual, new WordTable(), addsNames: false);
                return new HeldOutToken(opinion, none, Gold: -1, FirstTag: 0, Numbers(Tags), Numbers(Tags));
            }

            HeldOutToken[] tokens = [.. Enumerable.Range(0, 3).Select(Token)];
            Crf crf = Crf.Untrained(WeightLayout.Of([], featureCount: 0, Tags)) with { Pairs = Numbers(Side * Side) };
            float[] associations = Numbers(Side * Side);
            double Weight(int[] tags)
            {
                int[] path = [Tags, .. tags, Tags];
                IEnumerable<int> pairs = path.Zip(path.Skip(1), (last, next) => (last * Side) + next);
                double ofWords = tokens
                    .Zip(tags, (token, tag) => Math.Log(token.Opinion.Shares[tag] + 0.01) + token.NeighbourEffect(tag))
                    .Sum();
                return Math.Exp(ofWords + pairs.Sum(pair => crf.Pairs[pair] + associations[pair]));
            }

            int[][] taggings = [.. Enumerable.Range(0, 27).Select(code => (int[])[code / 9, code / 3 % 3, code % 3])];
            var lattice = new CrfLattice(crf, associations);
            lattice.Fill(tokens);

            // The first token must have the tag 1.
            bool[] allowed = [true, false, true, false, .. Enumerable.Repeat(true, 7)];
            double[] ofNodes = new double[allowed.Length];
            lattice.VisitEdges(allowed, (_, to, probability) => ofNodes[to] += probability);

            int[][] agreeing = Array.FindAll(taggings, tags => tags[0] == 1);
            double ofLast = agreeing.Where(tags => tags[2] == 2).Sum(Weight) / agreeing.Sum(Weight);
            Assert.Equal(ofLast, ofNodes[^2], tolerance: 1e-5);
            Assert.Equal(taggings.MaxBy(Weight), lattice.BestTags());
        });

    private Tagger Train(
        TagDictionary dictionary = null,
        TagDictionary answers = null,
        Func<Token, string> tagOf = null,
        int threads = 2
    )
    {
        TaggedSentence Tagged(Token[] tokens) =>
            new(tokens.Select(token => (token.Word, tagOf is null ? token.Tag : tagOf(token))));
        var options = new TrainingOptions
        {
            TaggedSentences = Array.ConvertAll(taught, Tagged),
            Answers = answers,
            Threads = threads,
        };
        IEnumerable<string[]> text = taught.Concat(others).Select(InflectingLanguage.Words);
        return Trainer.TrainOnSentences(text, dictionary ?? language.Dictionary, options);
    }

    /// <summary>A verb that stands elsewhere must stay one.</summary>
    private double ShareOfParticiplesFound(Tagger tagger)
    {
        IEnumerable<TaggedWord> tagged = others.SelectMany(sentence => tagger.Tag(InflectingLanguage.Words(sentence)));
        return others
            .SelectMany(sentence => sentence)
            .Zip(tagged)
            .Where(pair => pair.First.Tag is "PTCP" or "VERB")
            .Average(pair => pair.First.Tag == pair.Second.Tag ? 1 : 0);
    }
}
