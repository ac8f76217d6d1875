using System.Xml.Linq;
using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Text;

namespace Dmlc.Formats.Glossed.Elan;

/// <summary>Makes ELAN files of the format EAF 3.0, with a tier of text for each speaker.</summary>
internal sealed class ElanForm : DocumentForm
{
    /// <summary>ELAN needs a time for each utterance, so one that has none gets so many milliseconds.</summary>
    private const long UsualDuration = 3000;

    private static readonly XNamespace Schemas = "http://www.w3.org/2001/XMLSchema-instance";

    public override string NewFile(IReadOnlyList<Passage> passages, WritingSystems systems)
    {
        var analyses = new NewTiers(prefix: "", lastId: 0);
        var timeOrder = new XElement("TIME_ORDER");
        OrderedDictionary<string, XElement> tiers = [];
        Dictionary<string, long> ends = [];
        int slots = 0;
        XAttribute SlotAt(string role, long time)
        {
            timeOrder.Add(
                new XElement(
                    "TIME_SLOT",
                    new XAttribute("TIME_SLOT_ID", $"ts{++slots}"),
                    new XAttribute("TIME_VALUE", time)
                )
            );
            return new XAttribute(role, $"ts{slots}");
        }

        XElement TierOf(string name, string type, Passage passage, string? parent)
        {
            string id = passage.Speaker is null ? name : $"{name}@{passage.Speaker}";
            if (tiers.TryGetValue(id, out XElement? tier))
                return tier;
            tier = new XElement("TIER", new XAttribute("LINGUISTIC_TYPE_REF", type), new XAttribute("TIER_ID", id));
            tier.SetAttributeValue("PARENT_REF", parent);
            tier.SetAttributeValue("PARTICIPANT", passage.Speaker);
            return tiers[id] = tier;
        }

        foreach (Passage passage in passages)
        {
            XElement text = TierOf("text", "text", passage, parent: null);
            (string tier, string id) = ((string)text.Attribute("TIER_ID")!, analyses.NextId());

            // The annotations of one tier may not overlap.
            long start = Math.Max(
                passage.Time?.Start ?? ends.Values.DefaultIfEmpty().Max(),
                ends.GetValueOrDefault(tier)
            );
            ends[tier] = Math.Max(start + 1, passage.Time?.End ?? start + UsualDuration);
            XAttribute[] times = [SlotAt("TIME_SLOT_REF1", start), SlotAt("TIME_SLOT_REF2", ends[tier])];
            text.Add(NewTiers.AnnotationOf("ALIGNABLE_ANNOTATION", passage.Text, [new("ANNOTATION_ID", id), .. times]));
            foreach ((int rank, Translation translation) in passage.Translations.Index())
            {
                XAttribute[] link = [new("ANNOTATION_ID", analyses.NextId()), new("ANNOTATION_REF", id)];
                TierOf(
                        rank == 0 ? "translation" : $"translation-{rank + 1}",
                        analyses.TypeIdOf(isSubdivision: false),
                        passage,
                        tier
                    )
                    .Add(NewTiers.AnnotationOf("REF_ANNOTATION", translation.Text, link));
            }

            if (passage.Tokens.Any(token => !token.Approved.IsEmpty))
                analyses.Add(tier, passage.Speaker, id, WordsOf(passage));
        }

        static XElement Filled(NewTier tier) => new("TIER", tier.Empty.Attributes(), tier.Annotations);
        return XmlText.FileOf(DocumentOf(timeOrder, [.. tiers.Values, .. analyses.Tiers.Select(Filled)], analyses));
    }

    public override OpenDocument Open(string name, string text, ReadOptions options) =>
        new ElanDocument(name, new XmlText(name, text), options);

    private static NewAnnotation[] WordsOf(Passage passage) =>
        [
            .. passage
                .Tokens.Where(token => WordKinds.Of(token.Text) != WordKind.Mark)
                .Select(token => new NewAnnotation(NewAnnotation.Words, token.Text, NewAnnotation.Of(token.Approved))),
        ];

    /// <summary>Its date is a fixed one, so that the same input gives the same bytes.</summary>
    private static XElement DocumentOf(XElement timeOrder, XElement[] tiers, NewTiers analyses) =>
        new(
            "ANNOTATION_DOCUMENT",
            new XAttribute("AUTHOR", ""),
            new XAttribute("DATE", "2000-01-01T00:00:00Z"),
            new XAttribute("FORMAT", "3.0"),
            new XAttribute("VERSION", "3.0"),
            new XAttribute(XNamespace.Xmlns + "xsi", Schemas.NamespaceName),
            new XAttribute(Schemas + "noNamespaceSchemaLocation", "http://www.mpi.nl/tools/elan/EAFv3.0.xsd"),
            new XElement(
                "HEADER",
                new XAttribute("MEDIA_FILE", ""),
                new XAttribute("TIME_UNITS", "milliseconds"),
                ElanDocument.PropertyOf(ElanDocument.LastIdProperty, $"{analyses.LastId}")
            ),
            timeOrder,
            tiers,
            new XElement(
                "LINGUISTIC_TYPE",
                new XAttribute("GRAPHIC_REFERENCES", false),
                new XAttribute("LINGUISTIC_TYPE_ID", "text"),
                new XAttribute("TIME_ALIGNABLE", true)
            ),
            analyses.Types,
            NewTiers.Constraints
        );
}
