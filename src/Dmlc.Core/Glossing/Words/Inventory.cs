using Dmlc.Dictionaries;

namespace Dmlc.Glossing.Words;

/// <summary>
/// All morphemes, by number. Each belongs to a <i>group</i>: the stems of one category are one, and so are the affixes
/// of one slot and gloss. Morphemes, groups and slots are numbered in one series, as the <i>nodes</i> that are counted.
/// </summary>
internal sealed class Inventory
{
    /// <summary>The morpheme that stands before and after every word.</summary>
    public const int Edge = 0;

    /// <summary>The unlisted stem that is a name.</summary>
    public const int Name = 1;

    public const int SlotCount = (int)Slot.Suffix + 1;

    private readonly int[] groups;
    private readonly Slot[] slots;
    private readonly int firstSlotNode;
    private readonly int firstUnlisted;
    private readonly double[] priors;

    public Inventory(Morpheme[] morphemes)
    {
        (All, groups, slots) = (morphemes, new int[morphemes.Length], new Slot[morphemes.Length]);
        UnlistedStems = NumbersOf(morpheme => morpheme.IsUnlistedStem && morpheme != morphemes[Name]);
        firstUnlisted = morphemes.Length - UnlistedStems.Length;
        Dictionary<Meaning, int> groupNodes = [];
        for (int number = 0; number < morphemes.Length; number++)
        {
            Meaning shared = SharedPartOf(morphemes[number].Meaning);
            groupNodes.TryAdd(shared, morphemes.Length + groupNodes.Count);
            (groups[number], slots[number]) = (groupNodes[shared], shared.Slot);
        }

        firstSlotNode = morphemes.Length + groupNodes.Count;
        priors = new double[firstSlotNode + SlotCount];
        for (int number = 0; number < morphemes.Length; number++)
        {
            priors[number] = morphemes[number].Prior;
            priors[GroupOf(number)] += priors[number];
            priors[NodeOf(SlotOf(number))] += priors[number];
        }
    }

    public Morpheme[] All { get; }

    /// <summary>One for each of the largest categories.</summary>
    public int[] UnlistedStems { get; }

    public bool HasAffixes => PriorOf(NodeOf(Slot.Prefix)) + PriorOf(NodeOf(Slot.Suffix)) > 0;

    public int NodeCount => priors.Length;

    public Morpheme this[int number] => All[number];

    public int[] NumbersOf(Predicate<Morpheme> test) =>
        [.. Enumerable.Range(0, All.Length).Where(number => test(All[number]))];

    public int GroupOf(int morpheme) => groups[morpheme];

    public Slot SlotOf(int morpheme) => slots[morpheme];

    /// <summary>The unlisted stems are the last morphemes, but for the name.</summary>
    public bool IsUnlisted(int morpheme) => morpheme >= firstUnlisted || morpheme == Name;

    public int NodeOf(Slot slot) => firstSlotNode + (int)slot;

    /// <summary>The priors of a node's morphemes, added up.</summary>
    public double PriorOf(int node) => priors[node];

    /// <summary>The place in a chain of its first stem, or 0 if it has only affixes.</summary>
    public int HeadOf(int[] chain)
    {
        for (int at = 0; at < chain.Length; at++)
        {
            if (slots[chain[at]] == Slot.Stem)
                return at;
        }

        return 0;
    }

    /// <summary>What all of a morpheme's group have in common. An affix with no gloss is a group by itself.</summary>
    private static Meaning SharedPartOf(Meaning meaning) =>
        meaning.Slot == Slot.Stem ? meaning with { Headword = null, Gloss = null }
        : meaning.Gloss is null ? meaning
        : meaning with { Headword = null };
}
