using Dmlc.Grammars;
using Dmlc.Lexical.Classifiers;
using Dmlc.Lexical.Contexts;
using Dmlc.Lexical.Signals;
using Dmlc.Storage;

namespace Dmlc.Tests.Learning;

/// <summary>The fast forms of the work over words, each beside its plain definition.</summary>
public class WordWorkTests
{
    [Fact]
    public void The_table_of_contexts_has_every_pair_of_a_small_text()
    {
        using var toy = Toy.Random(new Random(1), words: 30, sentences: 300, threadCount: 11);
        var contexts = WordContexts.Gather(toy.Runner, toy.Corpus.Vocabulary);
        int[] text = toy.Stream;
        foreach ((int side, int step) in new[] { (Side.Left, -1), (Side.Right, 1) })
        {
            for (int word = 0; word < contexts.WordCount; word++)
            {
                IEnumerable<Cell> expected = text.Index()
                    .Where(token => token.Item == word)
                    .CountBy(token => text[token.Index + step])
                    .Select(pair => new Cell(pair.Key + 1, pair.Value));
                Assert.Equal(expected.ToHashSet(), [.. contexts.Beside(word, side)]);
            }
        }
    }

    [Fact]
    public void A_sample_has_its_size_keeps_the_rare_words_whole_and_does_not_depend_on_the_cuts()
    {
        var random = new Random(1);
        string Word(int _) => $"w{(int)Math.Pow(2000, random.NextDouble())}";
        string[][] sentences = [.. Enumerable.Range(0, 50_000).Select(Word).Chunk(10)];
        var dictionary = TagDictionary.FromEntries([("w1", "N")]);
        using Toy whole = new(sentences, dictionary, threadCount: 1),
            cut = new(sentences, dictionary, threadCount: 7);
        WordContexts first = WordContexts.Gather(whole.Runner, whole.Corpus.Vocabulary, sampleSize: 20_000),
            second = WordContexts.Gather(cut.Runner, cut.Corpus.Vocabulary, sampleSize: 20_000);

        int[] words = [.. Enumerable.Range(0, first.WordCount)];
        long[] counts = whole.Corpus.Vocabulary.Counts;
        Assert.InRange(words.Sum(first.TokensOf), 19_000, 21_000);
        Assert.All(words.Where(word => counts[word] < 9), word => Assert.Equal(counts[word], first.TokensOf(word)));
        Assert.All(words, word =>
            Assert.Equal(first.Beside(word, Side.Right).ToArray().ToHashSet(), [.. second.Beside(word, Side.Right)])
        );
    }

    [Theory]
    [InlineData(3)]
    [InlineData(21)]
    [InlineData(130)]
    public void The_classifier_learns_the_weights_of_plain_AdaGrad(int tags)
    {
        const int Features = 60;
        const float Rate = 0.3f;
        var random = new Random(tags);
        Example Draw(int _) => new([0, 1 + random.Next(3), 4 + random.Next(Features - 4)], [random.Next(tags)], [1], 2);
        Example[] examples = [.. Enumerable.Range(0, 150).Select(Draw)];
        var seen = examples.SelectMany(example => example.Features, (example, id) => (id, example.Tags[0])).ToHashSet();
        double[,] weights = new double[Features, tags],
            squares = new double[Features, tags];
        double[] Predict(int[] features)
        {
            double Power(int tag) => Math.Exp(features.Sum(id => weights[id, tag]));
            double[] powers = [.. Enumerable.Range(0, tags).Select(Power)];
            return [.. powers.Select(power => power / powers.Sum())];
        }

        int[] order = [.. Enumerable.Range(0, examples.Length)];
        Partitions.SeededHash.Shuffle<int>(order, 0, 0);
        foreach (Example example in order.Select(index => examples[index]))
        {
            double[] predicted = Predict(example.Features);
            foreach ((int id, int tag) in seen.Where(pair => example.Features.Contains(pair.id)))
            {
                double slope = (predicted[tag] - (tag == example.Tags[0] ? 1 : 0)) * example.Weight;
                squares[id, tag] += slope * slope;
                weights[id, tag] -= Rate * slope / Math.Sqrt(1 + squares[id, tag]);
            }
        }

        var stored = new BinaryOutput();
        AdaGrad.Learn(examples, WeightLayout.Of(examples, Features, tags), 1, Rate, default).Write(stored);
        var classifier = SparseClassifier.Read(new BinaryInput(stored.Bytes.ToArray()), tags);
        foreach (Example example in examples)
        {
            foreach ((double plain, float fast) in Predict(example.Features).Zip(classifier.Predict(example.Features)))
                Assert.Equal(plain, fast, 1e-4);
        }
    }

    [Fact]
    public void The_nearest_words_are_those_with_the_highest_cosines_about_the_mean()
    {
        const int Words = 200,
            Dimensions = 30;
        var random = new Random(1);
        float[] Row(int _) => [.. Enumerable.Range(0, Dimensions).Select(_ => Math.Max(0, random.NextSingle() - 0.6f))];
        float[][] rows = [.. Enumerable.Range(0, Words).Select(Row)];
        var sparse = new ValuedRows<float>();
        foreach (float[] row in rows)
        {
            foreach ((int dimension, float value) in row.Index().Where(cell => cell.Item > 0))
                sparse.Add(dimension, value);
            sparse.EndRow();
        }

        double[] mean = [.. Enumerable.Range(0, Dimensions).Select(at => rows.Average(row => (double)row[at]))];
        double Dot(int a, int b) => mean.Select((centre, at) => (rows[a][at] - centre) * (rows[b][at] - centre)).Sum();
        int[] candidates = [.. Enumerable.Range(0, Words).Where(word => word % 4 != 1)];
        (TagSets dimensions, float[] values) = ValuedRows<float>.Join(Dimensions, [sparse]);

        List<NearWord>[] found = new NearestWords(dimensions, values, candidates).Find([0, 1, 198], count: 7);

        foreach ((int word, List<NearWord> nearest) in ((int[])[0, 1, 198]).Zip(found))
        {
            double Cosine(int other) => Dot(word, other) / Math.Sqrt(Dot(word, word) * Dot(other, other));
            Assert.Equal(candidates.Except([word]).OrderByDescending(Cosine).Take(7), nearest.Select(near => near.Row));
            Assert.All(nearest, near => Assert.Equal(Cosine(near.Row), near.Cosine, 1e-5));
        }
    }

    [Fact]
    public void Ranking_is_a_stable_sort() =>
        Seeded.ForSeeds(50, random =>
        {
            long[] counts = [.. Enumerable.Range(0, 80).Select(_ => random.NextInt64(1L << random.Next(62)))];
            IEnumerable<int> ids = Enumerable.Range(0, counts.Length);
            Assert.Equal(ids.OrderByDescending(id => counts[id]), Ranking.Descending(counts));

            float[] scores = Array.ConvertAll(counts, count => (float)(count % 9));
            int[] best = Ranking.Best(ids.ToArray(), scores, most: 20).ToArray();
            Assert.Equal(ids.OrderByDescending(id => scores[id]).Take(20).Order(), best);
        });
}
