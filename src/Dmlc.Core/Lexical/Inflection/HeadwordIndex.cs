using System.Text;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical.Inflection;

/// <summary>
/// The listed words by their stems, to find the headwords that a word could be a form of. It is safe to share between
/// threads.
/// </summary>
internal sealed class HeadwordIndex
{
    private const int LongestCut = 3,
        LongestEnding = 8;

    /// <summary>A form with a beginning may change less at its end.</summary>
    private const int LongestBeginning = 4,
        LongestCutWithBeginning = 1,
        LongestEndingWithBeginning = 3;

    /// <summary>The least cost of a stem, in nats. A Latin letter costs about 3.</summary>
    private const double CheapestStem = 3,
        CheapestStemWithCut = 5,
        CheapestStemWithBeginning = 8;

    /// <summary>Added to the number of a tag's headwords, so that a rule of a tiny tag does not look certain.</summary>
    private const double HeadwordFloor = 100;

    /// <summary>
    /// In a list of every form, hundreds of words share a stem. Those with the shortest cuts are enough.
    /// </summary>
    private const int MostHeadwordsOfStem = 40;

    [ThreadStatic]
    private static Buffer<Derivation>? foundOnThread;

    private readonly WordList words;
    private readonly LetterCosts costs;
    private readonly WordTable stems = new(WordTable.Book);
    private readonly WordTable cuts = new();
    private readonly long[] cutHashes;

    /// <summary>By stem: its first link, and how many it has.</summary>
    private readonly Buffer<(int First, int Count)> chains = new();

    private readonly Buffer<Link> links = new();

    /// <summary>Numbers the pairs of a cut and a tag, from 1.</summary>
    private readonly CountMap pairIds = new();

    /// <summary>By pair: how many headwords have it, each split among its tags.</summary>
    private readonly Buffer<double> headwordCounts = new();

    /// <summary>For each link in turn, each tag of its headword with the pair of that and its cut.</summary>
    private readonly Buffer<(int Tag, int Pair)> tagsOfLinks = new();

    public HeadwordIndex(WordList words, LetterCosts costs)
    {
        (this.words, this.costs) = (words, costs);
        List<(int Id, Letters Letters, bool IsCapitalised)> headwords = [];
        for (int word = 0; word < words.Count; word++)
        {
            if (words.IsListed(word) && words.Spellings.Text(word) is var text && WordKinds.Of(text) == WordKind.Word)
                headwords.Add((word, new Letters(words.Casing.Lower(text)), Casing.IsCapitalised(text)));
        }
        for (int cutLength = 0; cutLength <= LongestCut; cutLength++)
        {
            foreach ((int id, Letters letters, bool isCapitalised) in headwords)
            {
                if (letters.Count > cutLength)
                    Add(id, letters, cutLength, isCapitalised);
            }
        }
        cutHashes = [.. Enumerable.Range(0, cuts.Count).Select(cut => Rule.HashOf(cuts[cut], []))];
    }

    public bool IsOnlyAnswered(int headword) => words.Sources[headword] == WordSource.OnlyAnswered;

    public Rule RuleOf(WordUse word, Derivation derivation)
    {
        var letters = new Letters(words.Casing.Lower(word.Text));
        string beginning = Encoding.UTF8.GetString(letters.First(derivation.Stem.Start));
        string ending = Encoding.UTF8.GetString(letters.Between(derivation.Stem.End, letters.Count));
        return new Rule(beginning, cuts.Text(derivation.Cut), ending, derivation.AddsCapital, derivation.Tag);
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
        for (int start = 0; start <= LongestBeginning; start++)
        {
            int shortestEnd = form.Letters.Count - (start == 0 ? LongestEnding : LongestEndingWithBeginning);
            for (int end = form.Letters.Count; end > start && end >= shortestEnd; end--)
                AddDerivations(form, start, end, found);
        }

        return found.Span;
    }

    private void Add(int headword, Letters letters, int cutLength, bool isCapitalised)
    {
        int stem = stems.Add(letters.First(letters.Count - cutLength));
        int cut = cuts.Add(letters.Last(cutLength));
        int firstTag = tagsOfLinks.Count;
        foreach (int tag in words.Entries[headword])
        {
            ref long number = ref pairIds.At(CountMap.Key(cut, tag));
            if (number == 0)
            {
                headwordCounts.Add(0);
                number = headwordCounts.Count;
            }

            headwordCounts[(int)number - 1] += 1.0 / words.Entries.Width(headword);
            tagsOfLinks.Add((tag, (int)number - 1));
        }

        if (stem == chains.Count)
            chains.Add((First: -1, Count: 0));
        if (chains[stem].Count == MostHeadwordsOfStem)
            return;
        var tags = Extent.Between(firstTag, tagsOfLinks.Count);
        links.Add(new Link(headword, tags, cut, (byte)cutLength, isCapitalised, Next: chains[stem].First));
        chains[stem] = (links.Count - 1, chains[stem].Count + 1);
    }

    /// <summary>
    /// Adds the derivations whose stem is the form's letters from <paramref name="start"/> to <paramref name="end"/>.
    /// </summary>
    private void AddDerivations(Form form, int start, int end, Buffer<Derivation> found)
    {
        Letters letters = form.Letters;
        int added = start + letters.Count - end;
        double stemCost = form.Costs[end] - form.Costs[start];
        if (added > 0 && stemCost < (start > 0 ? CheapestStemWithBeginning : CheapestStem))
            return;
        int stem = stems.Find(letters.Between(start, end));
        if (stem < 0)
            return;

        long addedHash = Rule.HashOf(letters.First(start), letters.Between(end, letters.Count));
        int usualCut = start > 0 ? LongestCutWithBeginning : LongestCut;
        int longestCut = stemCost < CheapestStemWithCut ? 0 : usualCut;
        for (int at = chains[stem].First; at >= 0; at = links[at].Next)
        {
            Link link = links[at];
            bool hasLongerStem = end < letters.Count && cuts[link.Cut].StartsWith(letters.Between(end, end + 1));
            bool losesCapital = link.IsCapitalised && !form.IsCapitalised;
            if (link.CutLength > longestCut || hasLongerStem || losesCapital)
                continue;

            bool addsCapital = form.IsCapitalised && !form.OnlyOpens && !link.IsCapitalised;
            foreach ((int tag, int pair) in tagsOfLinks.Slice(link.Tags.Start, link.Tags.Length))
            {
                found.Add(
                    new Derivation(
                        link.Headword,
                        Rule.KeyOf(addedHash, cutHashes[link.Cut], addsCapital, tag),
                        new Stem(start, end, stemCost),
                        link.Cut,
                        addsCapital,
                        tag,
                        Changed: added + link.CutLength,
                        TagShare: 1.0 / link.Tags.Length,
                        Eligible: headwordCounts[pair] + HeadwordFloor
                    )
                );
            }
        }
    }

    /// <summary>A headword in the chain of one of its stems. <c>Next</c> is -1 at the chain's end.</summary>
    private readonly record struct Link(
        int Headword,
        Extent Tags,
        int Cut,
        byte CutLength,
        bool IsCapitalised,
        int Next
    );

    private readonly record struct Form(Letters Letters, double[] Costs, bool IsCapitalised, bool OnlyOpens);
}
