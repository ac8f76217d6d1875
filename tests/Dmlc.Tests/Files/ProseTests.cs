using System.Text;
using Dmlc.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Tests.Files;

public class ProseTests
{
    [Theory]
    [InlineData(
        "we|the|met|it",
        "We met K. T. Ono, the cook. It is on pp. 4 ff. of Vol. 2.",
        "We|met|K.|T.|Ono|,|the|cook|. It|is|on|pp.|4|ff.|of|Vol.|2|."
    )]
    [InlineData(
        "we|met|and|they|left",
        "We met Dr. Ono and Dr. Abe. They left.",
        "We|met|Dr.|Ono|and|Dr.|Abe|. They|left|."
    )]
    [InlineData(
        "it|rained|we|slept",
        "it rained. we slept, and so on. then sun.",
        "it|rained|. we|slept|,|and|so|on|. then|sun|."
    )]
    [InlineData(
        "il|dit|elle",
        "Il dit : « Viens ! » Elle vint, seule. « Bien. »",
        "Il|dit|:|«|Viens|!|» Elle|vint|,|seule|. «|Bien|.|»"
    )]
    [InlineData("τι", "Τι θες; Νερό, φως.", "Τι|θες|; Νερό|,|φως|.")]
    [InlineData("ինչ", "Ինչու՞ ի՞նչ է։ Ջուր է։", "Ինչու՞|ի՞նչ|է|։ Ջուր|է|։")]
    [InlineData("x", "वह घर गया। हम आए, फिर सोए।", "वह|घर|गया|। हम|आए|,|फिर|सोए|।")]
    [InlineData("'ana|'ike|wai", "'Ana 'olu ko', ʻike 'wai' ai.", "'Ana|'olu|ko'|,|ʻike|'|wai|'|ai|.")]
    [InlineData("l'|eau", "Sull'acqua, l'eau.", "Sull'|acqua|,|l'|eau|.")]
    [InlineData(
        "x",
        "See («https://a.org/b_(c)»), or www.a.org/?q=1.",
        "See|(|«|https://a.org/b_(c)|»|)|,|or|www.a.org/?q=1|."
    )]
    [InlineData(
        "harbour|far-off|and",
        "The har-\nbour is far-\noff, in-\nand out.",
        "The|harbour|is|far-off|,|in|-|and|out|."
    )]
    [InlineData(
        "x",
        "A Title\nThe first sentence is a good deal longer than that. It ends.",
        "A|Title The|first|sentence|is|a|good|deal|longer|than|that|. It|ends|."
    )]
    [InlineData(
        "鳥|が|を|食べ|た|パン",
        "鳥がパンケーキを食べた。鳥がパンを食べた。",
        "鳥|が|パンケーキ|を|食べ|た|。 鳥|が|パン|を|食べ|た|。"
    )]
    [InlineData("研究|研究生|生命|起源", "研究生命起源\n", "研究|生命|起源")]
    [InlineData(
        "นก|กิน|น้ำ",
        "นกกินเงาะ นกกินน้ำกินน้ำ\nนกกินเงาะกินน้ำ\n",
        "นก|กิน|เงาะ|นก|กิน|น้ำ|กิน|น้ำ นก|กิน|เงาะ|กิน|น้ำ"
    )]
    [InlineData("鳥", "鳥 が 食べ た 。\n", "鳥|が|食べ|た|。")]
    public void Prose_is_detected_and_split_in_any_script(string listed, string text, string expected) =>
        Assert.Equal(
            expected,
            TextTests.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), new ReadOptions(), listed)
        );

    [Theory]
    [InlineData("canoe", "ca\u00ADnoe")]
    [InlineData("canoe", "\u200Ecano\u200Be")]
    [InlineData("ha'a", "haꞌa")]
    [InlineData("haʻa", "ha‘a")]
    [InlineData("ինչ", "ի՞նչ")]
    public void Another_way_of_typing_does_not_hide_a_listed_word(string listed, string typed)
    {
        Tagger tagger = Trainer.TrainOnSentences(
            [
                ["a", listed],
            ],
            TagDictionary.FromEntries([("a", "A"), (listed, "B")])
        );

        TaggedWord word = tagger.TagText($"a {typed} a")[0][1];

        Assert.Equal((typed, "B", false), (word.Word, word.Tag, word.IsGuessed));
    }

    [Fact]
    public void The_sentences_do_not_depend_on_where_blocks_are_cut() => Seeded.ForSeeds(300, random =>
        {
            string[] pieces =
            [
                "Dr.",
                "J.",
                "Ono",
                "The",
                "the",
                "har-\nbour",
                "end.",
                "\"Go!\"",
                "3.",
                "»",
                "\n",
                "\n",
                "\n\n",
                "and so on and on",
            ];
            byte[] text = Encoding.UTF8.GetBytes(string.Join(' ', random.GetItems(pieces, 60)).Replace(" \n ", "\n"));
            ReadOnlySpan<byte> sample = random.Next(2) == 0 ? text : "a\nb\nc\nd\ne\n"u8;
            var format = ProseParser.Learn(LineKind.Running, new KnownWords(), sample);

            string[] Sentences(byte[] part)
            {
                var block = new TextBlock();
                block.Load("", 1, 1, part);
                format.Parse(block);
                return [.. TextTests.SentencesOf(block)];
            }

            int cut = format.Cut(text.AsSpan(0, random.Next(text.Length)));
            Assert.Equal(Sentences(text), Sentences(text[..cut]).Concat(Sentences(text[cut..])));
        });
}
