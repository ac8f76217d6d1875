using Dmlc.Glossing.Words;
using Dmlc.Storage;

namespace Dmlc.Glossing;

/// <summary>The kinds of facts that the choice among analyses depends on. Model files depend on their order.</summary>
internal enum Fact
{
    Tag,
    Gloss,
    Neighbour,
    Before,
    After,
    Near,
    Capital,
    Morpheme,
    GlossPair,
    Approved,
    Unlisted,
    UsualForm,
    OtherForm,
    LetterBefore,
    LetterAfter,
}

/// <summary>Hashes facts.</summary>
internal static class Facts
{
    public static uint Of(Fact kind, ulong first, ulong second = 0) =>
        (uint)StableHash.Join(StableHash.Join((ulong)kind, first), second);

    public static uint OfGloss(Morpheme morpheme) => Of(Fact.Gloss, morpheme.GlossHash);

    public static uint OfTag(Choice choice) => Of(Fact.Tag, StableHash.Of(choice.Tag));

    /// <summary>The facts of an analysis that are weighed by themselves, whatever its context.</summary>
    public static uint[] OfParse(Parse parse, Inventory inventory)
    {
        var facts = new Buffer<uint>(capacity: 8 * parse.Chain.Length);
        facts.Add(Of(Fact.Approved, parse.IsApproved ? 1u : 0));
        string word = $" {string.Concat(parse.Pieces)} ";
        int start = 1;
        for (int at = 0; at < parse.Chain.Length; at++)
        {
            (Morpheme morpheme, string piece) = (inventory[parse.Chain[at]], parse.Pieces[at]);
            ulong number = (ulong)parse.Chain[at];
            Fact spelling =
                morpheme.IsUnlistedStem ? Fact.Unlisted
                : morpheme.Spellings is [var usual, ..] && usual.Text == piece ? Fact.UsualForm
                : Fact.OtherForm;
            facts.Add(Of(spelling, (ulong)morpheme.Slot));
            facts.Add(Of(Fact.Morpheme, number));
            facts.Add(Of(Fact.LetterBefore, number, word[start - 1]));
            start += piece.Length;
            facts.Add(Of(Fact.LetterAfter, number, word[start]));
            foreach (int earlier in parse.Chain.AsSpan(0, at))
                facts.Add(Of(Fact.GlossPair, inventory[earlier].GlossHash, morpheme.GlossHash));
        }

        return facts.ToArray();
    }
}
