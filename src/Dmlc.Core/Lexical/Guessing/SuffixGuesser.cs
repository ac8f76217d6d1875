using Dmlc.Grammars;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical.Guessing;

/// <summary>
/// Ravi and Knight (2009), section 6.1: an unknown word may take the three commonest tags of its suffix,
/// among the dictionary's hundred commonest suffixes of up to three characters. The longest that fits is used.
/// </summary>
internal sealed class SuffixGuesser(WordTable suffixes, TagSets tags, int version) : TagGuesser
{
    private const int Suffixes = 100;
    private const int LongestSuffix = 3;
    private const int TagsPerSuffix = 3;

    public override UnknownWords Kind => UnknownWords.Suffix;

    public override int Version => version;

    public static SuffixGuesser Learn(Lexicon lexicon)
    {
        WordList listed = lexicon.Words;
        // The empty suffix is the commonest of all, and serves the words that no other fits.
        var common = Enumerable
            .Range(0, listed.Count)
            .Where(listed.IsListed)
            .SelectMany(
                word => SuffixesOf(listed.Spellings.Text(word), CurrentVersion),
                (word, suffix) => (Word: word, Suffix: suffix)
            )
            .GroupBy(pair => pair.Suffix, pair => pair.Word)
            .OrderByDescending(words => words.Count())
            .ThenBy(words => words.Key, StringComparer.Ordinal)
            .Take(Suffixes + 1);

        var suffixes = new WordTable();
        var tags = new TagSets.Builder(lexicon.Tags.Length);
        foreach (IGrouping<string, int> words in common)
        {
            suffixes.Add(words.Key);
            var counts = words.SelectMany(word => listed.Entries[word].ToArray()).CountBy(tag => tag);
            tags.AddRow([
                .. counts
                    .OrderByDescending(tag => tag.Value)
                    .ThenBy(tag => tag.Key)
                    .Take(TagsPerSuffix)
                    .Select(tag => tag.Key)
                    .Order(),
            ]);
        }
        return new SuffixGuesser(suffixes, tags.Build(), CurrentVersion);
    }

    public static SuffixGuesser Read(BinaryInput input, int version, int tagCount)
    {
        (WordTable suffixes, TagSets tags) = (input.Words(), TagSets.Read(input));
        BinaryInput.Require(
            tags.TagCount == tagCount && tags.Count == suffixes.Count && suffixes.Find("") >= 0 && tags.HasNoEmptyRow
        );
        return new SuffixGuesser(suffixes, tags, version);
    }

    public override void Guess(string word, long count, WordList known, Guess into)
    {
        ReadOnlySpan<int> likely = tags[SuffixesOf(word, version).Select(suffixes.Find).First(id => id >= 0)];
        into.Clear();
        foreach (int tag in likely)
            into.Add(tag, 1.0 / likely.Length);
    }

    public override void Write(BinaryOutput output)
    {
        output.Words(suffixes);
        tags.Write(output);
    }

    /// <summary>The longest first, down to the empty one.</summary>
    private static IEnumerable<string> SuffixesOf(string word, int version)
    {
        IEnumerable<string> suffixes = Affixes.Suffixes(word, LongestSuffix).Reverse().Append("");

        // Version 1 measured suffixes in UTF-16 units, so it has none that is longer in those.
        return version == 1 ? suffixes.Where(suffix => suffix.Length <= LongestSuffix) : suffixes;
    }
}
