using Dmlc.Grammars;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical;

/// <summary>
/// A tag that all unlisted marks, or all unlisted numbers, were given because the dictionary has no entries to go by.
/// </summary>
/// <param name="Kind">Marks or numbers.</param>
/// <param name="Tag">Its name.</param>
/// <param name="Tokens">How many tokens of the text got it.</param>
/// <param name="IsNew">Whether the dictionary has no tag of that name.</param>
internal sealed record AddedTag(WordKind Kind, string Tag, long Tokens, bool IsNew);

/// <summary>
/// The tags that the user named for marks and for numbers, and whether the usual ones may be added where none is named.
/// </summary>
internal sealed record KindTagNames(string? Punctuation, string? Number, bool AddsUsual);

/// <summary>
/// Finds tags for punctuation and numbers, which a real word list seldom has. Left to guess, the full stop would take
/// over a word class.
/// </summary>
internal sealed class MarksAndNumbers
{
    private const string UsualPunctuationTag = "PUNCT",
        UsualNumberTag = "NUM";

    /// <summary>
    /// Listed marks with a smaller share of all marks' tokens are a few symbols,
    /// and do not show how punctuation is tagged.
    /// </summary>
    private const double LeastListedMarks = 0.2;

    /// <summary>Numbers that are a smaller share of a tag's words are exceptions, as "24/7" is among adverbs.</summary>
    private const double LeastNumbersOfTag = 0.01;

    private readonly Lexicon lexicon;
    private readonly WordKind[] kinds;

    private MarksAndNumbers(Lexicon lexicon)
    {
        this.lexicon = lexicon;
        kinds = new WordKind[lexicon.Words.Count];
        for (int word = 0; word < kinds.Length; word++)
            kinds[word] = WordKinds.Of(lexicon.Words.Spellings.Text(word));
    }

    /// <summary>Gives each unlisted mark or number its tag, where its kind has only one.</summary>
    public static (Lexicon Lexicon, KindTags Tags, AddedTag[] Added) Settle(Lexicon lexicon, KindTagNames names)
    {
        var survey = new MarksAndNumbers(lexicon);
        string[] ofListedMarks = survey.TagsOfMarks();
        string[] ofListedNumbers = [.. survey.TagsOfNumbers().Except(ofListedMarks)];
        AddedTag? Choose(WordKind kind, string[] listedTags, string? named, string usual)
        {
            if (named is not null)
                return survey.Tag(kind, named);
            bool addsUsual = names.AddsUsual && survey.NeedsUsualTag(kind, listedTags, usual);
            return addsUsual ? survey.Tag(kind, survey.AsListed(usual) ?? usual) : null;
        }
        AddedTag? forMarks = Choose(WordKind.Mark, ofListedMarks, names.Punctuation, UsualPunctuationTag);
        AddedTag? forNumbers = Choose(WordKind.Number, ofListedNumbers, names.Number, UsualNumberTag);
        AddedTag[] added = [.. new[] { forMarks, forNumbers }.OfType<AddedTag>()];

        string[] tags = [.. lexicon.Tags.Union(added.Select(tag => tag.Tag)).Order(StringComparer.Ordinal)];
        int[] Ids(IEnumerable<string> names) =>
            [.. names.Select(name => Array.BinarySearch(tags, name, StringComparer.Ordinal))];
        int[] marks = Ids(forMarks is null ? ofListedMarks : [forMarks.Tag]);
        int[] numbers = Ids(forNumbers is null ? ofListedNumbers : [forNumbers.Tag]);
        int[] reserved = [.. Ids(ofListedMarks.Union(tags.Except(lexicon.Tags))).Order()];
        // A list of nothing but marks must still leave words some tag.
        var kindTags = new KindTags(marks, numbers, reserved.Length < tags.Length ? reserved : []);
        return (survey.WithEntries(tags, Ids(lexicon.Tags), kindTags), kindTags, added);
    }

    /// <summary>
    /// The tags whose words are mostly marks. One entry such as <c>&amp;</c> does not make conjunctions such a tag.
    /// </summary>
    private string[] TagsOfMarks()
    {
        int[] marks = WordsByTag(WordKind.Mark),
            words = WordsByTag(WordKind.Word),
            numbers = WordsByTag(WordKind.Number);
        return [.. lexicon.Tags.Where((_, tag) => marks[tag] > words[tag] + numbers[tag])];
    }

    private string[] TagsOfNumbers()
    {
        int[] numbers = WordsByTag(WordKind.Number),
            words = WordsByTag(WordKind.Word);
        bool HasSeveral(int tag) => numbers[tag] > 1 && numbers[tag] >= LeastNumbersOfTag * words[tag];
        return [.. lexicon.Tags.Where((_, tag) => numbers[tag] > words[tag] || HasSeveral(tag))];
    }

    private int[] WordsByTag(WordKind kind)
    {
        int[] counts = new int[lexicon.Tags.Length];
        for (int word = 0; word < kinds.Length; word++)
        {
            foreach (int tag in kinds[word] == kind ? lexicon.Words.Entries[word] : [])
                counts[tag]++;
        }
        return counts;
    }

    /// <summary>
    /// The usual tag is needed where the entries of a kind show no other. If the dictionary has a tag of that name,
    /// it is also used where most tokens of the kind are unlisted, since a few listed ones may be exceptions.
    /// </summary>
    private bool NeedsUsualTag(WordKind kind, string[] listedTags, string usual)
    {
        (long listed, long unlisted) = (Tokens(kind, areListed: true), Tokens(kind, areListed: false));
        string? existing = AsListed(usual);
        if (existing is not null && listedTags.SequenceEqual([existing]))
            return false;
        bool hasOnlySymbols = kind == WordKind.Mark && listed < LeastListedMarks * (listed + unlisted);
        return listedTags.Length == 0 || hasOnlySymbols || (existing is not null && unlisted > listed);
    }

    /// <summary>The dictionary's tag of this name in any case, or null.</summary>
    private string? AsListed(string name) =>
        lexicon.Tags.Contains(name)
            ? name
            : Array.Find(lexicon.Tags, tag => tag.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Null if the tag set has no room for it.</summary>
    private AddedTag? Tag(WordKind kind, string name) =>
        lexicon.Tags.Length > TagSets.MostTags - 2
            ? null
            : new AddedTag(kind, name, Tokens(kind, areListed: false), IsNew: !lexicon.Tags.Contains(name));

    private long Tokens(WordKind kind, bool areListed) =>
        Enumerable
            .Range(0, lexicon.TextWords)
            .Where(word => kinds[word] == kind && lexicon.Words.IsListed(word) == areListed)
            .Sum(lexicon.Count);

    private Lexicon WithEntries(string[] tags, int[] newIds, KindTags kindTags)
    {
        WordList listed = lexicon.Words;
        var entries = new TagSets.Builder(tags.Length, listed.Entries.Entries);
        var weights = new Buffer<double>(listed.Entries.Entries);
        WordSource[] sources = [.. listed.Sources];
        for (int word = 0; word < listed.Count; word++)
        {
            foreach (int tag in listed.Entries[word])
                entries.Add(newIds[tag]);
            weights.Add(listed.Entries.Of(lexicon.Weights, word));
            if (!listed.IsListed(word) && kindTags.Of(kinds[word]) is [var only])
            {
                entries.Add(only);
                weights.Add(1);
                sources[word] = WordSource.ByKind;
            }
            entries.EndRow();
        }
        var words = new WordList(listed.Spellings, entries.Build(), sources) { Casing = listed.Casing };
        return lexicon with { Tags = tags, Words = words, Weights = weights.ToArray() };
    }
}
