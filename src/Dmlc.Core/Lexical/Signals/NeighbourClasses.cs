using System.Text;
using Dmlc.Lexical.Contexts;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical.Signals;

/// <summary>
/// Describes neighbours without tags: by the words themselves where they are frequent,
/// and otherwise by their shape and ending.
/// </summary>
internal static class NeighbourClasses
{
    private const int EndingLength = 2;

    /// <summary>Each tag has a count for each class of neighbours, so a large tag set gets fewer classes.</summary>
    private const int FewestClasses = 400,
        MostClasses = 4000,
        MostClassesTimesTags = 200_000;

    /// <summary>A word is a class of its own if it has one token in this many, kept within these bounds.</summary>
    private const int FrequentOneIn = 3000,
        FewestTokensOfClass = 10,
        EnoughTokensOfClass = 50;

    public static NeighbourShares Of(WordEvidence words)
    {
        (int[] classOfWord, long[] tokensOfClass) = Classify(words);
        int lastClass = Math.Clamp(MostClassesTimesTags / words.TagCount, FewestClasses, MostClasses);

        // The rarest classes share the last rank.
        int[] ranks = new int[tokensOfClass.Length],
            commonestFirst = Ranking.Descending(tokensOfClass);
        for (int rank = 0; rank < ranks.Length; rank++)
            ranks[commonestFirst[rank]] = Math.Min(rank, lastClass);
        foreach (ref int id in classOfWord.AsSpan())
            id = ranks[id];
        return NeighbourShares.OfClasses(classOfWord, lastClass + 1);
    }

    private static (int[] ClassOfWord, long[] TokensOfClass) Classify(WordEvidence words)
    {
        Lexicon lexicon = words.Lexicon;
        long frequent = Math.Clamp(lexicon.Vocabulary.Tokens / FrequentOneIn, FewestTokensOfClass, EnoughTokensOfClass);
        int[] classOfWord = new int[words.WordCount];
        var names = new WordTable();
        var tokens = new Buffer<long>();
        var name = new Buffer<byte>();
        for (int word = 0; word < words.WordCount; word++)
        {
            bool isFrequent = words.Count(word) >= frequent;

            // A class's name starts with a shape, or with a byte that is none if a whole word follows.
            name.Clear();
            name.Add(isFrequent ? byte.MaxValue : (byte)words.Shapes[word]);
            name.Add(
                isFrequent
                    ? Encoding.UTF8.GetBytes(lexicon.Words.Casing.Lower(words.Text[word]))
                    : Letters.LastOf(lexicon.Words.Spellings[word], EndingLength)
            );
            classOfWord[word] = names.Add(name.Span);
            if (classOfWord[word] == tokens.Count)
                tokens.Add(0);
            tokens[classOfWord[word]] += words.Count(word);
        }

        return (classOfWord, tokens.ToArray());
    }
}
