using System.Globalization;
using System.Xml.Linq;
using Dmlc.Input;
using Dmlc.Text;

namespace Dmlc.Formats.Glossed.Elan;

/// <summary>Reads the tiers of an ELAN file, and ties each annotation to its parent.</summary>
internal static class TierTree
{
    /// <param name="document">The root of the file.</param>
    /// <param name="isWanted">Says which tiers to read; null for all.</param>
    public static Tier[] Read(XElement document, Func<XElement, bool>? isWanted = null)
    {
        Dictionary<string, TimeSlot> slots = SlotsOf(document);
        XElement[] elements = [.. document.Elements("TIER").Where(isWanted ?? (_ => true))];
        Tier[] tiers = Array.ConvertAll(elements, element =>
            new Tier(Text(element, "TIER_ID"), Text(element, "LINGUISTIC_TYPE_REF"), Text(element, "PARTICIPANT"))
        );
        ILookup<string, Tier> byId = tiers.ToLookup(tier => tier.Id);
        foreach ((Tier tier, XElement element) in tiers.Zip(elements))
        {
            tier.Annotations.AddRange(AnnotationsIn(element).Select(own => AnnotationOf(own, tier, slots)));
            Hang(tier, byId[Text(element, "PARENT_REF")].FirstOrDefault());
        }

        ILookup<string, string> constraints = document
            .Elements("LINGUISTIC_TYPE")
            .ToLookup(type => Text(type, "LINGUISTIC_TYPE_ID"), type => Text(type, "CONSTRAINTS"));
        foreach ((Tier tier, XElement element) in tiers.Zip(elements).Where(pair => pair.First.Parent is not null))
        {
            TieByReference(tier, [.. AnnotationsIn(element)]);
            TieByTime(tier);

            // A file that was made by a script may declare no constraints.
            string constraint = constraints[tier.Type].FirstOrDefault() ?? "";
            bool hasSiblings = tier.Annotations.DistinctBy(own => own.Parent ?? own).Count() < tier.Annotations.Count;
            tier.IsSubdivision = hasSiblings || constraint is not ("" or "Symbolic_Association");
        }

        return tiers;
    }

    private static Dictionary<string, TimeSlot> SlotsOf(XElement document)
    {
        List<(string Id, long Time)> timed = [];
        long time = 0;
        foreach (XElement slot in document.Elements("TIME_ORDER").Elements())
        {
            if (long.TryParse(Text(slot, "TIME_VALUE"), CultureInfo.InvariantCulture, out long own))
                time = own;
            timed.Add((Text(slot, "TIME_SLOT_ID"), time));
        }

        Dictionary<string, TimeSlot> slots = [];
        foreach ((string id, long milliseconds) in timed.OrderBy(slot => slot.Time))
            slots.TryAdd(id, new TimeSlot(slots.Count, milliseconds));
        return slots;
    }

    private static Annotation AnnotationOf(XElement element, Tier tier, Dictionary<string, TimeSlot> slots)
    {
        TimeSlot? start = slots.GetValueOrDefault(Text(element, "TIME_SLOT_REF1"));
        TimeSlot? end = slots.GetValueOrDefault(Text(element, "TIME_SLOT_REF2"));

        // SayMore writes this for a stretch of the recording that is not to be transcribed.
        string value = element.Value.Trim() is var text and not ("%ignore%" or "%junk%") ? text : "";
        return new Annotation(tier, value, XmlInput.AnchorOf(element, "ANNOTATION_ID"))
        {
            OwnSlots = start is null ? null : (start, end ?? start),
        };
    }

    /// <summary>A tier that would be its own ancestor, or lie absurdly deep, stays a root.</summary>
    private static void Hang(Tier tier, Tier? parent)
    {
        int depth = HeightOf(tier);
        for (Tier? above = parent; above is not null; above = above.Parent)
        {
            if (above == tier || ++depth > Limits.XmlDepth)
                return;
        }

        tier.Parent = parent;
        parent?.Children.Add(tier);
    }

    private static int HeightOf(Tier tier) => 1 + tier.Children.Select(HeightOf).DefaultIfEmpty().Max();

    /// <summary>The order of siblings is in PREVIOUS_ANNOTATION, and not in the file.</summary>
    private static void TieByReference(Tier tier, XElement[] elements)
    {
        ILookup<string, Annotation> parents = tier.Parent!.Annotations.ToLookup(parent => parent.Anchor.Id);
        IEnumerable<IGrouping<string, (Annotation Own, string Previous)>> families = tier
            .Annotations.Zip(elements)
            .GroupBy(pair => Text(pair.Second, "ANNOTATION_REF"), pair => (pair.First, PreviousOf(pair.Second)));
        foreach (IGrouping<string, (Annotation Own, string Previous)> family in families)
        {
            if (family.Key.Length == 0 || parents[family.Key].FirstOrDefault() is not { } parent)
                continue;
            foreach (Annotation child in InChainOrder([.. family]))
                parent.Add(child);
        }
    }

    private static IEnumerable<Annotation> InChainOrder((Annotation Own, string Previous)[] siblings)
    {
        ILookup<string, Annotation> following = siblings.ToLookup(sibling => sibling.Previous, sibling => sibling.Own);
        List<Annotation> chain = [];
        string last = "";
        while (chain.Count < siblings.Length && following[last].ToArray() is [var next])
        {
            chain.Add(next);
            last = next.Anchor.Id;
        }

        // A chain that is broken or missing leaves only the file's order to go by.
        return chain.Distinct().Count() == siblings.Length ? chain : siblings.Select(sibling => sibling.Own);
    }

    /// <summary>
    /// The parts of a subdivision by time follow each other through shared slots, which may have no time. Any other
    /// annotation belongs to the last parent that starts no later.
    /// </summary>
    private static void TieByTime(Tier tier)
    {
        Annotation[] parents = InTimeOrder(tier.Parent!);
        Annotation[] parts = InTimeOrder(tier);
        ILookup<TimeSlot, Annotation> startingAt = parts.ToLookup(part => part.OwnSlots!.Value.Start);
        foreach (Annotation parent in parents)
        {
            (TimeSlot reached, TimeSlot end) = parent.OwnSlots!.Value;
            while (reached != end && startingAt[reached].FirstOrDefault() is { Parent: null } part)
            {
                bool overruns = part.OwnSlots!.Value.End.Milliseconds > end.Milliseconds;
                if (overruns)
                    break;
                parent.Add(part);
                reached = part.OwnSlots.Value.End;
            }
        }

        int last = -1;
        foreach (Annotation part in parts.Where(part => part.Parent is null))
        {
            long start = part.OwnSlots!.Value.Start.Milliseconds;
            while (last + 1 < parents.Length && parents[last + 1].OwnSlots!.Value.Start.Milliseconds <= start)
                last++;
            if (last >= 0 && start <= parents[last].OwnSlots!.Value.End.Milliseconds)
                parents[last].Add(part);
        }
    }

    private static Annotation[] InTimeOrder(Tier tier) =>
        [.. tier.Annotations.Where(own => own.OwnSlots is not null).OrderBy(own => own.OwnSlots!.Value.Start.Rank)];

    private static IEnumerable<XElement> AnnotationsIn(XElement tier) => tier.Elements("ANNOTATION").Elements();

    private static string PreviousOf(XElement annotation) => Text(annotation, "PREVIOUS_ANNOTATION");

    private static string Text(XElement element, string attribute) => (string?)element.Attribute(attribute) ?? "";
}
