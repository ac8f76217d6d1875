using System.Text;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Text.Matching;

namespace Dmlc.Dictionaries;

/// <summary>
/// A text whose words go by their keys as far as that keeps them apart, and which gives any list its own spellings.
/// What follows in training then matches words by their bytes, and learns endings from both sides alike.
/// </summary>
internal sealed class RespelledText
{
    /// <summary>
    /// An entry stands for no other spelling if the text has its own at least once for so many tokens of that other.
    /// </summary>
    private const int MostTokensPerOwn = 5;

    private readonly SpellingRules rules;
    private readonly Vocabulary written;

    /// <param name="text">As it is written.</param>
    /// <param name="rules">Give the keys.</param>
    /// <param name="lists">A word that one of these has as it is written keeps that spelling.</param>
    public RespelledText(Vocabulary text, SpellingRules rules, WordTable[] lists)
    {
        (written, this.rules) = (text, rules);
        bool IsListed(string word) =>
            lists.Any(list => list.Find(word) >= 0 || list.Find(Casing.Usual.Lower(word)) >= 0);

        // Of several words with one key, the commonest gets it.
        Dictionary<int, string> keys = [];
        HashSet<string> taken = [];
        foreach (int word in text.CommonestFirst)
        {
            string own = text.Words.Text(word);
            string key = rules.KeyOf(own);
            if (key != own && text.Words.Find(key) < 0 && !IsListed(own) && taken.Add(key))
                keys[word] = key;
        }

        var names = new WordTable(text.Words.Count);
        for (int word = 0; word < text.Words.Count; word++)
            names.Add(keys.TryGetValue(word, out string? key) ? Encoding.UTF8.GetBytes(key) : text.Words[word]);
        Vocabulary = new Vocabulary(names, text.Counts, text.Sentences) { Written = text.Words };
    }

    public Vocabulary Vocabulary { get; }

    /// <summary>What a word of tagged text is called here.</summary>
    public string NameOf(string word) =>
        written.Words.Find(word) is >= 0 and var id ? Vocabulary.Words.Text(id) : rules.KeyOf(word);

    /// <summary>
    /// A list with an entry for each word of the text that it matches, and with the keys of the rest.
    /// </summary>
    /// <param name="list">As it is written.</param>
    /// <param name="onMatch">Told of each word of the text that matches only by its key, and of such an entry.</param>
    public EntryTable Respell(EntryTable list, Action<int, string>? onMatch = null)
    {
        if (list.EntryCount == 0)
            return list;
        ILookup<string, int> byKey = Enumerable
            .Range(0, list.Words.Count)
            .Where(word => list.Entries.Width(word) > 0)
            .ToLookup(word => rules.KeyOf(list.Words.Text(word)));
        var respelled = new DictionaryBuilder { Names = list.Names };
        for (int word = 0; word < written.Words.Count; word++)
        {
            int exact = list.Words.Find(written.Words[word]);
            int[] matches = exact >= 0 ? [exact] : Closest(word, byKey[rules.KeyOf(written.Words.Text(word))], list);
            foreach (int match in matches)
                respelled.Add(list, match, Vocabulary.Words.Text(word));
            if (matches.Length > 0 && list.Find(written.Words[word]) < 0)
                onMatch?.Invoke(word, matches.Select(list.Words.Text).Min(StringComparer.Ordinal)!);
        }

        foreach (IGrouping<string, int> words in byKey.Where(words => Vocabulary.Words.Find(words.Key) < 0))
        {
            foreach (int word in list.Words.Find(words.Key) is >= 0 and var exact ? [exact] : words.ToArray())
                respelled.Add(list, word, words.Key);
        }

        if (respelled.Count == 0)
            return list;

        // An entry that another tone still gives the word must not be struck out with this one.
        EntryTable table = respelled.Build();
        IEnumerable<(string Word, string Tag)> struckOut = list.StruckOut.Select(entry =>
            (NameOf(entry.Word), entry.Tag)
        );
        return table.WithStruckOut([.. struckOut.Where(entry => !table.TagsOf(entry.Word).Contains(entry.Tag))]);
    }

    private static int MarksIn(string word) =>
        Normalization.Compose(word, NormalizationForm.FormD).EnumerateRunes().Count(Decomposition.IsMark);

    /// <summary>
    /// Whether the longer of two spellings has all the letters and marks of the other, in their order.
    /// </summary>
    private static bool AgreeInMarks(string first, string second)
    {
        string[] both =
        [
            .. new[] { first, second }
                .Select(word => Normalization.Compose(word, NormalizationForm.FormD))
                .OrderBy(word => word.Length),
        ];
        int found = 0;
        foreach (char character in both[1])
            found += found < both[0].Length && both[0][found] == character ? 1 : 0;
        return found == both[0].Length;
    }

    /// <summary>A word may have some of its marks, and those choose among the entries that have its key.</summary>
    private int[] Closest(int word, IEnumerable<int> sameKey, EntryTable list)
    {
        bool IsOtherWord(int entry) =>
            written.Words.Find(list.Words[entry]) is >= 0 and var own
            && written.Counts[own] * MostTokensPerOwn >= written.Counts[word]
            && MarksIn(list.Words.Text(entry)) > MarksIn(written.Words.Text(word));
        int[] possible = [.. sameKey.Where(entry => !IsOtherWord(entry))];
        if (possible.Length <= 1)
            return possible;
        int[] agreeing = Array.FindAll(possible, entry =>
            AgreeInMarks(list.Words.Text(entry), written.Words.Text(word))
        );
        return agreeing.Length > 0 ? agreeing : possible;
    }
}
