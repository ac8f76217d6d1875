using System.Text;
using Dmlc.Dictionaries;
using Dmlc.Readers;
using Dmlc.Storage;

namespace Dmlc.Cli.Review;

internal sealed record WeightedTag(string Tag, double Weight);

/// <summary>
/// The answers that one file holds. The file is the only truth, so every change starts by reading it.
/// </summary>
/// <param name="path">The file, which need not exist yet.</param>
/// <param name="options">How it is read.</param>
internal sealed class AnswerBook(string path, ReadOptions options)
{
    private byte[] content = [];

    /// <summary>Null while there are none.</summary>
    public EntryTable? Table { get; private set; }

    public static WeightedTag[] TagsIn(EntryTable? table, string word)
    {
        int id = table?.Find(Encoding.UTF8.GetBytes(word)) ?? -1;
        if (table is null || id < 0)
            return [];
        IEnumerable<int> entries = Enumerable.Range(table.Entries.Offsets[id], table.Entries.Width(id));
        return
        [
            .. entries
                .Select(entry => new WeightedTag(table.TagNames[table.Entries.Tags[entry]], table.Weights[entry]))
                .OrderByDescending(tag => tag.Weight),
        ];
    }

    public static InputException WorkbookRefusal(string path) =>
        new(
            path,
            "review adds to its last --answers, and cannot add to a workbook. "
                + "Give a second --answers after it, such as answers.tsv."
        );

    /// <summary>Writes and reads an answer in memory alone.</summary>
    public static void Rehearse() => new AnswerBook("", new ReadOptions()).Prepare("a", [new WeightedTag("b", 1)]);

    /// <summary>Takes in what another program has written.</summary>
    public void Refresh()
    {
        byte[] onDisk = File.Exists(path) ? File.ReadAllBytes(path) : [];
        if (onDisk.AsSpan().SequenceEqual(content))
            return;
        if (onDisk.AsSpan().StartsWith("PK\u0003\u0004"u8))
            throw WorkbookRefusal(path);
        (Table, content) = (AnswerFiles.Read(path, onDisk, options), onDisk);
    }

    /// <summary>Replaces a word's rows on the disk. With no tags, it takes the answer back.</summary>
    public void Set(string word, WeightedTag[] tags)
    {
        (EntryTable? table, byte[] updated) = Prepare(word, tags);

        // A file that a person wrote may have comments or further columns, which the rows leave out.
        if (content.Length > 0 && !content.AsSpan().SequenceEqual(Format(Table?.All() ?? [])))
            KeepCopy();
        AtomicFile.Write(path, stream => stream.Write(updated));
        (Table, content) = (table, updated);
    }

    /// <summary>The answers with one word's replaced, and the bytes that are known to read back as them.</summary>
    private (EntryTable? Table, byte[] Content) Prepare(string word, WeightedTag[] tags)
    {
        (string Word, string Tag, double Weight)[] rows =
        [
            .. (Table?.All() ?? []).Where(row => row.Word != word),
            .. tags.Select(tag => (word, tag.Tag, tag.Weight)),
        ];
        byte[] updated = Format(rows);
        EntryTable? table = AnswerFiles.Read(path, updated, options with { Encoding = null });
        if (!rows.ToHashSet().SetEquals(table?.All() ?? []))
        {
            throw new InputException(
                $"{InputException.Quote(word)} with these tags cannot be written as a row of a table. "
                    + "Skip it, or name the tag another way."
            );
        }

        return (table, updated);
    }

    /// <summary>
    /// A byte-order mark keeps --encoding, which is meant for other files, from applying to this one.
    /// </summary>
    private byte[] Format(IEnumerable<(string Word, string Tag, double Weight)> rows)
    {
        IEnumerable<string> lines = rows.GroupBy(row => row.Word)
            .SelectMany(ofWord =>
                ofWord.OrderByDescending(row => row.Weight).ThenBy(row => row.Tag, StringComparer.Ordinal)
            )
            .Select(row => $"{row.Word}\t{row.Tag}\t{row.Weight}\n");
        string mark = options.Encoding is null ? "" : "\uFEFF";
        return Encoding.UTF8.GetBytes(mark + "word\ttag\tweight\n" + string.Concat(lines));
    }

    private void KeepCopy()
    {
        string copy = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => $"{path}.{number}.bak")
            .First(name => !Path.Exists(name));
        AtomicFile.Write(copy, stream => stream.Write(content));
        options.Notice?.Invoke($"{path} is now written as word, tag and weight. Its earlier form is kept as {copy}.");
    }
}
