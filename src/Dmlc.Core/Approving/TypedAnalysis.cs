using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Glossing.Words;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Approving;

/// <summary>An analysis as a person types it, by the Leipzig Glossing Rules. Any part may be empty.</summary>
/// <param name="Morphemes">Such as <c>ma-lako=at</c>.</param>
/// <param name="Glosses">Such as <c>PST-go=FOC</c>.</param>
/// <param name="Tag">One of the model's in any case, or a new one.</param>
internal sealed record TypedAnalysis(string Morphemes, string Glosses, string Tag)
{
    /// <summary>Each morph that the model knows with that gloss is linked to its entry.</summary>
    /// <exception cref="InputException">It is empty, or its two lines do not match.</exception>
    public Analysis Of(string word, Model model)
    {
        (string morphemes, string glosses, string typedTag) = (Tidy(Morphemes), Tidy(Glosses), Tidy(Tag));
        string? tag = typedTag == "" ? null : TagNamed(typedTag, model);
        if (morphemes == "" && glosses == "")
            return new Analysis { Tag = tag ?? throw new InputException("Type a gloss or a category.") };

        morphemes = morphemes == "" ? word : morphemes;
        (int forms, int meanings) = (MorphCell.PiecesOf(morphemes).Count, MorphCell.PiecesOf(glosses).Count);

        // A word may have a hyphen of its own, and one gloss.
        bool isWhole = meanings == 1 && morphemes == word;
        if (glosses != "" && forms != meanings && !isWhole)
        {
            throw new InputException(
                $"Each morpheme needs one gloss, but you typed {forms} and {meanings}. Put hyphens between them, "
                    + "and a dot between the words of one gloss, as in go.out-PST."
            );
        }

        Morph[] morphs = MorphCell.MorphsOf([new MorphCell(morphemes, glosses == "" ? null : glosses)]);
        var analysis = new Analysis { Tag = tag, Morphs = Linked(morphs, tag, model) };
        Morph head = analysis.Heads.FirstOrDefault()
            ?? (analysis.Morphs is [var first, ..] ? first : null)
            ?? throw new InputException("Type the word's letters as its morphemes, and not only hyphens.");
        return analysis with { Lemma = head.Headword ?? head.Form };
    }

    private static string Tidy(string typed) =>
        Normalization.Compose(string.Join(' ', typed.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));

    private static string TagNamed(string typed, Model model) =>
        model.Tags.Contains(typed)
            ? typed
            : Array.Find(model.Tags, tag => tag.Equals(typed, StringComparison.OrdinalIgnoreCase)) ?? typed;

    /// <summary>The page writes the spaces and hyphens of a gloss as dots.</summary>
    private static string KeyOf(string? gloss) => string.Concat((gloss ?? "").Where(char.IsLetterOrDigit));

    private static Morph[] Linked(Morph[] morphs, string? tag, Model model)
    {
        Morph Link(Morph typed)
        {
            // The page marks an unlisted stem with an asterisk.
            Morph morph = typed with { Form = typed.Form.TrimStart('*') is { Length: > 0 } bare ? bare : typed.Form };
            string form = model.Words.Casing.Lower(morph.Form);
            Morpheme? entry = (model.Morphology.Glosser?.Inventory.All ?? [])
                .Where(one =>
                    one.Meaning.Headword is not null && one.Spellings.Exists(spelling => spelling.Text == form)
                )
                .Where(one => KeyOf(one.Meaning.Gloss) == KeyOf(morph.Gloss))
                .MaxBy(one => (KindOf(one, morph) == morph.Kind, one.Meaning.Category == tag, one.Prior));
            return entry is null
                ? morph with
                {
                    IsUnlisted = morph.Kind == MorphKind.Stem,
                }
                : morph with
                {
                    Kind = KindOf(entry, morph),
                    Headword = entry.Meaning.Headword,
                    Gloss = entry.Meaning.Gloss,
                    Category = entry.Listing.Category,
                    Listing = entry.Listing,
                };
        }

        return Array.ConvertAll(morphs, Link);
    }

    /// <summary>Hyphens do not show which piece is the stem, but the lexicon does.</summary>
    private static MorphKind KindOf(Morpheme entry, Morph typed) =>
        typed.Kind is MorphKind.Clitic or MorphKind.Infix ? typed.Kind
        : entry.Slot == Slot.Stem ? MorphKind.Stem
        : entry.Slot == Slot.Prefix ? MorphKind.Prefix
        : MorphKind.Suffix;
}
