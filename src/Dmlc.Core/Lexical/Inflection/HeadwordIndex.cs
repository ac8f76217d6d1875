using System.Text;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical.Inflection;

/// <summary>Finds the headwords that a word could be a form of. It is safe to share between threads.</summary>
internal sealed class HeadwordIndex
{
    private const int LongestEnding = 8;

    /// <summary>A form with a beginning may change less at its end.</summary>
    private const int LongestBeginning = 4,
        LongestCutWithBeginning = 1,
        LongestEndingWithBeginning = 3;

    private const int MostStems = LongestEnding + 1 + (LongestBeginning * (LongestEndingWithBeginning + 1));

    /// <summary>The least cost of a stem, in nats. A Latin letter costs about 3.</summary>
    private const double CheapestStem = 3,
        CheapestStemWithCut = 5,
        CheapestStemWithBeginning = 8;

    /// <summary>Added to the number of a tag's headwords, so that a rule of a tiny tag does not look certain.</summary>
    private const double HeadwordFloor = 100;

    [ThreadStatic]
    private static Buffer<Derivation>? foundOnThread;

    private readonly WordList words;
    private readonly LetterCosts costs;
    private readonly StemTable table;
    private readonly long[] cutHashes;

    /// <summary>By cut: its first letter, as <see cref="FirstLetterOf"/> has it.</summary>
    private readonly int[] cutStarts;

    public HeadwordIndex(WordList words, LetterCosts costs)
    {
        (this.words, this.costs, table) = (words, costs, new StemTable(words));
        IEnumerable<int> cuts = Enumerable.Range(0, table.Cuts.Count);
        cutHashes = [.. cuts.Select(cut => Rule.HashOf(table.Cuts[cut], []))];
        cutStarts = [.. cuts.Select(cut => FirstLetterOf(table.Cuts[cut]))];
    }

    public bool IsOnlyAnswered(int headword) => words.Sources[headword] == WordSource.OnlyAnswered;

    public Rule RuleOf(WordUse word, Derivation derivation)
    {
        var letters = new Letters(words.Casing.Lower(word.Text));
        string beginning = Encoding.UTF8.GetString(letters.First(derivation.Stem.Start));
        string ending = Encoding.UTF8.GetString(letters.Between(derivation.Stem.End, letters.Count));
        return new Rule(beginning, table.Cuts.Text(derivation.Cut), ending, derivation.AddsCapital, derivation.Tag);
    }

    /// <summary>They hold until this thread's next call.</summary>
    public ReadOnlySpan<Derivation> DerivationsOf(WordUse word)
    {
        Buffer<Derivation> found = foundOnThread ??= new();
        found.Clear();
        if (WordKinds.Of(word.Text) != WordKind.Word)
            return [];
        string lower = words.Casing.Lower(word.Text);
        var form = new Form(
            new Letters(lower),
            costs.RunningTotals(lower),
            Casing.IsCapitalised(word.Text),
            word.OnlyOpens
        );
        Span<Stem> stems = PossibleStems(form, stackalloc Stem[MostStems]);

        // Each kind of look-up is made for all stems at once, so that they wait for memory together.
        Span<ulong> fingerprints = stackalloc ulong[stems.Length];
        int likely = 0;
        foreach (Stem stem in stems)
        {
            stems[likely] = stem;
            fingerprints[likely] = WordTable.Fingerprint(form.Letters.Between(stem.Start, stem.End));
            likely += table.MayHave(fingerprints[likely]) ? 1 : 0;
        }

        stems = stems[..likely];
        fingerprints = fingerprints[..likely];
        foreach (ulong fingerprint in fingerprints)
            table.Stems.ExpectSlot(fingerprint);
        foreach (ulong fingerprint in fingerprints)
            table.ExpectStem(fingerprint);
        Span<int> ids = stackalloc int[likely];
        for (int i = 0; i < stems.Length; i++)
            ids[i] = table.Stems.Find(form.Letters.Between(stems[i].Start, stems[i].End), fingerprints[i]);
        foreach (int id in ids)
            table.Expect(id);
        for (int i = 0; i < stems.Length; i++)
        {
            if (ids[i] >= 0)
                AddDerivations(form, stems[i], table.EntriesOf(ids[i]), found);
        }

        return found.Span;
    }

    /// <summary>Its Unicode value, or -1 if there is none.</summary>
    private static int FirstLetterOf(ReadOnlySpan<byte> text) => text.IsEmpty ? -1 : Characters.First(text).Value;

    private static Span<Stem> PossibleStems(Form form, Span<Stem> room)
    {
        int count = 0,
            letters = form.Letters.Count;
        for (int start = 0; start <= LongestBeginning; start++)
        {
            int shortestEnd = letters - (start == 0 ? LongestEnding : LongestEndingWithBeginning);
            for (int end = letters; end > start && end >= shortestEnd; end--)
            {
                double cost = form.Costs[end] - form.Costs[start];
                bool isWholeWord = end - start == letters;
                if (isWholeWord || cost >= (start > 0 ? CheapestStemWithBeginning : CheapestStem))
                    room[count++] = new Stem(start, end, cost);
            }
        }

        return room[..count];
    }

    private void AddDerivations(Form form, Stem stem, ReadOnlySpan<StemEntry> entries, Buffer<Derivation> found)
    {
        ReadOnlySpan<byte> ending = form.Letters.Between(stem.End, form.Letters.Count);
        long addedHash = Rule.HashOf(form.Letters.First(stem.Start), ending);
        int added = stem.Start + form.Letters.Count - stem.End,
            nextLetter = FirstLetterOf(ending);
        int usualCut = stem.Start > 0 ? LongestCutWithBeginning : StemTable.LongestCut;
        int longestCut = stem.Cost < CheapestStemWithCut ? 0 : usualCut;
        foreach (ref readonly StemEntry entry in entries)
        {
            bool losesCapital = entry.IsCapitalised && !form.IsCapitalised;
            if (entry.CutLength > longestCut || losesCapital)
                continue;

            // If the cut and the ending begin alike, a longer stem gives the same form by a shorter rule.
            bool hasLongerStem = !ending.IsEmpty && cutStarts[entry.Cut] == nextLetter;
            if (hasLongerStem)
                continue;

            bool addsCapital = form.IsCapitalised && !form.OnlyOpens && !entry.IsCapitalised;
            found.Add(
                new Derivation(
                    entry.Headword,
                    Rule.KeyOf(addedHash, cutHashes[entry.Cut], addsCapital, entry.Tag),
                    stem,
                    entry.Cut,
                    addsCapital,
                    entry.Tag,
                    Changed: added + entry.CutLength,
                    TagShare: 1.0 / entry.TagCount,
                    Eligible: table.HeadwordsLike(entry) + HeadwordFloor
                )
            );
        }
    }

    private readonly record struct Form(Letters Letters, double[] Costs, bool IsCapitalised, bool OnlyOpens);
}
