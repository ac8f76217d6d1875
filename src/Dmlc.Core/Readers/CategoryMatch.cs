using Dmlc.Dictionaries;
using Dmlc.Settings;

namespace Dmlc.Readers;

/// <summary>A name that only a lexicon has, and the name that only a glossed text has for the same category.</summary>
/// <param name="InLexicon">Such as "Noun".</param>
/// <param name="InText">Such as "n".</param>
/// <param name="SharedWords">How many words show it; 0 if the project's ranges file says so.</param>
internal sealed record MatchedCategory(string InLexicon, string InText, int SharedWords);

/// <summary>
/// Finds which names of a lexicon and of its project's glossed texts mean one category, and says so. FieldWorks writes
/// a category's name into LIFT, and its abbreviation into FLExText. Sentences of any other text do not count.
/// </summary>
internal static class CategoryMatch
{
    private const int MostShown = 40;

    /// <summary>The texts' names, by the lexicon's. Those are what the linguist sees under each word.</summary>
    public static Dictionary<string, string> NamesOfTexts(
        EntryTable lexicon,
        IEnumerable<TaggedSentence> texts,
        Action<string>? notice
    )
    {
        List<MatchedCategory> matches = Find(lexicon, texts);
        Announce(matches, "The tagger takes the text's names", notice);
        return matches.ToDictionary(match => match.InLexicon, match => match.InText);
    }

    /// <summary>A gold text under the lexicon's names. No two names are merged, which would flatter a score.</summary>
    public static TaggedSentence[] InNamesOf(
        EntryTable lexicon,
        IReadOnlyList<TaggedSentence> gold,
        Action<string>? notice
    )
    {
        List<MatchedCategory> matches = [.. Find(lexicon, gold).DistinctBy(match => match.InText)];
        Announce(matches, "The gold text is scored under the other names", notice);
        var names = matches.ToDictionary(match => match.InText, match => match.InLexicon);
        return [.. gold.Select(sentence => names.Count == 0 ? sentence : sentence.Renamed(names))];
    }

    private static List<MatchedCategory> Find(EntryTable lexicon, IEnumerable<TaggedSentence> sentences)
    {
        TaggedSentence[] glossed = [.. sentences.Where(sentence => sentence.File?.Format.IsGlossed == true)];
        if (glossed.Length == 0)
            return [];

        // A name that both sides have needs no match, and one that the user chose gets none.
        HashSet<string> inText = [.. glossed.SelectMany(sentence => sentence.Entries).Select(entry => entry.Tag)];
        HashSet<TagRenaming?> renamings = [lexicon.Renaming, .. glossed.Select(sentence => sentence.File!.Renaming)];
        bool IsOpen(string name) => !renamings.Any(renaming => renaming?.Gives(name) == true);
        List<string> openInLexicon = [.. lexicon.TagNames.Except(inText).Where(IsOpen)];
        HashSet<string> openInText = [.. inText.Except(lexicon.TagNames).Where(IsOpen)];

        Dictionary<string, string> listed = lexicon.Names.Toward(openInText, openInLexicon);
        List<MatchedCategory> matches =
        [
            .. listed.Select(pair => new MatchedCategory(pair.Key, pair.Value, SharedWords: 0)),
        ];

        // A category that the ranges file lists is one of its own, even if no text has used it yet.
        openInLexicon.RemoveAll(name => lexicon.Names.SynonymsOf(name).Any());
        openInText.ExceptWith(listed.Values);
        if (openInLexicon.Count == 0 || openInText.Count == 0)
            return matches;

        var words = SharedWords.Of(lexicon, glossed);
        while (words.BestMatch(openInLexicon, openInText, matches) is { } match)
        {
            matches.Add(match);
            openInLexicon.Remove(match.InLexicon);
        }

        return matches;
    }

    private static void Announce(List<MatchedCategory> matches, string outcome, Action<string>? notice)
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

        if (matches.Count == 0)
            return;
        string pairs = string.Join(", ", matches.Take(MostShown).Select(Pair));
        notice?.Invoke(
            "The glossed text has its own names for some categories, and these were matched: "
                + $"{pairs}{(matches.Count > MostShown ? " and more" : "")}. {outcome}. "
                + $"A name that {Setting.TagMap} gives is never matched, so that overrules this."
        );
    }
}
