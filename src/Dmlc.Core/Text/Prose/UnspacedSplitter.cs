using System.Text;
using Dmlc.Storage;
using static Dmlc.Text.Prose.UnspacedSpelling;

namespace Dmlc.Text.Prose;

/// <summary>
/// Splits a script without spaces into its likeliest series of words. With c for a word's count so far, C for the total
/// of
/// those of its sort, and V for the size of the dictionary, a word's probability is
/// <code>
/// listed:    (1 - u) · (c + a) / (C + a·V)
/// unlisted:  u · (max(c - d, 0) + b·P(spelling)) / (C + b)
/// </code>
/// The counts, and the share u of unlisted tokens, come from a model's training text and from splitting a sample
/// a few times. The sample's unlisted words are not counted, since its mistakes would confirm themselves. It is
/// immutable.
/// </summary>
internal sealed class UnspacedSplitter
{
    private const int Rounds = 3;
    private const int MostClustersOfUnlisted = 8;

    /// <summary>a, b and d of the formula.</summary>
    private const double ListedPrior = 0.5,
        SpellingWeight = 10000,
        Discount = 1;

    /// <summary>What u is taken to be before any text is seen, and how many tokens that belief is worth.</summary>
    private const double UsualUnlistedShare = 0.1,
        TokensOfBelief = 100;

    private readonly KnownWords known;
    private readonly WordTable sampled = new();
    private readonly Buffer<int> sampledCounts = new();
    private readonly Lazy<(double Listed, double Unlisted)> scales;

    /// <summary>Knows only the dictionary and the training text.</summary>
    public UnspacedSplitter(KnownWords known)
        : this(known, [], []) { }

    private UnspacedSplitter(KnownWords known, ReadOnlySpan<byte> text, ReadOnlySpan<Extent> tokens)
    {
        this.known = known;
        (long all, long unlisted) = (0, 0);
        foreach (Extent token in tokens)
        {
            ReadOnlySpan<byte> word = text[token.Start..token.End];
            if (!Clusters.IsUnspaced(Characters.First(word)))
                continue;
            all++;
            if (!known.Use(word).IsListed)
            {
                unlisted++;
                continue;
            }

            int id = sampled.Add(word);
            if (id == sampledCounts.Count)
                sampledCounts.Add(0);
            sampledCounts[id]++;
        }

        scales = new(() => Scales(all + known.Unspaced.SeenTokens, unlisted + known.Unspaced.SeenUnlistedTokens));
    }

    /// <summary>A splitter that has also learned from these runs of a sample.</summary>
    public static UnspacedSplitter Learn(KnownWords known, ReadOnlySpan<byte> text, ReadOnlySpan<Extent> runs)
    {
        var splitter = new UnspacedSplitter(known);
        var tokens = new Buffer<Extent>();
        for (int round = 0; round < Rounds && !runs.IsEmpty; round++)
        {
            tokens.Clear();
            foreach (Extent run in runs)
                splitter.Split(text, run, tokens);
            splitter = new UnspacedSplitter(known, text, tokens.Span);
        }

        return splitter;
    }

    /// <summary>Adds the words of a run, by Viterbi's algorithm over the places between its clusters.</summary>
    public void Split(ReadOnlySpan<byte> text, Extent extent, Buffer<Extent> tokens)
    {
        var run = new Run(text[extent.Start..extent.End], known.Unspaced);
        double[] best = new double[run.Count + 1];
        int[] wordEnds = new int[run.Count];
        for (int start = run.Count - 1; start >= 0; start--)
            (best[start], wordEnds[start]) = BestWordFrom(start, run, best);
        for (int start = 0; start < run.Count; start = wordEnds[start])
            tokens.Add(Extent.Between(extent.Start + run.Starts[start], extent.Start + run.Starts[wordEnds[start]]));
    }

    /// <summary>What the numerators of the formula are multiplied by.</summary>
    private (double Listed, double Unlisted) Scales(long all, long unlisted)
    {
        double share = (unlisted + (UsualUnlistedShare * TokensOfBelief)) / (all + TokensOfBelief);
        return (
            (1 - share) / (all - unlisted + (ListedPrior * (known.Unspaced.ListedWords + 1))),
            share / (unlisted + SpellingWeight)
        );
    }

    /// <summary>The log probability of the best split of the rest of a run, and where its first word ends.</summary>
    private (double Score, int End) BestWordFrom(int start, Run run, double[] best)
    {
        // A foreign word or a mark costs the same in every split, unless an entry has it.
        const double OfSpaced = 1e-5,
            Least = 1e-200;

        UnspacedSpelling spelling = known.Unspaced;
        (double Score, int End) found = (double.NegativeInfinity, start + 1);
        double spelledSoFar = 1;
        for (int end = start + 1; end <= run.Count; end++)
        {
            (int length, int kind) = (end - start, run.Kinds[end - 1]);
            bool mayBeUnlisted =
                spelledSoFar > 0
                && kind != Edge
                && (length <= MostClustersOfUnlisted || kind == (int)ClusterKind.Katakana);
            ReadOnlySpan<byte> word = run.Between(start, end);
            if (!mayBeUnlisted && word.Length > spelling.LongestBytes && length > 1)
                break;

            double entering = mayBeUnlisted
                ? spelledSoFar * spelling.Next(length == 1 ? Edge : run.Kinds[end - 2], length - 1, kind)
                : 0;
            double spelled =
                entering * run.Weight(end - 1, PlaceOf(length == 1, isLast: true)) * spelling.Next(kind, length, Edge);
            spelledSoFar = entering * run.Weight(end - 1, PlaceOf(length == 1, isLast: false));

            double probability = Probability(word, run.PartsKatakana(start) || run.PartsKatakana(end) ? 0 : spelled);
            if (length == 1)
                probability = Math.Max(probability, kind == Edge ? OfSpaced : Least);
            if (probability > 0 && Math.Log(probability) + best[end] is var score && score > found.Score)
                found = (score, end);
        }

        return found;
    }

    private double Probability(ReadOnlySpan<byte> word, double spelled)
    {
        (bool isListed, long count) = known.Use(word);
        // Tibetan dictionaries may leave out the dot after a word's last syllable.
        if (isListed || (word.EndsWith("་"u8) && known.Use(word[..^"་"u8.Length]).IsListed))
        {
            return scales.Value.Listed
                * (count + (sampled.Find(word) is >= 0 and var id ? sampledCounts[id] : 0) + ListedPrior);
        }

        return spelled == 0 ? 0 : scales.Value.Unlisted * (Math.Max(count - Discount, 0) + (SpellingWeight * spelled));
    }

    /// <summary>A run as clusters.</summary>
    private readonly ref struct Run
    {
        private readonly ReadOnlySpan<byte> text;
        private readonly Buffer<double> weights = new();

        public Run(ReadOnlySpan<byte> text, UnspacedSpelling spelling)
        {
            this.text = text;
            Starts.Add(0);
            for (int at = 0; at < text.Length; Starts.Add(at))
            {
                Rune first = Characters.First(text[at..]);
                int kind = Characters.IsWordPart(first) ? (int)Clusters.KindOf(first) : Edge;
                int length = TokenShapes.TokenLength(text[at..]);
                Kinds.Add(kind);
                weights.Extend(Places).Clear();
                if (kind != Edge)
                    spelling.Weigh(text.Slice(at, length), kind, weights.Span[^Places..]);
                at += length;
            }
        }

        /// <summary>Where each cluster starts, and then where the last one ends.</summary>
        public Buffer<int> Starts { get; } = new();

        public Buffer<int> Kinds { get; } = new();

        public int Count => Kinds.Count;

        public ReadOnlySpan<byte> Between(int start, int end) => text[Starts[start]..Starts[end]];

        public double Weight(int cluster, int place) => weights[(cluster * Places) + place];

        /// <summary>Katakana spells loanwords, so an unlisted one is a whole run of it.</summary>
        public bool PartsKatakana(int place) =>
            place > 0
            && place < Count
            && Kinds[place - 1] == (int)ClusterKind.Katakana
            && Kinds[place] == (int)ClusterKind.Katakana;
    }
}
