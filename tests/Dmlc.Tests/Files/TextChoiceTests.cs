using System.Text;

namespace Dmlc.Tests.Files;

/// <summary>A reader takes the part of a file that holds the dictionary's words, whatever that is called.</summary>
public class TextChoiceTests
{
    private const string Text = "mi|sela|tano ko|rima|tano";
    private static readonly string[] Sentences = ["mi sela tano", "ko rima tano"];
    private static readonly string[] Translations = ["I see water", "you drink some water"];

    [Fact]
    public void A_tier_of_numbers_gives_way_to_the_words_that_hang_from_it() =>
        Assert.Equal(
            Text,
            ReadElan((file, at) => file.Parts("X", Timed(file, "Phrase", $"{at + 1}", at), WordsOf(at)))
        );

    [Fact]
    public void Words_that_divide_an_utterances_time_stay_one_sentence() =>
        Assert.Equal(Text, ReadElan((file, at) => file.TimedParts("X", Timed(file, "Y", "", at), WordsOf(at)), "X"));

    [Fact]
    public void Speakers_with_any_names_are_read_in_turn_without_translations_and_markers() =>
        Assert.Equal(
            Text,
            ReadElan(
                (file, at) =>
                {
                    file.Say($"Q{at}", Timed(file, $"P{at}", Sentences[at], at), Translations[at]);
                    Timed(file, "marker", "story part", at);
                }
            )
        );

    [Fact]
    public void An_annotation_that_SayMore_ignores_is_no_text() =>
        Assert.Equal(
            Text,
            ReadElan(
                (file, at) =>
                {
                    Timed(file, "Transcription", Sentences[at], 2 * at);
                    Timed(file, "Transcription", "%ignore%", (2 * at) + 1);
                }
            )
        );

    [Fact]
    public void Where_no_tier_has_known_words_the_refusal_shows_each()
    {
        InputException refusal = Assert.Throws<InputException>(() =>
            ReadElan(
                (file, at) =>
                {
                    string record = Timed(file, "ref", $"{at + 1}", at);
                    file.Say("P", record, "uno due tre");
                    file.Parts("Q", record, Translations[0]);
                }
            )
        );

        Assert.Contains("'P' has 'uno due tre'", refusal.Message);
        Assert.Contains("'Q' has 'I see water'", refusal.Message);
    }

    [Theory]
    [InlineData("A\tB\tC\n1\tI see water\tmi sela tano\n2\tyou drink some water\tko rima tano\n")]
    [InlineData("Text,Tano\nmi see some water,mi sela tano\nyou drink some water,ko rima tano\n")]
    [InlineData("Stories,,\nID,Text,Tano\n1,I see water,mi sela tano\n2,you drink some water,ko rima tano\n")]
    [InlineData(
        "{\"text\": \"I see water\", \"b\": \"mi sela tano\"}\n{\"text\": \"you do\", \"b\": \"ko rima tano\"}\n"
    )]
    [InlineData("\\ref 1\n\\tx I see water\n\\or mi sela tano\n\n\\ref 2\n\\tx you drink\n\\or ko rima tano\n")]
    [InlineData(
        "<document><interlinear-text><paragraphs><paragraph><phrases>"
            + "<phrase><item type='txt' lang='x-fonipa'>mɪ sɛlə tɑnɔ</item>"
            + "<item type='txt' lang='x'>mi sela tano</item>"
            + "</phrase><phrase><item type='txt' lang='x-fonipa'>kɔ rɪmə tɑnɔ</item>"
            + "<item type='txt' lang='x'>ko rima tano</item></phrase>"
            + "</phrases></paragraph></paragraphs></interlinear-text></document>"
    )]
    [InlineData(
        "<TEI><text><p>mi <choice>\n<reg>sela</reg>\n<orig>sla</orig></choice> ta\n<lb break='no'/>no</p>"
            + "<p>ko <app><rdg>no</rdg><lem>rima</lem></app> "
            + "<subst><del>no</del><add>tano</add></subst></p></text></TEI>"
    )]
    [InlineData("\\c 1\n\\p \\v 1 mi sela\n\\q1 tano\n\\rem no\n\\p \\v 2 ko rima tano\n")]
    public void A_column_a_field_a_writing_system_or_a_reading_is_chosen(string file) =>
        Assert.Equal(Text, Read(Encoding.UTF8.GetBytes(file)));

    [Fact]
    public void A_Word_document_has_its_text_boxes_once_and_nothing_that_was_deleted()
    {
        const string Box =
            "<w:pict><v:shape xmlns:v='urn:schemas-microsoft-com:vml'><v:textbox><w:txbxContent>"
            + "<w:p><w:r><w:t>mi sela tano</w:t></w:r></w:p></w:txbxContent></v:textbox></v:shape></w:pict>";
        const string Compatibility = "http://schemas.openxmlformats.org/markup-compatibility/2006";
        byte[] document = DocumentTests.WordDocument(
            $"<w:p><w:r><mc:AlternateContent xmlns:mc='{Compatibility}'><mc:Choice Requires='w'>{Box}</mc:Choice>"
                + $"<mc:Fallback>{Box}</mc:Fallback></mc:AlternateContent></w:r></w:p>"
                + "<w:p><w:pPr><w:rPr><w:del w:id='1'/></w:rPr></w:pPr><w:r><w:t>ko ri</w:t></w:r></w:p>"
                + "<w:p><w:moveFrom w:id='2'><w:r><w:t>no</w:t></w:r></w:moveFrom><w:r><w:t>ma tano</w:t></w:r></w:p>"
        );

        Assert.Equal(Text, Read(document));
    }

    private static string[] WordsOf(int sentence) => Sentences[sentence].Split(' ');

    private static string Timed(ElanFile file, string tier, string value, int second) =>
        file.Timed(tier, value, 1000 * second, (1000 * second) + 900);

    private static string ReadElan(Action<ElanFile, int> addSentence, string tier = null)
    {
        var file = new ElanFile();
        addSentence(file, 0);
        addSentence(file, 1);
        return Read(Encoding.UTF8.GetBytes(file.ToString()), tier);
    }

    private static string Read(byte[] file, string field = null) =>
        TextTests.Read(new MemoryStream(file), new ReadOptions { TextField = field }, "mi|ko|sela|rima|tano");
}
