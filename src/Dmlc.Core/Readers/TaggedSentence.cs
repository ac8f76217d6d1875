using Dmlc.Documents;
using Dmlc.Readers;
using Dmlc.Text;

namespace Dmlc;

/// <summary>
/// A sentence with tags on some or all of its words, to learn from or to score against. It is immutable.
/// </summary>
public sealed class TaggedSentence
{
    /// <summary>The tag of a word that has none.</summary>
    internal const string NoTag = "";

    /// <summary>Makes a sentence from its words, each with its tag. An empty tag is no tag.</summary>
    /// <exception cref="ArgumentException">A word is empty.</exception>
    public TaggedSentence(IEnumerable<(string Word, string Tag)> words)
    {
        (string Word, string Tag)[] pairs = [.. words];
        if (Array.Exists(pairs, pair => string.IsNullOrEmpty(pair.Word)))
            throw new ArgumentException("A tagged sentence cannot hold an empty word.", nameof(words));
        Words = [.. pairs.Select(pair => Normalization.Compose(pair.Word))];
        Tags = [.. pairs.Select(pair => string.IsNullOrWhiteSpace(pair.Tag) ? NoTag : Normalization.Compose(pair.Tag))];
    }

    /// <summary>The words, in Unicode's composed form.</summary>
    public IReadOnlyList<string> Words { get; }

    /// <summary>The tag of each word, which is empty where it has none.</summary>
    public IReadOnlyList<string> Tags { get; }

    /// <summary>The line of its file that it starts on.</summary>
    internal long Line { get; init; }

    /// <summary>Null unless it was read from a file.</summary>
    internal TaggedFileFacts? File { get; init; }

    /// <summary>In glossed text: all that a person has said of each word. Otherwise it is empty.</summary>
    internal IReadOnlyList<Analysis> Analyses { get; init; } = [];

    internal IReadOnlyList<Translation> Translations { get; init; } = [];

    /// <summary>The words that have a tag.</summary>
    internal IEnumerable<(string Word, string Tag)> Entries => Words.Zip(Tags).Where(word => word.Second != NoTag);

    /// <summary>
    /// Reads a file or a folder of tagged text: <c>word&lt;TAB&gt;tag</c> lines, <c>word/TAG</c> tokens, CoNLL-U, or
    /// glossed text from FLEx, Toolbox or ELAN. What a file marks as a guess is left out.
    /// </summary>
    /// <exception cref="InputException">A file is missing or malformed, or no word has a tag or a gloss.</exception>
    public static IReadOnlyList<TaggedSentence> Load(string path, ReadOptions? options = null) =>
        [.. new TaggedText(options ?? new()) { TakesGlossesAlone = true }.Read([path])];

    /// <summary>The same sentence, with each tag under a name that may be another.</summary>
    internal TaggedSentence Renamed(IReadOnlyDictionary<string, string> names) =>
        With(Words.Zip(Tags.Select(tag => names.GetValueOrDefault(tag, tag))));

    /// <summary>The same sentence, with each word in a spelling that may be another.</summary>
    internal TaggedSentence Respelled(Func<string, string> spellingOf) => With(Words.Select(spellingOf).Zip(Tags));

    private TaggedSentence With(IEnumerable<(string Word, string Tag)> words) =>
        new(words)
        {
            Line = Line,
            File = File,
            Analyses = Analyses,
            Translations = Translations,
        };
}
