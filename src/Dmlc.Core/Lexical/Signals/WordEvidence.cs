using Dmlc.Text;

namespace Dmlc.Lexical.Signals;

/// <summary>The words of the text with their candidate tags: what every signal gives a value for, entry by entry.</summary>
internal sealed class WordEvidence
{
    /// <param name="lexicon">The words.</param>
    /// <param name="candidates">Their tags, listed or guessed.</param>
    /// <param name="weights">By entry: the dictionary's weight, or the guess's.</param>
    public WordEvidence(Lexicon lexicon, TagSets candidates, double[] weights)
    {
        (Lexicon, Candidates, Weights) = (lexicon, candidates, weights);
        Text = [.. Enumerable.Range(0, Words).Select(lexicon.Listed.Words.Text)];
        LowerCaseOf = [.. Text.Select((text, word) => lexicon.Listed.Words.Find(text.ToLowerInvariant()) is var lower && lower != word && lower < Words ? lower : -1)];
    }

    public Lexicon Lexicon { get; }

    public TagSets Candidates { get; }

    public double[] Weights { get; }

    public string[] Text { get; }

    /// <summary>By word: the other word of the text that is its lower-case form, or -1.</summary>
    public int[] LowerCaseOf { get; }

    public int Words => Candidates.Count;

    public int TagCount => Candidates.TagCount;

    public bool IsKnown(int word) => Lexicon.Listed.IsListed(word);

    public long Count(int word) => Lexicon.Count(word);

    /// <summary>Each entry's tokens, given its share of its word's.</summary>
    public double[] Tokens(double[] shares) => ByEntry((word, _, entry) => Count(word) * shares[entry]);

    /// <summary>A value for each entry, from its word, tag and index.</summary>
    public double[] ByEntry(Func<int, int, int, double> value)
    {
        double[] values = new double[Candidates.Entries];
        int[] offsets = Candidates.Offsets, tags = Candidates.Tags;
        for (int word = 0; word < Words; word++)
        {
            for (int entry = offsets[word]; entry < offsets[word + 1]; entry++)
                values[entry] = value(word, tags[entry], entry);
        }
        return values;
    }
}
