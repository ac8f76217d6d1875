using Dmlc.Dictionaries;
using Dmlc.Glossing.Words;

namespace Dmlc.Evaluation;

/// <summary>An affix or a clitic that a model has found in words.</summary>
/// <param name="Position">Its position class: -1 is next before the stem, and 2 is the second after it.</param>
/// <param name="Form">With its hyphen or its equals sign.</param>
/// <param name="Gloss">Null if it has none.</param>
/// <param name="Words">How many of the distinct words that it learned from have it.</param>
/// <param name="Example">One of them, cut into its morphs.</param>
internal sealed record AffixFacts(int Position, string Form, string? Gloss, int Words, string Example)
{
    private const int MostAffixes = 40;

    /// <summary>
    /// One affix stands outside another if it does so at least this often, and so many times as often as not.
    /// </summary>
    private const int ClearLead = 3;

    /// <summary>The commonest, in the order in which they stand in a word.</summary>
    public static AffixFacts[] Commonest(WordModel words)
    {
        Inventory inventory = words.Inventory;
        Parse[] parses = [.. words.Known.Select(word => word.Parses.MaxBy(parse => parse.Weight)).OfType<Parse>()];
        IGrouping<int, Parse>[] commonest =
        [
            .. parses
                .SelectMany(parse => parse.Chain.Distinct(), (parse, morpheme) => (Parse: parse, Morpheme: morpheme))
                .Where(use => inventory.SlotOf(use.Morpheme) != Slot.Stem)
                .GroupBy(use => use.Morpheme, use => use.Parse)
                .OrderByDescending(uses => uses.Count())
                .Take(MostAffixes),
        ];

        IEnumerable<AffixFacts> On(Slot side)
        {
            IGrouping<int, Parse>[] affixes = Array.FindAll(commonest, uses => inventory.SlotOf(uses.Key) == side);
            int direction = side == Slot.Prefix ? -1 : 1;
            return affixes.Zip(DistancesOf(affixes, direction), (uses, distance) =>
                Describe(uses, direction * distance, inventory)
            );
        }

        return [.. On(Slot.Prefix).Concat(On(Slot.Suffix)).OrderBy(affix => affix.Position)];
    }

    /// <summary>Each affix stands one further out than the outermost of those that clearly stand inside it.</summary>
    private static int[] DistancesOf(IGrouping<int, Parse>[] affixes, int direction)
    {
        int Outside(int outer, int inner) =>
            affixes[outer].Count(parse =>
                Array.IndexOf(parse.Chain, affixes[inner].Key) is >= 0 and var place
                && Math.Sign(Array.IndexOf(parse.Chain, affixes[outer].Key) - place) == direction
            );
        int[] all = [.. Enumerable.Range(0, affixes.Length)];
        int[][] counts = Array.ConvertAll(all, outer => Array.ConvertAll(all, inner => Outside(outer, inner)));
        double Outwardness(int affix) =>
            (counts[affix].Sum() + 0.5) / (counts[affix].Sum() + counts.Sum(row => row[affix]) + 1);

        // Taking the inner ones first keeps a circle of affixes from counting without end.
        int[] distances = new int[affixes.Length];
        foreach (int outer in all.OrderBy(Outwardness))
        {
            bool IsInside(int inner) => counts[outer][inner] >= ClearLead * Math.Max(1, counts[inner][outer]);
            distances[outer] = 1 + all.Where(IsInside).Select(inner => distances[inner]).DefaultIfEmpty().Max();
        }

        return distances;
    }

    private static AffixFacts Describe(IGrouping<int, Parse> uses, int position, Inventory inventory)
    {
        Morpheme affix = inventory[uses.Key];
        string mark = affix.Joining == Joining.Clitic ? "=" : "-";
        string before = affix.Slot == Slot.Suffix || affix.Joining == Joining.Infix ? mark : "";
        string form = before + affix.Meaning.Headword + (affix.Slot == Slot.Prefix ? mark : "");
        Parse example = uses.OrderBy(parse => parse.Chain.Any(inventory.IsUnlisted)).First();
        IEnumerable<string> morphs = (example.ApprovedForms ?? example.Pieces).Select(morph =>
            morph == "" ? "∅" : morph
        );
        return new AffixFacts(position, form, affix.Meaning.Gloss, uses.Count(), string.Join('-', morphs));
    }
}
