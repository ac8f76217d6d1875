using System.Runtime.CompilerServices;
using Dmlc.Dictionaries;
using Dmlc.Storage;

namespace Dmlc.Glossing.Words;

/// <summary>
/// How often some parses have each node, each pair of nodes, each spelling and each rule. The counts are whole numbers
/// of small units, so that taking some away again leaves exactly the rest.
/// </summary>
internal sealed class ParseCounts(Inventory inventory)
{
    /// <summary>The count that one unit stands for.</summary>
    public const double Unit = 1.0 / (1 << 20);

    private readonly Buffer<int> usedNodes = new();

    public long[] Nodes { get; } = new long[inventory.NodeCount];

    /// <summary>By <see cref="CountMap.Key"/> of two nodes in a row.</summary>
    public LookupTable Pairs { get; } = new();

    /// <summary>By <see cref="PieceKey"/>.</summary>
    public LookupTable Pieces { get; } = new();

    /// <summary>By <see cref="StemRule.Key"/>.</summary>
    public LookupTable Rules { get; } = new();

    public static long PieceKey(int morpheme, ulong piece) => (long)StableHash.Join(piece, (ulong)morpheme);

    public void Add(Parse[] parses)
    {
        foreach (Parse parse in parses)
        {
            long count = (long)(parse.Count / Unit);
            int before = Inventory.Edge;
            for (int at = 0; at < parse.Chain.Length; at++)
            {
                AddStep(before, parse.Chain[at], count);
                AddSpelling(parse.Chain[at], parse.Pieces[at], count);
                before = parse.Chain[at];
            }

            AddStep(before, Inventory.Edge, count);
        }
    }

    public void Clear()
    {
        foreach (int node in usedNodes.Span)
            Nodes[node] = 0;
        usedNodes.Clear();
        Pairs.Clear();
        Pieces.Clear();
        Rules.Clear();
    }

    private void AddSpelling(int morpheme, string piece, long count)
    {
        Pieces.Add(PieceKey(morpheme, StableHash.Of(piece)), count);
        if (inventory[morpheme] is not { Slot: Slot.Stem, Spellings: [var usual, ..] } || usual.Text == piece)
            return;

        // A rule is counted by its words, and not by their tokens.
        if (StemRule.Between(usual.Plain, LetterRow.PlainOf(piece)) is { } rule)
            Rules.Add(rule.Key, Math.Min(count, (long)(1 / Unit)));
    }

    private void AddStep(int left, int right, long count)
    {
        (int leftGroup, int rightGroup) = (inventory.GroupOf(left), inventory.GroupOf(right));
        (int leftSlot, int rightSlot) = (
            inventory.NodeOf(inventory.SlotOf(left)),
            inventory.NodeOf(inventory.SlotOf(right))
        );
        AddNode(left, count);
        AddNode(leftGroup, count);
        AddNode(leftSlot, count);
        Pairs.Add(CountMap.Key(left, right), count);
        Pairs.Add(CountMap.Key(left, rightGroup), count);
        Pairs.Add(CountMap.Key(leftGroup, rightGroup), count);
        Pairs.Add(CountMap.Key(leftSlot, rightSlot), count);
    }

    private void AddNode(int node, long count)
    {
        if (Nodes[node] == 0)
            usedNodes.Add(node);
        Nodes[node] += count;
    }
}

/// <summary>The counts of all words but one, by which that word is judged as a new word would be.</summary>
internal sealed class OtherCounts(ParseCounts all, Inventory inventory)
{
    private readonly ParseCounts own = new(inventory);

    public void LeaveOut(Parse[] parses)
    {
        own.Clear();
        own.Add(parses);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int node) => (all.Nodes[node] - own.Nodes[node]) * ParseCounts.Unit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int left, int right)
    {
        long key = CountMap.Key(left, right);
        long count = all.Pairs[key];
        bool mayBeOwn = count > 0 && own.Nodes[left] > 0 && own.Nodes[right] > 0;
        return (mayBeOwn ? count - own.Pairs[key] : count) * ParseCounts.Unit;
    }

    /// <summary>How often a morpheme is spelled as the piece that has a hash.</summary>
    public double OfPiece(int morpheme, ulong piece) =>
        Less(all.Pieces, own.Pieces, ParseCounts.PieceKey(morpheme, piece));

    public double Of(StemRule rule) => Less(all.Rules, own.Rules, rule.Key);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Less(LookupTable all, LookupTable own, long key) =>
        all[key] is > 0 and var count ? (count - own[key]) * ParseCounts.Unit : 0;
}
