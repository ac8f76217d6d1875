using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical;

/// <summary>
/// Ravi and Knight (2009), section 6.1: an unknown word may take the three commonest tags of its suffix,
/// among the dictionary's hundred commonest suffixes of up to three characters. The longest that fits is used.
/// </summary>
internal sealed class SuffixGuesser(WordTable suffixes, TagSets tags) : TagGuesser
{
    private const int Suffixes = 100;
    private const int LongestSuffix = 3;
    private const int TagsPerSuffix = 3;

    public override UnknownWords Kind => UnknownWords.Suffix;

    public static SuffixGuesser Learn(Lexicon lexicon)
    {
        WordList listed = lexicon.Listed;
        // The empty suffix is the commonest of all, and serves the words that no other fits.
        var common = Enumerable.Range(0, listed.Count).Where(listed.IsListed)
            .SelectMany(word => SuffixesOf(listed.Words.Text(word)), (word, suffix) => (Word: word, Suffix: suffix))
            .GroupBy(pair => pair.Suffix, pair => pair.Word)
            .OrderByDescending(words => words.Count()).ThenBy(words => words.Key, StringComparer.Ordinal)
            .Take(Suffixes + 1);

        var suffixes = new WordTable();
        var tags = new TagSets.Builder(lexicon.Tags.Length);
        foreach (IGrouping<string, int> words in common)
        {
            suffixes.Add(words.Key);
            var counts = words.SelectMany(word => listed.Entries[word].ToArray()).CountBy(tag => tag);
            tags.AddRow([.. counts.OrderByDescending(tag => tag.Value).ThenBy(tag => tag.Key).Take(TagsPerSuffix).Select(tag => tag.Key).Order()]);
        }
        return new SuffixGuesser(suffixes, tags.Build());
    }

    public static SuffixGuesser Read(BinaryInput input, int tagCount)
    {
        (WordTable suffixes, TagSets tags) = (input.Words(), TagSets.Read(input));
        BinaryInput.Require(tags.TagCount == tagCount && tags.Count == suffixes.Count && suffixes.Find("") >= 0 && tags.HasNoEmptyRow);
        return new SuffixGuesser(suffixes, tags);
    }

    public override void Guess(string word, long count, WordList known, Guess into)
    {
        ReadOnlySpan<int> likely = tags[SuffixesOf(word).Select(suffixes.Find).First(id => id >= 0)];
        into.Clear();
        foreach (int tag in likely)
            into.Add(tag, 1.0 / likely.Length);
    }

    public override void Write(BinaryOutput output)
    {
        output.Words(suffixes);
        tags.Write(output);
    }

    private static IEnumerable<string> SuffixesOf(string word)
    {
        for (int length = Math.Min(LongestSuffix, word.Length); length >= 0; length--)
        {
            if (length == 0 || !char.IsLowSurrogate(word[^length]))
                yield return word[^length..];
        }
    }
}
