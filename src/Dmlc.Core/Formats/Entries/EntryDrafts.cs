using Dmlc.Dictionaries;
using Dmlc.Settings;

namespace Dmlc.Formats.Entries;

/// <summary>Makes the morphemes of one lexicon out of the drafts of its entries.</summary>
internal static class EntryDrafts
{
    /// <summary>A variant may point to another variant, and a careless file may point in a circle.</summary>
    private const int MostLinks = 8;

    /// <summary>A lexicon with no glosses, affixes or listed forms is a plain word list, and has none.</summary>
    public static LexicalEntry[] Finish(string file, EntryDraft[] drafts, ReadOptions options)
    {
        string? language = GlossLanguage(file, drafts, options);
        if (language is null)
            WarnOfNoGlosses(file, options);
        if (
            language is null
            && drafts.All(draft => draft is { Slot: Slot.Stem, Variants: [], Paradigm: [], Main: null })
        )
        {
            return [];
        }

        List<LexicalEntry> entries = [];
        foreach (IGrouping<EntryDraft, EntryDraft> owned in drafts.GroupBy(OwnerOf))
        {
            owned.Key.Variants.AddRange(owned.Where(draft => draft != owned.Key).SelectMany(draft => draft.Forms));
            entries.AddRange(owned.Key.ToEntries(language));
        }

        int affixes = entries.Count(entry => entry.Slot != Slot.Stem);
        int glossed = entries.Count(entry => entry.Senses[0].Gloss is not null);
        options.Notice?.Invoke(
            $"{file}: stems {entries.Count - affixes:N0}, affixes and clitics {affixes:N0}, with a gloss {glossed:N0}."
        );
        return [.. entries];
    }

    /// <summary>Several files may each have their own name for one language, so the user may give several.</summary>
    public static string[] ChosenLanguages(ReadOptions options) =>
        Array.ConvertAll(options.GlossLanguage?.Split(',') ?? [], name => name.Trim().TrimStart('\\'));

    /// <summary>That is no error, since another file may have them.</summary>
    public static void WarnOfNoGlosses(string file, ReadOptions options)
    {
        if (options.GlossLanguage is { } chosen)
        {
            options.Notice?.Invoke(
                $"warning: {file}: it has no glosses, in {InputException.Quote(chosen)} or otherwise."
            );
        }
    }

    /// <summary>A variant that has no gloss or category of its own is a spelling of its main entry.</summary>
    private static EntryDraft OwnerOf(EntryDraft draft)
    {
        EntryDraft owner = draft;
        for (int links = 0; links < MostLinks; links++)
        {
            if (owner is not { Glosses: [], Main: { } main } || owner.Categories.Except(main.Categories).Any())
                return owner;
            owner = main;
        }

        return draft;
    }

    /// <summary>Unless the user chose one, it is the language that most entries have.</summary>
    private static string? GlossLanguage(string file, EntryDraft[] drafts, ReadOptions options)
    {
        const int GlossesShown = 5;
        string[] languages =
        [
            .. drafts
                .SelectMany(draft => draft.Glosses.Select(gloss => gloss.Language).Distinct())
                .GroupBy(language => language)
                .OrderByDescending(entries => entries.Count())
                .Select(entries => entries.Key),
        ];
        ReadingOffer OfferOf(string language)
        {
            IEnumerable<DraftGloss> glosses = drafts
                .SelectMany(draft => draft.Glosses)
                .Where(gloss => gloss.Language == language);
            return new ReadingOffer(
                language,
                string.Join(" · ", glosses.Take(GlossesShown).Select(gloss => gloss.Text))
            );
        }

        options.OnChoice?.Invoke(
            new(Setting.GlossLanguage, Array.ConvertAll(languages, OfferOf), [.. languages.Take(1)])
        );
        if (options.GlossLanguage is { } chosen && languages.Length > 0)
        {
            return languages.Intersect(ChosenLanguages(options), StringComparer.OrdinalIgnoreCase).FirstOrDefault()
                ?? throw new InputException(
                    file,
                    $"it has no glosses in {InputException.Quote(chosen)}. "
                        + $"Give {Setting.GlossLanguage} one of "
                        + $"{InputException.QuoteSome(languages, languages.Length)}."
                );
        }

        if (languages.Length > 1)
        {
            options.Notice?.Invoke(
                $"{file}: the glosses are those in {InputException.Quote(languages[0])}. "
                    + $"{Setting.GlossLanguage} chooses {InputException.QuoteSome(languages[1..])} instead."
            );
        }

        return languages.FirstOrDefault();
    }
}
