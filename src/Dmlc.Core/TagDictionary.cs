using System.Text;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Text.Dictionaries;

namespace Dmlc;

/// <summary>The tags that each word may take. It is immutable.</summary>
public sealed class TagDictionary
{
    internal TagDictionary(WordTable words, string[] tags, TagSets entries, double[] weights, bool[] anyCase) =>
        (Words, TagNames, Entries, Weights, AnyCase) = (words, tags, entries, weights, anyCase);

    /// <summary>Every tag, in ordinal order.</summary>
    public IReadOnlyList<string> Tags => Array.AsReadOnly(TagNames);

    /// <summary>How many word/tag pairs there are.</summary>
    public int EntryCount => Entries.Entries;

    internal WordTable Words { get; }

    internal string[] TagNames { get; }

    internal TagSets Entries { get; }

    /// <summary>By entry; 1 where none was given.</summary>
    internal double[] Weights { get; }

    /// <summary>By word: whether it stands, in lower case, for every capitalisation.</summary>
    internal bool[] AnyCase { get; }

    /// <summary>Reads a dictionary file, and detects its layout.</summary>
    /// <exception cref="InputException">The file is missing, malformed or ambiguous.</exception>
    public static TagDictionary Load(string path, ReadOptions? options = null) => Load([path], options);

    /// <summary>Reads several dictionary files as one.</summary>
    /// <exception cref="InputException">A file is missing, malformed or ambiguous.</exception>
    public static TagDictionary Load(IEnumerable<string> paths, ReadOptions? options = null)
    {
        var builder = new DictionaryBuilder();
        foreach (string path in InputPaths.Expand(paths))
            DictionaryReader.Read(path, options ?? new(), builder);
        return builder.Build();
    }

    /// <summary>Makes a dictionary from pairs of word and tag.</summary>
    /// <exception cref="InputException">There is no pair, or one has an empty word or tag.</exception>
    public static TagDictionary FromEntries(IEnumerable<(string Word, string Tag)> entries)
    {
        var builder = new DictionaryBuilder();
        foreach ((string word, string tag) in entries)
            builder.Add(word, tag);
        return builder.Build();
    }

    /// <summary>The tags listed for a word; none if it is unknown.</summary>
    public IReadOnlyList<string> TagsOf(string word) =>
        Find(Encoding.UTF8.GetBytes(Normalization.Compose(word))) is >= 0 and var id ? [.. Entries[id].ToArray().Select(tag => TagNames[tag])] : [];

    internal int Find(ReadOnlySpan<byte> word)
    {
        int id = Words.Find(word);
        if (id < 0 && word.IndexOf("’"u8) >= 0)
            id = Words.Find(Encoding.UTF8.GetString(word).Replace('’', '\''));
        if (id >= 0 || AnyCase.Length == 0)
            return id;
        id = Words.Find(Encoding.UTF8.GetString(word).ToLowerInvariant());
        return id >= 0 && AnyCase[id] ? id : -1;
    }

    internal void Write(BinaryOutput output)
    {
        output.Words(Words);
        output.Texts(TagNames);
        Entries.Write(output);
        output.Array<double>(Weights);
        output.Array<bool>(AnyCase);
    }

    internal static TagDictionary Read(BinaryInput input)
    {
        var read = new TagDictionary(input.Words(), input.Texts(), TagSets.Read(input), input.Array<double>(), input.Array<bool>());
        BinaryInput.Require(read.Entries.Count == read.Words.Count && read.Entries.TagCount == read.TagNames.Length && read.Weights.Length == read.EntryCount);
        BinaryInput.Require(read.AnyCase.Length == 0 || read.AnyCase.Length == read.Words.Count);
        BinaryInput.Require(Array.TrueForAll(read.Weights, weight => weight > 0 && double.IsFinite(weight)));
        return read;
    }
}
