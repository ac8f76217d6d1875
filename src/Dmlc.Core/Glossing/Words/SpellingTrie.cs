using Dmlc.Dictionaries;
using Dmlc.Storage;

namespace Dmlc.Glossing.Words;

/// <summary>The spellings of all morphemes, by their letters without accents.</summary>
internal sealed class SpellingTrie
{
    /// <summary>By <see cref="CountMap.Key"/> of a node and a letter: the number of the next node, or 0.</summary>
    private readonly LookupTable edges = new();

    private readonly List<Node> nodes = [new(0)];
    private readonly LookupTable stemsByEnding = new();

    /// <param name="inventory">The morphemes.</param>
    /// <param name="approved">The parses of the glossed text, whose pieces are allomorphs.</param>
    public SpellingTrie(Inventory inventory, IEnumerable<Parse> approved)
    {
        // Where no affix is known, a rule would swallow the endings.
        bool learnsRules = inventory.HasAffixes;
        static bool StandsInRow(Morpheme morpheme) => morpheme.Joining is Joining.Plain or Joining.Clitic;
        foreach (int morpheme in inventory.NumbersOf(StandsInRow))
        {
            // A form of hyphens alone has no letters, and yet it is no null morph.
            foreach (Spelling spelling in inventory[morpheme].Spellings.Where(one => one.Plain != "" || one.Text == ""))
            {
                if (Add(morpheme, spelling) && inventory.SlotOf(morpheme) == Slot.Stem && learnsRules)
                    AddShortenings(morpheme, spelling.Plain);
            }
        }

        foreach (Parse parse in approved)
        {
            for (int at = 0; at < parse.Chain.Length; at++)
            {
                // A stem does not become a null morph just because a word has swallowed it.
                Morpheme morpheme = inventory[parse.Chain[at]];
                if (StandsInRow(morpheme) && (parse.Pieces[at].Length > 0 || morpheme.Slot != Slot.Stem))
                    Add(parse.Chain[at], new Spelling(parse.Pieces[at], Weight: 0));
            }
        }
    }

    public Node Root => nodes[0];

    public Node? After(Node node, char letter) =>
        edges[CountMap.Key(node.Number, letter)] is > 0 and var next ? nodes[(int)next] : null;

    /// <summary>How many stems could lose some packed letters.</summary>
    public long StemsEndingIn(uint letters) => stemsByEnding[letters];

    /// <summary>Says whether the morpheme had no spelling with those letters yet.</summary>
    private bool Add(int morpheme, Spelling spelling)
    {
        Node node = NodeOf(spelling.Plain);
        int place = node.PlaceOf(morpheme);
        var added = new Spelled(morpheme, StableHash.Of(spelling.Text), spelling.Weight);
        if (place < 0)
            node.Morphemes = [.. node.Morphemes, added];
        else if (spelling.Weight > 0)
            node.Morphemes[place] = added with { Other = node.Morphemes[place] };
        return place < 0;
    }

    private void AddShortenings(int stem, string plain)
    {
        int fewestKept = Math.Max(StemRule.MostLetters, plain.Length - StemRule.MostLetters);
        for (int kept = plain.Length; kept >= fewestKept; kept--)
        {
            uint lost = StemRule.Pack(plain.AsSpan(kept));
            Node node = NodeOf(plain.AsSpan(0, kept));
            Shortening? same = Array.Find(node.Shortenings, shortening => shortening.Lost == lost);
            if (same is null)
                node.Shortenings = [.. node.Shortenings, same = new Shortening(lost, plain.Length - kept)];
            same.Stems = [.. same.Stems, stem];
            stemsByEnding.Add(lost, 1);
        }
    }

    private Node NodeOf(ReadOnlySpan<char> plain)
    {
        Node node = Root;
        foreach (char letter in plain)
        {
            if (After(node, letter) is null)
            {
                edges.Add(CountMap.Key(node.Number, letter), nodes.Count);
                nodes.Add(new Node(nodes.Count));
            }

            node = After(node, letter)!;
        }

        return node;
    }

    /// <summary>A run of letters.</summary>
    public sealed class Node(int number)
    {
        public int Number => number;

        /// <summary>Those that are spelled with these letters.</summary>
        public Spelled[] Morphemes { get; set; } = [];

        public Shortening[] Shortenings { get; set; } = [];

        public int PlaceOf(int morpheme)
        {
            int place = Morphemes.Length - 1;
            while (place >= 0 && Morphemes[place].Morpheme != morpheme)
                place--;
            return place;
        }
    }

    /// <param name="Morpheme">Its number.</param>
    /// <param name="Hash">That of its spelling, with the accents.</param>
    /// <param name="Weight">That of its spelling in the lexicon, or 0 for an allomorph of the glossed text.</param>
    /// <param name="Other">Another of its spellings, which differs only in accents.</param>
    public sealed record Spelled(int Morpheme, ulong Hash, double Weight, Spelled? Other = null);

    /// <summary>The stems that are a node's letters and then some more, which a rule may take away.</summary>
    /// <param name="Lost">Those letters, packed.</param>
    /// <param name="Letters">How many they are.</param>
    public sealed record Shortening(uint Lost, int Letters)
    {
        public int[] Stems { get; set; } = [];
    }
}
