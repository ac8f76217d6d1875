using System.Text;

namespace Dmlc.Text.Matching;

/// <summary>Finds what one side writes in the place of a character that only the other has.</summary>
internal sealed class ReplacementSearch
{
    /// <summary>As for ng in the place of ŋ.</summary>
    private const int LongestReplacement = 2;

    private readonly HashSet<string> starts = [];
    private readonly HashSet<string> ends = [];

    /// <summary>By a word's start and end: the characters that stand between them.</summary>
    private readonly Dictionary<(string Start, string End), List<Rune>> gaps = [];

    /// <summary>Each character that has a replacement, with the one that makes most words of the other side.</summary>
    /// <param name="characters">One side's own.</param>
    /// <param name="own">Its words that the other side lacks.</param>
    /// <param name="others">The other side's words that it lacks.</param>
    public static IEnumerable<(Rune Character, string Replacement)> Run(
        Rune[] characters,
        string[] own,
        string[] others
    )
    {
        var search = new ReplacementSearch();
        foreach (string word in own)
            search.AddGaps(word, characters);
        if (search.gaps.Count == 0)
            return [];

        ILookup<Rune, string> found = others.SelectMany(search.FillingsIn).ToLookup(one => one.Gap, one => one.Filling);
        string Commonest(Rune character) =>
            found[character]
                .CountBy(filling => filling)
                .OrderByDescending(filling => filling.Value)
                .ThenBy(filling => filling.Key, StringComparer.Ordinal)
                .First()
                .Key;
        return characters.Where(found.Contains).Select(character => (character, Commonest(character)));
    }

    private void AddGaps(string word, Rune[] characters)
    {
        int at = 0;
        foreach (Rune character in word.EnumerateRunes())
        {
            int after = at + character.Utf16SequenceLength;
            if (word.Length > after - at && characters.Contains(character))
            {
                (string start, string end) = (word[..at], word[after..]);
                starts.Add(start);
                ends.Add(end);
                gaps.TryAdd((start, end), []);
                gaps[(start, end)].Add(character);
            }

            at = after;
        }
    }

    private List<(Rune Gap, string Filling)> FillingsIn(string word)
    {
        List<(Rune, string)> fillings = [];
        var knownStarts = starts.GetAlternateLookup<ReadOnlySpan<char>>();
        var knownEnds = ends.GetAlternateLookup<ReadOnlySpan<char>>();
        for (int at = 0; at <= word.Length; at++)
        {
            if (!knownStarts.TryGetValue(word.AsSpan(0, at), out string? start))
                continue;
            for (int after = at; after <= Math.Min(word.Length, at + LongestReplacement); after++)
            {
                if (!knownEnds.TryGetValue(word.AsSpan(after), out string? end))
                    continue;
                foreach (Rune gap in gaps.GetValueOrDefault((start, end)) ?? [])
                    fillings.Add((gap, word[at..after]));
            }
        }

        return fillings;
    }
}
