using System.Text.RegularExpressions;
using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Text;

namespace Dmlc.Formats.Entries;

/// <summary>Where a gloss comes from. A sense takes its glosses from the first source that it has.</summary>
internal enum GlossSource
{
    Gloss,

    /// <summary>The word under which a reversed index lists the entry.</summary>
    Reversal,
    Definition,
}

/// <param name="Sense">The number of its sense within its entry.</param>
/// <param name="Category">That of its sense, if it has one.</param>
/// <param name="Language">What the file calls its language.</param>
/// <param name="Source">Its kind of field.</param>
/// <param name="Text">As the file has it.</param>
internal sealed record DraftGloss(int Sense, string? Category, string Language, GlossSource Source, string Text);

/// <summary>What a lexicon says of one morpheme, in all its languages.</summary>
/// <param name="lexeme">Its form, with the marks of an affix or a clitic.</param>
internal sealed partial class EntryDraft(string lexeme)
{
    private bool isBoundStem;

    /// <summary>Its form, which loses its hyphen if it proves to be a bound stem.</summary>
    public string Lexeme { get; private set; } = lexeme;

    /// <summary>Whether the file says which kind of morpheme it is. Otherwise only its hyphens show that.</summary>
    public bool HasType { get; init; }

    /// <summary>Whether it is a word that a hyphen ties to another, as the pronoun in "vient-il" is.</summary>
    public bool IsHyphenatedWord { get; set; }

    public string? Citation { get; set; }

    /// <summary>
    /// What a FieldWorks project has for the whole entry: its lexeme form, number and writing system.
    /// </summary>
    public Listing Listing { get; init; } = Listing.None;

    public List<string> Variants { get; } = [];

    /// <summary>The forms of its paradigms, each with the category that it was listed under.</summary>
    public List<(string Form, string? Category)> Paradigm { get; } = [];

    public List<DraftGloss> Glosses { get; } = [];

    /// <summary>Those of the whole entry, for the senses that have none of their own.</summary>
    public List<string> Categories { get; set; } = [];

    /// <summary>The entry that it is a variant or a form of, if it names one.</summary>
    public EntryDraft? Main { get; set; }

    public Slot Slot => SlotOf(PartsOf(Lexeme)[0]);

    public bool IsClitic => Morph.KindOf(Lexeme) == MorphKind.Clitic;

    public IEnumerable<string> Forms => [Lexeme, .. Variants, .. Paradigm.Select(listed => listed.Form)];

    /// <summary>A form with the marks of its type, as FieldWorks names those. The form may lack its hyphen.</summary>
    public static string Marked(string form, string? type) =>
        type switch
        {
            "prefix" or "prefixing interfix" => Morph.WithoutMarks(form) + "-",
            "infix" or "infixing interfix" => $"-{Morph.WithoutMarks(form)}-",
            "suffix" or "suffixing interfix" => "-" + Morph.WithoutMarks(form),
            "proclitic" => Morph.WithoutMarks(form) + "=",
            "enclitic" => "=" + Morph.WithoutMarks(form),
            "clitic" => $"={Morph.WithoutMarks(form)}=",
            "stem" or "root" or "bound stem" or "bound root" => Morph.WithoutMarks(form),
            _ => form,
        };

    /// <summary>Takes its hyphens to show that it needs affixes, and not that it is one.</summary>
    public void BecomeStem() => (Lexeme, isBoundStem) = (Morph.WithoutMarks(Lexeme), true);

    /// <summary>
    /// One of its bound forms as a word of the dictionary, or null. A bound stem is a headword, and a clitic may be
    /// written apart.
    /// </summary>
    public string? AsWord(string form)
    {
        if (IsHyphenatedWord)
            return form;

        // Under a free stem, a form such as "-s" names its ending.
        bool isStem = Slot == Slot.Stem && (isBoundStem || Bare(form) == Bare(Lexeme));
        return (IsClitic || isStem) && Bare(form) is [_, ..] bare && !MorphForms.IsNull(bare, Slot) ? bare : null;
    }

    /// <summary>The entry with its glosses in one language: one for each side of the stem that it stands on.</summary>
    public IEnumerable<LexicalEntry> ToEntries(string? language)
    {
        string[] parts = PartsOf(Lexeme);
        Sense[] senses = SensesIn(language);
        foreach (string part in parts.Where(part => Bare(part).Length > 0))
        {
            (Slot slot, string form) = (SlotOf(part), Bare(part));
            IEnumerable<string> variants = Variants
                .SelectMany(PartsOf)
                .Where(variant => parts.Length == 1 || SlotOf(variant) == slot || SlotOf(variant) == Slot.Stem);
            string headword = parts.Length == 1 && Bare(Citation ?? "") is { Length: > 0 } citation ? citation : form;
            yield return new LexicalEntry(slot, headword, form, BareForms(variants), senses)
            {
                Joining = MorphForms.JoiningOf(form, Morph.KindOf(part)),
            };
        }
    }

    /// <summary>A circumfix such as "ge- -t" is a prefix and a suffix, and so is a clitic of either side.</summary>
    private static string[] PartsOf(string marked)
    {
        if (marked is ['=', .. var clitic, '='])
            return [clitic + "=", "=" + clitic];
        Match circumfix = marked.Contains('-') ? Circumfix().Match(marked) : Match.Empty;
        return circumfix.Success ? [circumfix.Groups["prefix"] + "-", "-" + circumfix.Groups["suffix"]] : [marked];
    }

    private static Slot SlotOf(string marked) =>
        Bare(marked).Length == 0 ? Slot.Stem
        : Morph.IsMark(marked[^1]) ? Slot.Prefix
        : Morph.IsMark(marked[0]) ? Slot.Suffix
        : Slot.Stem;

    private static string[] BareForms(IEnumerable<string> forms) =>
        [.. forms.Select(Bare).Where(form => form.Length > 0).Distinct()];

    private Sense[] SensesIn(string? language)
    {
        Sense SenseOf(DraftGloss? gloss, string? category)
        {
            var listed = Paradigm.Where(form => (form.Category ?? category) == category);
            bool isOfFieldWorks = Listing.Lexeme is not null;
            return new Sense(gloss is null ? null : TextOf(gloss), Composed(category))
            {
                Forms = BareForms(listed.Select(form => form.Form)),
                Listing = Listing with
                {
                    Gloss = isOfFieldWorks && gloss is { Source: GlossSource.Gloss } ? gloss.Text.Trim() : null,
                    Category = category,
                    Systems = Listing.Systems with { Glosses = isOfFieldWorks ? language : null },
                },
            };
        }

        static IEnumerable<DraftGloss> OfBestSource(IGrouping<int, DraftGloss> sense) =>
            sense.Where(gloss => gloss.Source == sense.Min(other => other.Source));
        Sense[] senses =
        [
            .. Glosses
                .Where(gloss => gloss.Language == language && TextOf(gloss) is not null)
                .GroupBy(gloss => gloss.Sense)
                .SelectMany(OfBestSource)
                .Select(gloss => SenseOf(gloss, gloss.Category ?? Categories.FirstOrDefault())),
        ];
        return senses.Length > 0
            ? senses
            : [.. Categories.DefaultIfEmpty().Select(category => SenseOf(null, category))];
    }

    /// <summary>An asterisk marks a bound stem.</summary>
    private static string Bare(string marked) =>
        Normalization.Compose(Morph.WithoutMarks(marked.Trim().TrimStart('*')));

    private static string? Composed(string? text) => text is null ? null : Normalization.Compose(text);

    /// <summary>MDF writes an asterisk for a field that is left empty on purpose.</summary>
    private static string? TextOf(DraftGloss gloss)
    {
        string text = gloss.Source == GlossSource.Gloss ? gloss.Text : Remark().Replace(gloss.Text, "");
        return MorphCell.Bare(text) is { } bare and not "*" ? Normalization.Compose(bare) : null;
    }

    [GeneratedRegex(@"^(?<prefix>[^\s.…-]+)-(?:\s+|\s*(?:\.\.\.|…)\s*)-(?<suffix>[^\s.…-]+)$")]
    private static partial Regex Circumfix();

    [GeneratedRegex(@"\s*\([^()]*\)")]
    private static partial Regex Remark();
}
