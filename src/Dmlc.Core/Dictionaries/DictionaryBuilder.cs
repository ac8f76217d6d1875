using System.Text;
using Dmlc.Grammars;
using Dmlc.Settings;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Dictionaries;

/// <summary>
/// Collects entries in any order and with repeats. Of an entry's weights the largest counts,
/// except that a weight of 0 strikes the entry out, whichever file listed it.
/// </summary>
internal sealed class DictionaryBuilder
{
    private readonly WordTable words = new(WordTable.Book);
    private readonly WordTable tags = new();
    private readonly Buffer<Entry> entries = new(WordTable.Book);
    private readonly Buffer<int> anyCaseWords = new();
    private int countAtLastRecord;
    private bool hasDroppedTag;

    public int Count => entries.Count;

    /// <summary>Of the file that is being read.</summary>
    public EntryTally Tally { get; set; } = new(namesAll: false);

    public int TagCount => tags.Count;

    /// <summary>Applies to each entry as it is added.</summary>
    public TagRenaming? Renaming { get; init; }

    /// <summary>Every reader adds its entries here, so this stops any of them.</summary>
    public CancellationToken Cancellation { get; init; }

    public CategoryNames Names { get; init; } = new();

    /// <summary>The lexicon's entries as morphemes. Their categories are renamed when the table is built.</summary>
    public List<LexicalEntry> Morphemes { get; init; } = [];

    /// <summary>Whether its files name words of the text, so that none has a homonym number or is an affix.</summary>
    public bool TakesWordsAsWritten { get; init; }

    /// <summary>Whether any entry has a weight above 0.</summary>
    public bool HasWeight => Array.Exists(entries.ToArray(), entry => entry.Weight > 0);

    public void Add(string word, string tag, double weight = 1, bool anyCase = false)
    {
        if (string.IsNullOrEmpty(word) || string.IsNullOrEmpty(tag))
            throw new InputException("A dictionary entry has an empty word or tag. Give each entry both.");
        if (weight < 0 || !double.IsFinite(weight))
        {
            throw new InputException(
                $"The entry for {InputException.Quote(word)} has the weight {weight}. Give a number of 0 or more."
            );
        }

        int before = Count;
        Add(Encoding.UTF8.GetBytes(anyCase ? word.ToLowerInvariant() : word), Encoding.UTF8.GetBytes(tag), weight);
        if (anyCase && Count > before)
            anyCaseWords.Add(entries[Count - 1].Word);
    }

    public void Add(ReadOnlySpan<byte> word, ReadOnlySpan<byte> tag, double weight = 1)
    {
        Cancellation.ThrowIfCancellationRequested();
        tag = Normalization.Compose(tag);
        if (Renaming is not null)
            tag = Encoding.UTF8.GetBytes(Normalization.Compose(Renaming.Of(Encoding.UTF8.GetString(tag))));
        hasDroppedTag |= tag.IsEmpty;
        if (!tag.IsEmpty)
            entries.Add(new Entry(words.Add(Normalization.Compose(word)), tags.Add(tag), weight));
    }

    public void Add(EntryTable dictionary, Func<string, string>? respell = null)
    {
        for (int word = 0; word < dictionary.Words.Count; word++)
            Add(dictionary, word, respell?.Invoke(dictionary.Words.Text(word)) ?? dictionary.Words.Text(word));
    }

    /// <summary>Adds the entries of one word of a dictionary, under a spelling that may be another.</summary>
    public void Add(EntryTable dictionary, int word, string spelling, bool anyCase = false)
    {
        anyCase |= dictionary.IsInAnyCase(word);
        for (int entry = dictionary.Entries.Offsets[word]; entry < dictionary.Entries.Offsets[word + 1]; entry++)
            Add(spelling, dictionary.TagNames[dictionary.Entries.Tags[entry]], dictionary.Weights[entry], anyCase);
    }

    /// <summary>Ends a row or a record of the file, which is used if anything has been added since the last.</summary>
    /// <param name="word">Its headword.</param>
    /// <param name="line">Where it starts.</param>
    /// <param name="otherwise">Why it would have added nothing, if not for lack of a tag.</param>
    public void EndRecord(ReadOnlySpan<byte> word, long line, UnusedCause? otherwise = null)
    {
        if (Count > countAtLastRecord)
            Tally.Use();
        else if (hasDroppedTag)
            Tally.Skip(UnusedCause.Renamed, Encoding.UTF8.GetString(word), line);
        else
            Tally.Skip(otherwise ?? UnusedCause.NoTag, Encoding.UTF8.GetString(word), line);
        (countAtLastRecord, hasDroppedTag) = (Count, false);
    }

    public void EndRecord(string word, long line, UnusedCause? otherwise = null) =>
        EndRecord(Encoding.UTF8.GetBytes(word), line, otherwise);

    public EntryTable Build()
    {
        (string[] names, int[] rank) = SortTags();
        (int[] starts, Entry[] byWord) = GroupByWord(rank);
        var sets = new TagSets.Builder(names.Length, byWord.Length);
        var weights = new Buffer<double>(byWord.Length);
        List<(string Word, string Tag)> struckOut = [];
        for (int word = 0; word < words.Count; word++)
        {
            for (int at = starts[word], end = starts[word + 1]; at < end;)
            {
                int tag = byWord[at].Tag;
                double weight = 0;
                bool isStruckOut = false;
                for (; at < end && byWord[at].Tag == tag; at++)
                {
                    weight = Math.Max(weight, byWord[at].Weight);
                    isStruckOut |= byWord[at].Weight == 0;
                }
                if (isStruckOut)
                {
                    struckOut.Add((words.Text(word), names[tag]));
                    continue;
                }
                sets.Add(tag);
                weights.Add(weight);
            }
            sets.EndRow();
        }
        if (weights.Count == 0)
        {
            throw new InputException(
                struckOut.Count > 0
                    ? "Every entry of the dictionary has the weight 0. Keep at least one with a weight above 0."
                    : "The dictionary has no entries. Give it word<TAB>tag lines."
            );
        }

        bool[] anyCase = new bool[anyCaseWords.Count == 0 ? 0 : words.Count];
        foreach (int word in anyCaseWords.Span)
            anyCase[word] = true;
        TagSets kept = sets.Build();
        if (struckOut.Count > 0)
            (names, kept) = WithoutEmptyTags(names, kept);
        return new EntryTable(words, names, kept, weights.ToArray(), anyCase)
        {
            StruckOut = struckOut,
            Names = Names,
            Renaming = Renaming,
            Morphemes = Renaming is null ? Morphemes : Morphemes.ConvertAll(entry => entry.Renamed(Renaming.Of)),
        };
    }

    /// <summary>A tag whose entries were all struck out would otherwise still be guessed for unknown words.</summary>
    private static (string[] Names, TagSets Entries) WithoutEmptyTags(string[] names, TagSets entries)
    {
        int[] used = [.. entries.Tags.Distinct().Order()];
        int[] renumbered = Array.ConvertAll(entries.Tags, tag => Array.BinarySearch(used, tag));
        return (Array.ConvertAll(used, tag => names[tag]), new TagSets(used.Length, entries.Offsets, renumbered));
    }

    private (string[] Names, int[] Rank) SortTags()
    {
        if (tags.Count > TagSets.MostTags)
        {
            throw new InputException(
                $"The dictionary has {tags.Count} tags, and the limit is {TagSets.MostTags}. "
                    + $"Check which column holds the tags, and name the layout with {Setting.DictionaryFormat}."
            );
        }

        string[] names = new string[tags.Count];
        for (int tag = 0; tag < names.Length; tag++)
            names[tag] = tags.Text(tag);
        Array.Sort(names, string.CompareOrdinal);
        int[] rank = new int[names.Length];
        for (int place = 0; place < names.Length; place++)
            rank[tags.Find(names[place])] = place;
        return (names, rank);
    }

    /// <summary>A counting sort by word, which inserts each entry among its word's by tag.</summary>
    private (int[] Starts, Entry[] ByWord) GroupByWord(int[] rank)
    {
        int[] starts = new int[words.Count + 1];
        foreach (Entry entry in entries.Span)
            starts[entry.Word + 1]++;
        for (int word = 0; word < words.Count; word++)
            starts[word + 1] += starts[word];

        int[] ends = [.. starts];
        var byWord = new Entry[entries.Count];
        foreach (Entry entry in entries.Span)
        {
            int at = ends[entry.Word]++;
            for (; at > starts[entry.Word] && byWord[at - 1].Tag > rank[entry.Tag]; at--)
                byWord[at] = byWord[at - 1];
            byWord[at] = entry with { Tag = rank[entry.Tag] };
        }
        return (starts, byWord);
    }

    private readonly record struct Entry(int Word, int Tag, double Weight);
}
