using System.Globalization;
using System.Xml.Linq;
using Dmlc.Documents;
using Dmlc.Input;

namespace Dmlc.Formats.Glossed;

/// <summary>
/// FLExText, the interlinear texts that FieldWorks exports. Each phrase is a sentence, with its words as FieldWorks
/// split them.
/// </summary>
internal sealed class FlextextFormat() : PassageFormat("flextext")
{
    /// <summary>So many phrases show in which writing system the text is.</summary>
    public const int PhrasesSampled = 100;

    public override bool IsGlossed => true;

    public override FormatWriter Writer => FormatWriter.Of(Name, new FlextextForm(), ".flextext");

    public override string RemedyForNoTags =>
        "In FLEx, show the line Word Cat. or Lex. Gram. Info. (Tools, Configure, Interlinear), and export it again.";

    public override bool Recognises(FileStart start) =>
        start.XmlRoot.Length > 0 && start.Bytes.IndexOf("<interlinear-text"u8) >= 0;

    public override IEnumerable<Passage> ReadPassages(TextInput file, ReadOptions options)
    {
        using IEnumerator<Phrase> phrases = PhrasesIn(file).GetEnumerator();
        List<Phrase> first = [];
        while (first.Count < PhrasesSampled && phrases.MoveNext())
            first.Add(phrases.Current);
        FlextextSystems systems = FlextextSystems.Choose(file.Name, first.Select(phrase => phrase.Element), options);
        Passage Read(Phrase phrase) =>
            PassageOf(phrase.Element, systems) with
            {
                Document = phrase.Document,
                ContinuesParagraph = phrase.ContinuesParagraph,
            };

        foreach (Phrase phrase in first)
            yield return Read(phrase);
        while (phrases.MoveNext())
            yield return Read(phrases.Current);
    }

    private static IEnumerable<Phrase> PhrasesIn(TextInput file)
    {
        using var xml = new XmlInput(file);
        int texts = 0;
        string? title = null;
        int phrasesDepth = -1;
        bool isInParagraph = false;
        while (xml.Read())
        {
            if (xml.IsStartOf("interlinear-text"))
                (texts, title) = (texts + 1, null);
            else if (xml.IsStartOf("item") && xml.Node.GetAttribute("type") == "title")
                title ??= Analysis.Filled(xml.ReadElement().Value);
            else if (xml.IsStartOf("phrases"))
                (phrasesDepth, isInParagraph) = (xml.Node.Depth, false);

            // Older exports call a phrase a word.
            bool isPhrase = xml.IsStartOf("phrase") || (xml.IsStartOf("word") && xml.Node.Depth == phrasesDepth + 1);
            if (!isPhrase)
                continue;
            yield return new Phrase(xml.ReadElement(), $"{texts} {title}".TrimEnd(), isInParagraph);
            isInParagraph = true;
        }
    }

    public static Passage PassageOf(XElement phrase, FlextextSystems systems)
    {
        Token[] tokens = [.. phrase.Elements("words").Elements("word").SelectMany(word => TokensOf(word, systems))];
        Anchor anchor = XmlInput.AnchorOf(phrase, "guid");
        string whole = WrittenIn(phrase, "txt", systems) ?? "";
        Passage passage = tokens.Length > 0 ? Passage.OfTokens(tokens, anchor) : new(whole, anchor);
        return passage with
        {
            Label = Text(phrase, "segnum") ?? "",
            Speaker = Analysis.Filled((string?)phrase.Attribute("speaker")),
            Time = TimeOf(phrase),
            Translations =
            [
                .. Items(phrase, "gls").Select(item => new Translation(LanguageOf(item), item.Value.Trim())),
            ],
        };
    }

    private static SpokenTime? TimeOf(XElement phrase)
    {
        long? Offset(string name) =>
            long.TryParse((string?)phrase.Attribute(name), CultureInfo.InvariantCulture, out long time) ? time : null;
        return (Offset("begin-time-offset"), Offset("end-time-offset")) is (long start, long end)
            ? new SpokenTime(start, end)
            : null;
    }

    /// <summary>FieldWorks keeps a run of punctuation as one word, and a word may have only its morphemes.</summary>
    private static IEnumerable<Token> TokensOf(XElement word, FlextextSystems systems)
    {
        Anchor anchor = XmlInput.AnchorOf(word, "guid");
        if (WrittenIn(word, "punct", systems) is { } marks)
            return marks.Split(' ').SelectMany(SplitMarks).Select(mark => new Token(mark, anchor));

        IEnumerable<XElement> morphs = word.Elements("morphemes").Elements("morph");
        string text =
            WrittenIn(word, "txt", systems)
            ?? string.Concat(morphs.Select(morph => WrittenIn(morph, "txt", systems)?.Trim('-', '=')));
        var token = new Token(text, anchor)
        {
            Approved = AnalysisOf(word, systems, ofGuesses: false),
            Guessed = AnalysisOf(word, systems, ofGuesses: true),
        };
        return text.Length > 0 ? [token] : [];
    }

    /// <summary>Numbers count as punctuation there too, and they stay whole, as a run of one mark does.</summary>
    private static IEnumerable<string> SplitMarks(string marks)
    {
        bool areSeveral = marks.All(char.IsPunctuation) && marks.Distinct().Count() > 1;
        return areSeveral ? marks.Select(mark => mark.ToString()) : marks.Length > 0 ? [marks] : [];
    }

    /// <summary>The parts of a word's analysis that are guesses, or those that are not.</summary>
    private static Analysis AnalysisOf(XElement word, FlextextSystems systems, bool ofGuesses)
    {
        string? Value(XElement owner, string type) =>
            Items(owner, type)
                .Where(item => IsGuess(item) == ofGuesses)
                .Where(item => systems.Tags is null || type == "gls" || LanguageOf(item) == systems.Tags)
                .Select(item => type == "gls" ? Analysis.Filled(item.Value) : MorphCell.CategoryIn(item.Value))
                .FirstOrDefault(value => value is not null);
        Morph MorphOf(XElement morph)
        {
            string marked = WrittenIn(morph, "txt", systems) ?? "";
            string? gloss = MorphCell.Bare(Value(morph, "gls"));
            return new Morph(Bare(marked), KindOf((string?)morph.Attribute("type")) ?? Morph.KindOf(marked))
            {
                Headword = Text(morph, "cf") is { } entry ? Bare(entry) : null,
                Homonym = Text(morph, "hn"),
                Gloss = gloss is null ? null : Text(morph, "glsPrepend") + gloss + Text(morph, "glsAppend"),
                Category = Value(morph, "msa"),
                Listing = new(Text(morph, "cf"), Text(morph, "hn"), Value(morph, "gls"), Value(morph, "msa"))
                {
                    Systems = new WritingSystems(LanguageOf(morph, "txt"), LanguageOf(morph, "gls")),
                },
            };
        }

        XElement? morphemes = word.Elements("morphemes").FirstOrDefault(some => IsGuess(some) == ofGuesses);
        var analysis = new Analysis
        {
            Tag = Value(word, "pos"),
            Gloss = Value(word, "gls"),
            Morphs = [.. morphemes?.Elements("morph").Select(MorphOf) ?? []],
        };
        return analysis.IsEmpty ? Analysis.None : analysis with { Lemma = analysis.Heads.FirstOrDefault()?.Headword };
    }

    /// <summary>An asterisk marks a bound stem.</summary>
    private static string Bare(string marked) => Morph.WithoutMarks(marked.TrimStart('*'));

    /// <summary>
    /// By the English names of FieldWorks' types. A project may have others, and then the marks decide.
    /// </summary>
    private static MorphKind? KindOf(string? type) =>
        type switch
        {
            "stem" or "root" or "bound stem" or "bound root" or "particle" => MorphKind.Stem,
            "phrase" or "discontiguous phrase" => MorphKind.Stem,
            "prefix" or "prefixing interfix" => MorphKind.Prefix,
            "suffix" or "suffixing interfix" or "suprafix" or "simulfix" => MorphKind.Suffix,
            "infix" or "infixing interfix" => MorphKind.Infix,
            "circumfix" => MorphKind.Prefix,
            "clitic" or "proclitic" or "enclitic" => MorphKind.Clitic,
            _ => null,
        };

    /// <summary>
    /// The status is humanApproved or one of three kinds of guess. It holds for all that is inside its element, and
    /// FieldWorks takes an element with none as approved.
    /// </summary>
    public static bool IsGuess(XElement element) =>
        element
            .AncestorsAndSelf()
            .Attributes("analysisStatus")
            .Any(status => status.Value.StartsWith("guess", StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<XElement> Items(XElement owner, string type) =>
        owner
            .Elements("item")
            .Where(item => (string?)item.Attribute("type") == type && !string.IsNullOrWhiteSpace(item.Value));

    /// <summary>Of several writing systems the first is taken.</summary>
    private static string? Text(XElement owner, string type) => Items(owner, type).FirstOrDefault()?.Value.Trim();

    private static string? WrittenIn(XElement owner, string type, FlextextSystems systems) =>
        Items(owner, type).FirstOrDefault(item => LanguageOf(item) == systems.Text)?.Value.Trim() ?? Text(owner, type);

    private static string LanguageOf(XElement item) => (string?)item.Attribute("lang") ?? "";

    public static string? LanguageOf(XElement owner, string type) =>
        (string?)Items(owner, type).FirstOrDefault()?.Attribute("lang");

    private sealed record Phrase(XElement Element, string Document, bool ContinuesParagraph);
}
