using System.Globalization;
using System.Text;
using System.Xml.Linq;
using Dmlc.Documents;
using Dmlc.Formats.WordLists;
using Dmlc.Input;

namespace Dmlc.Evaluation;

/// <summary>
/// Writes new entries for a linguist to check and import. Only those that a person has glossed have a gloss.
/// </summary>
internal static class NewEntryFiles
{
    /// <summary>By the ending of a file's name. Any other is a table with tabs.</summary>
    public static EntryFormat FormatOf(string? path) =>
        Path.GetExtension(path)?.ToLowerInvariant() switch
        {
            ".lift" => EntryFormat.Lift,
            ".db" or ".sfm" => EntryFormat.Toolbox,
            ".csv" => EntryFormat.Csv,
            _ => EntryFormat.Tsv,
        };

    public static void Write(NewEntry[] entries, EntryFormat format, WritingSystems systems, Stream output)
    {
        if (format is EntryFormat.Lift or EntryFormat.Toolbox)
        {
            output.Write(
                Encoding.UTF8.GetBytes(format == EntryFormat.Lift ? LiftOf(entries, systems) : ToolboxOf(entries))
            );
            return;
        }

        string[] header = ["Headword", "POS", "Tokens", "Found as", "Example", "Example in translation"];
        IEnumerable<string[]> rows = entries.Select(RowOf).Prepend([.. header, "Gloss"]);
        int columns = header.Length + (Array.Exists(entries, entry => entry.Gloss is not null) ? 1 : 0);
        AuditTable.Write(rows.Select(row => row[..columns]), output, isCsv: format == EntryFormat.Csv);
    }

    private static string OnOneLine(string text) =>
        string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private static string NoteOn(NewEntry entry) =>
        $"Proposed by Dmlc. Tokens: {entry.Tokens}. Found as: {string.Join(", ", entry.Forms)}.";

    private static string[] RowOf(NewEntry entry)
    {
        string tokens = entry.Tokens.ToString(CultureInfo.InvariantCulture);
        string?[] cells =
        [
            entry.Stem,
            entry.Tag,
            tokens,
            string.Join(", ", entry.Forms),
            entry.Example,
            entry.Translation,
            entry.Gloss,
        ];
        return Array.ConvertAll(cells, cell => cell is null ? "" : SpreadsheetText.Guard(OnOneLine(cell)));
    }

    private static string ToolboxOf(NewEntry[] entries)
    {
        static string Field(string marker, string? value) => value is null ? "" : $"\\{marker} {OnOneLine(value)}\n";
        static string RecordOf(NewEntry entry) =>
            Field("lx", entry.Stem)
            + Field("ps", entry.Tag)
            + (entry.Gloss is null ? "\\ge\n" : Field("ge", entry.Gloss))
            + Field("xv", entry.Example)
            + Field("xe", entry.Translation)
            + Field("nt", NoteOn(entry));
        return string.Join('\n', ["\\_sh v3.0  400  MDF 4.0\n", .. entries.Select(RecordOf)]);
    }

    private static string LiftOf(NewEntry[] entries, WritingSystems systems)
    {
        static XElement Form(string language, string text, string name = "form") =>
            new(name, new XAttribute("lang", language), new XElement("text", OnOneLine(text)));
        XElement SenseOf(NewEntry entry) =>
            new(
                "sense",
                entry.Tag is null ? null : new XElement("grammatical-info", new XAttribute("value", entry.Tag)),
                entry.Gloss is null ? null : Form(systems.OfGlosses, entry.Gloss, "gloss"),
                new XElement(
                    "example",
                    Form(systems.OfForms, entry.Example),
                    entry.Translation is null
                        ? null
                        : new XElement("translation", Form(systems.OfGlosses, entry.Translation))
                )
            );
        XElement EntryOf(NewEntry entry) =>
            new(
                "entry",
                new XAttribute("id", OnOneLine($"{entry.Stem} {entry.Gloss}") + "_dmlc"),
                new XElement("lexical-unit", Form(systems.OfForms, entry.Stem)),
                new XElement("trait", new XAttribute("name", "morph-type"), new XAttribute("value", "stem")),
                new XElement("note", Form("en", NoteOn(entry))),
                SenseOf(entry)
            );
        XAttribute[] about = [new("producer", "Dmlc"), new("version", "0.13")];
        return XmlText.FileOf(new XElement("lift", about, entries.Select(EntryOf)));
    }
}
