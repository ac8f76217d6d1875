using System.Text;
using Dmlc.Lexical;
using Dmlc.Lexical.Inflection;
using Dmlc.Settings;
using Dmlc.Text;

namespace Dmlc.Training;

/// <summary>The words of the text that the dictionary lacks, and what they show to be wrong with it.</summary>
/// <param name="lexicon">The words.</param>
/// <param name="headwords">What the default method found of their headwords; null for any other method.</param>
/// <param name="unknown">The unlisted words of the text.</param>
internal sealed class ListGaps(Lexicon lexicon, HeadwordShares? headwords, int[] unknown)
{
    /// <summary>
    /// Shares of the text's tokens: worth a look for a cause, low coverage, and too low for the right dictionary.
    /// </summary>
    private const double SuspectShare = 0.15,
        LowCoverageShare = 0.3,
        ImplausibleShare = 0.6;

    /// <summary>
    /// A list is one of headwords if their inflected forms are this share of the text's tokens, and of its unknown
    /// ones.
    /// </summary>
    private const double FormsOfAll = 0.1,
        FormsOfUnknown = 0.3;

    /// <summary>
    /// In any language most of this many commonest words are of closed classes, in a text that is long enough to show
    /// them.
    /// </summary>
    private const int CommonestWords = 20,
        FewestTokensOfCommonWord = 5;

    private const int WordsShown = 6;

    public int[] Unknown => unknown;

    public required long UnknownTokens { get; init; }

    private long Tokens => lexicon.Vocabulary.Tokens;

    private string Lacks => $"the dictionary lacks {100 * UnknownTokens / Tokens}% of the text's tokens.";

    public static ListGaps Of(Lexicon lexicon, HeadwordShares? headwords)
    {
        int[] unknown = [.. Enumerable.Range(0, lexicon.TextWords).Where(word => !lexicon.Words.IsListed(word))];
        return new ListGaps(lexicon, headwords, unknown) { UnknownTokens = unknown.Sum(lexicon.Count) };
    }

    /// <summary>
    /// Each names a fault and its remedy. A file that was misread explains all else, so that warning comes alone.
    /// </summary>
    /// <param name="knowsAffixes">
    /// Whether a lexicon has affixes, so that it need not list the forms of its words.
    /// </param>
    public IEnumerable<string> Warnings(bool knowsAffixes = false)
    {
        if (UnknownTokens <= SuspectShare * Tokens)
            return [];
        if (Misreading() is { } cause)
            return [$"{Lacks} {cause}"];
        if (knowsAffixes)
            return [];
        string?[] gaps = [HeadwordsOnly(), NoClosedClasses()];
        return gaps.OfType<string>().DefaultIfEmpty(LowCoverage()).OfType<string>();
    }

    private string Text(int word) => lexicon.Words.Spellings.Text(word);

    private bool IsListed(string word) =>
        word.Length > 0 && lexicon.Words.Spellings.Find(word) is >= 0 and var id && lexicon.Words.IsListed(id);

    private bool MayBeName(int word) => Casing.IsCapitalised(Text(word)) && !Casing.IsInCapitals(Text(word));

    private bool IsForm(int word) => headwords is not null && !MayBeName(word) && headwords.Explained(word) > 0.5;

    private bool ExplainsMost(Func<string, bool> cause) =>
        Unknown.Where(word => cause(Text(word))).Sum(lexicon.Count) * 2 > UnknownTokens;

    private string Quoted(IEnumerable<int> words) =>
        string.Join(", ", words.Take(WordsShown).Select(word => InputException.Quote(Text(word))));

    private string? Misreading()
    {
        if (ExplainsMost(word => word.LastIndexOfAny(['/', '_', '|']) is > 0 and var mark && IsListed(word[..mark])))
        {
            return "The text seems to carry tags. "
                + $"Use {Setting.TextFormat.With(TextFormat.Slash)} for word/TAG, or take them off.";
        }

        if (headwords is null && ExplainsMost(word => lexicon.Words.OtherCases(word).Count > 0))
        {
            return "Most of them are listed in another capitalisation, "
                + "which this method takes for another word. The default method does not: "
                + $"leave out {Setting.Method}.";
        }

        if (ExplainsMost(word => IsListed(WithoutPunctuation(word))))
            return $"Most of them have punctuation attached. Use {Setting.TextFormat.With(TextFormat.Prose)}.";
        if (ExplainsMost(word => word.Contains('Ã') || word.Contains('Ð') || word.Contains('\uFFFD')))
            return $"The text seems to have been decoded wrongly. Check {Setting.Encoding}.";

        // Marks and numbers are known whatever the dictionary is, and inflected forms show that it is the right one.
        long settled = Enumerable
            .Range(0, lexicon.TextWords)
            .Where(word => lexicon.Words.Sources[word] == WordSource.ByKind)
            .Sum(lexicon.Count);
        long unexplained = Unknown.Where(word => !IsForm(word)).Sum(lexicon.Count);
        long listed = Tokens - settled - UnknownTokens;
        bool isImplausible =
            unexplained > ImplausibleShare * (Tokens - settled)
            && (headwords is null || listed < SuspectShare * Tokens);
        if (!isImplausible)
            return null;
        return lexicon.Tags.Count(tag => lexicon.Vocabulary.Words.Find(tag) >= 0) * 2 > lexicon.Tags.Length
            ? "The dictionary's tags look like the text's words, so its columns may be in another order. "
                + $"Name the layout with {Setting.DictionaryFormat}."
            : "Check that the text and the dictionary are of the same language, spelling and encoding, "
                + $"and see {Setting.DictionaryFormat} and {Setting.TextFormat}.";
    }

    private static string WithoutPunctuation(string word)
    {
        Rune[] characters = [.. word.EnumerateRunes()];
        return string.Concat(
            characters.SkipWhile(Rune.IsPunctuation).Reverse().SkipWhile(Rune.IsPunctuation).Reverse()
        );
    }

    private string? HeadwordsOnly()
    {
        long forms = Unknown.Where(IsForm).Sum(lexicon.Count);
        if (forms < FormsOfAll * Tokens || forms < FormsOfUnknown * UnknownTokens)
            return null;
        string found =
            "the dictionary seems to list headwords only: "
            + $"{100 * forms / Tokens}% of the text's tokens are unlisted forms of them, "
            + $"such as {Quoted(lexicon.Commonest(3, IsForm))}. "
            + "Regular forms are recognised by their endings, but irregular ones are guessed.";
        int[] irregular = [.. lexicon.Commonest(WordsShown, word => IsUnexplained(word) && !MayBeName(word))];
        return irregular.Length == 0
            ? found
            : $"{found} Add entries for the commonest that no headword explains: {Quoted(irregular)}.";
    }

    /// <summary>A stand-in is not as common as its tokens make it seem.</summary>
    private bool IsWorthListing(int word) => !lexicon.Words.IsListed(word) && !lexicon.IsStandIn(word);

    private bool IsUnexplained(int word) =>
        IsWorthListing(word) && !IsForm(word) && WordKinds.Of(Text(word)) == WordKind.Word;

    private string? NoClosedClasses()
    {
        bool IsCommonWord(int word) =>
            lexicon.Count(word) >= FewestTokensOfCommonWord && WordKinds.Of(Text(word)) == WordKind.Word;
        int[] commonest = [.. lexicon.Commonest(CommonestWords, IsCommonWord)],
            missing = [.. commonest.Where(IsUnexplained)];
        long missingTokens = missing.Sum(lexicon.Count);
        if (missing.Length < 2 || missingTokens * 2 <= commonest.Sum(lexicon.Count))
            return null;
        return $"the dictionary lacks {missing.Length} of the text's {commonest.Length} commonest words, "
            + $"such as {Quoted(missing)}. "
            + "These are usually of closed classes, like pronouns, articles and adpositions, "
            + "whose tags cannot be guessed. Add entries for them.";
    }

    private string? LowCoverage() =>
        UnknownTokens > LowCoverageShare * Tokens
            ? $"{Lacks} Their tags are guessed, and are wrong more often. "
                + "Add entries, starting with "
                + $"{Quoted(lexicon.Commonest(WordsShown, IsWorthListing))}. "
                + $"{Setting.Audit} lists the missing words, the commonest first."
            : null;
}
