using System.Runtime.CompilerServices;
using Dmlc.Documents;
using Dmlc.Glossing;
using Dmlc.Glossing.Words;
using Dmlc.Lexical;
using Dmlc.Storage;

namespace Dmlc.Tagging;

/// <summary>Finds the analyses that each token of a sentence may have, and has one of them chosen.</summary>
/// <param name="model">The model that tags the sentences.</param>
/// <param name="glosser">What it has learned of morphemes.</param>
/// <param name="ofWords">By the model's word: its analyses, once any thread has needed them.</param>
/// <param name="detail">What is wanted beside the likeliest analysis.</param>
internal sealed class MorphemeGlosser(Model model, Glosser glosser, OpenWord?[] ofWords, GlossDetail detail)
    : ITokenGlosser
{
    private const int MostUnseenWords = 1 << 15;

    private readonly SentenceGlosser sentences = new(glosser, detail);
    private readonly Dictionary<UnseenSpelling, OpenWord?> ofUnseen = new(ReferenceEqualityComparer.Instance);
    private readonly StemAndEnding? endings = glosser.Inventory.HasAffixes ? null : new(model);
    private readonly Buffer<OpenWord?> words = new();
    private readonly Buffer<string> tags = new();

    /// <summary>It stands in <c>ofWords</c> for a word that has been found to be punctuation.</summary>
    private static readonly OpenWord Mark = new("", isName: false, choices: [], new Inventory([]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gloss(
        ReadOnlySpan<TokenReading> sentence,
        IReadOnlyList<Translation> translations,
        Span<TokenGloss> into
    )
    {
        Span<OpenWord?> open = words.Reset(sentence.Length);
        Span<string> chosen = tags.Reset(sentence.Length);
        for (int at = 0; at < sentence.Length; at++)
            (open[at], chosen[at]) = (Open(sentence[at]), model.Tags[sentence[at].Tag]);
        sentences.Gloss(open, chosen, translations, into);

        // A lexicon with no affixes explains no inflected word, but the rules that were learned from its words may.
        for (int at = 0; at < into.Length && endings is not null; at++)
        {
            if (into[at].Gloss is { IsListed: false } && endings.Of(sentence[at]) is { IsListed: true } inflected)
                into[at] = new TokenGloss(inflected, Probability: 1);
        }
    }

    /// <summary>Null for punctuation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private OpenWord? Open(TokenReading token)
    {
        if (token.Unseen is { } unseen)
            return Open(unseen);
        OpenWord word = ofWords[token.Word] ??= Open(token.UseIn(model)) ?? Mark;
        return word == Mark ? null : word;
    }

    private OpenWord? Open(UnseenSpelling unseen)
    {
        if (ofUnseen.Count == MostUnseenWords)
            ofUnseen.Clear();
        if (!ofUnseen.TryGetValue(unseen, out OpenWord? word))
            ofUnseen[unseen] = word = Open(unseen.Use);
        return word;
    }

    private OpenWord? Open(WordUse word) => Glosser.Takes(word.Text) ? glosser.Open(word) : null;
}
