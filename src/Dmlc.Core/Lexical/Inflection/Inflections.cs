using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dmlc.Storage;

namespace Dmlc.Lexical.Inflection;

/// <summary>
/// The endings and beginnings that a text showed for each tag.
/// It is saved with the tagger, and is safe to share between threads.
/// </summary>
internal sealed class Inflections
{
    /// <summary>A headword is named as a word's lemma if it scores this share of "none of them".</summary>
    private const double LeastLemmaOdds = 0.1;

    private readonly LetterCosts costs;
    private readonly DerivationScores scores;

    /// <summary>By word: how many of its forms the text has, itself included. Later words have none.</summary>
    private readonly float[] formCounts;

    private readonly Lazy<HeadwordIndex> index;

    /// <summary>By a rule's key: the bits of its number of words.</summary>
    private readonly Lazy<CountMap> wordsOfRule;

    public Inflections(
        LetterCosts costs,
        DerivationScores scores,
        LearnedRule[] rules,
        float[] formCounts,
        Lazy<HeadwordIndex> index
    )
    {
        (this.costs, this.scores, Rules, this.formCounts, this.index) = (costs, scores, rules, formCounts, index);
        wordsOfRule = new(() => ByKey(rules));
    }

    /// <summary>The commonest first.</summary>
    public LearnedRule[] Rules { get; }

    public static Inflections Read(BinaryInput input, WordList words)
    {
        var costs = LetterCosts.Read(input);
        var scores = DerivationScores.Read(input);
        float[] formCounts = input.Weights();
        var rules = new LearnedRule[input.ItemCount()];
        for (int i = 0; i < rules.Length; i++)
            rules[i] = ReadRule(input, words);
        return new Inflections(costs, scores, rules, formCounts, new(() => new HeadwordIndex(words, costs)));
    }

    public void Write(BinaryOutput output)
    {
        costs.Write(output);
        scores.Write(output);
        output.Array<float>(formCounts);
        output.Value(Rules.Length);
        foreach (LearnedRule learned in Rules)
        {
            learned.Rule.Write(output);
            output.Value(learned.Words);
            output.Value(learned.Example);
            output.Value(learned.ExampleHeadword);
        }
    }

    /// <summary>The same rules for a list that has these words first, and perhaps more headwords.</summary>
    public Inflections Over(WordList words) =>
        new(costs, scores, Rules, formCounts, new(() => new HeadwordIndex(words, costs)));

    /// <summary>
    /// Gives by tag the probability that the word is a form of a headword with that tag.
    /// What they lack of 1 is "none of them".
    /// </summary>
    public void Explain(WordUse word, Span<double> shares)
    {
        shares.Clear();
        ReadOnlySpan<Derivation> derivations = index.Value.DerivationsOf(word);
        CountMap rules = wordsOfRule.Value;
        foreach (ref readonly Derivation derivation in derivations)
        {
            rules.Expect(derivation.RuleKey);
            Prefetch.Hint(formCounts, derivation.Headword);
        }

        double total = scores.Unexplained;
        (double Cost, double Weight) stem = (double.NaN, 0);
        foreach (ref readonly Derivation derivation in derivations)
        {
            // The derivations of one stem come in a row.
            if (derivation.Stem.Cost != stem.Cost)
                stem = (derivation.Stem.Cost, scores.StemWeight(derivation.Stem));
            double score = Score(derivation, stem.Weight, rules);
            shares[derivation.Tag] += score;
            total += score;
        }

        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(shares);
        for (int tag = Zeros.Skip(bits, 0); tag < bits.Length; tag = Zeros.Skip(bits, tag + 1))
            shares[tag] /= total;
    }

    /// <summary>
    /// The id of the likeliest headword of a word that has this tag, or -1 if none is likely. Rules compete here by
    /// their number of words and not by their rate, since a rare cut between two derived words, such as "watched" and
    /// "watches", has a high rate.
    /// </summary>
    public int HeadwordOf(WordUse word, int tag)
    {
        // An answered word may well be an inflected form itself.
        bool MayBeLemma(Derivation derivation) =>
            derivation.Tag == tag && !index.Value.IsOnlyAnswered(derivation.Headword);

        Derivation[] ofTag = [.. index.Value.DerivationsOf(word).ToArray().Where(MayBeLemma)];
        bool isLikely = ofTag.Any(derivation => Score(derivation) > LeastLemmaOdds * scores.Unexplained);
        return isLikely ? ofTag.MaxBy(derivation => Score(derivation) * derivation.Eligible).Headword : -1;
    }

    private static LearnedRule ReadRule(BinaryInput input, WordList words)
    {
        var learned = new LearnedRule(Rule.Read(input), input.Value<float>(), input.Value<int>(), input.Value<int>());
        BinaryInput.Require((uint)learned.Rule.Tag < words.Entries.TagCount);
        BinaryInput.Require(float.IsFinite(learned.Words) && learned.Words >= 0);
        BinaryInput.Require((uint)learned.Example < words.Count && (uint)learned.ExampleHeadword < words.Count);
        return learned;
    }

    private static CountMap ByKey(LearnedRule[] rules)
    {
        // Of two rules with one key, the earlier counts.
        var words = new CountMap();
        foreach (LearnedRule learned in Enumerable.Reverse(rules))
            words.At(learned.Rule.Key) = BitConverter.SingleToInt32Bits(learned.Words);
        return words;
    }

    private double Score(in Derivation derivation) =>
        Score(derivation, scores.StemWeight(derivation.Stem), wordsOfRule.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Score(in Derivation derivation, double stemWeight, CountMap rules)
    {
        double ruleWeight = BitConverter.Int32BitsToSingle((int)rules[derivation.RuleKey]) + scores.Prior(derivation);
        double otherForms = derivation.Headword < formCounts.Length ? formCounts[derivation.Headword] : 0;
        double likeness = DerivationScores.Likeness(derivation, stemWeight);
        return likeness * ruleWeight * DerivationScores.HeadwordWeight(otherForms);
    }
}
