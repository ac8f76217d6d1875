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
        Describe(word, known).IdsIn(names, addsNames: true);

    /// <summary>The ids of those of a word's features that <paramref name="names"/> has.</summary>
    public static int[] Find(WordUse word, WordList known, WordTable names) =>
        Describe(word, known).IdsIn(names, addsNames: false);

    private static Collector Describe(WordUse word, WordList known)
    {
        var features = Collector.Start();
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
        return features;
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
        Span<ulong> fingerprints = stackalloc ulong[LongestTail + 1];
        for (int length = longest; length >= ShortestTail; length--)
            fingerprints[length] = known.Spellings.Expect(letters.Last(length));
        for (int length = longest; length >= ShortestTail; length--)
            Prefetch.Hint(known.Entries.Offsets, known.Spellings.ExpectWord(fingerprints[length]));
        for (int length = longest; length >= ShortestTail; length--)
        {
            int tail = known.Spellings.Find(letters.Last(length), fingerprints[length]);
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

    /// <summary>Names are looked up only when all are there, so that the look-ups wait for memory together.</summary>
    private sealed class Collector
    {
        [ThreadStatic]
        private static Collector? onThread;

        private readonly Buffer<byte> bytes = new();
        private readonly Buffer<(Extent Name, ulong Fingerprint)> collected = new();
        private readonly Buffer<int> ids = new();

        public static Collector Start()
        {
            onThread ??= new Collector();
            onThread.bytes.Clear();
            onThread.collected.Clear();
            return onThread;
        }

        public void Add(Kind kind, int value) => Add(kind, MemoryMarshal.AsBytes(new ReadOnlySpan<int>(in value)));

        public void Add(Kind kind, ReadOnlySpan<byte> value)
        {
            collected.Add((new Extent(bytes.Count, 1 + value.Length), Fingerprint: 0));
            bytes.Add((byte)kind);
            bytes.Add(value);
        }

        public int[] IdsIn(WordTable names, bool addsNames)
        {
            foreach (ref (Extent Name, ulong Fingerprint) feature in collected.Span)
            {
                (int start, int length) = feature.Name;
                feature.Fingerprint = WordTable.FingerprintOfStart(bytes.Span[start..], length);
                names.ExpectSlot(feature.Fingerprint);
            }

            foreach ((_, ulong fingerprint) in collected.Span)
                names.ExpectWord(fingerprint);

            ids.Clear();
            foreach ((Extent place, ulong fingerprint) in collected.Span)
            {
                ReadOnlySpan<byte> name = bytes.Slice(place.Start, place.Length);
                int id = addsNames ? names.Add(name, fingerprint) : names.Find(name, fingerprint);
                if (id >= 0)
                    ids.Add(id);
            }

            return ids.ToArray();
        }
    }
}
