using Dmlc.Grammars;

namespace Dmlc.Lexical.Signals;

/// <summary>
/// How open a tag's class is. Common words belong to small classes, and a new word to one that has many rare ones.
/// </summary>
internal static class TagSizeSignals
{
    /// <summary>By tag: how many listed words have it. Each counts as a function says, split among its tags.</summary>
    public static double[] WordsOfTag(Lexicon lexicon, Func<int, double> countsAs)
    {
        TagSets entries = lexicon.Words.Entries;
        double[] sizes = new double[entries.TagCount];
        for (int word = 0; word < entries.Count; word++)
        {
            double part = countsAs(word) / entries.Width(word);
            foreach (int tag in entries[word])
                sizes[tag] += part;
        }

        return sizes;
    }

    /// <summary>About the chance that a text of the usual length has a word.</summary>
    public static double Presence(Lexicon lexicon, int word) => Math.Min(1, lexicon.UsualCount(word));

    public static double[] LogSize(WordEvidence words, double[] wordsOfTag) =>
        words.ByTag(Array.ConvertAll(wordsOfTag, size => Math.Log(size + 1)));

    /// <summary>
    /// The tag's log share of the text's listed words, each of which counts as one over its tokens. A list of common
    /// words has no rare ones, but its rarest still show which classes go on beyond it (after Good 1953).
    /// </summary>
    public static double[] RarestWords(WordEvidence words)
    {
        const double Floor = 0.005;
        Lexicon lexicon = words.Lexicon;
        double[] rarest = WordsOfTag(lexicon, word => Presence(lexicon, word) / Math.Max(1, lexicon.UsualCount(word)));
        double all = rarest.Sum() + double.Epsilon;
        return words.ByTag(Array.ConvertAll(rarest, count => Math.Log((count / all) + Floor)));
    }
}
