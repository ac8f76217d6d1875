using System.Xml.Linq;
using Dmlc.Documents;

namespace Dmlc.Formats.Glossed.Elan;

/// <summary>An annotation that is to be written, with those that hang from it.</summary>
/// <param name="Line">What its tier holds, such as pos.</param>
/// <param name="Value">Its text.</param>
/// <param name="Below">Its children in order, with those of one line together.</param>
internal sealed record NewAnnotation(string Line, string Value, NewAnnotation[] Below)
{
    public const string Words = "words",
        Morphemes = "morphemes",
        Status = "status";

    /// <summary>The lines in the order of their tiers.</summary>
    public static string[] Lines { get; } = [Words, Morphemes, "gloss", "lemma", "pos", Status];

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

/// <summary>
/// A tier that is to be written. Its annotations become elements only then, since there may be millions.
/// </summary>
/// <param name="empty">Its element, with no annotations.</param>
internal sealed class NewTier(XElement empty)
{
    private readonly List<(string Id, string Parent, string? Previous, string Value)> annotations = [];

    public XElement Empty => empty;

    public string Id { get; } = empty.Attribute("TIER_ID")!.Value;

    public IEnumerable<XElement> Annotations =>
        annotations.Select(one =>
            NewTiers.AnnotationOf(
                "REF_ANNOTATION",
                one.Value,
                new("ANNOTATION_ID", one.Id),
                new("ANNOTATION_REF", one.Parent),
                one.Previous is null ? null : new("PREVIOUS_ANNOTATION", one.Previous)
            )
        );

    public void Add(string id, string parent, string? previous, string value) =>
        annotations.Add((id, parent, previous, value));
}

/// <summary>Collects annotations into tiers that hang from a file's own.</summary>
/// <param name="prefix">What the name of each tier and each type starts with.</param>
/// <param name="lastId">The highest number that an annotation has had.</param>
internal sealed class NewTiers(string prefix, long lastId)
{
    private const string Subdivision = "Symbolic_Subdivision",
        Association = "Symbolic_Association";

    /// <summary>By the file's own tier, and then by line.</summary>
    private readonly OrderedDictionary<string, Dictionary<string, NewTier>> tiers = [];

    public long LastId { get; private set; } = lastId;

    public IEnumerable<NewTier> Tiers =>
        tiers.Values.SelectMany(byLine => NewAnnotation.Lines.Select(byLine.GetValueOrDefault)).OfType<NewTier>();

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
        (string? line, string? previous) = (null, null);
        foreach (NewAnnotation annotation in annotations)
        {
            NewTier tier = TierOf(root, annotation.Line, parentTier);
            string id = NextId();
            tier.Add(id, parent, annotation.Line == line ? previous : null, annotation.Value);
            (line, previous) = (annotation.Line, id);
            Add(root, tier.Id, id, annotation.Below);
        }
    }

    private NewTier TierOf(Root root, string line, string parentTier)
    {
        if (!tiers.TryGetValue(root.Tier, out Dictionary<string, NewTier>? byLine))
            tiers[root.Tier] = byLine = [];
        if (byLine.TryGetValue(line, out NewTier? known))
            return known;
        var tier = new XElement("TIER");
        tier.SetAttributeValue("LINGUISTIC_TYPE_REF", TypeIdOf(line is NewAnnotation.Words or NewAnnotation.Morphemes));
        tier.SetAttributeValue("PARENT_REF", parentTier);
        tier.SetAttributeValue("PARTICIPANT", root.Speaker);
        tier.SetAttributeValue("TIER_ID", $"{prefix}{line}@{root.Tier}");
        return byLine[line] = new NewTier(tier);
    }

    private sealed record Root(string Tier, string? Speaker);
}
