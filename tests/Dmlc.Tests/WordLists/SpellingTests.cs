using System.Text;

namespace Dmlc.Tests.WordLists;

/// <summary>A list and a text that spell their words differently.</summary>
public class SpellingTests : InFolder
{
    private readonly InflectingLanguage language = new();

    [Fact]
    public void Marks_of_tone_or_stress_on_either_side_cost_less_than_half_a_point()
    {
        Token[][] text = language.Sentences(400, ..);
        double plain = Accuracy(text, word => word, word => word);
        Seeded.ForSeeds(8, random =>
        {
            string[] signs = random.GetItems<string[]>(
                [
                    ["\u0301"],
                    ["\u0301", "\u0300", "\u0304"],
                    ["¹", "²", "³"],
                ],
                1
            )[0];
            Dictionary<string, string> marked = [];
            string Mark(char letter) => "aeiou".Contains(letter) ? letter + random.GetItems(signs, 1)[0] : $"{letter}";
            string Marked(string word) =>
                marked.TryGetValue(word, out string known) ? known : marked[word] = string.Concat(word.Select(Mark));

            double accuracy =
                random.Next(2) == 0 ? Accuracy(text, Marked, word => word) : Accuracy(text, word => word, Marked);

            Assert.InRange(accuracy, plain - 0.005, 1);
        });
    }

    [Theory]
    [InlineData("şapte ştie aşa ţara aţa ţine", "șapte știe așa țara ața ține")]
    [InlineData("kǝma tǝli rǝso", "kəma təli rəso")]
    [InlineData("кăна тăла шăпа", "кӑна тӑла шӑпа")]
    [InlineData("کتاب کار کمک", "كتاب كار كمك")]
    [InlineData("كَتَبَ بَيْت وَلَد", "كتب بيت ولد")]
    [InlineData("ῑ̔ερός λῡ́ω νῑ́κη", "ἱερός λύω νίκη")]
    [InlineData("അവന്\u200D അവള്\u200D", "അവൻ അവൾ")]
    [InlineData("māra tāne kāi", "maara taane kaai")]
    [InlineData("fine flat", "ﬁne ﬂat")]
    [InlineData("ŋama toŋo riŋ", "ngama tongo ring")]
    public void Words_are_found_in_another_spelling_and_written_as_they_were(string listed, string written)
    {
        string[] words = written.Split(' ');
        var dictionary = TagDictionary.FromEntries(listed.Split(' ').Select((word, at) => (word, $"T{at}")));
        Trainer.TrainOnSentences([words], dictionary).Save(PathOf("model"));

        IReadOnlyList<TaggedWord> tagged = Tagger.Load(PathOf("model")).Tag(words);

        Assert.Equal(
            words.Select((word, at) => (word, $"T{at}", false)),
            tagged.Select(word => (word.Word, word.Tag, word.IsGuessed))
        );
    }

    [Fact]
    public void A_mark_that_both_sides_use_keeps_its_words_apart()
    {
        var dictionary = TagDictionary.FromEntries([
            ("e", "C"),
            ("è", "V"),
            ("cāsa", "N"),
            ("vīno", "N"),
            ("però", "C"),
        ]);
        string[] words = ["casa", "e", "vino", "è", "però", "pero"];

        IReadOnlyList<TaggedWord> tagged = Trainer.TrainOnSentences([words], dictionary).Tag(words);

        Assert.Equal(["N", "C", "N", "V", "C"], tagged.Where(word => !word.IsGuessed).Select(word => word.Tag));
    }

    [Fact]
    public void Train_says_what_it_did_and_a_flag_turns_that_off()
    {
        string[] train =
        [
            "train",
            Write("t", "mi sela tano\n"),
            "--dict",
            Write("d", "mi\tP\nséla\tV\ntanó\tN\n"),
            "--model",
            "m",
        ];

        Assert.Matches(
            @"without the mark ◌́ \(U\+0301\). That finds 2 more tokens(?s:.*)--exact-spelling",
            Dmlc(train).Errors
        );
        Assert.Contains("coverage: 33.3%", Dmlc([.. train, "--exact-spelling"]).Errors);
    }

    [Fact]
    public void Answers_tagged_sentences_and_later_entries_are_matched_too()
    {
        var dictionary = TagDictionary.FromEntries([("séla", "V"), ("tanó", "N"), ("mí", "P")]);
        var options = new TrainingOptions
        {
            Answers = TagDictionary.FromEntries([("tanó", "P")]),
            TaggedSentences = [new([("ríma", "V"), ("séla", "V")])],
        };
        string[] words = ["mi", "sela", "tano", "rima", "kota"];

        Tagger tagger = Trainer
            .TrainOnSentences([words], dictionary, options)
            .WithEntries(TagDictionary.FromEntries([("kóta", "N")]));

        Assert.Equal(
            ["P", "V", "P", "V", "N"],
            tagger.Tag(words).Where(word => !word.IsGuessed).Select(word => word.Tag)
        );
    }

    [Fact]
    public void An_answer_for_one_tone_leaves_the_other_its_entry()
    {
        var dictionary = TagDictionary.FromEntries([("dúmà", "N"), ("dùmá", "V"), ("kélé", "N"), ("sólà", "P")]);
        var options = new TrainingOptions { Answers = TagDictionary.FromEntries([("dúmà", "P")]) };

        Tagger tagger = Trainer.TrainOnSentences([["kele", "duma", "sola"]], dictionary, options);

        Assert.Equal(["P", "P", "V"], tagger.Tag(["duma", "dúmà", "dùmá"]).Select(word => word.Tag));
    }

    [Fact]
    public void Short_words_that_a_long_list_resembles_by_chance_make_no_rule()
    {
        IEnumerable<string> filler = Enumerable
            .Range(0, 11_000)
            .Select(number => string.Concat($"{number:D5}".Select(digit => "abcdeilrvw"[digit - '0'])));
        var dictionary = TagDictionary.FromEntries(
            filler.Concat(["cave", "care", "call", "we"]).Select(word => (word, "N"))
        );
        string[] words = ["we", "'ve", "'re", "'ll"];

        IReadOnlyList<TaggedWord> tagged = Trainer.TrainOnSentences([words], dictionary).Tag(words);

        Assert.Equal([false, true, true, true], tagged.Select(word => word.IsGuessed));
    }

    private double Accuracy(Token[][] text, Func<string, string> inList, Func<string, string> inText)
    {
        string[][] written =
        [
            .. text.Select(sentence =>
                sentence.Select(token => inText(token.Word).Normalize(NormalizationForm.FormC)).ToArray()
            ),
        ];
        Tagger tagger = Trainer.TrainOnSentences(
            written,
            TagDictionary.FromEntries(language.Entries.Select(entry => (inList(entry.Word), entry.Tag)))
        );
        IEnumerable<TaggedWord> tagged = written.SelectMany(sentence => tagger.Tag(sentence));
        return text.SelectMany(sentence => sentence)
            .Zip(tagged)
            .Average(pair => pair.First.Tag == pair.Second.Tag ? 1 : 0);
    }
}
