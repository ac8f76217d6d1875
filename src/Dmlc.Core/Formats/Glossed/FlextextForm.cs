using System.Xml.Linq;
using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Text;

namespace Dmlc.Formats.Glossed;

/// <summary>Makes FLExText, by FieldWorks' FlexInterlinear.xsd.</summary>
internal sealed class FlextextForm : DocumentForm
{
    public override string NewFile(IReadOnlyList<Passage> passages, WritingSystems systems)
    {
        var items = new FlextextItems(systems);
        var document = new XElement("document", new XAttribute("version", "2"));
        (XElement? paragraphs, XElement? phrases, string? title) = (null, null, null);
        foreach (Passage passage in passages)
        {
            if (paragraphs is null || passage.Document != title)
            {
                (paragraphs, phrases, title) = (new XElement("paragraphs"), null, passage.Document);
                document.Add(
                    new XElement("interlinear-text", items.OfGloss("title", title), paragraphs, items.Languages())
                );
            }

            if (phrases is null || !passage.ContinuesParagraph)
                paragraphs.Add(new XElement("paragraph", phrases = new XElement("phrases")));
            phrases.Add(PhraseOf(passage, items));
        }

        if (paragraphs is null)
            document.Add(new XElement("interlinear-text", new XElement("paragraphs")));
        return XmlText.FileOf(document);
    }

    public override OpenDocument Open(string name, string text, ReadOptions options) =>
        new FlextextDocument(name, new XmlText(name, text), options);

    private static XElement PhraseOf(Passage passage, FlextextItems items)
    {
        XElement WordOf(Token token) => items.Word(token.Text, items.Parts(token.Approved, status: null));
        var phrase = new XElement(
            "phrase",
            passage.IsTokenized ? null : items.OfForm("txt", passage.Text),
            items.OfGloss("segnum", passage.Label),
            new XElement("words", passage.Tokens.Select(WordOf)),
            passage.Translations.Select(items.Of)
        );
        phrase.SetAttributeValue("begin-time-offset", passage.Time?.Start);
        phrase.SetAttributeValue("end-time-offset", passage.Time?.End);
        phrase.SetAttributeValue("speaker", passage.Speaker);
        return phrase;
    }
}

/// <summary>Makes the elements of FLExText that hold text. Each must name its writing system.</summary>
internal sealed class FlextextItems(WritingSystems systems)
{
    private readonly string forms = systems.OfForms,
        glosses = systems.OfGlosses;

    public XElement Languages() =>
        new(
            "languages",
            new XElement("language", new XAttribute("lang", forms), new XAttribute("vernacular", true)),
            glosses == forms ? null : new XElement("language", new XAttribute("lang", glosses))
        );

    public XElement? OfForm(string type, string? text) => Item(type, forms, text);

    public XElement? OfGloss(string type, string? text) => Item(type, glosses, text);

    /// <summary>
    /// FieldWorks keeps one free translation for each language, so one of no known language is a note.
    /// </summary>
    public XElement? Of(Translation translation, int rank) =>
        translation.LanguageCode is { } code ? Item("gls", code, translation.Text)
        : OfGloss(rank == 0 ? "gls" : "note", translation.Text);

    /// <summary>FieldWorks takes a number for punctuation.</summary>
    public XElement Word(string text, IEnumerable<XElement> parts) =>
        WordKinds.Of(text) == WordKind.Word
            ? new("word", OfForm("txt", text), parts)
            : new("word", OfForm("punct", text));

    /// <summary>The morphemes, the gloss and the category of a word, so far as an analysis has them.</summary>
    public XElement[] Parts(Analysis analysis, string? status)
    {
        IEnumerable<XElement> morphs = analysis.Morphs.Select((_, at) => MorphAt(analysis, at));
        XElement? morphemes = analysis.Morphs.Count == 0 ? null : new XElement("morphemes", morphs);
        XElement?[] parts = [morphemes, OfGloss("gls", analysis.Gloss), OfGloss("pos", analysis.Tag)];
        foreach (XElement? part in parts)
            part?.SetAttributeValue("analysisStatus", status);
        return [.. parts.OfType<XElement>()];
    }

    private static XElement? Item(string type, string language, string? text) =>
        string.IsNullOrEmpty(text)
            ? null
            : new("item", new XAttribute("type", type), new XAttribute("lang", language), text);

    /// <summary>
    /// The importer finds the entry by cf and hn, the sense by gls and msa, and the allomorph by txt.
    /// </summary>
    private XElement MorphAt(Analysis analysis, int at)
    {
        (Morph morph, Listing listing) = (analysis.Morphs[at], analysis.Morphs[at].Listing);
        bool isBound = listing.Lexeme is ['*', ..];
        string form = analysis.Marked(at, isBound ? "*" + morph.Form : morph.Form);
        string type = morph.Kind switch
        {
            MorphKind.Stem => isBound ? "bound stem" : "stem",
            MorphKind.Clitic => form.StartsWith('=') ? "enclitic" : "proclitic",
            _ => morph.Kind.ToString().ToLowerInvariant(),
        };
        string ofForms = listing.Systems.Forms ?? forms;
        return new XElement(
            "morph",
            new XAttribute("type", type),
            Item("txt", ofForms, form),
            Item(
                "cf",
                ofForms,
                listing.Lexeme ?? (morph.Headword is null ? null : analysis.Marked(at, morph.Headword))
            ),
            OfGloss("hn", listing.Homonym),
            Item("gls", listing.Systems.Glosses ?? glosses, listing.Gloss ?? morph.Gloss),
            OfGloss("msa", morph.Category)
        );
    }
}
