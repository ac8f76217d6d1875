using System.Text;
using System.Xml.Linq;
using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Settings;
using Dmlc.Text;

namespace Dmlc.Formats.Glossed;

/// <summary>A FLExText file, whose words get the parts of an analysis that they lack.</summary>
internal sealed class FlextextDocument : OpenDocument
{
    /// <summary>FieldWorks has two other kinds of guess for its own, and those are left where they are.</summary>
    private const string OwnGuess = "guessByStatisticalAnalysis";

    private const string Approved = "humanApproved";

    private readonly string name;
    private readonly XmlText xml;
    private readonly List<XElement> phrases = [];
    private readonly List<Passage> passages = [];
    private int guessedWords,
        approvedWords;

    public FlextextDocument(string name, XmlText xml, ReadOptions options)
    {
        (this.name, this.xml) = (name, xml);

        // Older exports call a phrase a word.
        static bool IsPhrase(XElement element) =>
            element.Name == "phrase" || (element.Name == "word" && element.Parent?.Name == "phrases");
        XElement[] all = [.. xml.Roots.DescendantsAndSelf().Where(IsPhrase)];
        var systems = FlextextSystems.Choose(name, all.Take(FlextextFormat.PhrasesSampled), options);
        foreach (XElement phrase in all)
        {
            Passage passage = WrittenWords.WithTokens(FlextextFormat.PassageOf(phrase, systems));
            if (passage.Tokens.Count == 0)
                continue;
            phrases.Add(phrase);
            passages.Add(passage);
        }
    }

    public override IReadOnlyList<Passage> Passages => passages;

    public override IEnumerable<string> With(
        IReadOnlyList<WordGuess[]> guesses,
        OutputOptions options,
        Action<string>? notice
    )
    {
        string? ofGlosses = GlossLanguage(guesses);
        foreach ((XElement phrase, Passage passage, WordGuess[] ofPhrase) in phrases.Zip(passages, guesses))
        {
            if (passage.IsTokenized)
                AddToWords(phrase, passage, ofPhrase, ofGlosses, options.Approve);
            else
                AddWords(phrase, passage, ofPhrase, ofGlosses, options.Approve);
        }

        notice?.Invoke(
            options.Approve is null && approvedWords == 0
                ? $"{name}: {guessedWords:N0} words got guesses, which FLEx discards on import. "
                    + $"{Setting.Approve.With("0.9")} marks the surest as approved, and FLEx takes those."
                : $"{name}: {approvedWords:N0} words are marked as approved, and FLEx takes those as a person's. "
                    + $"It discards the guesses for {guessedWords:N0} more."
        );
        return xml.Pieces();
    }

    private static bool IsOwnGuess(XElement part) => (string?)part.Attribute("analysisStatus") == OwnGuess;

    private static bool IsSure(WordGuess guess, double? least) =>
        guess.Probability >= least && IsListed(guess.Analysis);

    /// <summary>FLEx could link nothing else to its lexicon, and one word of a phrase is not that entry.</summary>
    private static bool IsListed(Analysis guess)
    {
        static bool IsEntry(Morph morph) =>
            morph is { Headword: { } headword, Gloss: not null } && headword.Contains(' ') == morph.Form.Contains(' ');
        return guess.Morphs.Count > 0 && guess.Morphs.All(IsEntry);
    }

    /// <summary>
    /// That of the file's categories, or else of the lexicon, or else of any gloss or translation. Under another, FLEx
    /// would not find a category, and would make a new one.
    /// </summary>
    private string? GlossLanguage(IReadOnlyList<WordGuess[]> guesses)
    {
        IEnumerable<XElement> words = phrases.Elements("words").Elements("word");
        IEnumerable<XElement> ofPerson = words.Elements().Where(part => !IsOwnGuess(part)).DescendantsAndSelf("item");
        static string? Of(IEnumerable<XElement> items, params string[] types) =>
            (string?)items.FirstOrDefault(item => types.Contains((string?)item.Attribute("type")))?.Attribute("lang");
        IEnumerable<Morph> morphs = guesses.SelectMany(phrase => phrase).SelectMany(word => word.Analysis.Morphs);
        return Of(ofPerson, "pos", "msa")
            ?? morphs.Select(morph => morph.Listing.Systems.Glosses).FirstOrDefault(known => known is not null)
            ?? Of(ofPerson, "gls")
            ?? Of(phrases.Elements("item"), "segnum", "gls");
    }

    private void AddToWords(XElement phrase, Passage passage, WordGuess[] guesses, string? ofGlosses, double? approve)
    {
        ILookup<Anchor, (Token Token, WordGuess Guess)> tokens = passage
            .Tokens.Zip(guesses)
            .ToLookup(pair => pair.First.Anchor);
        foreach (XElement word in phrase.Elements("words").Elements("word"))
        {
            string? ofForms = FlextextFormat.LanguageOf(word, "txt");
            bool isWord = word.Elements().Any(item => IsFilled(item, "txt"));
            if (isWord && tokens[XmlInput.AnchorOf(word, "guid")].ToArray() is [var only])
                AddToWord(word, only.Token.Approved, only.Guess, new FlextextItems(new(ofForms, ofGlosses)), approve);
        }
    }

    private void AddToWord(XElement word, Analysis ofPerson, WordGuess guess, FlextextItems items, double? approve)
    {
        bool isApproved = guess.IsApproved || (ofPerson.IsEmpty && IsSure(guess, approve));
        bool IsReplaced(XElement part) => IsOwnGuess(part) || (isApproved && FlextextFormat.IsGuess(part));
        XElement[] kept = [.. word.Elements().Where(part => !IsReplaced(part))];
        if (kept.Length == 0)
            return;
        foreach (XElement part in word.Elements().Where(IsReplaced))
            xml.Remove(part);

        bool hasMorphs = kept.Elements("morph").Any();
        bool hasTag = ofPerson.Category is not null || Array.Exists(kept, part => IsFilled(part, "pos"));
        var lacking = new Analysis
        {
            Morphs = hasMorphs ? [] : guess.Analysis.Morphs,
            Tag = hasTag ? null : guess.Analysis.Tag,
        };
        xml.AddAfter(kept[^1], Counted(items, lacking, isApproved));

        // When it merges a text, FLEx takes the analysis that a word's guid names, and reads no morphemes.
        if (isApproved)
            xml.RemoveAttribute(word, "guid");
    }

    private static bool IsFilled(XElement item, string type) =>
        (string?)item.Attribute("type") == type && Analysis.Filled(item.Value) is not null;

    /// <summary>A phrase may have only its text so far.</summary>
    private void AddWords(XElement phrase, Passage passage, WordGuess[] guesses, string? ofGlosses, double? approve)
    {
        var items = new FlextextItems(new(FlextextFormat.LanguageOf(phrase, "txt"), ofGlosses));
        XElement WordOf(Token token, WordGuess guess)
        {
            bool isApproved = guess.IsApproved || IsSure(guess, approve);
            return items.Word(token.Text, Counted(items, guess.Analysis, isApproved));
        }

        XElement[] words = [.. passage.Tokens.Zip(guesses, WordOf)];
        if (phrase.Element("words") is not { } list)
            xml.AddAfter(phrase.Elements().First(item => IsFilled(item, "txt")), [new XElement("words", words)]);
        else if (list.Elements().LastOrDefault() is { } last)
            xml.AddAfter(last, words);
        else
            xml.AddInside(list, words);
    }

    private XElement[] Counted(FlextextItems items, Analysis analysis, bool isApproved)
    {
        XElement[] parts = isApproved ? ApprovedParts(items, analysis) : items.Parts(analysis, OwnGuess);
        approvedWords += isApproved ? 1 : 0;
        guessedWords += !isApproved && parts.Length > 0 ? 1 : 0;
        return parts;
    }

    /// <summary>
    /// The importer gives a new word an analysis only if it has a gloss of its own. It compares a morph's texts with
    /// the lexicon's as they are, and FieldWorks keeps those decomposed.
    /// </summary>
    private static XElement[] ApprovedParts(FlextextItems items, Analysis analysis)
    {
        string gloss = string.Join('-', analysis.Morphs.Select(morph => morph.Gloss).OfType<string>());
        XElement[] parts = items.Parts(analysis with { Gloss = gloss }, Approved);
        foreach (XElement item in parts.Elements("morph").Elements())
            item.Value = Normalization.Compose(item.Value, NormalizationForm.FormD);
        return parts;
    }
}
