using System.Text;
using Dmlc.Grammars;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Dictionaries;

/// <summary>
/// The content of a dictionary: the tags that each word may take, and their weights. It is immutable.
/// </summary>
/// <param name="words">The words, in composed form. One whose entries were all struck out stays, with no tags.</param>
/// <param name="tagNames">Every tag, in ordinal order.</param>
/// <param name="entries">The tags of each word.</param>
/// <param name="weights">By entry; 1 where none was given.</param>
/// <param name="anyCase">
/// By word: whether it stands, in lower case, for every capitalisation. It is empty if none does.
/// </param>
internal sealed class EntryTable(WordTable words, string[] tagNames, TagSets entries, double[] weights, bool[] anyCase)
{
    private readonly Predicate<int>? matchesAnyCase = anyCase.Length == 0 ? null : word => anyCase[word];

    private KnownWords? knownWords;

    public WordTable Words => words;

    /// <summary>What a tokenizer needs of it.</summary>
    public KnownWords KnownWords => knownWords ??= new(words);

    public string[] TagNames => tagNames;

    public TagSets Entries => entries;

    public double[] Weights => weights;

    public int EntryCount => entries.Entries;

    /// <summary>The pairs that a weight of 0 took out. They are not stored with the table.</summary>
    public IReadOnlyList<(string Word, string Tag)> StruckOut { get; init; } = [];

    /// <summary>Other names of its tags. They are not stored with it either.</summary>
    public CategoryNames Names { get; init; } = new();

    /// <summary>The stems and affixes of a lexicon that has glosses or affixes. They are stored apart too.</summary>
    public IReadOnlyList<LexicalEntry> Morphemes { get; init; } = [];

    /// <summary>What the user had done to its tags as it was read, if anything.</summary>
    public TagRenaming? Renaming { get; init; }

    /// <summary>The dictionary of a tagger that has only tagged text to learn from.</summary>
    public static EntryTable Empty() => new(new WordTable(), [], new TagSets.Builder(0).Build(), [], []);

    public static EntryTable Read(BinaryInput input)
    {
        WordTable words = input.Words();
        string[] tagNames = input.Texts();
        TagSets entries = TagSets.Read(input);
        double[] weights = input.Array<double>();
        bool[] anyCase = input.Array<bool>();
        BinaryInput.Require(
            entries.Count == words.Count && entries.TagCount == tagNames.Length && weights.Length == entries.Entries
        );
        BinaryInput.Require(anyCase.Length == 0 || anyCase.Length == words.Count);
        BinaryInput.Require(Array.TrueForAll(weights, weight => weight > 0 && double.IsFinite(weight)));
        BinaryInput.Require(
            tagNames.Zip(tagNames.Skip(1)).All(pair => string.CompareOrdinal(pair.First, pair.Second) < 0)
        );
        BinaryInput.Require(words.Find("") < 0 && !tagNames.Contains(""));
        return new EntryTable(words, tagNames, entries, weights, anyCase);
    }

    public void Write(BinaryOutput output)
    {
        output.Words(words);
        output.Texts(tagNames);
        entries.Write(output);
        output.Array<double>(weights);
        output.Array<bool>(anyCase);
    }

    /// <summary>The same with other names for some tags. It remembers the old ones.</summary>
    public EntryTable Renamed(IReadOnlyDictionary<string, string> newNames)
    {
        if (!tagNames.Any(newNames.ContainsKey))
            return this;
        string NameOf(string tag) => newNames.GetValueOrDefault(tag, tag);
        var renamed = new DictionaryBuilder
        {
            Names = Names.With(newNames),
            Morphemes = [.. Morphemes.Select(entry => entry.Renamed(NameOf))],
        };
        foreach ((string word, string tag, double weight) in All())
            renamed.Add(word, NameOf(tag), weight, IsInAnyCase(words.Find(word)));
        foreach ((string word, string tag) in StruckOut)
            renamed.Add(word, NameOf(tag), weight: 0);
        return renamed.Build();
    }

    /// <summary>The same with those of some entries that it lacks, and has not struck out.</summary>
    public EntryTable With(IEnumerable<(string Word, string Tag)> more)
    {
        var all = new DictionaryBuilder { Names = Names, Morphemes = [.. Morphemes] };
        all.Add(this);
        var lacking = more.Except(StruckOut).Where(entry => !TagsOf(entry.Word).Contains(entry.Tag));
        foreach ((string word, string tag) in lacking)
            all.Add(word, tag);
        return all.Build().WithStruckOut(StruckOut);
    }

    /// <summary>The same entries, where others are known to have been struck out.</summary>
    public EntryTable WithStruckOut(IReadOnlyList<(string Word, string Tag)> entries) =>
        new(words, tagNames, Entries, weights, anyCase)
        {
            StruckOut = entries,
            Names = Names,
            Renaming = Renaming,
            Morphemes = Morphemes,
        };

    public bool IsInAnyCase(int word) => anyCase.Length > 0 && anyCase[word];

    /// <summary>The id of a word as a user typed it, or -1.</summary>
    public int Find(ReadOnlySpan<byte> word) => WordLookup.Find(words, word, matchesAnyCase);

    public string[] TagsOf(string word)
    {
        int id = Find(Encoding.UTF8.GetBytes(word));
        return id < 0 ? [] : Array.ConvertAll(entries[id].ToArray(), tag => tagNames[tag]);
    }

    public IEnumerable<(string Word, string Tag, double Weight)> All()
    {
        for (int word = 0; word < words.Count; word++)
        {
            for (int entry = entries.Offsets[word]; entry < entries.Offsets[word + 1]; entry++)
                yield return (words.Text(word), tagNames[entries.Tags[entry]], weights[entry]);
        }
    }
}
