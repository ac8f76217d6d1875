using System.Globalization;
using System.IO.Compression;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Dmlc.Asking;
using Dmlc.Benchmarks.Harness;
using Dmlc.Lexical;
using Dmlc.Readers;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Tests.Reviewing;

public class AnswerTests : InFolder
{
    private static readonly string Story = InRepository("samples/story.txt");
    private static readonly string Words = InRepository("samples/words.csv");

    [Fact]
    public void A_main_tag_wins_though_the_words_places_suit_its_lesser_tag()
    {
        Write("answers", "she\tNOUN\t1\nshe\tPRON\t0.2\n");
        Dmlc("train", Story, "--dict", Words, "--answers", "answers", "--model", "m").Succeeded();

        string[] tokens =
        [
            .. Dmlc("tag", Story, "--model", "m")
                .Output.ToLowerInvariant()
                .Split('\n')
                .Where(line => line.StartsWith("she\t", StringComparison.Ordinal)),
        ];

        Assert.InRange(tokens.Count(line => line == "she\tnoun"), (tokens.Length / 2) + 1, tokens.Length);
    }

    [FactWith(Needs.Corpora)]
    public void The_report_counts_what_tag_writes_and_its_coverage_has_no_punctuation()
    {
        string task = Path.Combine(Outside.Shared, "wordlists", "br-apertium");
        Dmlc("train", $"{task}/raw.txt", "--dict", $"{task}/dict.tsv", "--model", "m", "--report", "r.html")
            .Succeeded();
        string report = WebUtility.HtmlDecode(File.ReadAllText(PathOf("r.html")));
        string[][] tokens =
        [
            .. Dmlc("tag", $"{task}/raw.txt", "--model", "m", "--mark-guessed")
                .Output.Split('\n')
                .Select(line => line.Split('\t'))
                .Where(cells => WordKinds.Of(cells[0]) == WordKind.Word && cells.Length == 3),
        ];

        Assert.Contains($"<b>{100.0 * tokens.Count(token => token[2] == "known") / tokens.Length:F1}%</b>", report);
        string audit = report[
            report.IndexOf("Entries that the text hardly uses", StringComparison.Ordinal)..report.IndexOf(
                "Word order",
                StringComparison.Ordinal
            )
        ];
        string[][] rows =
        [
            .. audit
                .Split("<tr>")
                .Select(row => Regex.Matches(row, "<td[^>]*>([^<]*)").Select(cell => cell.Groups[1].Value).ToArray()),
        ];

        // A word that also opens sentences has further tokens under its capital.
        string[][] whole =
        [
            .. rows.Where(row => row.Length == 4 && $"{tokens.Count(token => token[0] == row[0])}" == row[2]),
        ];
        Assert.InRange(whole.Length, 10, 50);
        Assert.All(whole, row =>
        {
            double share = tokens.Where(token => token[0] == row[0]).Average(token => token[1] == row[1] ? 100 : 0);
            Assert.Equal(share, double.Parse(row[3], CultureInfo.InvariantCulture), tolerance: 0.06);
        });
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("em")]
    public void An_answer_replaces_a_words_entries_and_a_later_file_replaces_an_earlier(string method)
    {
        string model = SampleModel(
            "--method",
            method,
            "--answers",
            Write("a", "fish\tVERB\nthe\tARTICLE\n"),
            "--answers",
            Write("b", "fish\tFOOD\t1\n"),
            "--answers",
            Write("none", "word\ttag\tweight\n")
        );
        Assert.Equal(["ARTICLE", "FOOD"], Tagger.Load(model).Tag(["the", "fish"]).Select(word => word.Tag));
    }

    [Fact]
    public void An_answer_covers_its_word_where_it_opens_and_keeps_its_headword()
    {
        TagDictionary dictionary = TagDictionary.Load([Words, Write("more", "The\tDET\nSkiff\tNOUN\n")]);
        var answers = TagDictionary.FromEntries([("the", "ART"), ("skiff", "VERB"), ("boats", "NOUN")]);
        IReadOnlyList<TaggedWord> words = Trainer
            .Train([Story], dictionary, new() { Answers = answers })
            .Tag(["The", "boats", ".", "Skiff"]);

        Assert.Equal(["ART", "NOUN", "PUNCT", "VERB"], words.Select(word => word.Tag));
        Assert.Equal(("boat", false), (words[1].Lemma, words[1].IsGuessed));
    }

    [Fact]
    public void Questions_are_the_same_in_the_tool_and_the_library_and_leave_out_answered_words()
    {
        Dmlc("train", Story, "--dict", Words, "--model", "model").Succeeded();
        IReadOnlyList<Question> first = Tagger.Load(PathOf("model")).Questions([Story], count: 6);
        Write("answers", $"{first[0].Word}\tX\n");
        JsonArray asked = Dmlc("questions", Story, "--model", "model", "--answers", "answers", "--count", "5", "--json")
            .Json["questions"]
            .AsArray();

        Assert.Equal(
            first.Skip(1).Select(question => question.Word),
            asked.Select(question => (string)question["word"])
        );
        Assert.All(asked, question =>
        {
            Assert.NotEmpty(question["tags"].AsArray());
            Assert.Contains(
                (string)question["word"],
                (string)question["examples"][0],
                StringComparison.OrdinalIgnoreCase
            );
        });
        Question the = Tagger.Load(PathOf("model")).Questions([Story], 1000).Single(question => question.Word == "the");
        Assert.Equal(System.Text.RegularExpressions.Regex.Count(File.ReadAllText(Story), @"\b[Tt]he\b"), the.Tokens);
    }

    [Fact]
    public void A_workbook_keeps_a_formula_as_text_and_is_read_back_once_it_is_filled_in()
    {
        string[] ask =
        [
            "questions",
            Write("text", "=1+1 =1+1 =1+1 zork\n"),
            "--model",
            SampleModel(),
            "--workbook",
            "q.xlsx",
        ];
        Dmlc(ask).Succeeded();
        Assert.Null(AnswerFiles.Load([PathOf("q.xlsx")], new()));

        using (ZipArchive zip = ZipFile.Open(PathOf("q.xlsx"), ZipArchiveMode.Update))
        {
            using Stream part = zip.GetEntry("xl/worksheets/sheet1.xml").Open();
            var sheet = System.Xml.Linq.XDocument.Load(part);
            Assert.DoesNotContain(sheet.Descendants(), node => node.Name.LocalName == "f");
            var cells = sheet
                .Descendants()
                .First(node => node.Name.LocalName == "c" && node.Value == "=1+1")
                .Parent.Elements()
                .ToList();
            foreach ((int column, string tag) in new[] { (1, "SUM"), (3, "NOUN") })
            {
                var filled = new System.Xml.Linq.XElement(cells[0]);
                filled.SetAttributeValue("r", null);
                filled.Descendants().Last().Value = tag;
                cells[column].ReplaceWith(filled);
            }
            part.SetLength(0);
            sheet.Save(part);
        }

        Assert.Equal([("=1+1", "NOUN", 0.2), ("=1+1", "SUM", 1.0)], AnswerFiles.Load([PathOf("q.xlsx")], new()).All());
        Dmlc(ask).Refused("q.xlsx", "would be lost");
        Write("q.xlsx", Bytes("q.xlsx")[..^9]);
        Dmlc(ask).Refused("q.xlsx", "would be lost");
    }

    [Fact]
    public void A_table_of_questions_needs_no_lesser_columns_and_a_cell_may_list_tags()
    {
        string table = Write("q.csv", "Word,Tag,Guesses\nfish,\"VERB, NOUN\",x\nthe,,x\nold,?,x\n");

        Assert.Equal([("fish", "NOUN", 0.2), ("fish", "VERB", 1.0)], AnswerFiles.Load([table], new()).All());
    }

    [Fact]
    public void An_answered_word_that_the_text_lacks_is_named()
    {
        Ran ran = Dmlc(["train", .. Sample, "--model", "model", "--answers", Write("a", "Fishh\tVERB\nfish\tNOUN\n")]);

        Assert.Contains("lacks 1 of the answered words, so check their spelling and capitals: 'Fishh'.", ran.Errors);
    }

    [FactWith(Needs.Corpora)]
    public void The_interval_of_a_spot_check_holds_the_true_accuracy()
    {
        using var task = new TaggingTask(Path.Combine(Outside.Shared, "wordlists", "pt-wik"));
        Model model = task.Train(AutoConstants.Default);
        using Corpus corpus = CorpusBuilder.From(task.Gold.Select(sentence => sentence.Words), new Scratch(), default);
        string[] goldAt = [null, .. task.Gold.SelectMany(sentence => sentence.Tags.Append(null))];
        double truth = task.Accuracy(model);

        bool Holds(int seed)
        {
            var check = new SpotCheck(new TextExcerpts(corpus), model, seed);
            List<Verdict> verdicts = [];
            while (verdicts.Count < 100)
            {
                Occurrence token = check.StateAfter(verdicts).Next.Value;
                long place = token.Sentence.Start + token.Index;
                verdicts.Add(new Verdict(place, model.Tags[token.Tag], model.Tags[token.Tag] == goldAt[place]));
            }
            AccuracyEstimate estimate = check.StateAfter(verdicts).Estimate;
            return estimate.Low <= truth && truth <= estimate.High;
        }

        int held = Enumerable.Range(1, 200).Count(Holds);
        Console.WriteLine($"The interval held in {held} of 200 spot checks.");
        Assert.InRange(held, 180, 199);
    }

    [Fact]
    public void The_interval_is_Wilsons()
    {
        // Newcombe (1998), Table I.
        var estimate = new AccuracyEstimate(right: 81, judged: 263);
        Assert.Equal((25.53, 36.62), (Math.Round(estimate.Low, 2), Math.Round(estimate.High, 2)));
    }

    [Fact]
    public void A_verdict_carries_over_to_a_later_model()
    {
        using Corpus corpus = CorpusBuilder.From(
            [
                ["a", "b", "c"],
            ],
            new Scratch(),
            default
        );
        Model model = Trainer
            .TrainOnSentences(
                [
                    ["a", "b", "c"],
                ],
                TagDictionary.FromEntries([("a", "A"), ("b", "B"), ("c", "C")])
            )
            .Model;
        SpotCheckState state = new SpotCheck(new TextExcerpts(corpus), model, seed: 1).StateAfter([
            new(1, "A", true),
            new(2, "OLD", true),
            new(3, "OLD", false),
        ]);
        Assert.Equal((1, 3, 1, 2), (state.Right, state.Judged, state.Retagged, state.Next.Value.Index));
    }
}
