using System.IO.Compression;
using System.Text;
using Dmlc.Input;
using Dmlc.Input.Packing;
using Dmlc.Readers;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tests.Files;

public class TextTests : InFolder
{
    private const string Conllu =
        "# sent_id = 1\r\n1-2\tinthe\t_\t_\t_\t_\t_\t_\t_\t_\r\n1\tin\tin\tOLD\tX1\t_\t0\troot\t_\t_\r\n"
        + "2\tthe\tthe\tOLD\tX2\t_\t1\tdet\t_\tNote=a b\r\n"
        + "2.1\tgap\t_\tKEEP\t_\t_\t_\t_\t1:dep\t_\r\n3\tsea wall\t_\tOLD\tX3\t_\t1\tdep\t_\t_\r\n\r\n";

    [Theory]
    [InlineData("a b .\nc\n", "a|b|. c")]
    [InlineData("\uFEFF a  b\t. \r\n\r\nc", "a|b|. c")]
    [InlineData("a\nb\n.\n\nc\n", "a|b|. c")]
    [InlineData("a\tX\nb c\tY\n\n\nd\tZ", "a|b c d")]
    [InlineData("a/X 1/2/CD ./.\n//SYM\n", "a|1/2|. /")]
    [InlineData("1/2 and/or 3/4\n", "1/2|and/or|3/4")]
    [InlineData(Conllu, "in|the|sea wall")]
    [InlineData("Mr. Li went home.\nHe slept, e.g. in New\nYork!", "Mr.|Li|went|home|. He|slept|,|e.g.|in|New York|!")]
    [InlineData(
        "\"Don't go,\" she said. (It cost $3.50.) In New York, l'eau is well-known.",
        "\"|Do|n't|go|,|\"|she|said|. (|It|cost|$|3.50|.|) In|New York|,|l'|eau|is|well-known|."
    )]
    [InlineData("Mr. Li sat , e.g. here .\n", "Mr.|Li|sat|,|e.g.|here|.")]
    [InlineData("我们走吧。你好！", "我们|走|吧|。 你|好|！")]
    public void A_layout_is_detected_and_split(string text, string expected) =>
        Assert.Equal(expected, Read(Encoding.UTF8.GetBytes(text)));

    [Fact]
    public void The_sentences_do_not_depend_on_how_a_pipe_delivers_them() => Seeded.ForSeeds(30, random =>
        {
            (TextFormat format, string text) = random.Next(3) switch
            {
                0 => (TextFormat.Prose, "One café, and\nmore. Mr.\nLi left.\nthen \"he ran.\"\n\nA title\n\nEnd"),
                1 => (TextFormat.Conllu, Conllu + Conllu),
                _ => (TextFormat.Apertium, "[<b\\]>]^é/é<n>$ \\^ ^./.<sent>$\n^a\\$/b<n>$\0^c/*c$"),
            };
            byte[] bytes = Encoding.UTF8.GetBytes(text);
            Assert.Equal(Read(new MemoryStream(bytes), format), Read(new Trickle(bytes, random), format));
        });

    [Fact]
    public void Folders_gzip_and_UTF_16_give_the_model_of_the_plain_file()
    {
        string[] lines = File.ReadAllLines(Sample[0]);
        Directory.CreateDirectory(PathOf("texts/more"));
        Write("texts/1.gz", Gzip(Encoding.UTF8.GetBytes(string.Join('\n', lines[..20]))));
        File.WriteAllText(PathOf("texts/more/2.txt"), string.Join("\r\n", lines[20..]), Encoding.Unicode);
        Write("texts/.hidden", [0, 1, 2]);
        Dmlc("train", "texts", "--dict", Sample[2], "--model", "other").Succeeded();
        Assert.Equal(File.ReadAllBytes(SampleModel()), Bytes("other"));
    }

    [Fact]
    public void A_gzip_file_that_was_cut_short_is_refused()
    {
        byte[] packed = Gzip(File.ReadAllBytes(Sample[0]));
        Assert.Contains("cut short", Assert.Throws<InputException>(() => Read(packed[..(packed.Length / 2)])).Message);
    }

    [Fact]
    public void CoNLL_U_comes_back_with_only_the_chosen_column_changed()
    {
        string model = SampleModel();
        Write("extra.tsv", "sea wall\tNOUN\n");
        string Tag(params string[] flags) =>
            Run(Conllu, Executable, ["tag", "--model", model, "--dict", "extra.tsv", .. flags]).Succeeded().Output;
        Assert.Equal(
            Conllu.Replace("OLD\tX1", "ADP\tX1").Replace("OLD\tX2", "DET\tX2").Replace("OLD\tX3", "NOUN\tX3"),
            Tag()
        );
        Assert.Equal(Conllu.Replace("X1", "ADP").Replace("X2", "DET").Replace("X3", "NOUN"), Tag("--column", "xpos"));
        Assert.Matches(@"Note=a b\|TagProb=[01]\.\d{4}\r\n", Tag("--probabilities"));
    }

    [TheoryWith(Needs.Corpora)]
    [InlineData("en_ewt-ud-test.conllu")]
    [InlineData("es_gsd-ud-test.conllu")]
    public void A_treebank_makes_the_round_trip(string name)
    {
        string treebank = Outside.Format("conllu/" + name);
        Dmlc("dict", treebank, "--output", "d.tsv").Succeeded();
        Dmlc("train", treebank, "--dict", "d.tsv", "--model", "model", "--method", "em").Succeeded();
        Dmlc("tag", treebank, "--model", "model", "--output", "tagged.conllu").Succeeded();
        static string WithoutTag(string line) =>
            line.Split('\t') is { Length: 10 } cells && cells[0].All(char.IsDigit)
                ? string.Join('\t', [.. cells[..3], .. cells[4..]])
                : line;
        static IEnumerable<string> WithoutTags(string path) => File.ReadLines(path).Select(WithoutTag);
        Assert.Equal(WithoutTags(treebank), WithoutTags(PathOf("tagged.conllu")));
        Assert.InRange(
            (double)Dmlc("eval", treebank, "--predicted", "tagged.conllu", "--json").Json["accuracy"],
            75,
            99.9
        );
    }

    [FactWith(Needs.Corpora)]
    public void Each_CoNLL_U_test_case_is_read_rightly_or_if_invalid_refused_with_its_line()
    {
        string[] paths = Directory.GetFiles(Outside.Format("conllu"), "*.conllu", SearchOption.AllDirectories);
        Assert.Contains(paths, path => path.Contains("invalid"));
        Assert.All(paths, AssertReadOrRefused);
    }

    private static void AssertReadOrRefused(string path)
    {
        IEnumerable<string> forms = File.ReadLines(path)
            .Select(line => line.Split('\t'))
            .Where(cells => cells is [[_, ..], _, ..] && cells[0].All(char.IsDigit))
            .Select(cells => cells[1]);
        try
        {
            using var source = SentenceSource.Open(path, new ReadOptions(), () => new());
            Assert.Equal(
                forms,
                source.Blocks().SelectMany(block => block.Words.ToArray().Select(block.String)).ToList()
            );
        }
        catch (InputException error) when (path.Contains("invalid"))
        {
            Assert.NotNull(error.Line);
        }
    }

    internal static byte[] Gzip(byte[] bytes, int times = 1)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            for (int time = 0; time < times; time++)
                gzip.Write(bytes);
        }
        return packed.ToArray();
    }

    internal static string Read(Stream stream, TextFormat? format) =>
        Read(stream, new ReadOptions { TextFormat = format }, "Mr.|e.g.|do|n't|l'|New York|我们|走|吧|你|好");

    /// <summary>The sentences with spaces between them, and bars between their words.</summary>
    internal static string Read(Stream stream, ReadOptions options, string listed)
    {
        var known = new WordTable();
        Array.ForEach(listed.Split('|'), word => known.Add(word));
        using var source = SentenceSource.Open(TextInput.Of("text", stream, mayBeQuiet: false), options, () =>
            new(known)
        );
        return string.Join(' ', source.Blocks().SelectMany(SentencesOf));
    }

    internal static IEnumerable<string> SentencesOf(TextBlock block)
    {
        string[] words = Array.ConvertAll(block.Words.ToArray(), block.String);
        IEnumerable<Extent> sentences = Enumerable.Range(0, block.SentenceEnds.Count).Select(block.Sentence);
        return sentences.Select(sentence => string.Join('|', words[sentence.Start..sentence.End]));
    }

    private static string Read(byte[] bytes) => Read(new MemoryStream(bytes), null);

    private sealed class Trickle(byte[] bytes, Random random) : ForwardStream(new MemoryStream(bytes))
    {
        public override int Read(Span<byte> buffer) =>
            Inner.Read(buffer[..Math.Min(buffer.Length, 1 + random.Next(7))]);
    }
}
