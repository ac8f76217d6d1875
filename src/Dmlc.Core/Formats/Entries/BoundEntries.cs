using System.Text.RegularExpressions;
using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Text;

namespace Dmlc.Formats.Entries;

/// <summary>
/// Tells what a lexicon's hyphens mean where it names no types. They mark affixes, but also stems that never stand
/// alone, such as Bantu verbs, and words that a hyphen ties to their neighbour.
/// </summary>
internal static partial class BoundEntries
{
    /// <summary>Affixes are seldom so long.</summary>
    private const int LettersOfStem = 4;

    public static void Settle(EntryDraft[] drafts)
    {
        static bool IsInDoubt(EntryDraft draft) =>
            draft is { HasType: false, IsClitic: false, Slot: not Slot.Stem, Categories: [var category, ..] }
            && !AffixCategory().IsMatch(category);
        EntryDraft[] doubtful = Array.FindAll(drafts, IsInDoubt);
        if (doubtful.Length == 0)
            return;

        ILookup<string, EntryDraft> free = drafts
            .Where(draft => draft.Slot == Slot.Stem)
            .SelectMany(draft => draft.Categories, (draft, category) => (Category: category, Draft: draft))
            .ToLookup(entry => entry.Category, entry => entry.Draft);
        foreach (IGrouping<string, EntryDraft> bound in doubtful.GroupBy(draft => draft.Categories[0]))
        {
            HashSet<string> freeForms = [.. free[bound.Key].Select(draft => draft.Lexeme)];
            bool isBoundClass = bound.Count() > freeForms.Count && bound.Count(LooksLikeStem) * 2 > bound.Count();
            foreach (EntryDraft draft in bound)
            {
                if (freeForms.Contains(Morph.WithoutMarks(draft.Lexeme)))
                    draft.IsHyphenatedWord = true;
                else if (isBoundClass ? !HasGrammaticalGloss(draft) : draft.Glosses.Count > 0 && LooksLikeStem(draft))
                    draft.BecomeStem();
            }
        }
    }

    private static bool LooksLikeStem(EntryDraft draft) =>
        !HasGrammaticalGloss(draft) && Morph.WithoutMarks(draft.Lexeme).Length >= LettersOfStem;

    /// <summary>
    /// Grammatical glosses are in capitals, or start with a person (Leipzig Glossing Rules, 3 and 5).
    /// </summary>
    private static bool HasGrammaticalGloss(EntryDraft draft) =>
        draft.Glosses.Exists(gloss =>
            gloss.Text.Trim().Split('.', ' ')[0] is [var first, ..] word
            && (char.IsDigit(first) || Casing.IsInCapitals(word) || AffixCategory().IsMatch(gloss.Text))
        );

    /// <summary>What MDF and FieldWorks call affixes. The latter writes "v:Any" and "v&gt;n" too.</summary>
    [GeneratedRegex(
        @"(pre|suf|af|in|circum)fix|\b(pfx|sfx|afx|ifx|pref?|suff?|aff?|infl|deriv|der|morph)\b|[:>]|^-|-$|attaches",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex AffixCategory();
}
