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
    public string? Citation { get; set; }

    public List<string> Variants { get; } = [];

    public List<DraftGloss> Glosses { get; } = [];

    /// <summary>Those of the whole entry, for the senses that have none of their own.</summary>
    public List<string> Categories { get; set; } = [];

    /// <summary>The entry that it is a variant or a form of, if it names one.</summary>
    public EntryDraft? Main { get; set; }

    public Slot Slot =>
        Bare(lexeme).Length == 0 ? Slot.Stem
        : Morph.IsMark(lexeme[^1]) ? Slot.Prefix
        : Morph.IsMark(lexeme[0]) ? Slot.Suffix
        : Slot.Stem;

    public IEnumerable<string> Forms => [lexeme, .. Variants];

    /// <summary>A form with the marks of its type, as FieldWorks names those. The form may lack its hyphen.</summary>
    public static string Marked(string form, string? type) =>
        type switch
        {
            "prefix" or "prefixing interfix" => Morph.WithoutMarks(form) + "-",
            "infix" or "infixing interfix" => $"-{Morph.WithoutMarks(form)}-",
            "suffix" or "suffixing interfix" => "-" + Morph.WithoutMarks(form),
            "proclitic" => Morph.WithoutMarks(form) + "=",
            "enclitic" => "=" + Morph.WithoutMarks(form),
            "stem" or "root" or "bound stem" or "bound root" => Morph.WithoutMarks(form),
            _ => form,
        };

    /// <summary>The entry with its glosses in one language. It is null if it has no form.</summary>
    public LexicalEntry? ToEntry(string? language)
    {
        string form = Bare(lexeme);
        if (form.Length == 0)
            return null;

        static IEnumerable<DraftGloss> OfBestSource(IGrouping<int, DraftGloss> sense) =>
            sense.Where(gloss => gloss.Source == sense.Min(other => other.Source));
        Sense SenseOf(DraftGloss gloss) => new(TextOf(gloss), Composed(gloss.Category ?? Categories.FirstOrDefault()));
        Sense[] senses =
        [
            .. Glosses
                .Where(gloss => gloss.Language == language && TextOf(gloss) is not null)
                .GroupBy(gloss => gloss.Sense)
                .SelectMany(OfBestSource)
                .Select(SenseOf),
        ];
        if (senses.Length == 0)
            senses = [.. Categories.DefaultIfEmpty().Select(category => new Sense(Gloss: null, Composed(category)))];

        string headword = Bare(Citation ?? "") is { Length: > 0 } citation ? citation : form;
        string[] variants = [.. Variants.Select(Bare).Where(variant => variant.Length > 0).Distinct()];
        return new LexicalEntry(Slot, headword, form, variants, senses)
        {
            Attachment = MorphForms.AttachmentOf(form, Morph.KindOf(lexeme)),
        };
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

    [GeneratedRegex(@"\s*\([^()]*\)")]
    private static partial Regex Remark();
}
