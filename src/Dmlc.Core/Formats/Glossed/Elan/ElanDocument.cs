using System.Globalization;
using System.IO.Hashing;
using System.Text;
using System.Xml.Linq;
using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Text;

namespace Dmlc.Formats.Glossed.Elan;

/// <summary>
/// An ELAN file, which gets its guesses on tiers of their own. A property of its header keeps a checksum of the guesses
/// under each word or utterance, by which those that a person has edited since are known and kept.
/// </summary>
internal sealed class ElanDocument : OpenDocument
{
    public const string LastIdProperty = "lastUsedAnnotationId";

    private const string Prefix = "dmlc-";

    /// <summary>Its value is the last id before the guesses, the last id after them, and then the checksums.</summary>
    private const string OwnProperty = "dmlc";

    private readonly XmlText xml;
    private readonly XElement root;
    private readonly List<(Transcription Owner, Passage Passage)> utterances = [];
    private readonly Dictionary<string, Annotation> annotations = [];
    private readonly string[] record;

    /// <summary>By the id of the file's own annotation: the guesses under it, as a person has edited them.</summary>
    private readonly OrderedDictionary<string, NewAnnotation[]> edited = [];

    public ElanDocument(string name, XmlText xml, ReadOptions options)
    {
        (this.xml, root) = (xml, xml.Roots[0]);
        if (root.Element("HEADER") is null)
            throw new InputException(name, "this ELAN file has no HEADER. Open it in ELAN, and save it again.");
        record = PropertyNamed(OwnProperty)?.Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) ?? [];

        Tier[] tiers = TierTree.Read(root);
        if (Array.Exists(tiers, IsOwn))
        {
            KeepEdits(name, tiers);
            tiers = TierTree.Read(root, element => !IsOwnTier(element));
        }

        foreach (Annotation annotation in tiers.SelectMany(tier => tier.Annotations))
            annotations.TryAdd(annotation.Anchor.Id, annotation);
        foreach (Tier text in TextTiers.Choose(name, tiers, options))
        {
            var owner = Transcription.Of(text, options.TagField);
            IEnumerable<Passage> passages = owner.Passages().Select(one => WrittenWords.WithTokens(one.Passage));
            utterances.AddRange(
                passages.Where(passage => passage.Tokens.Count > 0).Select(passage => (owner, passage))
            );
        }

        Passages = utterances.ConvertAll(utterance => utterance.Passage);
    }

    public override IReadOnlyList<Passage> Passages { get; }

    public static XElement PropertyOf(string name, string value) =>
        new("PROPERTY", new XAttribute("NAME", name), value);

    public override IEnumerable<string> With(
        IReadOnlyList<WordGuess[]> guesses,
        OutputOptions options,
        Action<string>? notice
    )
    {
        long lastId = LastIdBeforeGuesses();
        var tiers = new NewTiers(Prefix, Math.Max(lastId, annotations.Keys.Select(NumberOf).DefaultIfEmpty().Max()));
        void Hang(string id, NewAnnotation[] below) =>
            tiers.Add(annotations[id].Tier.Id, annotations[id].Tier.Speaker, id, below);

        List<string> checksums = [];
        HashSet<string> done = [.. edited.Keys];
        foreach (((Transcription owner, Passage passage), WordGuess[] ofPassage) in utterances.Zip(guesses))
        {
            foreach (var tokens in passage.Tokens.Zip(ofPassage).GroupBy(pair => pair.First.Anchor.Id))
            {
                NewAnnotation[] below = Lacking(tokens, isWord: annotations[tokens.Key].Tier == owner.Words);
                if (below.Length == 0 || !done.Add(tokens.Key))
                    continue;
                Hang(tokens.Key, below);

                // With no checksum they count as edited, so no later run replaces them.
                if (!tokens.Any(token => token.Second.IsApproved))
                    checksums.Add(ChecksumOf(tokens.Key, below));
            }
        }

        foreach ((string id, NewAnnotation[] below) in edited)
            Hang(id, below);
        PutTiers(tiers);
        PutProperties(tiers.LastId, string.Join(' ', [$"{lastId} {tiers.LastId}", .. checksums]));
        return xml.Pieces();
    }

    private static bool IsOwn(Tier tier) => LineOf(tier.Id) is not null && tier.Parent is not null;

    private static bool IsOwnTier(XElement element) =>
        element.Name == "TIER"
        && element.Attribute("PARENT_REF") is not null
        && LineOf((string?)element.Attribute("TIER_ID") ?? "") is not null;

    /// <summary>Null unless a tier has the name that Dmlc gives one.</summary>
    private static string? LineOf(string tier) =>
        Array.Find(NewAnnotation.Lines, line => tier.StartsWith($"{Prefix}{line}@", StringComparison.Ordinal));

    private static long NumberOf(string id) =>
        long.TryParse(id.TrimStart('a'), NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : 0;

    private static string ChecksumOf(string id, NewAnnotation[] below)
    {
        // Writing a file changes its control characters, and reading it trims each value.
        string letters = string.Concat($"{id}{new NewAnnotation("", "", below)}".Where(character => character > ' '));
        return $"{XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(letters)):x8}";
    }

    /// <summary>
    /// The parts of an analysis that some tokens lack: for one word, or for each word of an utterance.
    /// </summary>
    private static NewAnnotation[] Lacking(IEnumerable<(Token Token, WordGuess Guess)> tokens, bool isWord)
    {
        static NewAnnotation WordOf((Token Token, WordGuess Guess) word)
        {
            (Analysis ofPerson, Analysis guess) = (word.Token.Approved, word.Guess.Analysis);
            bool isGlossed = ofPerson.Morphs.Any(morph => morph.Gloss is not null);
            bool IsLacking(NewAnnotation part) =>
                part.Line switch
                {
                    "pos" => ofPerson.Category is null && guess.Tag is not null,
                    "lemma" => ofPerson.Lemma is null && !isGlossed,
                    _ => !isGlossed,
                };
            NewAnnotation[] parts = Array.FindAll(NewAnnotation.Of(guess), IsLacking);
            if (word.Guess.IsApproved && parts.Length > 0)
                parts = [.. parts, new NewAnnotation(NewAnnotation.Status, "approved", [])];
            return new NewAnnotation(NewAnnotation.Words, word.Token.Text, parts);
        }

        NewAnnotation[] words =
        [
            .. tokens.Where(word => WordKinds.Of(word.Token.Text) != WordKind.Mark).Select(WordOf),
        ];
        if (Array.TrueForAll(words, word => word.Below.Length == 0))
            return [];
        return isWord ? words[0].Below : words;
    }

    private static NewAnnotation[] OwnBelow(Annotation parent) =>
        [
            .. from tier in parent
                .Tier.Children.Where(IsOwn)
                .OrderBy(tier => Array.IndexOf(NewAnnotation.Lines, LineOf(tier.Id)))
            from child in parent.On(tier)
            select new NewAnnotation(LineOf(tier.Id)!, child.Value, OwnBelow(child)),
        ];

    private void KeepEdits(string name, Tier[] tiers)
    {
        if (Array.Find(tiers, tier => tier.Parent is { } parent && IsOwn(parent) && !IsOwn(tier)) is { } other)
        {
            throw new InputException(
                name,
                $"your tier {InputException.Quote(other.Id)} hangs from {InputException.Quote(other.Parent!.Id)}, "
                    + "whose guesses would be replaced. In ELAN, take 'dmlc' out of the names of the tiers above yours."
            );
        }

        HashSet<string> untouched = [.. record];
        foreach (
            Annotation parent in tiers
                .Where(tier => !IsOwn(tier) && tier.Children.Exists(IsOwn))
                .SelectMany(tier => tier.Annotations)
        )
        {
            NewAnnotation[] below = OwnBelow(parent);
            if (below.Length > 0 && !untouched.Contains(ChecksumOf(parent.Anchor.Id, below)))
                edited[parent.Anchor.Id] = below;
        }
    }

    private XElement? PropertyNamed(string name) =>
        root.Elements("HEADER")
            .Elements("PROPERTY")
            .FirstOrDefault(property => (string?)property.Attribute("NAME") == name);

    /// <summary>The ids of earlier guesses are used again, unless ELAN has given out higher ones since.</summary>
    private long LastIdBeforeGuesses()
    {
        string lastUsed = PropertyNamed(LastIdProperty)?.Value.Trim() ?? "";
        return NumberOf(record is [var before, var after, ..] && after == lastUsed ? before : lastUsed);
    }

    /// <summary>The schema wants tiers, types and constraints in that order.</summary>
    private void PutTiers(NewTiers tiers)
    {
        foreach (XElement own in root.Elements().Where(IsOwnTier))
            xml.Remove(own);
        if (!tiers.Tiers.Any())
            return;

        XElement Last(params string[] names) =>
            root.Elements().Last(element => names.Contains(element.Name.LocalName) && !IsOwnTier(element));
        IEnumerable<XElement> Missing(IEnumerable<XElement> wanted, string key) =>
            wanted.Where(one =>
                !root.Elements(one.Name).Any(other => other.Attribute(key)?.Value == one.Attribute(key)!.Value)
            );
        foreach (NewTier tier in tiers.Tiers)
            xml.AddLongAfter(Last("TIER"), tier.Empty, tier.Annotations);
        xml.AddAfter(Last("TIER", "LINGUISTIC_TYPE"), Missing(tiers.Types, "LINGUISTIC_TYPE_ID"));
        xml.AddAfter(
            Last("TIER", "LINGUISTIC_TYPE", "LOCALE", "LANGUAGE", "CONSTRAINT"),
            Missing(NewTiers.Constraints, "STEREOTYPE")
        );
    }

    private void PutProperties(long lastId, string ownValue)
    {
        List<XElement> missing = [];
        foreach ((string name, string value) in new[] { (LastIdProperty, $"{lastId}"), (OwnProperty, ownValue) })
        {
            if (PropertyNamed(name) is { } property)
                xml.SetValue(property, value);
            else
                missing.Add(PropertyOf(name, value));
        }

        XElement header = root.Element("HEADER")!;
        if (header.Elements().LastOrDefault() is { } last)
            xml.AddAfter(last, missing);
        else
            xml.AddInside(header, missing);
    }
}
