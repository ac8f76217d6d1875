namespace Dmlc.Tests.Glossing;

/// <summary>Morphemes and glosses from spreadsheets and CLDF dictionaries.</summary>
public class TableLexiconTests : InFolder
{
    public TableLexiconTests() => Write("raw.txt", "tomo sela tomoka .\nsela tumu .\n");

    [Theory]
    [InlineData("Headword,POS,Gloss\ntomo,n,child\nsela,v,see\n-ka,,PL", "tomoka", "tomo tomo-ka child-PL")]
    [InlineData("Word,POS,English,Plural_Form\ntomo,n,child,tumu\nsela,v,see,-", "tumu", "tomo tumu child")]
    [InlineData("Word,POS,Plural_Form\ntomo,n,tumu\nsela,v,", "tumu", "tomo tumu ***")]
    [InlineData("Lexeme,POS,Morph Type,Gloss\ntomo,n,stem,child\nka,,enclitic,PL", "tomoka", "tomo tomo=ka child=PL")]
    [InlineData(
        "ID,Headword,POS,Main_Entry,Gloss\n1,tomo,n,,child\n2,tumu,n,1,\n3,sela,v,,see",
        "tumu",
        "tomo tumu child"
    )]
    [InlineData("Headword,POS,Definition,Gloss\ntomo,n,a young person,child\nsela,v,see,", "tomo", "tomo tomo child")]
    [InlineData("Headword,POS,Gloss,Definition_Source\ntomo,n,child,Smith\nsela,v,,Smith", "tomo", "tomo tomo child")]
    [InlineData("Headword,POS,Gloss,English\ntomo,n,child,a kid\nsela,v,,to see", "tomo", "tomo tomo child")]
    [InlineData("Lexeme,POS,Morph Type,Gloss\ntomo,n,stem,child\nka,,clitic,PL", "katomo", "tomo ka=tomo PL=child")]
    public void The_columns_of_a_table_give_glosses_types_and_forms(string table, string word, string expected)
    {
        Train(Write("lexicon.csv", table + "\n"));
        Assert.Equal(expected, Glossed(word));
    }

    [Theory]
    [InlineData("fr", "enfant")]
    [InlineData("Deutsch", "Kind")]
    [InlineData("gn,fr-CA", "flo")]
    public void The_language_of_the_glosses_is_part_of_a_columns_name_or_all_of_it(string language, string gloss)
    {
        Write("lexicon.csv", "Headword,POS,Gloss (en),Gloss (fr),Deutsch,Gloss_fr-CA\ntomo,n,child,enfant,Kind,flo\n");
        Train("lexicon.csv", "--gloss-language", language);
        Assert.Equal($"tomo tomo {gloss}", Glossed("tomo"));
    }

    [Theory]
    [InlineData("cldf")]
    [InlineData("cldf/entries.csv")]
    public void A_CLDF_dictionary_has_its_senses_in_a_second_table(string path)
    {
        Directory.CreateDirectory(PathOf("cldf"));
        Write(
            "cldf/entries.csv",
            "ID,Language_ID,Headword,Part_Of_Speech\ne1,x,tomo,n\ne2,x,-ka,suffix\ne3,x,sela,v\n"
        );
        Write("cldf/senses.csv", "ID,Description,Entry_ID\ns1,PL,e2\ns2,child (of a person),e1\ns3,calf,e1\n");
        Train(path);
        Assert.Equal("tomo tomo-ka child-PL", Glossed("tomoka"));
    }

    [Fact]
    public void An_entry_that_one_file_has_without_a_gloss_takes_another_files()
    {
        Write("a.csv", "Headword,POS,Variants\ntomo,n,tumu\nsela,v,\n");
        Write("b.db", "\\lx tomo\n\\ps n\n\\ge child\n");
        Train("a.csv", "--dict", "b.db");
        Assert.Equal("tomo tumu child", Glossed("tumu"));
    }

    [Fact]
    public void A_lexicon_with_no_affixes_glosses_the_stems_that_its_learned_endings_lead_to()
    {
        string[] rows = File.ReadAllLines(InRepository("samples/lexicon.csv"));
        IEnumerable<string> stems = rows.Where(row => row[0] is not ('-' or '='));
        Write("stems.csv", string.Join('\n', stems.Select(row => row[..row.LastIndexOf(',')])));
        Write("raw.txt", File.ReadAllText(InRepository("samples/story.txt")));
        Train("stems.csv");
        Assert.Equal("boat boat-s barco-***", Glossed("boats"));

        // Its glosses change no tag.
        string[] tag = ["tag", "raw.txt", "--model", "model", "--probabilities"];
        string withGlosses = Dmlc(tag).Succeeded().Output;
        Train(InRepository("samples/words.csv"));
        Assert.Equal(Dmlc(tag).Output, withGlosses);
    }

    [Theory]
    [InlineData("word,lexeme,tag\ntomo,tumu,n\nsela,sela,v")]
    [InlineData("word,tag,count,description\ntomo,n,3,a child\nsela,v,1,to see")]
    [InlineData("Headword,POS,Plural\ntomo,n,no\nsela,v,no\nni,pro,no\nzu,n,no\nwu,n,no\nlu,n,no")]
    public void Other_columns_leave_a_word_list_as_it_is(string table)
    {
        Ran ran = Dmlc("train", "raw.txt", "--dict", Write("list.csv", table), "--model", "model").Succeeded();
        Assert.DoesNotContain("morphemes", ran.Errors);
    }

    [Fact]
    public void A_row_whose_type_is_an_affix_is_no_word()
    {
        Train(Write("lexicon.csv", "Lexeme,POS,Morph Type\ntomo,n,stem\nsela,v,stem\nka,sfx,suffix\n"));
        Assert.DoesNotContain("sfx", Dmlc("inspect", "model").Succeeded().Output);
    }

    private void Train(params string[] lexicon) =>
        Dmlc(["train", "raw.txt", "--dict", .. lexicon, "--model", "model"]).Succeeded();

    private string Glossed(string word)
    {
        Ran ran = Run(word + "\n", Executable, "tag", "--model", "model", "--glosses").Succeeded();
        return string.Join(' ', ran.Output.Trim().Split('\t')[2..]);
    }
}
