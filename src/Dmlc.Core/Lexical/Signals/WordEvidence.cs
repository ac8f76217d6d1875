using Dmlc.Grammars;
using Dmlc.Lexical.Inflection;
using Dmlc.Partitions;

namespace Dmlc.Lexical.Signals;

/// <summary>
/// The words of the text with their candidate tags: what every signal gives a value for, entry by entry.
/// </summary>
internal sealed class WordEvidence
{
    /// <param name="lexicon">The words.</param>
    /// <param name="candidates">Their tags, listed or guessed.</param>
    /// <param name="weights">By entry: the dictionary's weight, or the guess's.</param>
    /// <param name="threads">Share the work over the words.</param>
    public WordEvidence(Lexicon lexicon, TagSets candidates, double[] weights, WordThreads threads)
    {
        (Lexicon, Candidates, Weights, Threads) = (lexicon, candidates, weights, threads);
        Headwords = HeadwordShares.None(lexicon);
        (Text, Shapes, Answered) = (new string[WordCount], new WordShape[WordCount], new bool[WordCount]);
        LowerCaseOf = new int[WordCount];
        threads.EachBlock(WordCount, (start, end) =>
        {
            for (int word = start; word < end; word++)
                Describe(word);
        });
        Ambiguous = [.. Enumerable.Range(0, WordCount).Where(word => candidates.Width(word) > 1)];
    }

    public WordThreads Threads { get; }

    /// <summary>The words with several tags, which are all that the signals decide.</summary>
    public int[] Ambiguous { get; }

    public Lexicon Lexicon { get; }

    public TagSets Candidates { get; }

    public double[] Weights { get; }

    public HeadwordShares Headwords { get; init; }

    public string[] Text { get; }

    public WordShape[] Shapes { get; }

    /// <summary>
    /// By word: its lower-case form, in the text or the dictionary, or -1 if that is missing or the word itself.
    /// </summary>
    public int[] LowerCaseOf { get; }

    /// <summary>By word: whether its entries are a speaker's answer.</summary>
    public bool[] Answered { get; }

    public int WordCount => Candidates.Count;

    public int TagCount => Candidates.TagCount;

    public bool IsListed(int word) => Lexicon.Words.IsListed(word);

    public long Count(int word) => Lexicon.Count(word);

    /// <summary>Whether a word has a capital where it does not open a sentence.</summary>
    public bool IsName(int word) => Shapes[word] == WordShape.Capitalised && Lexicon.OpeningShare(word) < 1;

    /// <summary>Each entry's tokens, given its share of its word's.</summary>
    public double[] Tokens(double[] shares)
    {
        double[] tokens = GC.AllocateUninitializedArray<double>(shares.Length);
        int[] offsets = Candidates.Offsets;
        long[] counts = Lexicon.Vocabulary.Counts;
        for (int word = 0; word < counts.Length; word++)
        {
            for (int entry = offsets[word]; entry < offsets[word + 1]; entry++)
                tokens[entry] = counts[word] * shares[entry];
        }

        return tokens;
    }

    /// <summary>By tag: the sum of its entries' values.</summary>
    public double[] SumByTag(double[] values)
    {
        double[] sums = new double[TagCount];
        for (int entry = 0; entry < values.Length; entry++)
            sums[Candidates.Tags[entry]] += values[entry];
        return sums;
    }

    /// <summary>Does something for each ambiguous word, on all threads.</summary>
    public void ForEachAmbiguous(Action<int> work) =>
        Threads.EachBlock(Ambiguous.Length, (start, end) =>
        {
            foreach (int word in Ambiguous.AsSpan(start..end))
                work(word);
        });

    /// <summary>A value for each entry of an ambiguous word, from its word, tag and index; 0 for the others.</summary>
    public double[] ByEntry(Func<int, int, int, double> value)
    {
        double[] values = new double[Candidates.Entries];
        int[] offsets = Candidates.Offsets,
            tags = Candidates.Tags;
        ForEachAmbiguous(word =>
        {
            for (int entry = offsets[word]; entry < offsets[word + 1]; entry++)
                values[entry] = value(word, tags[entry], entry);
        });
        return values;
    }

    /// <summary>For each entry, the value of its tag.</summary>
    public double[] ByTag(double[] values)
    {
        int[] tags = Candidates.Tags;
        double[] byEntry = GC.AllocateUninitializedArray<double>(tags.Length);
        for (int entry = 0; entry < tags.Length; entry++)
            byEntry[entry] = values[tags[entry]];
        return byEntry;
    }

    private void Describe(int word)
    {
        string text = Text[word] = Lexicon.Words.Spellings.Text(word);
        Shapes[word] = WordShapes.Of(text);
        Answered[word] = Lexicon.IsAnswered(word);

        string lower = Lexicon.Words.Casing.Lower(text);
        LowerCaseOf[word] = lower == text ? -1 : Lexicon.Words.Spellings.Find(lower);
    }
}
