using Dmlc.Dictionaries;
using Dmlc.Glossing.Words;

namespace Dmlc.Glossing;

/// <summary>The entries and the glossed words that are written as several words.</summary>
internal sealed class Phrases
{
    /// <summary>By first word, in any case: the words of each phrase, the longest first.</summary>
    private readonly ILookup<string, string[]> byFirstWord;

    public Phrases(WordModel words)
    {
        IEnumerable<string> listed = words
            .Inventory.All.Where(morpheme => morpheme.Slot == Slot.Stem)
            .SelectMany(morpheme => morpheme.Spellings, (_, spelling) => spelling.Text);
        byFirstWord = listed
            .Concat(words.Known.Select(word => word.Word))
            .Where(text => text.Contains(' '))
            .Select(text => text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(phrase => phrase.Length > 1)
            .OrderByDescending(phrase => phrase.Length)
            .ToLookup(phrase => phrase[0], StringComparer.OrdinalIgnoreCase);
    }

    public bool MayStartWith(string word) => byFirstWord.Contains(word);

    /// <summary>How many of these words may be a phrase, whose last word may have affixes; or 0.</summary>
    public int LengthAtStartOf(ReadOnlySpan<OpenWord?> words)
    {
        foreach (string[] phrase in byFirstWord[words[0]!.Text])
        {
            if (phrase.Length <= words.Length && Matches(phrase, words))
                return phrase.Length;
        }

        return 0;
    }

    private static bool Matches(string[] phrase, ReadOnlySpan<OpenWord?> words)
    {
        for (int at = 1; at < phrase.Length; at++)
        {
            bool mayGoOn = at == phrase.Length - 1;
            if (words[at]?.Text is not { } word || !word.StartsWith(phrase[at], StringComparison.OrdinalIgnoreCase))
                return false;
            if (word.Length > phrase[at].Length && !mayGoOn)
                return false;
        }

        return true;
    }
}
