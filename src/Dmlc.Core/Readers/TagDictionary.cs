using Dmlc.Dictionaries;
using Dmlc.Input;
using Dmlc.Input.Packing;
using Dmlc.Readers;

namespace Dmlc;

/// <summary>The tags that each word may take. It is immutable.</summary>
public sealed class TagDictionary
{
    internal TagDictionary(EntryTable table) => Table = table;

    /// <summary>Every tag, in ordinal order.</summary>
    public IReadOnlyList<string> Tags => Array.AsReadOnly(Table.TagNames);

    /// <summary>How many word/tag pairs there are.</summary>
    public int EntryCount => Table.EntryCount;

    /// <summary>Every word/tag pair with its weight, which is 1 where none was given.</summary>
    public IEnumerable<(string Word, string Tag, double Weight)> Entries => Table.All();

    internal EntryTable Table { get; }

    /// <summary>Reads a dictionary file, and detects its layout.</summary>
    /// <exception cref="InputException">The file is missing, malformed or ambiguous.</exception>
    public static TagDictionary Load(string path, ReadOptions? options = null) => Load([path], options);

    /// <summary>Reads several dictionary files as one.</summary>
    /// <exception cref="InputException">A file is missing, malformed or ambiguous.</exception>
    public static TagDictionary Load(IEnumerable<string> paths, ReadOptions? options = null) =>
        new(DictionaryReader.Load(paths, options ?? new()));

    /// <summary>Reads a dictionary from a stream, which it leaves open.</summary>
    /// <exception cref="InputException">The content is malformed or ambiguous.</exception>
    public static TagDictionary Load(Stream stream, ReadOptions? options = null)
    {
        var input = TextInput.Of(
            BorrowedStream.Name,
            new BorrowedStream(stream),
            options?.Encoding,
            mayBeQuiet: false
        );
        options ??= new ReadOptions();
        return new TagDictionary(DictionaryReader.Load(Archives.Unpack(input, options), options));
    }

    /// <summary>Makes a dictionary from pairs of word and tag.</summary>
    /// <exception cref="InputException">There is no pair, or one has an empty word or tag.</exception>
    public static TagDictionary FromEntries(IEnumerable<(string Word, string Tag)> entries) =>
        FromWeightedEntries(entries.Select(entry => (entry.Word, entry.Tag, 1.0)));

    /// <summary>
    /// Makes a dictionary from entries with weights. Weights are relative within a word, so counts will do.
    /// Of an entry's weights the largest counts, but a weight of 0 strikes the entry out.
    /// </summary>
    /// <exception cref="InputException">
    /// No entry is left, or one has an empty word or tag, or a weight that is negative or not finite.
    /// </exception>
    public static TagDictionary FromWeightedEntries(IEnumerable<(string Word, string Tag, double Weight)> entries)
    {
        var builder = new DictionaryBuilder();
        foreach ((string word, string tag, double weight) in entries)
            builder.Add(word, tag, weight);
        return new TagDictionary(builder.Build());
    }

    /// <summary>The tags listed for a word; none if it is unknown.</summary>
    public IReadOnlyList<string> TagsOf(string word) => Table.TagsOf(word);
}
