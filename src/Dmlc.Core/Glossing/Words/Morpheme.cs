using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Glossing.Words;

/// <summary>One sense of a stem, an affix or a clitic. Two are the same if these four parts are.</summary>
/// <param name="Slot">Where it stands in a word.</param>
/// <param name="Headword">Null for a stem that is not listed, which may have any spelling.</param>
/// <param name="Gloss">Null if nobody has given it one.</param>
/// <param name="Category">That of a stem.</param>
internal sealed record Meaning(Slot Slot, string? Headword, string? Gloss, string? Category);

/// <summary>A meaning with its spellings. It does not change once its inventory is built.</summary>
internal sealed class Morpheme(Meaning meaning)
{
    public Meaning Meaning => meaning;

    public Slot Slot { get; } = meaning.Slot;

    public bool IsUnlistedStem { get; } = meaning is { Slot: Slot.Stem, Headword: null };

    /// <summary>
    /// Whether it is a listed stem with a capital. A capital alone is rather a symbol, or the pronoun I.
    /// </summary>
    public bool IsName { get; } =
        meaning is { Slot: Slot.Stem, Headword: { Length: > 1 } form } && Casing.IsCapitalised(form);

    public ulong GlossHash { get; } = StableHash.Of(meaning.Gloss);

    /// <summary>The words of its gloss, as a free translation would have them.</summary>
    public ulong[] TranslationKeys => field ??= TranslationWords.KeysOfGloss(meaning.Gloss ?? "");

    public Joining Joining { get; set; }

    public Listing Listing { get; set; } = Listing.None;

    /// <summary>Its weight before any text is seen.</summary>
    public double Prior { get; set; }

    /// <summary>
    /// In lower case, each with its weight. The first is its usual form. A null morph has the empty one.
    /// </summary>
    public List<Spelling> Spellings { get; } = [];

    public static Morpheme Read(BinaryInput input)
    {
        var meaning = new Meaning(input.Value<Slot>(), input.TextOrNull(), input.TextOrNull(), input.TextOrNull());
        var morpheme = new Morpheme(meaning) { Joining = input.Value<Joining>(), Prior = input.Weight() };
        BinaryInput.Require(meaning.Slot <= Slot.Suffix && morpheme.Joining <= Joining.Copy);
        morpheme.Listing = Listing.Read(input);
        morpheme.Spellings.AddRange(input.Items(_ => new Spelling(input.Text(), input.Weight())));
        return morpheme;
    }

    /// <summary>A spelling that it already has keeps its weight.</summary>
    public void Spell(string text, double weight)
    {
        if (!Spellings.Exists(spelling => spelling.Text == text))
            Spellings.Add(new Spelling(text, weight));
    }

    /// <summary>After this no word has it.</summary>
    public void Retire()
    {
        Spellings.Clear();
        Prior = 0;
    }

    public void Write(BinaryOutput output)
    {
        output.Value(Slot);
        output.TextOrNull(meaning.Headword);
        output.TextOrNull(meaning.Gloss);
        output.TextOrNull(meaning.Category);
        output.Value(Joining);
        output.Value(Prior);
        Listing.Write(output);
        output.Items(Spellings, spelling =>
        {
            output.Text(spelling.Text);
            output.Value(spelling.Weight);
        });
    }
}

/// <summary>One way to write a morpheme.</summary>
internal sealed record Spelling(string Text, double Weight)
{
    /// <summary>Its letters without their accents.</summary>
    public string Plain => field ??= LetterRow.PlainOf(Text);
}
