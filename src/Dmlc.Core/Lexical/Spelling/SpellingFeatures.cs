using System.Runtime.InteropServices;
using System.Text;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical.Spelling;

/// <summary>
/// Describes a word to the spelling model. Each feature is named by a <see cref="Kind"/> byte and then its value.
/// </summary>
internal static class SpellingFeatures
{
    private const int LongestSuffix = 5;
    private const int LongestPrefix = 3;
    private const int LongestLength = 6;
    private const int LongestShape = 6;
    private const int ShortestTail = 4;
    private const int LongestTail = 24;
    private const int HighestCountStep = 16;

    /// <summary>These numbers are stored in model files.</summary>
    private enum Kind : byte
    {
        Bias = 0,
        Shape = 1,
        Capital = 2,
        Length = 3,
        Suffix = 4,
        Prefix = 5,
        CountReaches = 6,
        TagOfOtherCase = 7,
        LastLetterOfName = 8,
        NameHasOtherCase = 9,
        TagOfTail = 10,
    }

    /// <summary>The ids of a word's features, which are added to <paramref name="names"/> where they are new.</summary>
    public static int[] Number(WordUse word, WordList known, WordTable names) =>
        Describe(word, known, new Collector(names, addsNames: true));

    /// <summary>The ids of those of a word's features that <paramref name="names"/> has.</summary>
    public static int[] Find(WordUse word, WordList known, WordTable names) =>
        Describe(word, known, new Collector(names, addsNames: false));

    private static int[] Describe(WordUse word, WordList known, Collector features)
    {
        var letters = new Letters(known.Casing.Lower(word.Text));
        features.Add(Kind.Bias, 0);
        features.Add(Kind.Length, Math.Min(letters.Count, LongestLength));
        for (int length = 1; length <= Math.Min(LongestSuffix, letters.Count); length++)
            features.Add(Kind.Suffix, letters.Last(length));
        for (int length = 1; length <= Math.Min(LongestPrefix, letters.Count); length++)
            features.Add(Kind.Prefix, letters.First(length));

        // Frequent words have other tags than rare ones, and a dictionary's words are often unlike the text's.
        for (int least = 1; least <= Math.Min(word.Count, HighestCountStep); least *= 4)
            features.Add(Kind.CountReaches, least);

        AddCase(word, letters, known, features);
        AddTail(letters, known, features);
        return features.Ids.ToArray();
    }

    private static void AddCase(WordUse word, Letters letters, WordList known, Collector features)
    {
        List<int> otherCases = known.OtherCases(word.Text);
        foreach (int other in otherCases)
        {
            foreach (int tag in known.Entries[other])
                features.Add(Kind.TagOfOtherCase, tag);
        }

        bool isCapitalised = Casing.IsCapitalised(word.Text);
        bool anyWordWouldBe = isCapitalised && word.OnlyOpens && !Casing.IsInCapitals(word.Text);
        if (anyWordWouldBe)
            return;
        features.Add(Kind.Shape, Shape(word.Text));
        features.Add(Kind.Capital, isCapitalised ? 1 : 0);
        if (!isCapitalised)
            return;

        // Endings mean something else in names, and a name seldom has a lower-case twin.
        features.Add(Kind.LastLetterOfName, letters.Last(1));
        features.Add(Kind.NameHasOtherCase, otherCases.Count > 0 ? 1 : 0);
    }

    /// <summary>A compound tends to have the tags of the longest word that it ends in.</summary>
    private static void AddTail(Letters letters, WordList known, Collector features)
    {
        int longest = Math.Min(LongestTail, letters.Count - 1);

        // The look-ups all wait for memory together.
        for (int length = longest; length >= ShortestTail; length--)
            known.Spellings.Expect(letters.Last(length));
        for (int length = longest; length >= ShortestTail; length--)
        {
            int tail = known.Spellings.Find(letters.Last(length));
            if (tail < 0 || !known.IsListed(tail))
                continue;
            foreach (int tag in known.Entries[tail])
                features.Add(Kind.TagOfTail, tag);
            return;
        }
    }

    /// <summary>The kinds of character in a word, each run written once: "Xx" for "Paris", "d.d" for "3.14".</summary>
    private static ReadOnlySpan<byte> Shape(string word)
    {
        var shape = new Buffer<int>(LongestShape);
        foreach (Rune character in word.EnumerateRunes())
        {
            int kind =
                Rune.IsUpper(character) ? 'X'
                : Rune.IsDigit(character) ? 'd'
                : Rune.IsPunctuation(character) || Rune.IsSymbol(character) ? character.Value
                : 'x';
            bool isNewRun = shape.Count == 0 || shape[shape.Count - 1] != kind;
            if (isNewRun && shape.Count < LongestShape)
                shape.Add(kind);
        }
        return MemoryMarshal.AsBytes(shape.Span);
    }

    private sealed class Collector(WordTable names, bool addsNames)
    {
        public Buffer<int> Ids { get; } = new(capacity: 32);

        public void Add(Kind kind, int value) => Add(kind, MemoryMarshal.AsBytes(new ReadOnlySpan<int>(in value)));

        public void Add(Kind kind, ReadOnlySpan<byte> value)
        {
            Span<byte> name = stackalloc byte[1 + value.Length];
            name[0] = (byte)kind;
            value.CopyTo(name[1..]);
            int id = addsNames ? names.Add(name) : names.Find(name);
            if (id >= 0)
                Ids.Add(id);
        }
    }
}
