using Dmlc.Documents;
using Dmlc.Storage;

namespace Dmlc.Dictionaries;

/// <summary>The part of a word in which a morpheme stands. A clitic stands where an affix would.</summary>
internal enum Slot : byte
{
    /// <summary>The start or the end of the word. No entry has it.</summary>
    Edge,
    Prefix,
    Stem,
    Suffix,
}

/// <summary>How a morpheme is joined to its word.</summary>
internal enum Joining : byte
{
    Plain,
    Clitic,

    /// <summary>
    /// It is written inside a stem. Its slot is that of a prefix, since it is glossed before that stem.
    /// </summary>
    Infix,

    /// <summary>Reduplication: it has no letters of its own, and repeats some of the word's.</summary>
    Copy,
}

/// <summary>One meaning of an entry. Either part may be missing.</summary>
internal sealed record Sense(string? Gloss, string? Category)
{
    /// <summary>The listed forms of its paradigm.</summary>
    public string[] Forms { get; init; } = [];

    public Listing Listing { get; init; } = Listing.None;
}

/// <summary>
/// A stem, an affix or a clitic as a linguist's lexicon has it. Its forms have no hyphens at their ends.
/// </summary>
/// <param name="Slot">Where it stands in a word.</param>
/// <param name="Headword">Its citation form, which is the lemma of its words.</param>
/// <param name="Form">Its usual form inside words.</param>
/// <param name="Variants">Its allomorphs, and the other forms that all its senses have.</param>
/// <param name="Senses">At least one, in the lexicon's order.</param>
internal sealed record LexicalEntry(Slot Slot, string Headword, string Form, string[] Variants, Sense[] Senses)
{
    public Joining Joining { get; init; }

    public static LexicalEntry Read(BinaryInput input)
    {
        (Slot slot, Joining joining) = (input.Value<Slot>(), input.Value<Joining>());
        (string headword, string form, string[] variants) = (input.Text(), input.Text(), input.Texts());
        Sense ReadSense(BinaryInput _) =>
            new(input.TextOrNull(), input.TextOrNull()) { Forms = input.Texts(), Listing = Listing.Read(input) };
        Sense[] senses = input.Items(ReadSense);
        BinaryInput.Require(slot is Slot.Prefix or Slot.Stem or Slot.Suffix && headword.Length > 0);
        BinaryInput.Require(joining <= Joining.Copy);
        return new LexicalEntry(slot, headword, form, variants, senses) { Joining = joining };
    }

    public void Write(BinaryOutput output)
    {
        output.Value(Slot);
        output.Value(Joining);
        output.Text(Headword);
        output.Text(Form);
        output.Texts(Variants);
        output.Items(Senses, sense =>
        {
            output.TextOrNull(sense.Gloss);
            output.TextOrNull(sense.Category);
            output.Texts(sense.Forms);
            sense.Listing.Write(output);
        });
    }

    /// <summary>The same with other names for its categories. An empty name is no category.</summary>
    public LexicalEntry Renamed(Func<string, string> nameOf)
    {
        Sense Rename(Sense sense) =>
            sense with { Category = sense.Category is { } old && nameOf(old) is { Length: > 0 } name ? name : null };
        return this with { Senses = Array.ConvertAll(Senses, Rename) };
    }
}
