using Dmlc.EStep;
using Dmlc.Grammars;
using Dmlc.Hmm;
using Dmlc.Partitions;
using Dmlc.VectorKernel;

namespace Dmlc.Tests.Learning;

public class KernelTests
{
    [Theory]
    [InlineData(4, 6, 1.0)]
    [InlineData(20, 3, 1.0)]
    [InlineData(34, 3, 1.0)]
    [InlineData(40, 3, 0.05)]
    public void Forward_backward_equals_brute_force(int tags, int longest, double grammarShare) =>
        Seeded.ForSeeds(25, random =>
        {
            using var toy = Toy.Random(random, tags, longest: longest);
            HmmParameters hmm = RandomHmm(toy, random, grammarShare);
            var expected = HmmCounts.For(hmm);
            double logLikelihood = 0;
            foreach (string[] sentence in toy.Sentences)
            {
                double total = toy.Taggings(sentence).Sum(path => Probability(toy, hmm, path));
                logLikelihood += Math.Log(total);
                foreach (int[] path in toy.Taggings(sentence))
                {
                    double share = Probability(toy, hmm, path) / total;
                    Array.ForEach(path, entry => expected.Entries[entry] += share);
                    toy.LabelsOf(path)
                        .ToList()
                        .ForEach(label => expected.Transitions[(label.Left * hmm.Side) + label.Right] += share);
                }
            }

            (HmmCounts counts, double found) = new Expectation(
                toy.Runner,
                toy.Corpus.Vocabulary,
                toy.Candidates
            ).RunUnfolded(hmm, new double[hmm.Transitions.Length]);
            Assert.Equal(logLikelihood, found, 1e-4);
            Assert.Equal(expected.Transitions, counts.Transitions, (a, b) => Math.Abs(a - b) < 1e-8);
            Assert.Equal(expected.Entries, counts.Entries, (a, b) => Math.Abs(a - b) < 1e-8);
        });

    [Theory]
    [InlineData(4, 6)]
    [InlineData(20, 3)]
    public void Viterbi_equals_brute_force(int tags, int longest) => Seeded.ForSeeds(40, random =>
        {
            using var toy = Toy.Random(random, tags, sentences: 1, longest: longest);
            HmmParameters hmm = RandomHmm(toy, random, 1);
            double best = toy.Taggings(toy.Sentences[0]).Max(path => Probability(toy, hmm, path));
            var decoded = new int[toy.Stream.Length];
            DecodePass.Decode(hmm, toy.Stream, decoded);
            Assert.Equal(1, Probability(toy, hmm, decoded[1..^1]) / best, 1e-9);
        });

    [Theory]
    [InlineData(1.0)]
    [InlineData(1e-30)]
    public void The_batch_kernel_and_the_portable_one_give_the_same_integers(double emissionScale) =>
        Seeded.ForSeeds(40, random =>
        {
            using var toy = Toy.Random(
                random,
                tags: 2 + random.Next(38),
                words: 40,
                sentences: 120,
                longest: 25,
                widest: 9
            );
            AssertKernelsAgree(toy, random, emissionScale);
        });

    [Fact]
    public void The_kernels_agree_on_more_ambiguity_classes_than_one_row_table_holds() => Seeded.ForSeeds(1, random =>
        {
            using var toy = Toy.Random(random, tags: 30, words: 20_000, sentences: 8_000, longest: 12, widest: 9);
            Assert.True(AssertKernelsAgree(toy, random, 1) > 1);
        });

    [Fact]
    public void The_kernels_agree_on_a_stretch_with_more_repeats_than_one_step_counts() => Seeded.ForSeeds(1, random =>
        {
            using var toy = Toy.Of(
                string.Join('|', Enumerable.Repeat("a b", (2 * ushort.MaxValue) + 5)),
                "a:X,Y b:X,Y,Z"
            );
            AssertKernelsAgree(toy, random, 1);
        });

    [Fact]
    public void The_check_of_a_plan_finds_a_step_that_points_outside_the_kernels_memory()
    {
        using var toy = Toy.Of("a b", "a:X,Y b:X,Y,Z");
        using Partition partition = toy.Whole();
        using var plan = new StretchPlan(partition, new FoldedWords(toy.Candidates), usesBatches: true);
        RowTable table = Assert.Single(plan.RowTables);
        int[] damaged = plan.Content.ToArray();
        damaged[table.Links] = KernelMemory.TransitionLanes;
        Assert.True(PlanCheck.IsSound(plan.Content, table));
        Assert.False(PlanCheck.IsSound(damaged, table));
    }

    [Fact]
    public void A_stretch_of_thousands_of_tokens_does_not_underflow()
    {
        using var toy = Toy.Of(string.Join(' ', Enumerable.Repeat("a b", 3000)), "a:X,Y b:X,Y");
        var hmm = HmmParameters.Start(toy.Candidates, grammar: null);
        (HmmCounts counts, double logLikelihood) = new Expectation(
            toy.Runner,
            toy.Corpus.Vocabulary,
            toy.Candidates
        ).RunUnfolded(hmm, new double[hmm.Transitions.Length]);

        // 2^6000 paths, each with a start of 1/2, 6000 further transitions of 1/3 and 6000 emissions of 1/2.
        Assert.Equal(Math.Log(0.5) - (6000 * Math.Log(3)), logLikelihood, 1e-3);
        Assert.All(counts.Entries, count => Assert.Equal(1500, count, 1e-6));
    }

    [Theory]
    [InlineData(1_000L)]
    [InlineData(10_000_000_000L)]
    public void Fixed_point_counts_have_room_for_the_whole_corpus(long tokens)
    {
        Assert.True((Int128)FixedPoint.UnitFor(tokens) * tokens < long.MaxValue / 2);
        Assert.True(FixedPoint.UnitFor(tokens) >= 1 << 28);
    }

    /// <summary>Returns how many tables the batches took.</summary>
    private static int AssertKernelsAgree(Toy toy, Random random, double emissionScale)
    {
        var words = new FoldedWords(toy.Candidates);
        HmmParameters hmm = words.Fold(RandomHmm(toy, random, 1));
        var pass = new ExpectationPass(
            words,
            hmm with
            {
                Emissions = Array.ConvertAll(hmm.Emissions, emission => emission * emissionScale),
            },
            1L << 40
        );
        using Partition partition = toy.Whole();
        using StretchPlan inBatches = new(partition, words, usesBatches: true),
            alone = new(partition, words, usesBatches: false);
        Tally batches = new(pass.DenseLength),
            portable = new(pass.DenseLength);
        pass.Run(partition, inBatches, batches);
        pass.Run(partition, alone, portable);
        Assert.All(inBatches.RowTables, table => Assert.True(PlanCheck.IsSound(inBatches.Content, table)));
        Assert.Empty(alone.RowTables);
        Assert.NotEmpty(inBatches.RowTables);
        Assert.Equal(portable.Dense, batches.Dense);
        Assert.True(batches.Dense[^1] < 0);
        return inBatches.RowTables.Count;
    }

    /// <summary>Random weights over a random grammar that has a path for every sentence.</summary>
    private static HmmParameters RandomHmm(Toy toy, Random random, double grammarShare)
    {
        var grammar = Grammar.Where(toy.Boundary, _ => random.NextDouble() < grammarShare);
        foreach (Label label in toy.Sentences.SelectMany(sentence => toy.LabelsOf(toy.Taggings(sentence).First())))
            grammar[label.Left, label.Right] = true;
        return HmmParameters.Start(toy.Candidates, grammar, random.Next(), restart: 1);
    }

    private static double Probability(Toy toy, HmmParameters hmm, int[] path) =>
        toy.LabelsOf(path)
            .Select(label => hmm.Transitions[(label.Left * hmm.Side) + label.Right])
            .Concat(path.Select(entry => hmm.Emissions[entry]))
            .Aggregate((a, b) => a * b);
}
