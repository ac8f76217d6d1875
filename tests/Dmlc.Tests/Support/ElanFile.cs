using System.Xml.Linq;

namespace Dmlc.Tests.Support;

/// <summary>Builds an ELAN file. Each method adds to a tier, makes that if need be, and returns the new ids.</summary>
public sealed class ElanFile
{
    private readonly XElement slots = new("TIME_ORDER");
    private readonly Dictionary<string, XElement> tiers = [];
    private readonly Dictionary<string, string> tierOf = [];

    public string Timed(string tier, string value, int start, int end) =>
        Add(tier, "none", null, "ALIGNABLE_ANNOTATION", value, Times(Slot(start), Slot(end)));

    /// <summary>Words that divide an utterance's time, with no times of their own between them.</summary>
    public string[] TimedParts(string tier, string parent, params string[] values)
    {
        XElement whole = tiers[tierOf[parent]]
            .Descendants()
            .Single(own => (string)own.Attribute("ANNOTATION_ID") == parent);
        string[] borders =
        [
            (string)whole.Attribute("TIME_SLOT_REF1"),
            .. values.Skip(1).Select(_ => Slot(null)),
            (string)whole.Attribute("TIME_SLOT_REF2"),
        ];
        string Part(string value, int at) =>
            Add(tier, "Time_Subdivision", parent, "ALIGNABLE_ANNOTATION", value, Times(borders[at], borders[at + 1]));
        return [.. values.Select(Part)];
    }

    public string[] Parts(string tier, string parent, params string[] values)
    {
        List<string> ids = [];
        foreach (string value in values)
        {
            XAttribute previous = ids.Count == 0 ? null : new("PREVIOUS_ANNOTATION", ids[^1]);
            ids.Add(Add(tier, "Symbolic_Subdivision", parent, "REF_ANNOTATION", value, [Ref(parent), previous]));
        }

        return [.. ids];
    }

    public string Say(string tier, string parent, string value) =>
        Add(tier, "Symbolic_Association", parent, "REF_ANNOTATION", value, [Ref(parent)]);

    public override string ToString()
    {
        static XElement Type(string constraint) =>
            new(
                "LINGUISTIC_TYPE",
                new XAttribute("LINGUISTIC_TYPE_ID", constraint),
                new XAttribute("CONSTRAINTS", constraint)
            );
        string[] constraints = ["Time_Subdivision", "Symbolic_Subdivision", "Symbolic_Association"];
        return new XElement("ANNOTATION_DOCUMENT", slots, tiers.Values, constraints.Select(Type)).ToString();
    }

    private static XAttribute Ref(string parent) => new("ANNOTATION_REF", parent);

    private static XAttribute[] Times(string start, string end) =>
        [new("TIME_SLOT_REF1", start), new("TIME_SLOT_REF2", end)];

    private string Slot(int? time)
    {
        string id = $"ts{slots.Elements().Count()}";
        slots.Add(
            new XElement(
                "TIME_SLOT",
                new XAttribute("TIME_SLOT_ID", id),
                time is null ? null : new XAttribute("TIME_VALUE", time)
            )
        );
        return id;
    }

    private string Add(string tier, string type, string parent, string kind, string value, XAttribute[] links)
    {
        XAttribute above = parent is null ? null : new("PARENT_REF", tierOf[parent]);
        tiers.TryAdd(
            tier,
            new XElement("TIER", new XAttribute("TIER_ID", tier), new XAttribute("LINGUISTIC_TYPE_REF", type), above)
        );
        string id = $"a{tierOf.Count + 1}";
        tierOf[id] = tier;
        var annotation = new XElement(
            kind,
            new XAttribute("ANNOTATION_ID", id),
            links,
            new XElement("ANNOTATION_VALUE", value)
        );
        tiers[tier].AddFirst(new XElement("ANNOTATION", annotation));
        return id;
    }
}
