using System.Globalization;
using System.Text;
using Dmlc.Storage;

namespace Dmlc.Text.Matching;

/// <summary>
/// Learns how a list and a text are spelled differently. A rule concerns only what one side writes and the other does
/// not. It is taken if it <i>joins</i> enough pairs of a listed word that the text lacks and a word of the text that
/// the list lacks. So a pair such as "e" and "è" is no evidence where either side has both.
/// </summary>
internal sealed class SpellingLearner
{
    private const int MostTextWords = 20_000;
    private const int LongestWord = 64;
    private const int FewestJoined = 2;
    private const int FewestJoinedOfRareLetter = 6;
    private const int MatchedPerJoined = 100;
    private const int FewestWordsOfAffix = 5;

    /// <summary>Shorter words are too often alike by chance.</summary>
    private const int FewestLettersOfPair = 3;

    /// <summary>Among so many words, nearly any two letters are found with some others around them.</summary>
    private const int WordsOfLargeSide = 10_000;

    /// <summary>A letter or a sign is tried if it has one use for so many words of its side.</summary>
    private const int WordsPerUse = 500;

    private const int MostCharactersTried = 24;

    /// <summary>Words that differ only in marks are seldom alike by chance, so one pair in so many will do.</summary>
    private const int WordsPerPairOfMarks = 100;

    /// <summary>
    /// Words with a replaced letter must be found on the other side at least a third as often as words without it.
    /// </summary>
    private const double LeastShareOfUsual = 1.0 / 3;

    /// <summary>A rule that finds this share of the text's unlisted words needs no other proof.</summary>
    private const double TellingShare = 0.1;

    private SpellingSide list;
    private SpellingSide text;
    private SpellingRules rules;

    private SpellingLearner(IEnumerable<string> listed, IEnumerable<string> written, SpellingRules known) =>
        (list, text, rules) = (new(listed.Select(known.KeyOf)), new(written.Select(known.KeyOf)), known);

    /// <summary>Adds what one list shows to the rules that other lists have shown.</summary>
    public static SpellingRules Extend(SpellingRules known, WordTable listed, Vocabulary text)
    {
        var sample = new WordSample(listed.Count);
        List<string> written = [];
        bool hasUnlisted = false;
        foreach (int word in text.CommonestFirst.Where(word => sample.Has(text.Words, word)).Take(MostTextWords))
        {
            int id = WordLookup.Find(listed, text.Words[word], matchesAnyCase: _ => true);
            written.Add(id >= 0 ? listed.Text(id) : text.Words.Text(word));
            hasUnlisted |= id < 0;
        }

        if (!hasUnlisted || listed.Count == 0)
            return known;
        IEnumerable<string> entries = Enumerable
            .Range(0, listed.Count)
            .Where(word => sample.Has(listed, word))
            .Select(listed.Text);
        return new SpellingLearner(Comparable(entries), Comparable(written), known).Learn();
    }

    private static IEnumerable<string> Comparable(IEnumerable<string> words) =>
        from word in words
        where word.Length <= LongestWord && WordKinds.Of(word) == WordKind.Word && !word.Contains(' ')
        select Characters.Apostrophes.Aggregate(Casing.Usual.Lower(word), (text, mark) => text.Replace(mark, '\''));

    private static string[] Unmatched(SpellingSide side, SpellingSide other) =>
        [.. side.Words.Where(word => !other.Words.Contains(word))];

    /// <summary>Digits, raised digits, tone letters and the marks of stress and length.</summary>
    private static bool IsToneSign(Rune character) =>
        Rune.IsNumber(character)
        || Rune.GetUnicodeCategory(character) is UnicodeCategory.ModifierLetter or UnicodeCategory.ModifierSymbol;

    private SpellingRules Learn()
    {
        TryVariants();

        // Letters go first, since ş for ș would pass for two marks that are left out.
        TryReplacements();
        SpellingRules withLetters = rules;
        TryMarks();
        TryToneSigns(list, text);
        TryToneSigns(text, list);

        // The marks may have hidden some pairs.
        if (rules != withLetters)
            TryReplacements();
        return rules;
    }

    private void Take(SpellingRules better)
    {
        if (better == rules)
            return;
        list = new SpellingSide(list.Words.Select(better.KeyOf));
        text = new SpellingSide(text.Words.Select(better.KeyOf));
        rules = better;
    }

    /// <summary>These are facts of Unicode, so one pair is enough.</summary>
    private void TryVariants()
    {
        IEnumerable<int> characters = list.Uses.Keys.Concat(text.Uses.Keys);
        if (rules.EvensOutVariants || characters.All(one => Decomposition.OrdinaryForm(new Rune(one)) is null))
            return;
        SpellingRules tried = rules with { EvensOutVariants = true };
        HashSet<string> keys = [.. list.Words.Select(tried.KeyOf)];
        if (Unmatched(text, list).Select(tried.KeyOf).Any(keys.Contains))
            Take(tried);
    }

    private void TryMarks()
    {
        SpellingRules tried = WithoutOwnMarks();
        if (tried == rules)
            return;
        (Trial ofText, Trial ofList) = (Try(tried, text, list), Try(tried, list, text));
        int chances = Math.Min(ofText.Changed + ofList.Changed, Unmatched(text, list).Length);
        if (Matters(ofText) && ofText.Joined * WordsPerPairOfMarks >= chances)
            Take(tried);
    }

    private SpellingRules WithoutOwnMarks()
    {
        SpellingRules tried = rules;
        foreach (int mark in list.MarkUses.Keys.Union(text.MarkUses.Keys).Except(rules.Marks.Keys))
        {
            int[] letters = [.. list.LettersUnder(mark).Union(text.LettersUnder(mark)).Order()];
            bool IsShared(int letter) => !list.OwnsMark(mark, letter, text) && !text.OwnsMark(mark, letter, list);
            int[] shared = Array.FindAll(letters, IsShared);
            if (shared.Length < letters.Length)
                tried = tried.LeavingOut(new Rune(mark), exceptOn: string.Concat(shared.Select(char.ConvertFromUtf32)));
        }

        return tried;
    }

    /// <summary>A word may have several, and marks beside them, so they are tried all at once.</summary>
    private void TryToneSigns(SpellingSide side, SpellingSide other)
    {
        Rune[] signs = Array.FindAll(side.OwnCharacters(other), IsToneSign);
        if (signs.Sum(sign => side.Uses[sign.Value]) * (long)WordsPerUse < side.Words.Count)
            return;
        foreach (SpellingRules start in new[] { rules, WithoutOwnMarks() }.Distinct())
        {
            SpellingRules tried = signs.Aggregate(start, (sofar, sign) => sofar.Replacing(sign, ""));
            if (!IsConvincing(Try(tried, side, other), side, mayBeAccident: false))
                continue;
            Take(tried);
            return;
        }
    }

    /// <summary>The list's letters give way first, so that the text's words keep their spelling.</summary>
    private void TryReplacements()
    {
        Take(WithReplacements(list, text));
        Take(WithReplacements(text, list));
    }

    private SpellingRules WithReplacements(SpellingSide side, SpellingSide other)
    {
        bool IsCommon(Rune character) =>
            side.Uses[character.Value] >= FewestJoined
            && side.Uses[character.Value] * (long)WordsPerUse >= side.Words.Count;
        Rune[] own = Array.FindAll(side.OwnCharacters(other), one => IsCommon(one) && !Decomposition.IsMark(one));
        if (own.Length == 0)
            return rules;

        Rune[] tried = own[..Math.Min(own.Length, MostCharactersTried)];
        (string[] unmatched, string[] others) = (Unmatched(side, other), Unmatched(other, side));
        HashSet<string> wanted = [.. others];
        SpellingRules better = rules;
        foreach ((Rune character, string replacement) in ReplacementSearch.Run(tried, unmatched, others))
        {
            bool mayBeAccident = !side.WouldShow(side.Uses[character.Value], other);

            // A word with another such character as well could not match, and says nothing.
            string written = character.ToString();
            string[] replaced =
            [
                .. from word in unmatched
                where word.Contains(written, StringComparison.Ordinal)
                let key = word.Replace(written, replacement, StringComparison.Ordinal)
                where key.Length >= FewestLettersOfPair || mayBeAccident
                where !side.Words.Contains(key) && !key.EnumerateRunes().Any(own.Contains)
                select key,
            ];
            int fewestKept = other.Words.Count > WordsOfLargeSide ? FewestLettersOfPair : 0;
            bool IsJoined(string key) => wanted.Contains(key) && key.Length - replacement.Length >= fewestKept;
            var trial = new Trial(replaced.Length, replaced.Count(IsJoined));
            bool isLeft = IsLeftToMarks(character, replacement) || (side == text && IsAffix(character));
            if (!isLeft && IsConvincing(trial, side, mayBeAccident))
                better = better.Replacing(character, better.KeyOf(replacement));
        }

        return better;
    }

    /// <summary>Whether a replacement is the same letter with fewer marks, or with more.</summary>
    private static bool IsLeftToMarks(Rune character, string replacement)
    {
        string own = Decomposition.Of(character);
        string parts = Normalization.Compose(replacement, NormalizationForm.FormD);
        bool hasFewer = parts.Length > 0 && parts.Length < own.Length && parts.All(own.Contains);
        bool hasMore = own.All(parts.Contains) && parts.EnumerateRunes().Skip(1).All(Decomposition.IsMark);
        return hasFewer || hasMore;
    }

    /// <summary>A letter that only ends or only starts many words is an affix, which headwords lack.</summary>
    private bool IsAffix(Rune character)
    {
        string letter = character.ToString();
        string[] words = [.. text.Words.Where(word => word.Contains(letter, StringComparison.Ordinal))];
        bool OnlyEnds(string word) => word.IndexOf(letter, StringComparison.Ordinal) == word.Length - letter.Length;
        bool OnlyStarts(string word) => word.LastIndexOf(letter, StringComparison.Ordinal) == 0;
        bool isAtEdge = Array.TrueForAll(words, OnlyEnds) || Array.TrueForAll(words, OnlyStarts);
        return isAtEdge && words.Length >= FewestWordsOfAffix && Rune.IsLetter(character) && !IsToneSign(character);
    }

    /// <summary>In a large list a few words differ in a letter by chance, so a rule must add to the matches.</summary>
    private bool Matters(Trial trial) =>
        trial.Joined >= FewestJoined && trial.Joined * MatchedPerJoined >= MatchedWords();

    private int MatchedWords() => text.Words.Count(list.Words.Contains);

    /// <param name="trial">What a rule does to the words of the side that has its characters.</param>
    /// <param name="side">That side.</param>
    /// <param name="mayBeAccident">Whether the other side may just be too short to have them.</param>
    private bool IsConvincing(Trial trial, SpellingSide side, bool mayBeAccident)
    {
        bool joinsMost = trial.Joined * 2 >= trial.Changed;
        if (joinsMost && (Matters(trial) || trial.Joined >= FewestJoinedOfRareLetter))
            return true;
        if (mayBeAccident || !Matters(trial))
            return false;
        int matched = MatchedWords();
        double usualShare = matched / (double)Math.Max(1, side.Words.Count - trial.Changed);
        return trial.Joined >= LeastShareOfUsual * usualShare * trial.Changed
            || trial.Joined >= TellingShare * (text.Words.Count - matched);
    }

    private static Trial Try(SpellingRules tried, SpellingSide side, SpellingSide other)
    {
        HashSet<string> wanted = [.. Unmatched(other, side).Select(tried.KeyOf)];
        (int changed, int joined) = (0, 0);
        foreach (string word in Unmatched(side, other))
        {
            string key = tried.KeyOf(word);
            changed += side.Words.Contains(key) ? 0 : 1;
            joined += wanted.Contains(key) ? 1 : 0;
        }

        return new Trial(changed, joined);
    }

    /// <summary>What some rules do to the unmatched words of one side.</summary>
    /// <param name="Changed">How many get a spelling that their side lacks.</param>
    /// <param name="Joined">How many then match.</param>
    private sealed record Trial(int Changed, int Joined);
}
