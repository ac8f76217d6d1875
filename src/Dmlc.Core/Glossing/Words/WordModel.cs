using System.Collections.Concurrent;
using Dmlc.Dictionaries;
using Dmlc.Storage;

namespace Dmlc.Glossing.Words;

/// <summary>
/// All that is known of how words are built. Training adds parses to it, and after that any threads may share it.
/// </summary>
internal sealed class WordModel
{
    /// <summary>A longer word is never cut, which bounds the time that any word takes.</summary>
    public const int LongestWord = 64;

    /// <summary>A shorter name starts other words by chance.</summary>
    private const int FewestLettersOfName = 4;

    private readonly OrderedDictionary<string, Parse[]> parses = [];
    private readonly ConcurrentBag<ParseSearch> idle = [];
    private readonly HashSet<string> names;

    /// <param name="inventory">The morphemes.</param>
    /// <param name="known">The parses of some words in lower case. All approved ones are among them.</param>
    /// <param name="names">In lower case: the words that mostly have a capital inside sentences.</param>
    public WordModel(Inventory inventory, IEnumerable<WordParses> known, IEnumerable<string> names)
    {
        (Inventory, Counts, this.names) = (inventory, new ParseCounts(inventory), [.. names]);
        foreach (WordParses word in known)
            Add(word);
        Spellings = new SpellingTrie(inventory, Approved);
        Letters = new StemLetters(inventory);
    }

    public Inventory Inventory { get; }

    public ParseCounts Counts { get; }

    public SpellingTrie Spellings { get; }

    public StemLetters Letters { get; }

    public IEnumerable<WordParses> Known => parses.Select(word => new WordParses(word.Key, word.Value));

    public IEnumerable<Parse> Approved => parses.Values.SelectMany(some => some).Where(parse => parse.IsApproved);

    public static WordModel Read(BinaryInput input)
    {
        Morpheme[] morphemes = input.Items(Morpheme.Read);
        BinaryInput.Require(morphemes is [{ Slot: Slot.Edge }, { IsUnlistedStem: true }, .., { IsUnlistedStem: true }]);
        WordParses ReadWord(BinaryInput _) => new(input.Text(), input.Items(_ => Parse.Read(input, morphemes.Length)));
        return new WordModel(new Inventory(morphemes), input.Items(ReadWord), input.Texts());
    }

    public void Write(BinaryOutput output)
    {
        output.Items(Inventory.All, morpheme => morpheme.Write(output));
        output.Items([.. Known], word =>
        {
            output.Text(word.Word);
            output.Items(word.Parses, parse => parse.Write(output));
        });
        output.Texts([.. names.Order(StringComparer.Ordinal)]);
    }

    /// <summary>
    /// Those that the counts have for a word: the approved ones, or else those found in the raw text.
    /// </summary>
    public Parse[] ParsesOf(string word) => parses.TryGetValue(word, out Parse[]? known) ? known : [];

    /// <summary>No search may run meanwhile.</summary>
    public void Add(WordParses word)
    {
        if (parses.TryAdd(word.Word, word.Parses))
            Counts.Add(word.Parses);
    }

    public bool IsName(string word) => names.Contains(word);

    /// <summary>The places inside a word at which a name that it starts with ends.</summary>
    public IEnumerable<int> NameEnds(LetterRow word) =>
        Enumerable
            .Range(0, Math.Min(word.Count, LongestWord))
            .Where(end => end >= FewestLettersOfName && IsName(word.Piece(0, end)));

    /// <inheritdoc cref="ParseSearch.Run"/>
    public Parse[] Search(string word, bool isName)
    {
        ParseSearch search = idle.TryTake(out ParseSearch? waiting) ? waiting : new ParseSearch(this);
        Parse[] found = search.Run(word, isName);
        idle.Add(search);
        return found;
    }
}

/// <summary>A word in lower case, with some of its parses.</summary>
internal sealed record WordParses(string Word, Parse[] Parses);
