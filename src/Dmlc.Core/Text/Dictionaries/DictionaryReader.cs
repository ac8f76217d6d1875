namespace Dmlc.Text.Dictionaries;

/// <summary>Reads one dictionary file of any kind, and says what it took the file for.</summary>
internal static class DictionaryReader
{
    public static void Read(string path, ReadOptions options, DictionaryBuilder into)
    {
        using var input = TextInput.Open(path, options.Encoding);
        Read(input, options, into);
    }

    public static void Read(TextInput input, ReadOptions options, DictionaryBuilder into)
    {
        int before = into.Count;
        string layout;
        if (options.DictionaryFormat == DictionaryFormat.Opennlp || (options.DictionaryFormat is null && OpenNlpDictionary.Recognises(input.Pending)))
        {
            OpenNlpDictionary.Read(input, options.Encoding is not null, into);
            layout = "opennlp XML";
        }
        else
        {
            Table table = input.IsZip ? WorkbookTable.Read(input, options.Notice) : DelimitedTable.Read(input, options.DictionaryFormat);
            layout = ReadTable(table, options, into);
        }
        if (into.Count == before)
            throw new InputException(input.Name, "there are no entries in it. Give a file of word<TAB>tag lines.");
        options.Notice?.Invoke($"{input.Name}: read as {layout}.");
    }

    private static string ReadTable(Table table, ReadOptions options, DictionaryBuilder into)
    {
        NamedColumns? named = TableHeading.Remove(table, options);
        if (table.Count == 0)
            return "";
        string container = table.Separator switch
        {
            Separator.Tab => "tab-separated",
            Separator.Comma => "comma-separated",
            Separator.Semicolon => "semicolon-separated",
            Separator.Space => "space-separated",
            _ => "in a workbook",
        };
        var reader = new EntryReader(table, into);
        if (named is not null && (options.DictionaryFormat is null or DictionaryFormat.Plain || named.IsAudit))
        {
            reader.Read(named);
            return $"the columns that its header names, {container}";
        }
        DictionaryFormat format = options.DictionaryFormat ?? LayoutDetection.Detect(table);
        reader.Read(format);
        return $"{Describe(format, table)}, {container}";
    }

    private static string Describe(DictionaryFormat format, Table table) => format switch
    {
        DictionaryFormat.Plain => table[0].Length > 2 ? "plain (word, tag, weight)" : "plain (word, tag)",
        DictionaryFormat.TagWord => "tag-word (tag, word)",
        DictionaryFormat.Hunpos => "hunpos (word, tags)",
        DictionaryFormat.Brill => "brill (word, tags)",
        DictionaryFormat.Garrette => "garrette (word|TAG items)",
        DictionaryFormat.Languagetool => "languagetool (word, lemma, tag)",
        DictionaryFormat.Unimorph => "unimorph (lemma, word, tag)",
        _ => "treetagger (word, tags with lemmas)",
    };
}
