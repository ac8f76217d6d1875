using Dmlc.Grammars;

namespace Dmlc.Lexical.Signals;

/// <summary>
/// How open a tag's class is. Common words belong to small classes, and a new word to one that has many rare ones.
/// </summary>
internal static class TagSizeSignals
{
    /// <summary>By tag: how many of the listed words that pass a test have it, each split among its tags.</summary>
    public static double[] WordsOfTag(Lexicon lexicon, Func<int, bool> test)
    {
        TagSets entries = lexicon.Words.Entries;
        double[] sizes = new double[entries.TagCount];
        for (int word = 0; word < entries.Count; word++)
        {
            foreach (int tag in test(word) ? entries[word] : [])
                sizes[tag] += 1.0 / entries.Width(word);
        }
        return sizes;
    }

    public static double[] LogSize(WordEvidence words, double[] wordsOfTag) =>
        words.ByTag(Array.ConvertAll(wordsOfTag, size => Math.Log(size + 1)));

    /// <summary>
    /// High for a class of a few words.
    /// It hardly tells large classes apart, so it does not grow with the text as they do.
    /// </summary>
    public static double[] SmallClass(WordEvidence words, double[] wordsOfTag)
    {
        const double UsualClosedClass = 50;
        return words.ByTag(Array.ConvertAll(wordsOfTag, size => Math.Log(1 + (UsualClosedClass / (size + 1)))));
    }

    /// <summary>The log share of rare words among the tag's listed words in the text.</summary>
    public static double[] RareWords(WordEvidence words, double[] wordsOfTag)
    {
        const int MostTokensOfRareWord = 2;
        const double RareFloor = 0.3,
            AllFloor = 2;
        double[] rare = WordsOfTag(words.Lexicon, word => words.Count(word) is > 0 and <= MostTokensOfRareWord);
        return words.ByTag([
            .. rare.Select((count, tag) => Math.Log((count + RareFloor) / (wordsOfTag[tag] + AllFloor))),
        ]);
    }

    /// <summary>The log share of the text that the tag's <i>other</i> words have.</summary>
    public static double[] Tokens(WordEvidence words, double[] shares)
    {
        const double Floor = 0.002;
        double[] tokens = words.Tokens(shares),
            ofTag = words.SumByTag(tokens);
        return words.ByEntry(
            (_, tag, entry) =>
                Math.Log((Math.Max(0, ofTag[tag] - tokens[entry]) / words.Lexicon.Vocabulary.Tokens) + Floor)
        );
    }
}
