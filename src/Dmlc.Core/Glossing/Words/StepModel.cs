using System.Runtime.CompilerServices;
using Dmlc.Dictionaries;

namespace Dmlc.Glossing.Words;

/// <summary>A morpheme that a step leads to, with all that does not depend on where the step comes from.</summary>
/// <param name="Morpheme">Its number.</param>
/// <param name="Group">The node of its group.</param>
/// <param name="Slot">Its slot.</param>
/// <param name="GroupShare">P(group | slot).</param>
/// <param name="OwnShare">P(morpheme | group).</param>
/// <param name="Bound">No step to it is likelier than this.</param>
internal readonly record struct StepTarget(
    int Morpheme,
    int Group,
    Slot Slot,
    double GroupShare,
    double OwnShare,
    double Bound
);

/// <summary>How likely each morpheme is to follow another in a word. docs/glossing.md describes the chain.</summary>
internal sealed class StepModel(Inventory inventory, OtherCounts counts)
{
    /// <summary>How many counts the next coarser estimate is worth.</summary>
    private const double GroupStrength = 20,
        MorphemeStrength = 25,
        StemStrength = 60,
        AffixStrength = 6,
        PriorStrength = 0.2;

    /// <summary>The factors of a compound, of a stem that is not listed, and of one gloss twice in a row.</summary>
    private const double SecondStem = 0.1,
        UnlistedStem = 0.003,
        RepeatedAffix = 0.05;

    /// <summary>The count that a stem after a stem starts with, where any other pair of slots has 1.</summary>
    private const double SecondStemCount = 0.05;

    /// <summary>P(right slot | left slot), by the left one and then the right one.</summary>
    private readonly double[] slotSteps = new double[Inventory.SlotCount * Inventory.SlotCount];

    /// <summary>A count over its total, where the estimate is worth some counts of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Smoothed(double count, double total, double estimate, double strength) =>
        (count + (strength * estimate)) / (total + strength);

    /// <summary>To be called whenever the counts have changed.</summary>
    public void Refresh()
    {
        for (int pair = 0; pair < slotSteps.Length; pair++)
        {
            (Slot left, Slot right) = ((Slot)(pair / Inventory.SlotCount), (Slot)(pair % Inventory.SlotCount));
            double start = left == Slot.Stem && right == Slot.Stem ? SecondStemCount : 1;

            // Two slots usually may follow each one.
            double count = counts.Of(inventory.NodeOf(left), inventory.NodeOf(right)) + start;
            slotSteps[pair] = count / (counts.Of(inventory.NodeOf(left)) + 2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StepTarget TargetOf(int morpheme)
    {
        (int group, Slot slot) = (inventory.GroupOf(morpheme), inventory.SlotOf(morpheme));
        double groupShare = Share(group, inventory.NodeOf(slot));
        if (inventory.IsUnlisted(morpheme))
            return new StepTarget(morpheme, group, slot, groupShare, OwnShare: 0, Bound: UnlistedStem);

        // At best, all its tokens and all its group's came after one other morpheme.
        (double ownShare, double tokens, double ofGroup) = (
            Share(morpheme, group),
            counts.Of(morpheme),
            counts.Of(group)
        );
        double toGroup = Smoothed(
            ofGroup,
            ofGroup,
            Smoothed(ofGroup, ofGroup, groupShare, GroupStrength),
            MorphemeStrength
        );
        double bound = toGroup * Smoothed(tokens, tokens, ownShare, StrengthOf(slot));
        return new StepTarget(morpheme, group, slot, groupShare, ownShare, bound);
    }

    /// <summary>
    /// P(right | left), by way of the right one's group. It backs off from left to its group and slot.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Step(int left, in StepTarget right)
    {
        (int leftGroup, Slot leftSlot) = (inventory.GroupOf(left), inventory.SlotOf(left));
        double ofGroups = counts.Of(right.Group) > 0 ? counts.Of(leftGroup, right.Group) : 0;
        double toGroup = slotSteps[((int)leftSlot * Inventory.SlotCount) + (int)right.Slot] * right.GroupShare;
        if (leftGroup == right.Group && leftSlot != Slot.Stem)
            toGroup *= RepeatedAffix;
        toGroup = Smoothed(ofGroups, counts.Of(leftGroup), toGroup, GroupStrength);

        double ofLeft = ofGroups > 0 ? counts.Of(left, right.Group) : 0;
        if (!inventory.IsUnlisted(left))
            toGroup = Smoothed(ofLeft, counts.Of(left), toGroup, MorphemeStrength);
        if (leftSlot == Slot.Stem && right.Slot == Slot.Stem)
            toGroup *= SecondStem;

        if (inventory.IsUnlisted(right.Morpheme))
            return toGroup * UnlistedStem;
        double ofBoth = ofLeft > 0 ? counts.Of(left, right.Morpheme) : 0;
        return toGroup * Smoothed(ofBoth, ofLeft, right.OwnShare, StrengthOf(right.Slot));
    }

    private static double StrengthOf(Slot slot) => slot == Slot.Stem ? StemStrength : AffixStrength;

    /// <summary>
    /// Where the whole has no weight, as the stems of a lexicon of affixes have none, any part is all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Share(int part, int whole) => WeightOf(whole) is > 0 and var total ? WeightOf(part) / total : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double WeightOf(int node) => counts.Of(node) + (PriorStrength * inventory.PriorOf(node));
}
