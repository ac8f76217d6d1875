using Dmlc.Dictionaries;
using Dmlc.Documents;

namespace Dmlc.Readers;

/// <summary>
/// The words that both a lexicon and a glossed text have, which show what their names of categories mean.
/// </summary>
/// <param name="uses">
/// For each word and each tag that it has in the text: its categories in the lexicon, and that tag.
/// </param>
internal sealed class SharedWords(SharedWords.Use[] uses)
{
    /// <summary>So many matches show that the two sides name their categories differently throughout.</summary>
    private const int MatchesOfTwoSystems = 3;

    public static SharedWords Of(EntryTable lexicon, TaggedSentence[] glossed)
    {
        HashSet<(string Word, string Tag)> met = [];
        List<Use> uses = [];
        foreach (TaggedSentence sentence in glossed)
        {
            foreach (
                (string word, string tag, Analysis analysis) in sentence.Words.Zip(sentence.Tags, sentence.Analyses)
            )
            {
                // A lexicon lists stems, so a word speaks through its stem, if it has the stem's category.
                Morph? stem = analysis.Heads.FirstOrDefault(head => head.Category == analysis.Category);
                string?[] spellings = [stem?.Headword, stem?.Form, word, word.ToLowerInvariant()];
                string? listed = Array.Find(spellings, form => form is not null && lexicon.TagsOf(form).Length > 0);
                if (tag != TaggedSentence.NoTag && listed is not null && met.Add((listed, tag)))
                    uses.Add(new Use(lexicon.TagsOf(listed), tag));
            }
        }

        return new SharedWords([.. uses]);
    }

    /// <summary>The best-supported pair of an open name on each side, or null if none is supported.</summary>
    public MatchedCategory? BestMatch(List<string> inLexicon, HashSet<string> inText, List<MatchedCategory> soFar)
    {
        // A homonym has no say once one of its other categories explains its tag.
        var known = soFar.ToDictionary(match => match.InLexicon, match => match.InText);
        bool IsExplained(Use use) => use.Listed.Any(name => known.GetValueOrDefault(name, name) == use.Tag);
        ILookup<string, string> tagsOfName = uses.Where(use => !IsExplained(use))
            .SelectMany(use => use.Listed, (use, name) => (Name: name, use.Tag))
            .ToLookup(vote => vote.Name, vote => vote.Tag);

        bool IsFree(MatchedCategory match) => !known.ContainsValue(match.InText);
        bool IsSupported(MatchedCategory match)
        {
            if (IsFree(match) && LookAlike(match))
                return true;
            bool hasMostWords = match.SharedWords * 2 > tagsOfName[match.InLexicon].Count();
            bool isNoChance = match.SharedWords > 1 || (IsFree(match) && soFar.Count >= MatchesOfTwoSystems);
            return hasMostWords && isNoChance;
        }

        // Two names of the lexicon share one of the text only when no free one is left for them.
        return inLexicon
            .SelectMany(
                name => tagsOfName[name].CountBy(tag => tag),
                (name, votes) => new MatchedCategory(name, votes.Key, votes.Value)
            )
            .Where(match => inText.Contains(match.InText) && IsSupported(match))
            .OrderByDescending(IsFree)
            .ThenByDescending(match => match.SharedWords)
            .ThenByDescending(LookAlike)
            .FirstOrDefault();
    }

    /// <summary>Whether the shorter name starts as the longer does, and its letters are all there in order.</summary>
    private static bool LookAlike(MatchedCategory match)
    {
        static string LettersOf(string name) => string.Concat(name.Where(char.IsLetter)).ToUpperInvariant();
        string[] names = [.. new[] { match.InText, match.InLexicon }.Select(LettersOf).OrderBy(name => name.Length)];
        (string shorter, string longer) = (names[0], names[1]);
        int found = 0;
        foreach (char letter in longer)
            found += found < shorter.Length && shorter[found] == letter ? 1 : 0;
        return shorter.Length > 0 && found == shorter.Length && shorter[0] == longer[0];
    }

    public sealed record Use(string[] Listed, string Tag);
}
