namespace Dmlc.Tests.Files;

public class LexiconTests : InFolder
{
    internal const string Affixes =
        "SET UTF-8\nNEEDAFFIX !\nSFX S Y 2\nSFX S y ies [^aeiou]y\nSFX S 0 s [^y]\nSFX A Y 1\n"
        + "SFX A 0 able/S . ds:able po:adj\nPFX U Y 1\nPFX U 0 re .\nPFX L Y 1\nPFX L 0 l' .\n";

    /// <summary>Each has the same entries, beside what is no entry.</summary>
    public static TheoryData<string> Lexicons =>
        [
            "\\_sh v3.0  400  MDF 4.0\n\n\\lx oar\n\\hm 1\n\\ps n\n\\pl oars\n\\ge a long\nblade\n\\se row\n"
                + "\\ps v\n\n\\lx oar\n\\hm 2\n\\ps v\n\n\\lx rou\n\\ps v\n\\lx -ka\n\\ps sfx\n\\lx later\n",
            "\\lx oar\n\\hm 1\n\\va oars\n\\ps_En n\n\\ps_Fr nom\n\\lx oar\n\\hm 2\n\\ps_En v\n\\lx row\n"
                + "\\ps_En v\n\\lx rou\n\\mn row\n",
            "<lift><entry id='a'><lexical-unit>"
                + Form("oar")
                + "<form lang='x-Zxxx-x-audio'><text>o.wav</text></form></lexical-unit><variant>"
                + Form("oars")
                + "</variant>"
                + Sense("n")
                + "</entry>"
                + "<entry><lexical-unit>"
                + Form("oar")
                + "</lexical-unit><sense><subsense><grammatical-info value='v'/></subsense></sense></entry>"
                + "<entry id='b'><citation>"
                + Form("row")
                + "</citation>"
                + Sense("v")
                + "</entry>"
                + "<entry><lexical-unit>"
                + Form("rou")
                + "</lexical-unit><relation ref='b'><trait name='variant-type' value='Dialect'/></relation></entry>"
                + "<entry><lexical-unit>"
                + Form("ka")
                + "</lexical-unit><trait name='morph-type' value='suffix'/>"
                + Sense("n")
                + "</entry>"
                + "<entry dateDeleted='2020'><lexical-unit>"
                + Form("old")
                + "</lexical-unit>"
                + Sense("n")
                + "</entry></lift>",
            """
                {"word": "oar", "pos": "n", "forms": [{"form": "oars"}, {"form": "no-table", "tags": ["table-tags"]}]}
                {"word": "oar", "pos": "v", "forms": [{"form": "will oar"}, {"form": "-"}]}
                {"word": "row", "pos": "v", "forms": [{"form": "row", "tags": ["canonical"]}, {"form": "rou"}]}
                {"word": "-ka", "pos": "suffix"}
                {"title": "Oar", "redirect": "oar"}
                """,
            "5\noar/X po:n po:v\noars\tpo:n is:pl\nrow/XY st:row po:v\nrou po:v\nlater/X\n",
            "oar:oar<n><sg>\noars:oar<n><pl>\noar:oar<v>\nrow:row<v><inf>\nrou:>:row<v>\nroe:<:row<v>\n"
                + "__REGEXP__[0-9]:__REGEXP__[0-9]<num>\n",
            "oar/n oars/n\nrow/v rou/v oar/v\n",
            "1\toar\t_\tn\t_\t_\t_\t_\t_\t_\n2\toars\t_\tn\t_\t_\t_\t_\t_\t_\n"
                + "3\toar\t_\tv\t_\t_\t_\t_\t_\t_\n\n1\trow\t_\tv\t_\t_\t_\t_\t_\t_\n2\trou\t_\tv\t_\t_\t_\t_\t_\t_\n",
            "Gloss,Lexeme Form,Part of Speech,Variants\nx,oar1,n,oars\nx,oar2,v\nx,row,v,rou ; -ou\n"
                + "x,-ka,suffix\nx,later,\n",
            "oar\tn/v\noars\tn\nrow₁\tv\nrow₂\tv\nrou\tv\nlater\n",
        ];

    [Theory]
    [MemberData(nameof(Lexicons))]
    public void A_lexicon_gives_its_free_forms_with_their_tags(string lexicon) =>
        Assert.Equal("oar/n oar/v oars/n rou/v row/v", Listing(lexicon));

    [Fact]
    public void An_affix_file_gives_the_inflected_forms()
    {
        Write("d.aff", Affixes);

        Assert.Equal(
            "fishs/n read/v readable/adj readables/adj retries/v retry/v tries/v try/v",
            Listing("3\ntry/SUL po:v\nread/A po:v\nfish/S! po:n\n", name: "d.dic")
        );
    }

    [Theory]
    [InlineData("a\tN sg nom\nb\tN pl nom\nc\tN sg gen\n", "a/N sg nom b/N pl nom c/N sg gen")]
    [InlineData("a\tNP/N\nb\tN\nc\tNP\n", "a/NP/N b/N c/NP")]
    [InlineData("Word,POS\nmp3,N\nCO2,N\nb,N\n", "CO2/N b/N mp3/N")]
    [InlineData("Word,POS\nma1,N\nma2,N\nma3,V\nni3,N\nta1,N\n", "ma1/N ma2/N ma3/V ni3/N ta1/N")]
    [InlineData("mp3\tN\nmp4\tN\nm²\tN\nm³\tN\n", "mp3/N mp4/N m²/N m³/N")]
    [InlineData("Headword,POS\n-LRB-,P\nba¹,N\nki¹ta²,N\n", "-LRB-/P ba¹/N ki¹ta²/N")]
    [InlineData("-il\tPRON\nanti-\tX\n", "-il/PRON anti-/X")]
    public void What_only_looks_like_a_convention_is_kept(string table, string expected) =>
        Assert.Equal(expected, Listing(table));

    [Theory]
    [InlineData("Kata", "Jenis")]
    [InlineData("2", "3")]
    public void Unknown_columns_are_listed_and_can_be_chosen(string word, string tag)
    {
        const string Table = "Arti,Kata,Jenis\nx,a,N\ny,b,N\nz,c,V\nw,d,V\nv,e,A\nu,f,A\n";

        Assert.Contains("2 'Kata', 3 'Jenis'", Assert.Throws<InputException>(() => Listing(Table)).Message);
        Assert.Equal("a/N b/N c/V d/V e/A f/A", Listing(Table, new() { WordColumn = word, TagColumn = tag }));
    }

    [Theory]
    [InlineData("Word,Gloss\na,b\n", "warning: ", "'Gloss' is read as the tags")]
    [InlineData("a,A\nb,B1\nc,C\nd,D\ne,E\nf,F\ng,G\nh,H\ni,I\nj,J\n", "warning: ", "may be glosses")]
    [InlineData("Word,POS\na,N\nb,\nc,\n", "2 with no tag yet", "'b' on line 3")]
    public void A_doubtful_list_gets_a_notice(string table, string start, string end)
    {
        List<string> notices = [];
        Listing(table, new() { Notice = notices.Add });

        Assert.Contains(notices, notice => notice.Contains(start) && notice.Contains(end));
    }

    [Fact]
    public void Tags_are_renamed_merged_and_dropped()
    {
        Write("d", "go\tIntransitive verb\nsee\tTransitive verb\nboat\tn1\nsea\tn2\nso long\tPhrase\n");
        Write("map", "intransitive verb\tVERB\nPhrase\t-\n");

        Ran ran = Dmlc(
            "train",
            Write("t", "go see boat sea\n"),
            "--dict",
            "d",
            "--model",
            "m",
            "--method",
            "em",
            "--tag-map",
            "map",
            "--tag-map",
            "Transitive verb=VERB",
            "--tag-map",
            "n*=NOUN",
            "--tag-map",
            "Nuon=NOUN"
        );

        Assert.Equal(["NOUN", "VERB"], Tagger.Load(PathOf("m")).Tags);
        Assert.Contains("lacks: 'Nuon'", ran.Errors);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(3, false)]
    public async Task A_date_is_refused_in_the_column_of_words_alone(int column, bool isRefused)
    {
        await using (FileStream file = File.Create(PathOf("d.xlsx")))
        await using (var book = await SpreadCheetah.Spreadsheet.CreateNewAsync(file))
        {
            SpreadCheetah.Cell[] row = [new("x"), new("a"), new("N"), new("x")];
            row[column] = new(new DateTime(2020, 3, 1));
            await book.StartWorksheetAsync("Words");
            await book.AddRowAsync((SpreadCheetah.Cell[])[new("Gloss"), new("Word"), new("Tag"), new("Changed")]);
            await book.AddRowAsync(row);
            await book.FinishAsync();
        }

        Assert.Equal(
            isRefused,
            Record.Exception(() => TagDictionary.Load(PathOf("d.xlsx")))?.Message.Contains("into a date") ?? false
        );
    }

    private static string Form(string text) => $"<form lang='x'><text>{text}</text></form>";

    private static string Sense(string tag) =>
        $"<sense><grammatical-info value='{tag}'/><gloss lang='en'><text>no</text></gloss></sense>";

    private string Listing(string content, ReadOptions options = null, string name = "d") =>
        DictionaryTests.Listing(TagDictionary.Load(Write(name, content), options));
}
