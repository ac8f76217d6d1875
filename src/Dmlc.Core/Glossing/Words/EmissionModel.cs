using System.Runtime.CompilerServices;
using Dmlc.Storage;

namespace Dmlc.Glossing.Words;

/// <summary>A morpheme that some letters of a word may be.</summary>
/// <param name="Morpheme">Its number.</param>
/// <param name="End">The place after its last letter.</param>
/// <param name="Probability">How likely the morpheme is to be spelled so.</param>
internal readonly record struct Emission(int Morpheme, int End, double Probability);

/// <summary>Finds the listed morphemes that may start at a letter of a word. It serves one thread.</summary>
internal sealed class EmissionModel(WordModel model, OtherCounts counts)
{
    /// <summary>How many counts the estimate from the lexicon is worth.</summary>
    private const double SpellingStrength = 1.5,
        RuleStrength = 10;

    /// <summary>The weights of a spelling that is not quite a listed one.</summary>
    private const double OtherAccents = 0.05,
        LostLetter = 0.05,
        GainedLetter = 0.005,
        LikeliestRule = 0.5,
        NameAsCommonWord = 0.1;

    /// <summary>Without this factor for an entry that is the whole word, short words fall apart into affixes.</summary>
    private const double WholeWord = 100;

    private const double LeastEmission = 1e-4,
        LeastNullEmission = 0.02;

    private readonly Inventory inventory = model.Inventory;
    private readonly SpellingTrie trie = model.Spellings;
    private readonly Buffer<Emission> found = new();

    /// <summary>By end: the node of the letters from the start to there, if there is one.</summary>
    private readonly SpellingTrie.Node?[] nodes = new SpellingTrie.Node?[WordModel.LongestWord + 1];

    /// <summary>The result lasts until the next call.</summary>
    public ReadOnlySpan<Emission> NullMorphs()
    {
        found.Clear();
        foreach (SpellingTrie.Spelled spelled in trie.Root.Morphemes)
        {
            double probability = Smoothed(spelled.Morpheme, spelled.Hash, spelled.Weight);
            if (probability > LeastNullEmission)
                found.Add(new Emission(spelled.Morpheme, End: 0, probability));
        }

        return found.Span;
    }

    /// <summary>The result lasts until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Emission> From(SearchedWord word, int start)
    {
        found.Clear();
        LetterRow letters = word.Letters;
        SpellingTrie.Node? node = trie.Root;
        for (int end = start + 1; end <= letters.Count; end++)
            nodes[end] = node = node is null ? null : trie.After(node, letters.Plain[end - 1]);

        for (int end = start + 1; end <= letters.Count && nodes[end] is { } reached; end++)
        {
            if (reached.Morphemes.Length > 0 && letters.MayCutAt(end))
                AddSpelled(word, start, end, reached.Morphemes);
            foreach (SpellingTrie.Shortening shortening in reached.Shortenings)
                AddChanged(word, start, end, shortening);
        }

        return found.Span;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSpelled(SearchedWord word, int start, int end, SpellingTrie.Spelled[] morphemes)
    {
        ulong hash = StableHash.Of(word.Letters.Slice(start, end));
        foreach (SpellingTrie.Spelled spelled in morphemes)
        {
            double listed = ListedWeight(spelled, hash);
            bool isWholeWord = word.IsWhole && end - start == word.Letters.Count && listed > OtherAccents;
            Add(word, spelled.Morpheme, end, Smoothed(spelled.Morpheme, hash, listed) * (isWholeWord ? WholeWord : 1));
        }
    }

    /// <summary>
    /// Adds the stems that keep the letters up to a place, lose their others, and may gain the next ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddChanged(SearchedWord word, int start, int kept, SpellingTrie.Shortening shortening)
    {
        LetterRow letters = word.Letters;
        double prior = shortening.Letters switch { 0 => 1, 1 => LostLetter, _ => LostLetter * LostLetter };
        long stems = trie.StemsEndingIn(shortening.Lost);
        for (int end = kept; end <= Math.Min(letters.Count, kept + StemRule.MostLetters); end++, prior *= GainedLetter)
        {
            var rule = new StemRule(shortening.Lost, StemRule.Pack(letters.Plain.AsSpan(kept, end - kept)));
            if (!rule.IsShortest || !letters.MayCutAt(end))
                continue;
            double ofRule = Math.Min(LikeliestRule, StepModel.Smoothed(counts.Of(rule), stems, prior, RuleStrength));
            if (ofRule <= LeastEmission)
                continue;

            ulong hash = StableHash.Of(letters.Slice(start, end));
            foreach (int stem in shortening.Stems)
            {
                // The tokens of a known allomorph are counted where that is found.
                bool isAllomorph = nodes[end] is { } node && node.PlaceOf(stem) >= 0;
                Add(word, stem, end, Smoothed(stem, isAllomorph ? null : hash, ofRule));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(SearchedWord word, int morpheme, int end, double probability)
    {
        if (probability <= LeastEmission)
            return;
        bool isNameAsCommonWord = !word.IsName && inventory[morpheme].IsName;
        found.Add(new Emission(morpheme, end, probability * (isNameAsCommonWord ? NameAsCommonWord : 1)));
    }

    /// <summary>
    /// P(piece | morpheme), from how often it was spelled so and from what the lexicon leads one to expect.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Smoothed(int morpheme, ulong? piece, double expected)
    {
        double tokens = counts.Of(morpheme);
        double seen = tokens > 0 && piece is { } hash ? counts.OfPiece(morpheme, hash) : 0;
        return StepModel.Smoothed(seen, tokens, expected, SpellingStrength);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ListedWeight(SpellingTrie.Spelled spelled, ulong piece)
    {
        double best = 0;
        for (SpellingTrie.Spelled? one = spelled; one is not null; one = one.Other)
            best = Math.Max(best, one.Weight * (one.Hash == piece ? 1 : OtherAccents));
        return best;
    }
}
