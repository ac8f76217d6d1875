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
        EntryDraft[] drafts = Drafts();
        BoundEntries.Settle(drafts);
        foreach (Entry entry in entries)
            Count(entry, into);
        Table table = TableOfWords();
        into.Morphemes.AddRange(EntryDrafts.Finish(file, drafts, options));
        if (table.Count == 0)
            return;

        // An entry has a row for each form and tag, so the rows are not counted.
        (EntryTally tally, into.Tally) = (into.Tally, new EntryTally(namesAll: false));
        var columns = new NamedColumns(Word: 0, Tags: [1], Weight: -1, IsAudit: false)
        {
            MayBeNumbered = mayBeNumbered,
        };
        RowLayout.ReadColumns(table, columns, options, into);
        into.Tally = tally;
    }

    private static IEnumerable<string> WordsOf(Entry entry) =>
        entry
            .Forms.Where(form => !string.IsNullOrWhiteSpace(form))
            .Select(form => Headwords.IsBound(form) ? entry.Draft?.AsWord(form) : form)
            .OfType<string>();

    private void Count(Entry entry, DictionaryBuilder into)
    {
        string? name = entry.Forms.Find(form => !string.IsNullOrWhiteSpace(form));
        UnusedCause? cause =
            name is null ? UnusedCause.NoForm
            : !WordsOf(entry).Any() ? UnusedCause.Affix
            : TagsOf(entry).Count == 0 ? UnusedCause.NoTag
            : TagsOf(entry).TrueForAll(tag => into.Renaming?.Of(OnOneLine(tag)) == "") ? UnusedCause.Renamed
            : null;
        if (cause is null)
            into.Tally.Use();
        else
            into.Tally.Skip(cause, name ?? "", entry.Line);
    }

    private Table TableOfWords()
    {
        var table = new Table(file, Separator.Tab);
        HashSet<string> freeForms = [.. entries.SelectMany(entry => entry.Forms)];
        foreach (Entry entry in entries)
        {
            // Where a clitic is spelled as a free word is, the one that stands apart is the free word.
            bool isClitic = entry.Draft?.IsClitic == true;
            bool IsOwn(string word) => !isClitic || entry.Forms.Contains(word) || !freeForms.Contains(word);
            foreach (string form in WordsOf(entry).Where(IsOwn))
            {
                foreach (string tag in TagsOf(entry).DefaultIfEmpty(""))
                {
                    table.AddCell(OnOneLine(form));
                    table.AddCell(OnOneLine(tag));
                    table.EndRow(entry.Line);
                }
            }
        }

        table.RemoveRows(row => table.Cell(row, 0) == Table.EmptyCell);
        return table;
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

    /// <summary>A variant may point to another variant, and a careless file may point in a circle.</summary>
    private List<string> TagsOf(Entry entry)
    {
        const int MostLinks = 8;
        List<Entry> reached = [entry];
        for (int links = 0; links < MostLinks && reached.TrueForAll(one => one.Tags.Count == 0); links++)
        {
            IEnumerable<string> names = reached.SelectMany(one => one.MainEntries);
            reached = [.. names.Select(byName.GetValueOrDefault).OfType<Entry>().Distinct()];
        }

        return [.. reached.SelectMany(one => one.Tags)];
    }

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
