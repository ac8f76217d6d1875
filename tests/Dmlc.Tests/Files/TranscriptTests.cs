using System.Text;

namespace Dmlc.Tests.Files;

/// <summary>What transcribers and writers of plain text add to their words.</summary>
public class TranscriptTests
{
    private const string Speech = "The|boat|sank|. We|swam|home|. Was|it|far|?";

    /// <summary>Each has the same three sentences.</summary>
    public static TheoryData<string> Transcripts =>
        [
            "ANA: The boat sank.\nBO: We swam home.\nANA: Was it far?\n",
            "Speaker 1: The boat [cough] sank.\n\nSpeaker 2: We sw- swam\nhome. ((laughs))\n\nSpeaker 1: Was it far?\n",
            "[00:00:01] The boat sank.\n[00:00:04] We swam (.) home.\n[00:01:09] Was it far?\n",
            "1 A: The bo::at (0.5) sank.=\n2 B: =We swam °home°.\n3 A: Was it ↑far?\n",
            "[SPEAKER_00]: The boat sank.\n[SPEAKER_01]: We swam home.\n[SPEAKER_00]: Was it far?\n",
            "0:00\nThe boat sank.\n0:04\nWe swam home.\n1:09\nWas it far?\n",
            "0.00 3.24 ana: The boat sank.\n3.24 5.10 bo: We swam home.\n5.10 7.77 ana: Was it far?\n",
            "ana: The boat sank.\nbo: We swam home.\nana: Was it far?\n",
            "01 Ana: The bo:at\n02    sank hh.\n03 Bo: We swam home.\n04    (1.2)\n05 Ana: Was it far?\n",
            "@Font:\tCourier\n@Begin\n*CHI:\tThe boat sank .\n*MOT:\tWe swam home .\n*CHI:\tWas it far ?\n",
            "WEBVTT\n\n00:01.000 --> 00:02.000\n \nThe<00:01.500><c> boat sank.</c>\n\n00:02.000 --> 00:03.000\n"
                + "The boat sank.\nWe<00:02.500><c> swam home.</c>\n\n00:03.000 --> 00:04.000\n"
                + "We swam home.\nWas it far?\n",
            "# The boat sank.\n\nWe *swam* home. Was it far?\n",
            "ANA.  The boat sank.\n\nBO.  [Goes to the door.] We swam home.\n\nANA.  Was it far?\n",
            "@UTF8\n@Begin\n@Participants:\tCHI Child\n*CHI:\t<the ship> [//] The boat sank . \u0015100_900\u0015\n"
                + "%mor:\tdet|the n|boat\n*MOT:\t&-uh We swam\n\t(h)ome [!] .\n*CHI:\tWas it xxx far@q +/?\n@End\n",
            "1\n00:00:01,000 --> 00:00:02,000\n<i>The boat</i>\n\n2\n00:00:02,000 --> 00:00:03,000\nsank.\n\n"
                + "3\n00:00:04,000 --> 00:00:06,000\n- We swam home.\n- Was it far?\n",
            "WEBVTT\n\nNOTE a remark\n\nfirst\n00:01.000 --> 00:02.000 line:0\n<v Ana>The boat sank.\n\n"
                + "00:03.000 --> 00:04.000\nBO: We swam home. ♪\n\n00:05.000 --> 00:06.000\nWas it far?\n",
            "---\ntitle: No\n---\n# The *boat* sank.\n\n```\nno\n```\n\n- We [swam](http://a.b/no) home.\n"
                + "- Was it **far**? <!-- no -->\n",
            "The _boat_ sank.\n\nWe _swam home_. Was it far?\n",
        ];

    [Theory]
    [MemberData(nameof(Transcripts))]
    public void Only_what_was_said_is_read_however_the_file_is_saved(string transcript)
    {
        string fromWindows = "\uFEFF" + transcript.ReplaceLineEndings("\r\n");

        Assert.Equal(Speech, Read(Encoding.UTF8.GetBytes(transcript)));
        Assert.Equal(Speech, Read(Encoding.UTF8.GetBytes(fromWindows)));
        Assert.Equal(Speech, Read(Encoding.Unicode.GetBytes(fromWindows)));
    }

    [Theory]
    [InlineData(
        "Bring these:\n- a boat\n- two oars\nThen go, now.\n",
        "Bring|these|: -|a|boat -|two|oars Then|go|,|now|."
    )]
    [InlineData("Mr. Bo sank .\nMrs. Bo swam .\nMr. Ko swam .\n", "Mr.|Bo|sank|. Mrs.|Bo|swam|. Mr.|Ko|swam|.")]
    [InlineData("The boat (a raft) sank. He said: we swam.\n", "The|boat|(|a|raft|)|sank|. He|said|:|we|swam|.")]
    [InlineData("नाव डूबी । हम तैरे । घर दूर था ।\n", "नाव|डूबी|। हम|तैरे|। घर|दूर|था|।")]
    public void Prose_keeps_its_own_marks(string prose, string expected) =>
        Assert.Equal(expected, Read(Encoding.UTF8.GetBytes(prose)));

    [Theory]
    [InlineData("The king said: Go home.\nAli said: No way.\nThe king said: Go now.\nAli said: So be it.\n")]
    [InlineData("Yes. We go.\nNo. We sit.\nYes. I go.\nNo. I sit.\nYes. We do.\nNo. I do.\nYes. Go on.\n")]
    [InlineData("Note: the boat (built 1920) sank.\nWarning: we swam home.\n")]
    [InlineData("The effect (Smith 1990) was strong (0.5) in boys, and weak (0.2) in girls.\n")]
    [InlineData("A: ma:ta ko\nB: mata ko\nA: ma:ta mata\n", "A|B")]
    [InlineData("1\n00:00:01,000 --> 00:00:02,000\nNote: we swam.\n", "1|00|01|000|02")]
    public void No_word_of_the_text_is_lost(string text, string notText = "")
    {
        static string Letters(string written) => string.Concat(written.Where(char.IsLetterOrDigit));
        string[] pieces = text.Split([' ', '\n']);
        bool IsText(string piece) => !piece.Split(':', ',').All(part => notText.Split('|').Append("").Contains(part));

        string read = Read(Encoding.UTF8.GetBytes(text), "yes|no|note|warning|ma:ta|mata|ko");

        Assert.Equal(Letters(string.Concat(pieces.Where(IsText))), Letters(read));
        Assert.Equal(text.Contains("ma:ta"), read.Contains("ma:ta"));
    }

    [Theory]
    [InlineData("k+ri|ta+|+ne|mo", "K+ri n+m+ +ka, mo.", "K+ri|n+m+|+ka|,|mo|.")]
    [InlineData("ká:ri|to:ne|mo", "Mo said: ne:ka to:ne.", "Mo|said|:|ne:ka|to:ne|.")]
    [InlineData("ka1ri2|to3|mo4", "Ka1ri2 ne3ka5, to3.", "Ka1ri2|ne3ka5|,|to3|.")]
    [InlineData("d'|mo|ka", "Mo d'rina, ka o'ne.", "Mo|d'|rina|,|ka|o'ne|.")]
    [InlineData("l'|mo|ka", "Mo l’rina, ka col·lo.", "Mo|l’|rina|,|ka|col·lo|.")]
    [InlineData("-lo|fare|ver-mo", "Fare-lo, ver-mo.", "Fare|-lo|,|ver-mo|.")]
    [InlineData("mo ka|ri", "Ri mo\u00A0ka, mo  ka.", "Ri|mo ka|,|mo ka|.")]
    public void The_list_shows_what_a_word_is(string listed, string prose, string expected) =>
        Assert.Equal(expected, Read(Encoding.UTF8.GetBytes(prose), listed, TextFormat.Prose));

    private static string Read(byte[] bytes, string listed = "the|boat|sank|we|swam|home", TextFormat? format = null) =>
        TextTests.Read(new MemoryStream(bytes), new ReadOptions { TextFormat = format }, listed);
}
