using Dmlc.Dictionaries;
using Dmlc.Formats.Entries;
using Dmlc.Formats.WordLists;
using Dmlc.Input.Tables;

namespace Dmlc.Formats.Lexicons;

/// <summary>
/// The entries of a lexicon that people keep by hand, where a variant may take its tags from its main entry.
/// </summary>
internal sealed class FieldLexicon(string file)
{
    private readonly List<Entry> entries = [];
    private readonly Dictionary<string, Entry> byName = [];

    /// <summary>Starts an entry, for the caller to fill.</summary>
    public Entry Add(long line)
    {
        entries.Add(new Entry(line));
        return entries[^1];
    }

    /// <summary>Lets other entries refer to one. The first to have a name keeps it.</summary>
    public void Name(Entry entry, string? name)
    {
        if (!string.IsNullOrEmpty(name))
            byName.TryAdd(name, entry);
    }

    /// <summary>It becomes a table, so that it is cleaned and checked as any word list is.</summary>
    public void AddTo(DictionaryBuilder into, ReadOptions options, bool mayBeNumbered)
    {
        into.Morphemes.AddRange(EntryDrafts.Finish(file, Drafts(), options));
        var table = new Table(file, Separator.Tab);
        HashSet<string> tagged = [.. entries.Where(entry => TagsOf(entry).Count > 0).SelectMany(entry => entry.Forms)];
        foreach (Entry entry in entries)
        {
            List<string> tags = TagsOf(entry);
            foreach (string form in entry.Forms.Where(form => tags.Count > 0 || !tagged.Contains(form)))
            {
                foreach (string tag in tags.DefaultIfEmpty(""))
                {
                    table.AddCell(OnOneLine(form));
                    table.AddCell(OnOneLine(tag));
                    table.EndRow(entry.Line);
                }
            }
        }

        table.RemoveRows(row => table.Cell(row, 0) == Table.EmptyCell);
        if (table.Count > 0)
        {
            RowLayout.ReadColumns(
                table,
                new NamedColumns(Word: 0, Tags: [1], Weight: -1, IsAudit: false) { MayBeNumbered = mayBeNumbered },
                options,
                into
            );
        }
    }

    private EntryDraft[] Drafts()
    {
        foreach (Entry entry in entries.Where(entry => entry.Draft is not null))
        {
            entry.Draft!.Categories = TagsOf(entry);
            IEnumerable<Entry?> named = entry.MainEntries.Select(byName.GetValueOrDefault);
            entry.Draft.Main = named.FirstOrDefault(main => main is not null)?.Draft;
        }

        return [.. entries.Select(entry => entry.Draft).OfType<EntryDraft>()];
    }

    private static string OnOneLine(string text) =>
        string.Join(' ', text.Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries));

    private List<string> TagsOf(Entry entry) =>
        entry.Tags.Count > 0
            ? entry.Tags
            : [.. entry.MainEntries.SelectMany(name => byName.GetValueOrDefault(name)?.Tags ?? [])];

    /// <summary>Each of its forms has each of its tags.</summary>
    public sealed record Entry(long Line)
    {
        public List<string> Forms { get; } = [];

        public List<string> Tags { get; } = [];

        /// <summary>The same entry as a morpheme; null if it has no form.</summary>
        public EntryDraft? Draft { get; set; }

        /// <summary>The names of the entries that it is a variant of.</summary>
        public List<string> MainEntries { get; } = [];
    }
}
