using Dmlc.Input;
using Dmlc.Input.Tables;

namespace Dmlc.Readers;

/// <summary>Makes the options of a command line or a form ready for reading files.</summary>
internal static class ReadingSetup
{
    /// <summary>Refuses names that are not known before any file is read, and loads the new names of tags.</summary>
    public static ReadOptions Prepare(ReadOptions options, Action<string> notice)
    {
        if (options.Encoding is { } encoding)
            Decoding.Named(encoding);
        if (options.TextFormatName is { } text)
            FormatTable.Text(text);
        if (options.DictionaryFormatName is { } lexicon)
            FormatTable.Lexicon(lexicon);
        options = options with { Notice = notice };
        return options.TagMapSources.Length == 0 ? options : options with { TagMap = ReadTagMap(options) };
    }

    /// <summary>The same options, with the rows of each table of universal tags in the place of its name.</summary>
    public static OutputOptions WithUniversalTable(OutputOptions output, ReadOptions options)
    {
        var pairs = output.UniversalPairs.SelectMany(source => PairsOf(source, options));
        return output with { UniversalPairs = [.. pairs.Select(pair => $"{pair.Old}={pair.New}")] };
    }

    private static Dictionary<string, string> ReadTagMap(ReadOptions options)
    {
        Dictionary<string, string> map = [];
        foreach ((string old, string name) in options.TagMapSources.SelectMany(source => PairsOf(source, options)))
            map[old] = name == "-" ? "" : InputException.Printable(name);
        return map;
    }

    /// <summary>A source is OLD=NEW, unless there is a file of that name.</summary>
    private static List<(string Old, string New)> PairsOf(string source, ReadOptions options)
    {
        int sign = File.Exists(source) ? -1 : source.LastIndexOf('=');
        if (sign > 0)
            return [(source[..sign].Trim(), source[(sign + 1)..].Trim())];

        using var input = TextInput.Open(source, options.Encoding, mayBeQuiet: false);
        Table table = input.Zip is null
            ? DelimitedTable.Read(input, input.Pending.Contains((byte)'\t') ? Separator.Tab : null)
            : WorkbookTable.Read(input, options.Notice);
        List<(string Old, string New)> pairs = [];
        for (int row = 0; row < table.Count; row++)
        {
            if (table[row].Length == 1 && table.Text(row, 0).StartsWith('#'))
                continue;
            if (table[row].Length != 2 || table.Cell(row, 0) == Table.EmptyCell)
            {
                throw table.Error(
                    row,
                    $"{table.Quote(row)} is not an old tag and a new one. Write old<TAB>new, with - for a tag to drop."
                );
            }

            pairs.Add((table.Text(row, 0), table.Text(row, 1)));
        }

        return pairs;
    }
}
