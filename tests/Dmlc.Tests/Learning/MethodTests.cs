using Dmlc.Benchmarks;
using Dmlc.Benchmarks.Harness;
using Dmlc.Lexical;
using Dmlc.Lexical.Guessing;
using Dmlc.Tagging;
using Dmlc.Training;

namespace Dmlc.Tests.Learning;

public class MethodTests : InFolder
{
    public static TheoryData<TrainingMethod> AllMethods => [.. Enum.GetValues<TrainingMethod>()];

    [Fact]
    public void The_likelihood_never_falls() => Seeded.ForSeeds(40, random =>
        {
            using var toy = Toy.Random(random, sentences: 20, longest: 10);
            List<StageReport> stages = toy.Train(
                new()
                {
                    Method = TrainingMethod.Dmlc,
                    Tolerance = 0,
                    Iterations = 15,
                }
            ).Stages;
            List<double>[] curves = [.. stages.Skip(1).Select(stage => stage.LogLikelihoods)];
            Assert.Equal([15, 15, 15], curves.Take(3).Select(curve => curve.Count));
            foreach (List<double> curve in curves)
                Assert.All(curve.Zip(curve.Skip(1)), step => Assert.True(step.Second > step.First - 1e-4));
        });

    [Fact]
    public void L0_with_no_strength_is_EM_and_with_strength_has_a_smaller_grammar()
    {
        int plainSize = 0,
            sparseSize = 0;
        Seeded.ForSeeds(15, random =>
        {
            using var toy = Toy.Random(random, tags: 6, words: 20, sentences: 60, longest: 10);
            Model Train(TrainingMethod method, double alpha) =>
                toy.Train(
                    new()
                    {
                        Method = method,
                        Alpha = alpha,
                        Iterations = 20,
                    }
                ).Model;
            Model em = Train(TrainingMethod.Em, 0),
                l0 = Train(TrainingMethod.L0, 0);
            Assert.Equal(em.Transitions, l0.Transitions);
            Assert.Equal(em.Emissions, l0.Emissions);
            plainSize += em.Transitions.Count(probability => probability > 0.01);
            sparseSize += Train(TrainingMethod.L0, 80).Transitions.Count(probability => probability > 0.01);
        });
        Assert.True(sparseSize < 0.9 * plainSize);
    }

    [Fact]
    public void Restarts_are_seeded_and_keep_the_best_likelihood()
    {
        using var toy = Toy.Random(new Random(3), tags: 5, words: 16, sentences: 60, longest: 10);
        double Final(int restarts, int seed) =>
            toy.Train(
                    new()
                    {
                        Method = TrainingMethod.Em,
                        Restarts = restarts,
                        Seed = seed,
                    }
                )
                .Stages[0]
                .LogLikelihoods[^1];
        Assert.True(Final(0, 1) < Final(10, 1) && Final(10, 1) <= Final(30, 1));
        Assert.Equal(Final(10, 1), Final(10, 1));
        Assert.NotEqual(Final(10, 1), Final(10, 2));
    }

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void A_saved_model_tags_as_it_did_in_memory_and_tags_anything(TrainingMethod method) =>
        Seeded.ForSeeds(10, random =>
        {
            using var toy = Toy.Random(random, sentences: 12);
            var trained = new Tagger(
                toy.Train(new() { Method = method, UnknownWords = (UnknownWords)random.Next(3) }).Model
            );
            trained.Save(PathOf("model"));
            var loaded = Tagger.Load(PathOf("model"));
            string[] sentence =
            [
                .. Enumerable.Range(0, 40).Select(_ => random.Next(9) == 0 ? "absent" : $"w{random.Next(12)}"),
            ];

            Assert.Equal(
                trained.Tag(sentence).Select(word => (word.Tag, word.Probability)),
                loaded.Tag(sentence).Select(word => (word.Tag, word.Probability))
            );
            Assert.All(loaded.Tag(sentence), word =>
            {
                Assert.Equal(toy.Dictionary.TagsOf(word.Word).Count == 0, word.IsGuessed);
                Assert.Contains(word.Tag, word.IsGuessed ? loaded.Tags : toy.Dictionary.TagsOf(word.Word));
                Assert.InRange(word.Probability, 1e-9, 1);
            });
        });

    [Theory]
    [InlineData(TrainingMethod.Auto)]
    [InlineData(TrainingMethod.Dmlc)]
    [InlineData(TrainingMethod.MinGreedy)]
    [InlineData(TrainingMethod.L0)]
    [InlineData(TrainingMethod.LowResource)]
    public void The_bytes_are_the_same_on_any_number_of_threads_and_out_of_core(TrainingMethod method)
    {
        string[] input = MadeUpLanguage.Write(PathOf("language"), sentences: 2500, tags: 20);
        var dictionary = TagDictionary.Load(input[2]);
        string scratch = Directory.CreateDirectory(PathOf("scratch")).FullName;
        byte[] Train(int threads, long? memory) =>
            Toy.BytesOf(
                Trainer
                    .Train(
                        [input[0]],
                        dictionary,
                        new()
                        {
                            Method = method,
                            Threads = threads,
                            MemoryBudget = memory,
                            ScratchFolder = scratch,
                            Iterations = 4,
                        }
                    )
                    .Model
            );

        byte[] expected = Train(1, null);
        Assert.All([Train(2, null), Train(5, null), Train(2, 0), Train(3, 200_000)], bytes =>
            Assert.Equal(expected, bytes)
        );
        Assert.Empty(Directory.GetFileSystemEntries(scratch));
    }

    [Fact]
    public void The_order_of_a_dictionary_and_gold_tags_never_change_the_model()
    {
        byte[] expected = File.ReadAllBytes(SampleModel());
        string[] entries = File.ReadAllLines(Sample[2]);
        File.WriteAllLines(PathOf("reversed.tsv"), [.. entries.Reverse(), .. entries[..9]]);
        Ran ran = Dmlc(
                "train",
                Sample[0],
                "--dict",
                "reversed.tsv",
                "--model",
                "other",
                "--gold",
                InRepository("samples/gold.txt")
            )
            .Succeeded();
        Assert.Equal(expected, Bytes("other"));
        Assert.Contains("accuracy", ran.Errors);
    }

    [Theory]
    [InlineData(TrainingMethod.Auto)]
    [InlineData(TrainingMethod.Em)]
    public void Tagged_sentences_settle_what_the_text_leaves_open(TrainingMethod method)
    {
        using var toy = Toy.Of("a x | a x | a x | a new", "a:D x:N,V");
        foreach (string tag in (string[])["N", "V"])
        {
            var tagger = new Tagger(
                toy.Train(
                    new() { Method = method },
                    new TaggedSentence([("a", "D"), ("x", tag)]),
                    new TaggedSentence([("new", "Z")])
                ).Model
            );
            Assert.Equal([tag, "Z"], [tagger.Tag(["a", "x"])[1].Tag, tagger.Tag(["a", "new"])[1].Tag]);
        }
    }

    [Theory]
    [InlineData("N", "V")]
    [InlineData("V", "N")]
    public void Entry_weights_settle_what_the_text_leaves_open(string heavy, string light)
    {
        var dictionary = TagDictionary.Load(Write("d.tsv", $"a\tD\t1\nx\t{heavy}\t30\nx\t{light}\t1\n"));
        Assert.All([TrainingMethod.Auto, TrainingMethod.Dmlc], method => Assert.Equal(
                heavy,
                Trainer
                    .TrainOnSentences(
                        [
                            ["a", "x"],
                            ["a", "x"],
                        ],
                        dictionary,
                        new() { Method = method }
                    )
                    .Tag(["a", "x"])[1]
                    .Tag
            ));
    }

    [Fact]
    public void The_suffix_guesser_gives_the_three_commonest_tags_of_the_longest_suffix()
    {
        using var toy = Toy.Of("x", "aing:A,B,C,D bing:A,B,C cing:A,B,C ang:E bng:E cng:E dng:E x:F");
        var guess = new Guess();
        SuffixGuesser.Learn(toy.Lexicon).Guess("zing", 1, toy.Lexicon.Words, guess);
        Assert.Equal(["A", "B", "C"], guess.Tags.ToArray().Select(tag => toy.Lexicon.Tags[tag]));
    }

    [Fact]
    public void Low_resource_spreads_tags_to_words_that_share_contexts()
    {
        using var toy = Toy.Of(
            string.Join('|', Enumerable.Repeat("the dog runs | the qq runs | he runs | he zz", 5)),
            "the:D dog:N runs:V he:P"
        );
        var tagger = new Tagger(toy.Train(new() { Method = TrainingMethod.LowResource }).Model);
        Assert.Equal(["N", "V"], [tagger.Tag(["the", "qq", "runs"])[1].Tag, tagger.Tag(["he", "zz"])[1].Tag]);
    }

    [Fact]
    public void Training_reports_progress_and_can_be_cancelled()
    {
        using var cancellation = new CancellationTokenSource();
        var progress = new OnReport(step =>
            cancellation.CancelAfter(step.LogLikelihood is null ? Timeout.Infinite : 0)
        );
        var options = new TrainingOptions
        {
            Method = TrainingMethod.Em,
            Iterations = int.MaxValue,
            Tolerance = 0,
        };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Trainer.Train([Sample[0]], TagDictionary.Load(Sample[2]), options, progress, cancellation.Token)
        );
    }

    [Fact]
    public void The_significance_test_matches_the_exact_probability()
    {
        // Five equal gains are matched only when no sentence, or every sentence, is swapped: 2 of 32.
        Assert.Equal(2 / 32.0, Papers.Significance([1, 1, 1, 1, 1, 3], [0, 0, 0, 0, 0, 3]), 0.01);
    }

    private sealed class OnReport(Action<TrainingProgress> report) : IProgress<TrainingProgress>
    {
        public void Report(TrainingProgress value) => report(value);
    }
}
