using Dmlc.Grammars;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical;

/// <summary>Where a word's tags come from.</summary>
internal enum WordSource : byte
{
    /// <summary>The dictionary lacks the word.</summary>
    Guessed,

    Listed,

    /// <summary>Listed in lower case, for every capitalisation.</summary>
    ListedInAnyCase,

    /// <summary>Not listed, but a mark or a number, where all those have one tag.</summary>
    ByKind,

    /// <summary>Listed by an answer alone. It is a word of the text, and need not be a headword.</summary>
    OnlyAnswered,
}

/// <summary>
/// Words with their tags: first those of the training text, by their ids there, and then the rest of the dictionary.
/// </summary>
internal sealed record WordList(WordTable Spellings, TagSets Entries, WordSource[] Sources)
{
    private readonly Predicate<int>? matchesAnyCase = AnyCaseTest(Sources);

    /// <summary>How the words' capitals are paired with small letters.</summary>
    public Casing Casing { get; init; } = Casing.Usual;

    public int Count => Spellings.Count;

    public bool IsListed(int word) => Sources[word] != WordSource.Guessed;

    /// <summary>The id of a word as a user typed it, or -1.</summary>
    public int Find(ReadOnlySpan<byte> word) =>
        Spellings.Find(word) is >= 0 and var id ? id : WordLookup.Find(Spellings, word, matchesAnyCase);

    /// <summary>The listed words that are this one in lower case, capitalised or in capitals.</summary>
    public List<int> OtherCases(string word)
    {
        string lower = Casing.Lower(word);
        return ListedAmong([lower, Casing.Capitalise(lower), Casing.Upper(word)], except: word);
    }

    public List<int> ListedAmong(ReadOnlySpan<string> spellings, string except)
    {
        List<int> found = [];
        foreach (string spelling in spellings)
        {
            int id = spelling == except ? -1 : Spellings.Find(spelling);
            if (id >= 0 && IsListed(id) && !found.Contains(id))
                found.Add(id);
        }
        return found;
    }

    private static Predicate<int>? AnyCaseTest(WordSource[] sources) =>
        sources.Contains(WordSource.ListedInAnyCase) ? word => sources[word] == WordSource.ListedInAnyCase : null;
}
