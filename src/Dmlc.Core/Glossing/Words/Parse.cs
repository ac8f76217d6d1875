using Dmlc.Storage;

namespace Dmlc.Glossing.Words;

/// <summary>A word cut into morphemes.</summary>
/// <param name="Chain">The numbers of its morphemes, in order.</param>
/// <param name="Pieces">The letters of the word that each one takes, which may be none.</param>
/// <param name="Weight">Its tokens if it is approved, and otherwise a probability or an expected count.</param>
internal sealed record Parse(int[] Chain, string[] Pieces, double Weight)
{
    /// <summary>The morphs as a person wrote them, which may be underlying forms. Null unless it is approved.</summary>
    public string[]? ApprovedForms { get; init; }

    /// <summary>The tag that a person gave it, if any.</summary>
    public string? Tag { get; init; }

    public bool IsApproved => ApprovedForms is not null;

    /// <summary>What it adds to the counts. New words are like rare ones, so common words count for less.</summary>
    public double Count => IsApproved ? Math.Sqrt(Weight) : Weight;

    public static Parse Read(BinaryInput input, int morphemes)
    {
        var parse = new Parse(input.Array<int>(), input.Texts(), input.Weight())
        {
            ApprovedForms = input.Texts() is [_, ..] forms ? forms : null,
            Tag = input.TextOrNull(),
        };
        int length = parse.Chain.Length;
        BinaryInput.Require(
            length > 0 && parse.Pieces.Length == length && (parse.ApprovedForms?.Length ?? length) == length
        );
        BinaryInput.Require(
            parse.Weight > 0 && parse.Chain.All(number => number > Inventory.Edge && number < morphemes)
        );
        return parse;
    }

    public bool HasChain(int[] chain) => Chain.AsSpan().SequenceEqual(chain);

    public void Write(BinaryOutput output)
    {
        output.Array<int>(Chain);
        output.Texts(Pieces);
        output.Value(Weight);
        output.Texts(ApprovedForms ?? []);
        output.TextOrNull(Tag);
    }
}
