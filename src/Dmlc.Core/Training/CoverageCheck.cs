using System.Text;
using Dmlc.Lexical;

namespace Dmlc.Training;

/// <summary>Measures how much of the text the dictionary knows, and names the likely cause when that is implausibly little or something looks mistyped.</summary>
internal static class CoverageCheck
{
    private const double SuspectShare = 0.15;
    private const double ImplausibleShare = 0.6;

    public static Coverage Of(Lexicon lexicon)
    {
        long unknownTokens = 0, choices = 0;
        List<int> unknown = [];
        for (int word = 0; word < lexicon.TextWords; word++)
        {
            choices += lexicon.Count(word) * lexicon.Listed.Entries.Width(word);
            if (lexicon.Listed.IsListed(word))
                continue;
            unknownTokens += lexicon.Count(word);
            unknown.Add(word);
        }
        long tokens = lexicon.Vocabulary.Tokens;
        string? warning = unknownTokens > SuspectShare * tokens && !lexicon.Vocabulary.IsAnalysed ? Diagnose(lexicon, unknown, unknownTokens) : null;
        warning ??= NoBreakSpace(lexicon, unknown) ?? LikeTags(lexicon.Tags);
        return new Coverage(
            tokens, lexicon.Vocabulary.Sentences, lexicon.TextWords, lexicon.Tags.Length, lexicon.Listed.Entries.Entries, unknownTokens, unknown.Count, choices / Math.Max(1.0, tokens - unknownTokens), warning);
    }

    /// <summary>A no-break space is a usual way to keep a token whole, and also a usual accident of pasting.</summary>
    private static string? NoBreakSpace(Lexicon lexicon, List<int> unknown) => unknown.FindIndex(word => lexicon.Listed.Words[word].IndexOf("\u00A0"u8) >= 0) is >= 0 and var index
        ? $"a no-break space makes {InputException.Quote(lexicon.Listed.Words.Text(unknown[index]))} one unknown token. If it is two words, put a plain space there."
        : null;

    /// <summary>In a small tag set, "Noun" beside "NOUN" is a slip of typing. Large positional ones do tell cases apart.</summary>
    private static string? LikeTags(string[] tags)
    {
        const int MostTagsTypedByHand = 150;
        Dictionary<string, string> seen = [];
        foreach (string tag in tags.Length <= MostTagsTypedByHand ? tags : [])
        {
            string plain = (Ascii.IsValid(tag) || tag.Contains('\uFFFE') ? tag : tag.Normalize(NormalizationForm.FormKC)).TrimEnd('.').ToUpperInvariant();
            if (plain.Length > 1 && !seen.TryAdd(plain, tag))
                return $"the dictionary has the tags {InputException.Quote(seen[plain])} and {InputException.Quote(tag)}, which are kept apart. If they are one tag, spell it one way.";
        }
        return null;
    }

    private static string? Diagnose(Lexicon lexicon, List<int> unknown, long unknownTokens)
    {
        WordList listed = lexicon.Listed;
        bool IsListed(string word) => word.Length > 0 && listed.Words.Find(word) is >= 0 and var id && listed.IsListed(id);
        bool Explains(Func<string, bool> cause) => unknown.Where(word => cause(listed.Words.Text(word))).Sum(lexicon.Count) * 2 > unknownTokens;

        string? cause =
            Explains(word => word.LastIndexOfAny(['/', '_', '|']) is > 0 and var mark && IsListed(word[..mark]))
                ? "The text seems to carry tags. Use --input-format slash for word/TAG, or take them off."
            : Explains(word => listed.OtherCases(word).Count > 0)
                ? "Most of them are listed in another capitalisation. Write the text and the dictionary in the same case."
            : Explains(word => IsListed(word.Trim([.. word.Where(char.IsPunctuation)])))
                ? "Most of them have punctuation attached. Use --input-format prose."
            : Explains(word => word.Contains('Ã') || word.Contains('Ð') || word.Contains('\uFFFD'))
                ? "The text seems to have been decoded wrongly. Check --encoding."
            : unknownTokens <= ImplausibleShare * lexicon.Vocabulary.Tokens ? null
            : lexicon.Tags.Count(tag => lexicon.Vocabulary.Words.Find(tag) >= 0) * 2 > lexicon.Tags.Length
                ? "The dictionary's tags look like the text's words, so its columns may be in another order. Name the layout with --dict-format."
            : "Check that the text and the dictionary are of the same language, spelling and encoding, and see --dict-format and --input-format.";
        return cause is null ? null : $"the dictionary lacks {100 * unknownTokens / lexicon.Vocabulary.Tokens}% of the text's tokens. {cause}";
    }
}
