using System.Text;
using Dmlc.Readers;
using Dmlc.Readers.Pieces;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Tests.Files;

public class PieceTests : InFolder
{
    [Theory]
    [InlineData(TextFormat.Lines, "{0} b c\n", "")]
    [InlineData(TextFormat.Lines, "é{0} b\r\n\r\n", "\uFEFF")]
    [InlineData(TextFormat.Tokens, "{0}\tN\nb\tV\n\n", "")]
    [InlineData(TextFormat.Slash, "{0}/N b/V\n", "")]
    [InlineData(TextFormat.Vertical, "<s>\n{0}\nb\n</s>\n", "<doc id=\"1\">\n")]
    [InlineData(TextFormat.Conllu, "# c\n1\t{0}\t_\tN\t_\t_\t_\t_\t_\t_\n2\tb\t_\tN\t_\t_\t_\t_\t_\t_\n\n", "")]
    [InlineData(TextFormat.Prose, "The {0} sat by Mr.\nJones, and\nslept. It\nwas late.\n\n", "")]
    [InlineData(TextFormat.Sentences, "The {0} sat, and slept.\n", "")]
    public void Parts_cut_anywhere_give_the_words_and_sentences_of_the_whole_file(
        TextFormat format,
        string pattern,
        string head
    )
    {
        string text = head + string.Concat(Enumerable.Range(0, 1500).Select(n => pattern.Replace("{0}", $"w{n % 97}")));
        string path = Write("text", text.TrimEnd());
        var options = new ReadOptions { TextFormat = format };
        using Corpus whole = CorpusBuilder.Read([path], options, () => new(), new Scratch(), 1, CancellationToken.None);
        long length = new FileInfo(path).Length;

        Seeded.ForSeeds(5, random =>
        {
            IEnumerable<long> cuts = Enumerable.Range(0, 20).Select(_ => random.NextInt64(1, length)).Order();
            using Corpus parts = Read(path, options, [0, 1, .. cuts, length]);
            Assert.Equal(whole.Stream.Span, parts.Stream.Span);
            Assert.Equal(whole.Vocabulary.Counts, parts.Vocabulary.Counts);
        });
    }

    [Fact]
    public void A_fault_in_a_late_part_has_the_line_of_the_file()
    {
        byte[] text = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat("a b c\n", 40_000)));
        text[(6 * 30_000) + 2] = 0xFF;
        string path = Write("text", text);

        var error = Assert.Throws<InputException>(() => Read(path, new(), [150_000, text.Length]));

        Assert.Equal(30_001, error.Line);
    }

    [Fact]
    public void Pieces_cover_every_file_once_and_in_order() =>
        Seeded.ForSeeds(200, random =>
        {
            TextFile File(int id) => new($"{id}", random.NextInt64(1L << random.Next(28)), random.Next(3) > 0);
            TextFile[] files = [.. Enumerable.Range(0, 1 + random.Next(9)).Select(File)];
            List<TextPiece> pieces = TextPiece.Cut(files, readers: 1 + random.Next(12));

            Assert.Equal(files, pieces.Where(piece => piece.Part is not ( > 0, _)).SelectMany(piece => piece.Files));
            Assert.Equal(files.Sum(file => file.Length), pieces.Sum(piece => piece.Bytes));
            Assert.All(pieces, piece => Assert.True(piece.Part is null || piece.Files[0].IsDivisible));
        });

    [Fact]
    public void A_checksum_depends_on_the_order_of_words_and_not_on_the_cuts()
    {
        using var toy = Toy.Random(new Random(1), sentences: 30);
        ulong[] hashes = TextChecksum.HashesOf(toy.Corpus.Vocabulary.Words);
        TextChecksum Of(Range range) => TextChecksum.Of(toy.Stream[range], hashes);

        Assert.Equal(Of(..), Of(..7).Then(Of(7..40)).Then(Of(40..)));
        Assert.NotEqual(Of(..), Of(7..).Then(Of(..7)));
    }

    private static Corpus Read(string path, ReadOptions options, long[] offsets)
    {
        using var builder = new CorpusBuilder(new Scratch(), threads: 2);
        var reader = new PieceReader(
            options,
            new KnownWords(),
            new RawTextCheck(TokenKind.Word, filesInUse: null),
            builder
        );
        foreach ((long, long) part in offsets.Zip(offsets[1..]))
            reader.Read(new TextPiece([new TextFile(path, 1, true)], part, 1), CancellationToken.None);
        return builder.Finish();
    }
}
