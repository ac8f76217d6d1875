using System.Xml.Linq;
using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Formats.Entries;
using Dmlc.Formats.WordLists;
using Dmlc.Input;

namespace Dmlc.Formats.Lexicons;

/// <summary>
/// Reads LIFT: each entry's lexeme, citation form and variants, with the parts of speech of all its senses.
/// </summary>
internal sealed class LiftLexicon() : LexiconFormat("lift", "FieldWorks' XML")
{
    public override bool Recognises(FileStart start) => start.XmlRoot is "lift" or LiftRanges.Root;

    public override bool MayHaveNoEntries(FileStart start) => start.XmlRoot == LiftRanges.Root;

    public override string Read(TextInput input, ReadOptions options, DictionaryBuilder into)
    {
        if (XmlInput.RootOf(input) == LiftRanges.Root)
        {
            LiftRanges.Read(input, into.Names);
            return "the names of a LIFT lexicon's categories";
        }

        var lexicon = new FieldLexicon(input.Name);
        using var xml = new XmlInput(input);
        while (xml.Read())
        {
            if (!xml.IsStartOf("entry"))
                LiftRanges.ReadIfCategories(xml, into.Names);
            else if (xml.ReadElement() is var entry && entry.Attribute("dateDeleted") is null)
                Add(entry, lexicon);
            else
                into.Tally.Skip(UnusedCause.Deleted, (string?)entry.Attribute("id") ?? "", XmlInput.LineOf(entry));
        }

        LiftRanges.ReadBeside(input.Name, options, into.Names);
        lexicon.AddTo(into, options, mayBeNumbered: false);
        return Describe();
    }

    private static void Add(XElement element, FieldLexicon lexicon)
    {
        FieldLexicon.Entry entry = lexicon.Add(XmlInput.LineOf(element));
        bool isBound = IsBound(element);

        // A bound root's citation form is a whole word.
        bool isBoundRoot = MorphTypes(element).Any(type => type.StartsWith("bound", StringComparison.Ordinal));
        entry.Forms.AddRange(FormsOf(element.Elements("lexical-unit"), isBound));
        entry.Forms.AddRange(FormsOf(element.Elements("citation"), isBound && !isBoundRoot));
        foreach (XElement variant in element.Elements("variant"))
            entry.Forms.AddRange(FormsOf([variant], MorphTypes(variant).Any() ? IsBound(variant) : isBound));

        XElement[] senses =
        [
            .. element.Elements("sense").SelectMany(sense => sense.Descendants("subsense").Prepend(sense)),
        ];
        entry.Tags.AddRange(
            senses.Elements("grammatical-info").Select(ValueOf).Where(tag => tag.Length > 0).Distinct()
        );
        entry.Draft = DraftOf(element, senses);
        foreach (XElement named in senses.Append(element))
            lexicon.Name(entry, (string?)named.Attribute("id"));
        lexicon.Name(entry, (string?)element.Attribute("guid"));

        // The same relation ties a compound to its parts, whose tags are not its own.
        IEnumerable<XElement> toMainEntries = element
            .Elements("relation")
            .Where(relation => Traits(relation, "variant-type").Any());
        entry.MainEntries.AddRange(
            toMainEntries.Concat(element.Elements("variant")).Select(link => (string?)link.Attribute("ref") ?? "")
        );
    }

    private static EntryDraft? DraftOf(XElement entry, XElement[] senses)
    {
        string[] FormsIn(string name) => [.. FormsOf(entry.Elements(name), isBound: false)];
        string[] forms = [.. FormsIn("lexical-unit"), .. FormsIn("citation"), .. FormsIn("variant")];
        if (forms.Length == 0)
            return null;

        string? type = MorphTypes(entry).FirstOrDefault();
        string lexeme = EntryDraft.Marked(forms[0], type);

        // FieldWorks shows a bound stem with an asterisk, and a clitic of either side with no mark.
        string shown =
            type is "bound root" or "bound stem" ? "*" + lexeme.TrimStart('*')
            : type == "clitic" ? forms[0]
            : lexeme;
        XElement? written = entry
            .Elements("lexical-unit")
            .Elements("form")
            .FirstOrDefault(form => form.Value.Trim() == forms[0]);
        var draft = new EntryDraft(lexeme)
        {
            Listing = new(shown, (string?)entry.Attribute("order"), Gloss: null, Category: null)
            {
                Systems = new WritingSystems((string?)written?.Attribute("lang"), Glosses: null),
            },
            Citation = FormsIn("citation").FirstOrDefault(),
            HasType = type is not null,
        };
        draft.Variants.AddRange(forms[1..]);
        foreach ((int number, XElement sense) in senses.Index())
        {
            string? category = Analysis.Filled(sense.Elements("grammatical-info").Select(ValueOf).FirstOrDefault());
            DraftGloss GlossOf(XElement form, GlossSource source) =>
                new(number, category, (string?)form.Attribute("lang") ?? "", source, form.Element("text")?.Value ?? "");
            draft.Glosses.AddRange(sense.Elements("gloss").Select(gloss => GlossOf(gloss, GlossSource.Gloss)));
            draft.Glosses.AddRange(
                sense.Elements("definition").Elements("form").Select(form => GlossOf(form, GlossSource.Definition))
            );
        }

        return draft;
    }

    /// <summary>
    /// Those of every writing system but sound, and the phonetic ones last: a project may write its texts in any.
    /// A bound one gets the mark of an affix.
    /// </summary>
    private static IEnumerable<string> FormsOf(IEnumerable<XElement> owners, bool isBound)
    {
        return owners
            .Elements("form")
            .Where(form => !string.IsNullOrWhiteSpace(form.Element("text")?.Value))
            .Where(form => !SubtagsOf(form).Any(subtag => subtag is "audio" or "Zxxx"))
            .Where(form => !IsTranslation(form))
            .OrderBy(form => SubtagsOf(form).Contains("fonipa"))
            .Select(form => form.Element("text")!.Value.Trim())
            .Select(form => isBound && !Headwords.IsBound(form) ? "-" + form : form);
    }

    private static string[] SubtagsOf(XElement form) => ((string?)form.Attribute("lang") ?? "").Split('-');

    /// <summary>Some projects type a word's meaning beside it, in the language of its glosses.</summary>
    private static bool IsTranslation(XElement form)
    {
        if (form.Parent!.Elements("form").Count() == 1)
            return false;
        IEnumerable<XElement> senses = form.Ancestors("entry").Elements("sense");
        string[] ofMeanings =
        [
            .. senses.Elements("gloss").Concat(senses.Elements("definition").Elements("form")).Select(LanguageOf),
        ];
        return ofMeanings.Contains(LanguageOf(form))
            && form.Parent.Elements("form").Any(other => !ofMeanings.Contains(LanguageOf(other)));
    }

    private static string LanguageOf(XElement form) => SubtagsOf(form)[0];

    private static bool IsBound(XElement owner) =>
        MorphTypes(owner)
            .Any(type =>
                type.Contains("fix", StringComparison.Ordinal) || type.StartsWith("bound", StringComparison.Ordinal)
            );

    private static IEnumerable<string> MorphTypes(XElement owner) => Traits(owner, "morph-type");

    private static IEnumerable<string> Traits(XElement owner, string name) =>
        owner.Elements("trait").Where(trait => (string?)trait.Attribute("name") == name).Select(ValueOf);

    private static string ValueOf(XElement element) => ((string?)element.Attribute("value") ?? "").Trim();
}
