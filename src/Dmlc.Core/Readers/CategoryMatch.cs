using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Settings;

namespace Dmlc.Readers;

/// <summary>A name that only a lexicon has, and the name that only a glossed text has for the same category.</summary>
/// <param name="InLexicon">Such as "Noun".</param>
/// <param name="InText">Such as "n".</param>
/// <param name="SharedWords">How many words show it; 0 if the project's ranges file says so.</param>
internal sealed record MatchedCategory(string InLexicon, string InText, int SharedWords);

/// <summary>
/// Finds which names of a lexicon and of its project's glossed texts mean one category. FieldWorks writes a category's
/// name into LIFT, and its abbreviation into FLExText.
/// </summary>
internal static class CategoryMatch
{
    private const int MostShown = 40;

    /// <param name="lexicon">The lexicon.</param>
    /// <param name="sentences">Tagged sentences, of which only those of glossed texts count.</param>
    public static List<MatchedCategory> Find(EntryTable lexicon, IEnumerable<TaggedSentence> sentences)
    {
        TaggedSentence[] glossed = [.. sentences.Where(sentence => sentence.File?.Format.IsGlossed == true)];
        if (glossed.Length == 0)
            return [];

        // A name that both sides have needs no match, and one that the user chose gets none.
        HashSet<string> inText = [.. glossed.SelectMany(sentence => sentence.Entries).Select(entry => entry.Tag)];
        TagRenaming[] renamings =
        [
            .. glossed
                .Select(sentence => sentence.File!.Renaming)
                .Append(lexicon.Renaming)
                .OfType<TagRenaming>()
                .Distinct(),
        ];
        bool IsOpen(string name) => !Array.Exists(renamings, renaming => renaming.Gives(name));
        List<string> openInLexicon = [.. lexicon.TagNames.Except(inText).Where(IsOpen)];
        HashSet<string> openInText = [.. inText.Except(lexicon.TagNames).Where(IsOpen)];

        List<MatchedCategory> matches = [.. ByRanges(lexicon.Names, openInLexicon, openInText)];
        openInText.ExceptWith(matches.Select(match => match.InText));

        // A category that the ranges file lists is one of its own, even if no text has used it yet.
        openInLexicon.RemoveAll(name => lexicon.Names.SynonymsOf(name).Any(other => !openInText.Contains(other)));
        openInLexicon.RemoveAll(name => matches.Exists(match => match.InLexicon == name));
        bool areTwoSystems = openInText.Count * 2 > inText.Count - matches.Count;
        var votes = new SharedWords(lexicon, glossed, matches);
        while (votes.BestMatch(openInLexicon, openInText, takesOneWord: areTwoSystems) is { } match)
        {
            matches.Add(match);
            openInLexicon.Remove(match.InLexicon);
        }

        return matches;
    }

    /// <summary>The lexicon's names for a text's, so that a text can be scored. No two names are merged.</summary>
    public static TaggedSentence[] InNamesOf(
        EntryTable lexicon,
        IReadOnlyList<TaggedSentence> gold,
        Action<string>? notice
    )
    {
        List<MatchedCategory> matches = [.. Find(lexicon, gold).DistinctBy(match => match.InText)];
        if (matches.Count == 0)
            return [.. gold];
        notice?.Invoke(Describe(matches, "The gold text is scored under the dictionary's names"));
        var names = matches.ToDictionary(match => match.InText, match => match.InLexicon);
        return [.. gold.Select(sentence => sentence.Renamed(names))];
    }

    /// <summary>What was matched, what is done about it, and how to overrule that.</summary>
    public static string Describe(List<MatchedCategory> matches, string outcome)
    {
        static string Pair(MatchedCategory match)
        {
            string evidence = match.SharedWords switch
            {
                0 => "ranges file",
                1 => "1 shared word",
                var words => $"{words:N0} shared words",
            };
            return $"{InputException.Quote(match.InLexicon)} is {InputException.Quote(match.InText)} ({evidence})";
        }

        string pairs = string.Join(", ", matches.Take(MostShown).Select(Pair));
        return "The dictionary and the glossed text name some categories differently, and these were matched: "
            + $"{pairs}{(matches.Count > MostShown ? " and more" : "")}. {outcome}. "
            + $"A name that {Setting.TagMap} gives is never matched, so that overrules this.";
    }

    private static IEnumerable<MatchedCategory> ByRanges(
        CategoryNames names,
        List<string> inLexicon,
        HashSet<string> inText
    ) =>
        from name in inLexicon
        let synonym = names.SynonymsOf(name).FirstOrDefault(inText.Contains)
        where synonym is not null
        select new MatchedCategory(name, synonym, SharedWords: 0);

    /// <summary>The words that both the lexicon and the text have, each with its categories on both sides.</summary>
    private sealed class SharedWords(EntryTable lexicon, TaggedSentence[] glossed, List<MatchedCategory> matches)
    {
        private readonly Lazy<(string[] Listed, string Used)[]> uses = new(() =>
            [
                .. glossed
                    .SelectMany(EntriesOf)
                    .Distinct()
                    .Select(entry => (Listed: TagsOf(lexicon, entry.Word), Used: entry.Tag))
                    .Where(use => use.Listed.Length > 0),
            ]
        );

        /// <summary>
        /// The pair of names with the most words, of those where most words of the lexicon's name agree. A homonym is
        /// left out once one of its other categories explains its tag.
        /// </summary>
        public MatchedCategory? BestMatch(List<string> inLexicon, HashSet<string> inText, bool takesOneWord)
        {
            if (inLexicon.Count == 0 || inText.Count == 0)
                return null;
            var known = matches.ToDictionary(match => match.InLexicon, match => match.InText);
            bool IsExplained((string[] Listed, string Used) use) =>
                use.Listed.Any(name => known.GetValueOrDefault(name, name) == use.Used);
            ILookup<string, string> tagsOfName = uses
                .Value.Where(use => !IsExplained(use))
                .SelectMany(use => use.Listed, (use, name) => (Name: name, use.Used))
                .ToLookup(vote => vote.Name, vote => vote.Used);

            // One word may be chance, unless the names look alike or hardly any name is the same on both sides.
            bool IsFree(string tag) => takesOneWord && !known.ContainsValue(tag);
            IEnumerable<MatchedCategory> supported =
                from name in inLexicon
                from votes in tagsOfName[name].CountBy(tag => tag)
                where inText.Contains(votes.Key) && votes.Value * 2 > tagsOfName[name].Count()
                where votes.Value > 1 || Abbreviates(votes.Key, name) || IsFree(votes.Key)
                orderby votes.Value descending, Abbreviates(votes.Key, name) descending
                select new MatchedCategory(name, votes.Key, votes.Value);
            return supported.FirstOrDefault();
        }

        /// <summary>
        /// A lexicon lists stems, so a word speaks through its stem too, if it has the stem's category.
        /// </summary>
        private static IEnumerable<(string Word, string Tag)> EntriesOf(TaggedSentence sentence)
        {
            for (int token = 0; token < sentence.Words.Count; token++)
            {
                (string tag, Analysis analysis) = (sentence.Tags[token], sentence.Analyses[token]);
                Morph? stem = analysis.Heads.FirstOrDefault(head => head.Category == analysis.Category);
                if (tag != TaggedSentence.NoTag)
                    yield return (stem?.Headword ?? stem?.Form ?? sentence.Words[token], tag);
            }
        }

        private static string[] TagsOf(EntryTable lexicon, string word) =>
            lexicon.TagsOf(word) is [_, ..] tags ? tags : lexicon.TagsOf(word.ToLowerInvariant());

        /// <summary>
        /// Whether the shorter name starts as the longer does, and its letters are all there in order.
        /// </summary>
        private static bool Abbreviates(string first, string second)
        {
            static string LettersOf(string name) => string.Concat(name.Where(char.IsLetter)).ToUpperInvariant();
            string[] names = [.. new[] { first, second }.Select(LettersOf).OrderBy(name => name.Length)];
            (string shorter, string longer) = (names[0], names[1]);
            int found = 0;
            foreach (char letter in longer)
                found += found < shorter.Length && shorter[found] == letter ? 1 : 0;
            return shorter.Length > 0 && found == shorter.Length && shorter[0] == longer[0];
        }
    }
}
