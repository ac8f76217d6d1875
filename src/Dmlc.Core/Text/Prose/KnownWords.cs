using System.Buffers;
using System.Text;
using Dmlc.Storage;
using Dmlc.Text.Matching;

namespace Dmlc.Text.Prose;

/// <summary>The words that a tokenizer knows before it sees a text. It is immutable.</summary>
internal sealed class KnownWords
{
    private readonly WordTable words;
    private readonly Predicate<int> isListed;
    private readonly long[] counts;
    private readonly Lazy<ListConventions> conventions;
    private readonly Lazy<UnspacedSpelling> unspaced;
    private readonly Lazy<HashSet<string>> skeletons;

    /// <summary>The words of a dictionary.</summary>
    public KnownWords(WordTable? listed = null)
        : this(listed ?? new WordTable(), _ => true, []) { }

    /// <param name="words">The words of a model.</param>
    /// <param name="isListed">Which of them the dictionary has.</param>
    /// <param name="counts">How often its training text had each of the first ones.</param>
    public KnownWords(WordTable words, Predicate<int> isListed, long[] counts)
    {
        (this.words, this.isListed, this.counts) = (words, isListed, counts);
        conventions = new(() => new ListConventions(words, isListed));
        unspaced = new(() => new UnspacedSpelling(words, isListed, counts));
        IEnumerable<string> listed = Enumerable.Range(0, words.Count).Where(id => isListed(id)).Select(words.Text);
        skeletons = new(() => [.. listed.Select(Decomposition.Skeleton)]);
    }

    public ListConventions Conventions => conventions.Value;

    public UnspacedSpelling Unspaced => unspaced.Value;

    /// <summary>Whether the dictionary has a word, as it is or in lower case.</summary>
    public bool Has(ReadOnlySpan<byte> word)
    {
        if (HasExactly(word))
            return true;
        int capital = Characters.IsApostrophe(Characters.First(word)) ? Characters.Width(word) : 0;
        return Rune.IsUpper(Characters.First(word[capital..])) && HasExactly(Lower(word));
    }

    /// <summary>Whether it has a word in any case, and with or without its marks.</summary>
    public bool HasAbout(string word) =>
        word.Length > 0
        && (
            Has(Encoding.UTF8.GetBytes(word))
            || (Decomposition.Skeleton(word) is [_, ..] bare && skeletons.Value.Contains(bare))
        );

    public bool HasExactly(ReadOnlySpan<byte> word) =>
        WordLookup.Find(words, word, matchesAnyCase: null) is >= 0 and var id && isListed(id);

    /// <summary>Whether the dictionary has it, and how often the training text had it.</summary>
    public (bool IsListed, long Count) Use(ReadOnlySpan<byte> word) =>
        words.Find(word) is >= 0 and var id ? (isListed(id), id < counts.Length ? counts[id] : 0) : default;

    public static byte[] Lower(ReadOnlySpan<byte> word)
    {
        byte[] lower = new byte[word.Length];
        return Ascii.ToLower(word, lower, out _) == OperationStatus.Done
            ? lower
            : Encoding.UTF8.GetBytes(Casing.Usual.Lower(Encoding.UTF8.GetString(word)));
    }
}

internal static class KnownWordsInOptions
{
    /// <summary>The same options, for readers that go by a dictionary. It is asked for only if they do.</summary>
    public static ReadOptions Knowing(this ReadOptions options, Func<KnownWords> knownWords) =>
        options with
        {
            IsKnownWord = word => knownWords().HasAbout(word),
            IsListedAsSpelled = word => word.Length > 0 && knownWords().Has(Encoding.UTF8.GetBytes(word)),
        };
}
