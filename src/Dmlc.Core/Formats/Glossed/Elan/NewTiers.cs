using System.Xml.Linq;
using Dmlc.Documents;

namespace Dmlc.Formats.Glossed.Elan;

/// <summary>An annotation that is to be written, with those that hang from it.</summary>
/// <param name="Line">What its tier holds, such as pos.</param>
/// <param name="Value">Its text.</param>
/// <param name="Below">Its children, in order.</param>
internal sealed record NewAnnotation(string Line, string Value, NewAnnotation[] Below)
{
    public const string Words = "words",
        Morphemes = "morphemes";

    /// <summary>The lines in the order of their tiers.</summary>
    public static string[] Lines { get; } = [Words, Morphemes, "gloss", "lemma", "pos"];

    /// <summary>What hangs from a word that has an analysis.</summary>
    public static NewAnnotation[] Of(Analysis analysis)
    {
        static NewAnnotation[] Leaf(string line, string? value) => value is null ? [] : [new(line, value, [])];
        NewAnnotation MorphAt(Morph morph, int at)
        {
            string form = morph is { IsUnlisted: true, Gloss: null } ? "*" + morph.Form : morph.Form;
            return new(Morphemes, analysis.Marked(at, form), Leaf("gloss", morph.Gloss));
        }

        return
        [
            .. analysis.Morphs.Select(MorphAt),
            .. Leaf("lemma", analysis.Lemma),
            .. Leaf("pos", analysis.Category),
        ];
    }

    public override string ToString() => $"{Line}\t{Value}({string.Join(' ', Below.AsEnumerable())})";
}

/// <summary>Collects annotations into tiers that hang from a file's own.</summary>
/// <param name="prefix">What the name of each tier and each type starts with.</param>
/// <param name="lastId">The highest number that an annotation has had.</param>
internal sealed class NewTiers(string prefix, long lastId)
{
    private const string Subdivision = "Symbolic_Subdivision",
        Association = "Symbolic_Association";

    /// <summary>By the file's own tier, and then by line.</summary>
    private readonly OrderedDictionary<string, Dictionary<string, XElement>> tiers = [];

    public long LastId { get; private set; } = lastId;

    public IEnumerable<XElement> Tiers =>
        tiers.Values.SelectMany(byLine => NewAnnotation.Lines.Select(byLine.GetValueOrDefault)).OfType<XElement>();

    public IEnumerable<XElement> Types => [TypeOf(Subdivision), TypeOf(Association)];

    public static IEnumerable<XElement> Constraints =>
        [
            ConstraintOf(Subdivision, "Its annotations are the parts of one parent annotation, in order"),
            ConstraintOf(Association, "Each of its annotations belongs to one parent annotation"),
        ];

    public string NextId() => $"a{++LastId}";

    public string TypeIdOf(bool isSubdivision) => prefix + (isSubdivision ? "subdivision" : "association");

    public static XElement AnnotationOf(string kind, string value, params XAttribute?[] attributes) =>
        new("ANNOTATION", new XElement(kind, attributes, new XElement("ANNOTATION_VALUE", value)));

    /// <summary>Hangs some annotations from one of a file's tier.</summary>
    public void Add(string tier, string? speaker, string parent, NewAnnotation[] annotations) =>
        Add(new Root(tier, speaker), tier, parent, annotations);

    private static XElement ConstraintOf(string name, string description) =>
        new("CONSTRAINT", new XAttribute("DESCRIPTION", description), new XAttribute("STEREOTYPE", name));

    private XElement TypeOf(string constraint) =>
        new(
            "LINGUISTIC_TYPE",
            new XAttribute("CONSTRAINTS", constraint),
            new XAttribute("GRAPHIC_REFERENCES", false),
            new XAttribute("LINGUISTIC_TYPE_ID", TypeIdOf(constraint == Subdivision)),
            new XAttribute("TIME_ALIGNABLE", false)
        );

    private void Add(Root root, string parentTier, string parent, NewAnnotation[] annotations)
    {
        Dictionary<string, string> lastOfLine = [];
        foreach (NewAnnotation annotation in annotations)
        {
            XElement tier = TierOf(root, annotation.Line, parentTier);
            string id = NextId();
            XAttribute? previous = lastOfLine.TryGetValue(annotation.Line, out string? last)
                ? new("PREVIOUS_ANNOTATION", last)
                : null;
            tier.Add(
                AnnotationOf(
                    "REF_ANNOTATION",
                    annotation.Value,
                    new("ANNOTATION_ID", id),
                    new("ANNOTATION_REF", parent),
                    previous
                )
            );
            lastOfLine[annotation.Line] = id;
            Add(root, (string)tier.Attribute("TIER_ID")!, id, annotation.Below);
        }
    }

    private XElement TierOf(Root root, string line, string parentTier)
    {
        tiers.TryAdd(root.Tier, []);
        if (tiers[root.Tier].TryGetValue(line, out XElement? known))
            return known;
        var tier = new XElement("TIER");
        tier.SetAttributeValue("LINGUISTIC_TYPE_REF", TypeIdOf(line is NewAnnotation.Words or NewAnnotation.Morphemes));
        tier.SetAttributeValue("PARENT_REF", parentTier);
        tier.SetAttributeValue("PARTICIPANT", root.Speaker);
        tier.SetAttributeValue("TIER_ID", $"{prefix}{line}@{root.Tier}");
        return tiers[root.Tier][line] = tier;
    }

    private sealed record Root(string Tier, string? Speaker);
}
