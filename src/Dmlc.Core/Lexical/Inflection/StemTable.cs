using System.Collections;
using System.Numerics;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical.Inflection;

/// <summary>One tag of a headword, under one of that word's stems.</summary>
/// <param name="Headword">The headword's id.</param>
/// <param name="Tag">The tag.</param>
/// <param name="Cut">The id of what the headword has after the stem.</param>
/// <param name="Eligibility">Numbers the pair of that cut and the tag.</param>
/// <param name="TagCount">How many tags the headword has.</param>
/// <param name="CutLength">How many letters the cut has.</param>
/// <param name="IsCapitalised">Whether the headword has a capital.</param>
internal readonly record struct StemEntry(
    int Headword,
    int Tag,
    int Cut,
    int Eligibility,
    ushort TagCount,
    byte CutLength,
    bool IsCapitalised
);

/// <summary>The listed words in lower case, under each stem that a short cut leaves.</summary>
internal sealed class StemTable
{
    public const int LongestCut = 3;

    /// <summary>
    /// In a list of every form, hundreds of words share a stem. Those with the shortest cuts are enough.
    /// </summary>
    private const int MostHeadwordsOfStem = 40;

    /// <summary>Numbers the pairs of a cut and a tag, from 1.</summary>
    private readonly CountMap pairIds = new();

    /// <summary>By pair: how many headwords have it, each split among its tags.</summary>
    private readonly Buffer<double> headwordCounts = new();

    /// <summary>A stem's entries lie side by side, from its start to the next stem's.</summary>
    private readonly int[] starts;

    private readonly StemEntry[] entries;

    /// <summary>
    /// A bit is set for each stem's hash. Most stems that are sought are missing, and this says so from the cache.
    /// </summary>
    private readonly BitArray hashes;

    public StemTable(WordList words)
    {
        List<(int Id, Letters Letters, bool IsCapitalised)> headwords = [];
        for (int word = 0; word < words.Count; word++)
        {
            if (!words.IsListed(word))
                continue;
            string text = words.Spellings.Text(word);
            if (WordKinds.Of(text) == WordKind.Word)
                headwords.Add((word, new Letters(words.Casing.Lower(text)), Casing.IsCapitalised(text)));
        }

        Stems = new WordTable(capacity: 2 * headwords.Count);
        var found = new Buffer<(int Stem, StemEntry Entry)>();
        var headwordsOfStem = new Buffer<int>();
        for (byte cutLength = 0; cutLength <= LongestCut; cutLength++)
        {
            foreach ((int id, Letters letters, bool isCapitalised) in headwords)
            {
                if (letters.Count <= cutLength)
                    continue;
                int stem = Stems.Add(letters.First(letters.Count - cutLength)),
                    cut = Cuts.Add(letters.Last(cutLength));
                if (stem == headwordsOfStem.Count)
                    headwordsOfStem.Add(0);
                headwordsOfStem[stem]++;
                bool isKept = headwordsOfStem[stem] <= MostHeadwordsOfStem;

                // A stem's entries are read from the last, and a headword's tags ascend there.
                ReadOnlySpan<int> tags = words.Entries[id];
                for (int i = tags.Length - 1; i >= 0; i--)
                {
                    int pair = CountHeadword(cut, tags[i], share: 1.0 / tags.Length);
                    if (isKept)
                        found.Add((stem, new(id, tags[i], cut, pair, (ushort)tags.Length, cutLength, isCapitalised)));
                }
            }
        }

        (starts, entries) = ByStem(found.Span, Stems.Count);
        hashes = new BitArray((int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(8L * Stems.Count, 64, 1 << 30)));
        for (int stem = 0; stem < Stems.Count; stem++)
            hashes[FibonacciHash.Slot(WordTable.Fingerprint(Stems[stem]), hashes.Length)] = true;
    }

    public WordTable Stems { get; }

    public WordTable Cuts { get; } = new();

    /// <summary>Those with the longest cuts come first.</summary>
    public ReadOnlySpan<StemEntry> EntriesOf(int stem) => entries.AsSpan(starts[stem]..starts[stem + 1]);

    public bool MayHave(ulong fingerprint) => hashes[FibonacciHash.Slot(fingerprint, hashes.Length)];

    /// <summary>Once a stem's slot has come, starts to fetch all else that finding it will read.</summary>
    public void ExpectStem(ulong fingerprint) => Prefetch.Hint(starts, Stems.ExpectWord(fingerprint));

    /// <summary>Starts to fetch a stem's entries. The stem may be -1.</summary>
    public void Expect(int stem)
    {
        const int EntriesInALine = 3;
        if (stem < 0)
            return;
        for (int entry = starts[stem]; entry < starts[stem + 1]; entry += EntriesInALine)
            Prefetch.Hint(entries, entry);
    }

    /// <summary>How many headwords of an entry's tag have its cut.</summary>
    public double HeadwordsLike(in StemEntry entry) => headwordCounts[entry.Eligibility];

    /// <summary>A counting sort, which turns each stem's entries round.</summary>
    private static (int[], StemEntry[]) ByStem(ReadOnlySpan<(int Stem, StemEntry Entry)> found, int stems)
    {
        int[] starts = new int[stems + 1];
        foreach ((int stem, _) in found)
            starts[stem]++;
        for (int stem = 0; stem < stems; stem++)
            starts[stem + 1] += starts[stem];
        var entries = new StemEntry[found.Length];
        foreach ((int stem, StemEntry entry) in found)
            entries[--starts[stem]] = entry;
        return (starts, entries);
    }

    private int CountHeadword(int cut, int tag, double share)
    {
        ref long number = ref pairIds.At(CountMap.Key(cut, tag));
        if (number == 0)
        {
            headwordCounts.Add(0);
            number = headwordCounts.Count;
        }

        headwordCounts[(int)number - 1] += share;
        return (int)number - 1;
    }
}
