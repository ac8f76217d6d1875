using Dmlc.Dictionaries;

namespace Dmlc.Glossing.Words;

/// <summary>
/// Finds the parses that have an infix or reduplication, which are not morphs in a row. It takes such letters out of
/// the word, parses the rest, and puts their morpheme into each chain. A word gets at most one of them.
/// </summary>
internal sealed class Insertions(Inventory inventory, StepModel steps, ChainSearch search)
{
    /// <summary>So many runs of letters are tried in one word, which bounds its time.</summary>
    private const int MostTries = 6;

    public const int FewestCopiedLetters = 2;

    /// <summary>The weight of a copy that is not just one morph, since a few letters often repeat by chance.</summary>
    private const double PartialCopy = 0.1;

    private readonly int[] infixes = inventory.NumbersOf(morpheme => morpheme.Joining == Joining.Infix);
    private readonly int[] copies = inventory.NumbersOf(morpheme =>
        morpheme is { Joining: Joining.Copy, Prior: > 0 }
    );

    public void Run(SearchedWord word, List<Parse> into)
    {
        if (infixes.Length == 0 && copies.Length == 0)
            return;
        LetterRow letters = word.Letters;
        IEnumerable<Insertion> all = CopiesIn(letters.Plain).Concat(InfixesIn(letters.Plain));
        foreach (
            Insertion[] same in all.GroupBy(one => (one.Start, one.End), (_, some) => some.ToArray()).Take(MostTries)
        )
        {
            (int start, int end) = (same[0].Start, same[0].End);
            if (!letters.MayCutAt(start) || !letters.MayCutAt(end))
                continue;
            List<Parse> rest = [];
            search.Run(word with { Letters = letters.Without(start, end), IsWhole = false }, rest);
            foreach (Insertion insertion in same)
                into.AddRange(rest.Select(parse => With(insertion, letters.Piece(start, end), parse)).OfType<Parse>());
        }
    }

    /// <summary>A copy repeats the letters after it if it is a prefix, and those before it if it is a suffix.</summary>
    private IEnumerable<Insertion> CopiesIn(string word)
    {
        for (int length = word.Length / 2; length >= FewestCopiedLetters && copies.Length > 0; length--)
        {
            for (int start = 0; start + (2 * length) <= word.Length; start++)
            {
                if (string.CompareOrdinal(word, start, word, start + length, length) != 0)
                    continue;
                foreach (int copy in copies)
                {
                    int first = inventory.SlotOf(copy) == Slot.Prefix ? start : start + length;
                    yield return new Insertion(copy, first, first + length);
                }
            }
        }
    }

    private IEnumerable<Insertion> InfixesIn(string word) =>
        from infix in infixes
        from spelling in inventory[infix].Spellings
        where spelling.Plain.Length > 0
        from start in Enumerable.Range(0, Math.Max(0, word.Length - spelling.Plain.Length))
        where word.AsSpan(start).StartsWith(spelling.Plain)
        select new Insertion(infix, start, start + spelling.Plain.Length);

    /// <summary>Null if the parse has no place for it.</summary>
    private Parse? With(Insertion insertion, string piece, Parse parse)
    {
        int place = PlaceOf(insertion, parse);
        if (place < 0)
            return null;
        int left = place > 0 ? parse.Chain[place - 1] : Inventory.Edge;
        StepTarget right = steps.TargetOf(place < parse.Chain.Length ? parse.Chain[place] : Inventory.Edge);
        double detour = steps.Step(left, steps.TargetOf(insertion.Morpheme)) * steps.Step(insertion.Morpheme, right);
        Morpheme inserted = inventory[insertion.Morpheme];
        string? beside = parse.Pieces.ElementAtOrDefault(inserted.Slot == Slot.Prefix ? place : place - 1);
        if (inserted.Joining == Joining.Copy && beside != piece)
            detour *= PartialCopy;
        return new Parse(
            [.. parse.Chain[..place], insertion.Morpheme, .. parse.Chain[place..]],
            [.. parse.Pieces[..place], piece, .. parse.Pieces[place..]],
            parse.Weight * detour / steps.Step(left, right)
        );
    }

    /// <summary>
    /// An infix goes before the stem that it is in, and a copy between two morphs. Otherwise it is -1.
    /// </summary>
    private int PlaceOf(Insertion insertion, Parse parse)
    {
        int[] chain = parse.Chain;
        int[] starts = new int[chain.Length + 1];
        for (int at = 0; at < chain.Length; at++)
            starts[at + 1] = starts[at] + LetterRow.PlainOf(parse.Pieces[at]).Length;
        int firstStem = inventory.HeadOf(chain);
        int lastStem = Array.FindLastIndex(chain, morpheme => inventory.SlotOf(morpheme) == Slot.Stem);
        bool isInStem = starts[firstStem] <= insertion.Start && insertion.Start < starts[firstStem + 1];
        return inventory[insertion.Morpheme] switch
        {
            { Joining: Joining.Infix } => isInStem ? firstStem : -1,
            { Slot: Slot.Prefix } => Array.IndexOf(starts, insertion.Start, 0, firstStem + 1),
            _ => Array.IndexOf(starts, insertion.Start, lastStem + 1),
        };
    }

    /// <summary>A morpheme that the letters from a start to an end may be.</summary>
    private sealed record Insertion(int Morpheme, int Start, int End);
}
