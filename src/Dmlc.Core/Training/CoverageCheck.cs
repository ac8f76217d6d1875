using System.Text;
using Dmlc.Lexical;
using Dmlc.Settings;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Training;

/// <summary>
/// Measures how much of the text the dictionary knows, and says what was done about the rest and what the user can do.
/// </summary>
internal static class CoverageCheck
{
    public static Coverage Of(FittedWords words, SpellingMatch spelling)
    {
        TrainingJob job = spelling.Job;
        Lexicon lexicon = words.Lexicon;
        var gaps = ListGaps.Of(lexicon, headwords: null);
        long tokens = lexicon.Vocabulary.Tokens,
            choices = 0;
        int entries = lexicon.Words.Entries.Entries - lexicon.Words.Sources.Count(WordSource.ByKind);
        for (int word = 0; word < lexicon.TextWords; word++)
            choices += lexicon.Count(word) * lexicon.Words.Entries.Width(word);

        // A tag that was added for marks or numbers that the text lacks is not one of the user's.
        int tags = lexicon.Tags.Length - words.AddedTags.Count(added => added is { IsNew: true, Tokens: 0 });
        string?[] slips = [NoBreakSpace(lexicon, gaps.Unknown), LikeTags(lexicon.Tags)];
        string[] warnings = [.. words.Warnings(job), .. slips.OfType<string>()];
        string[] notes = [.. spelling.Notes, .. words.Notes(job), .. UnusedAnswers(lexicon, job)];
        return new Coverage(warning: null, warnings, notes)
        {
            Tokens = tokens,
            Sentences = lexicon.Vocabulary.Sentences,
            Words = lexicon.TextWords + lexicon.LeftOutWords,
            Tags = tags,
            Entries = entries,
            UnknownTokens = gaps.UnknownTokens,
            UnknownWords = gaps.Unknown.Length + lexicon.LeftOutWords,
            TagsPerKnownToken = choices / Math.Max(1.0, tokens - gaps.UnknownTokens),
        };
    }

    /// <summary>A new tag may be meant, or may be a slip of typing.</summary>
    public static IEnumerable<string> NewTagsOfAnswers(TrainingJob job)
    {
        string[] newTags = [.. (job.Options.Answers?.Tags ?? []).Except(job.Dictionary?.TagNames ?? [])];
        if (newTags.Length > 0)
        {
            yield return "The answers bring tags that the dictionary lacks: "
                + $"{string.Join(", ", newTags.Select(InputException.Quote))}.";
        }
    }

    /// <summary>A spreadsheet readily gives a word a capital, and then its answer has no effect.</summary>
    private static IEnumerable<string> UnusedAnswers(Lexicon lexicon, TrainingJob job)
    {
        const int WordsShown = 8;
        bool IsInText(string word) => lexicon.Words.Spellings.Find(word) is >= 0 and var id && id < lexicon.TextWords;

        string[] unused =
        [
            .. (job.Options.Answers?.Entries ?? [])
                .Select(entry => entry.Word)
                .Distinct()
                .Where(word => !IsInText(word)),
        ];
        if (unused.Length > 0)
        {
            yield return $"The text lacks {unused.Length} of the answered words, so check their spelling and capitals: "
                + $"{InputException.QuoteSome(unused, WordsShown)}.";
        }
    }

    /// <summary>A no-break space is a usual way to keep a token whole, and also a usual accident of pasting.</summary>
    private static string? NoBreakSpace(Lexicon lexicon, int[] unknown)
    {
        WordTable spellings = lexicon.Words.Spellings;
        int index = Array.FindIndex(unknown, word => spellings[word].IndexOf("\u00A0"u8) >= 0);
        if (index < 0)
            return null;
        string token = InputException.Quote(spellings.Text(unknown[index]));
        return $"a no-break space makes {token} one unknown token. If it is two words, put a plain space there.";
    }

    /// <summary>
    /// In a small tag set, "Noun" beside "NOUN" is a slip of typing. Large positional ones do tell cases apart.
    /// </summary>
    private static string? LikeTags(string[] tags)
    {
        const int MostTagsTypedByHand = 150;
        const int MostShown = 20;
        static string PlainOf(string tag) =>
            Normalization.Compose(tag, NormalizationForm.FormKC).TrimEnd('.').ToUpperInvariant();
        string[] alike =
        [
            .. (tags.Length <= MostTagsTypedByHand ? tags : [])
                .GroupBy(PlainOf)
                .Where(spellings => spellings.Key.Length > 1 && spellings.Count() > 1)
                .Select(spellings => string.Join(" and ", spellings.Select(InputException.Quote)))
                .Take(MostShown),
        ];
        return alike.Length == 0
            ? null
            : $"the dictionary has the tags {string.Join("; ", alike)}, which are kept apart. "
                + $"If they are one tag, spell it one way, or merge them with {Setting.TagMap}.";
    }
}
