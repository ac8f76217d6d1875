using System.Text;
using Dmlc.Storage;

namespace Dmlc.Text.Prose;

/// <summary>What a dictionary's entries show of how its maker divides text into words.</summary>
internal sealed class ListConventions
{
    /// <summary>A kind of entry is usual if one in this many is of it.</summary>
    private const int UsualOneIn = 200;

    /// <summary>In a shorter list, the lack of a kind shows nothing.</summary>
    private const int FewestTellingWords = 1000;

    /// <summary>An entry with fewer letters beside its apostrophe may be a clitic, such as 's or l'.</summary>
    private const int FewestLettersOfWord = 3;

    /// <summary>The first word of each entry that has a space, as listed and with a capital.</summary>
    private readonly WordTable phraseStarts = new();

    public ListConventions(WordTable words, Predicate<int> isListed)
    {
        (int listed, int hyphenated, int apostrophised, int ordinals) = (0, 0, 0, 0);
        for (int id = 0; id < words.Count; id++)
        {
            ReadOnlySpan<byte> word = words[id];
            if (!isListed(id))
                continue;
            listed++;
            hyphenated +=
                word.Length > 2 && word[1..^1].Contains((byte)'-') && Rune.IsLetter(Characters.First(word)) ? 1 : 0;
            apostrophised += HasApostropheAtEdge(word) ? 1 : 0;
            ordinals +=
                word is [_, .., (byte)'.'] && !word[..^1].ContainsAnyExceptInRange((byte)'0', (byte)'9') ? 1 : 0;
            Symbols.Count(word);
            if (word.IndexOf((byte)' ') is > 0 and var space)
                AddPhraseStart(word[..space]);
        }

        bool listsHyphen = words.Find("-"u8) is >= 0 and var hyphen && isListed(hyphen);
        PartsAtHyphens = listsHyphen && listed >= FewestTellingWords && hyphenated * UsualOneIn < listed;
        UsesApostropheAsLetter = apostrophised > 1 && apostrophised * UsualOneIn >= listed;
        KeepsOrdinalsWhole = ordinals > 1;
        Symbols.Settle(listed);
    }

    public SymbolLetters Symbols { get; } = new();

    /// <summary>It lists the hyphen by itself, and next to no word that has one.</summary>
    public bool PartsAtHyphens { get; }

    /// <summary>
    /// Whole words start or end with an apostrophe, which is then a glottal stop and no quotation mark.
    /// </summary>
    public bool UsesApostropheAsLetter { get; }

    /// <summary>It lists numbers with a full stop.</summary>
    public bool KeepsOrdinalsWhole { get; }

    public bool HasPhrases => phraseStarts.Count > 0;

    public bool MayStartPhrase(ReadOnlySpan<byte> word) =>
        HasPhrases
        && (phraseStarts.Find(word) >= 0 || WordLookup.Find(phraseStarts, word, matchesAnyCase: null) >= 0);

    private static bool HasApostropheAtEdge(ReadOnlySpan<byte> word)
    {
        (Rune first, Rune last) = (Characters.First(word), Characters.Last(word));
        bool isAtOneEdge = Characters.IsApostrophe(first) != Characters.IsApostrophe(last);
        return isAtOneEdge
            && (Rune.IsLetter(first) || Rune.IsLetter(last))
            && Letters.CountOf(word) > FewestLettersOfWord;
    }

    private void AddPhraseStart(ReadOnlySpan<byte> word)
    {
        string text = Encoding.UTF8.GetString(word);
        phraseStarts.Add(word);
        phraseStarts.Add(Casing.Usual.Capitalise(text));
        phraseStarts.Add(Casing.Usual.Upper(text));
    }
}
