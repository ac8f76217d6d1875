using System.CommandLine;
using Dmlc.Settings;
using Dmlc.Text;
using Dmlc.Text.Tables;

namespace Dmlc.Cli.Commands;

/// <summary>The flags that override what the readers detect.</summary>
internal sealed class ReadingFlags(Subcommand command, bool readsDictionaries = true)
{
    private readonly Option<string> inputFormat = command.Value(
        "--input-format",
        "F",
        $"The text's layout: {Subcommand.OneOf(OptionNames.Values(typeof(TextFormat)))}. Default: detected."
    );

    private readonly Option<string>? dictFormat = readsDictionaries
        ? command.Value(
            "--dict-format",
            "F",
            $"The dictionary's format: {Subcommand.OneOf(OptionNames.Values(typeof(DictionaryFormat)))}. "
                + "Default: detected."
        )
        : null;

    private readonly Option<string> encoding = command.Value(
        "--encoding",
        "NAME",
        "The encoding of files with no byte-order mark, such as windows-1252. Default: UTF-8."
    );
    private readonly Option<string> column = command.Value(
        "--column",
        "C",
        "The tag column of CoNLL-U: upos (default) or xpos."
    );

    private readonly Option<string> textField = command.Value(
        "--text-field",
        "NAME",
        "Where the text is: a table's column, a JSON field, an XML element, a Toolbox marker or an ELAN tier."
    );

    private readonly Option<string>? wordColumn = readsDictionaries
        ? command.Value("--word-column", "C", "The dictionary's column of words, by its name or its number.")
        : null;

    private readonly Option<string>? tagColumn = readsDictionaries
        ? command.Value("--tag-column", "C", "The dictionary's column of tags, by its name or its number.")
        : null;

    private readonly Option<string[]> tagMap = command.Values(
        "--tag-map",
        "OLD=NEW",
        "Renames or merges tags; give it again for more, or name a table of old and new tags."
    );

    /// <summary>The files that these flags may name.</summary>
    public string[] Inputs(Call call) => call.All(tagMap);

    public ReadOptions Read(Call call)
    {
        if (call.Text(encoding) is { } name)
            Decoding.Named(name);
        return new ReadOptions
        {
            TextFormat = call.Choice<TextFormat>(inputFormat),
            DictionaryFormat = dictFormat is null ? null : call.Choice<DictionaryFormat>(dictFormat),
            Encoding = call.Text(encoding),
            Column = call.Choice<TagColumn>(column) ?? TagColumn.Upos,
            TextField = call.Text(textField),
            WordColumn = wordColumn is null ? null : call.Text(wordColumn),
            TagColumn = tagColumn is null ? null : call.Text(tagColumn),
            TagMap = call.Has(tagMap) ? ReadTagMap(call) : null,
            Notice = call.Notice,
        };
    }

    private static IEnumerable<(string Old, string New)> PairsIn(string path, string? encoding, Action<string> notice)
    {
        using var input = TextInput.Open(path, encoding, mayBeQuiet: false);
        Table table = input.Zip is null
            ? DelimitedTable.Read(input, input.Pending.Contains((byte)'\t') ? Separator.Tab : null)
            : WorkbookTable.Read(input, notice);
        for (int row = 0; row < table.Count; row++)
        {
            if (
                table[row].Length > 2
                || table.Cell(row, 0) == Table.EmptyCell
                || (table[row].Length == 1 && !table.Text(row, 0).StartsWith('#'))
            )
            {
                throw table.Error(
                    row,
                    $"{table.Quote(row)} is not an old tag and a new one. Write old<TAB>new, with - for a tag to drop."
                );
            }

            if (table[row].Length == 2)
                yield return (table.Text(row, 0), table.Text(row, 1));
        }
    }

    private Dictionary<string, string> ReadTagMap(Call call)
    {
        Dictionary<string, string> map = [];
        foreach (string given in call.All(tagMap))
        {
            int sign = File.Exists(given) ? -1 : given.LastIndexOf('=');
            foreach (
                (string old, string name) in sign > 0
                    ? [(given[..sign].Trim(), given[(sign + 1)..].Trim())]
                    : PairsIn(given, call.Text(encoding), call.Notice)
            )
            {
                map[old] = name == "-" ? "" : InputException.Printable(name);
            }
        }

        return map;
    }
}
