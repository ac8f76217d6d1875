using Dmlc.Lexical;
using Dmlc.Lexical.Rare;
using Dmlc.ModelFiles;
using Dmlc.Partitions;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Tests.WordLists;

public sealed class RareWordTests : IDisposable
{
    private static readonly AutoConstants FewKept = AutoConstants.Default with
    {
        FewestKeptWords = 160,
        MostKeptWords = 160,
    };

    private readonly InflectingLanguage language = new();
    private readonly Token[][] sentences;
    private readonly Toy toy;

    public RareWordTests()
    {
        sentences = language.Sentences(1500, ..);
        toy = new Toy(sentences.Select(InflectingLanguage.Words), language.Dictionary);
    }

    public void Dispose() => toy.Dispose();

    [Fact]
    public void The_rarest_unlisted_words_are_read_as_words_of_their_shape()
    {
        Vocabulary text = toy.Corpus.Vocabulary;
        KeptWords kept = RareWords.LeaveOut(text, toy.Dictionary.Table, Casing.Usual, FewKept, WordThreads.One());
        (string Own, string ReadAs, long Tokens) Describe(int id, int word) =>
            (text.Words.Text(word), kept.Vocabulary.Words.Text(id), text.Counts[word]);
        var words = kept.Renumbering.NewIds.Select(Describe).ToArray();
        var unlisted = words.Where(word => toy.Dictionary.Table.Words.Find(word.Own) < 0).ToArray();
        var leftOut = words.Where(word => word.Own != word.ReadAs).ToArray();

        Assert.InRange(unlisted.Length - leftOut.Length, 160, 190);
        Assert.Empty(leftOut.Except(unlisted));
        Assert.True(leftOut.Max(word => word.Tokens) <= unlisted.Select(word => word.Tokens).Order().ElementAt(^160));
        Assert.All(leftOut, word => Assert.Equal(WordShapes.Of(word.Own), WordShapes.Of(word.ReadAs)));
        Assert.True(leftOut.Count(word => word.Own[^1] == word.ReadAs[^1]) > 0.6 * leftOut.Length);
        Assert.Equal((text.Tokens, leftOut.Sum(word => word.Tokens)), (kept.Vocabulary.Tokens, kept.Borrowed.Sum()));
    }

    [Fact]
    public void More_words_are_kept_until_the_rare_ones_hold_a_fiftieth_of_the_tokens()
    {
        Vocabulary text = toy.Corpus.Vocabulary;
        AutoConstants constants = AutoConstants.Default with { FewestKeptWords = 1 };

        KeptWords kept = RareWords.LeaveOut(text, toy.Dictionary.Table, Casing.Usual, constants, WordThreads.One());

        Assert.InRange(kept.Borrowed.Sum() / (double)text.Tokens, 0.01, 0.02);
    }

    [Fact]
    public void A_model_without_its_rare_words_is_smaller_counts_truly_and_still_tags_them()
    {
        Model whole = toy.Train(new()).Model;
        byte[] bytes = Toy.BytesOf(toy.Train(new() { Constants = FewKept }).Model);
        Model bounded = ModelFile.Read("model", new MemoryStream(bytes));

        Assert.True(bounded.Words.Count < whole.Words.Count / 2);
        Assert.Equal(toy.Corpus.Vocabulary.Tokens, bounded.Summary.Tokens);
        for (int word = 0; word < bounded.Summary.WordCounts.Length; word++)
        {
            long ownTokens = sentences.SelectMany(sentence => sentence).Count(token =>
                token.Word.Equals(bounded.Words.Spellings.Text(word), StringComparison.OrdinalIgnoreCase)
            );
            Assert.InRange(bounded.Summary.WordCounts[word], 1, ownTokens);
            Assert.Equal(bounded.Summary.WordCounts[word], bounded.ExpectedCounts(word).Sum(), 0.01);
        }

        Assert.InRange(Accuracy(bounded), Accuracy(whole) - 0.02, 1);
    }

    [Fact]
    public void The_bytes_are_the_same_on_any_number_of_threads()
    {
        using var alone = new Toy(toy.Sentences, toy.Dictionary, threadCount: 1);
        using var many = new Toy(toy.Sentences, toy.Dictionary, threadCount: 5);
        var options = new TrainingOptions { Constants = FewKept };
        Assert.Equal(Toy.BytesOf(alone.Train(options).Model), Toy.BytesOf(many.Train(options).Model));
    }

    private double Accuracy(Model model)
    {
        var tagger = new Tagger(model);
        return sentences
            .SelectMany(sentence => tagger.Tag(InflectingLanguage.Words(sentence)).Zip(sentence))
            .Average(pair => pair.First.Tag == pair.Second.Tag ? 1.0 : 0);
    }
}
