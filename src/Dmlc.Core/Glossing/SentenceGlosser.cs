using System.Runtime.CompilerServices;
using Dmlc.Documents;
using Dmlc.Glossing.Words;
using Dmlc.Lexical;
using Dmlc.Storage;

namespace Dmlc.Glossing;

/// <summary>What is wanted beside each token's likeliest analysis.</summary>
/// <param name="HasProbabilities">Whether its probability is. Otherwise that may not be a number.</param>
/// <param name="Keep">The least probability of a runner-up that is given; null for none.</param>
internal sealed record GlossDetail(bool HasProbabilities, double? Keep = null);

/// <summary>Chooses the analyses of tagged sentences. It serves one thread.</summary>
/// <param name="glosser">What has been learned.</param>
/// <param name="detail">What is wanted beside the likeliest analysis.</param>
internal sealed class SentenceGlosser(Glosser glosser, GlossDetail detail)
{
    /// <summary>The factor of an analysis whose gloss the free translation has.</summary>
    private const double Translated = 10;

    /// <summary>The same for a word that a person has glossed, whose own counts say more.</summary>
    private const double TranslatedAndApproved = 3;

    private readonly Buffer<OpenWord> words = new();
    private readonly SentenceClues clues = new();
    private readonly double[] scratch = new double[ChoiceTraits.MostChoices];

    /// <param name="tokens">The sentence, with null for each mark.</param>
    /// <param name="tags">The tag that each token was given.</param>
    /// <param name="translations">Its free translations, if it has any.</param>
    /// <param name="into">Gets the analysis of each token.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gloss(
        ReadOnlySpan<OpenWord?> tokens,
        ReadOnlySpan<string> tags,
        IReadOnlyList<Translation> translations,
        Span<TokenGloss> into
    )
    {
        if (!glosser.Context.IsEmpty)
            clues.Read(WordsAmong(tokens));
        TranslationWords? translation = translations.Count > 0 ? new(translations) : null;
        for (int token = 0, place = 0; token < tokens.Length; token++)
            into[token] = tokens[token] is { } word ? Choose(word, place++, tags[token], translation) : default;

        for (int token = 0; token < tokens.Length; token++)
        {
            if (tokens[token] is { MayStartPhrase: true })
                token += Math.Max(0, GlossPhrase(tokens[token..], into[token..]) - 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<OpenWord> WordsAmong(ReadOnlySpan<OpenWord?> tokens)
    {
        Span<OpenWord> found = words.Reset(tokens.Length);
        int count = 0;
        foreach (OpenWord? token in tokens)
        {
            if (token is not null)
                found[count++] = token;
        }

        return found[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TokenGloss Choose(OpenWord word, int place, string tag, TranslationWords? translation)
    {
        // Two threads may each add one at once. Then one is lost, and is made again when it is next needed.
        Shortlist? list = word.Shortlists;
        while (list is not null && !ReferenceEquals(list.Tag, tag))
            list = list.Next;
        list ??= word.Shortlists = new Shortlist(word, tag, glosser);
        if (list.Only is { } only)
            return new TokenGloss(only, list.Trust);

        Span<double> scores = scratch.AsSpan(0, list.Scores.Length);
        for (int choice = 0; choice < scores.Length; choice++)
            scores[choice] = list.Scores[choice] + (translation is null ? 0 : SupportOf(list, choice, translation));
        if (list.Traits.Length > 0)
            glosser.Context.AddScores(list.Traits, clues.Around(place, word.IsName), scores);

        int best = 0;
        for (int choice = 1; choice < scores.Length; choice++)
            best = scores[choice] > scores[best] ? choice : best;
        return detail.HasProbabilities ? WithProbabilities(list, best) : new TokenGloss(list.Glosses[best], double.NaN);
    }

    private double SupportOf(Shortlist list, int choice, TranslationWords translation)
    {
        if (!translation.Support(list.Choices[choice].Parse.Chain, glosser.Inventory))
            return 0;
        return Math.Log(list.Choices[0].Parse.IsApproved ? TranslatedAndApproved : Translated);
    }

    /// <summary>Analyses that differ only in what is not written, such as a category, count as one.</summary>
    private TokenGloss WithProbabilities(Shortlist list, int best)
    {
        Span<double> shares = scratch.AsSpan(0, list.Glosses.Length);
        ContextModel.Softmax(shares);
        foreach (ref double share in shares)
            share *= list.Trust;
        List<TokenGloss> distinct = [new(list.Glosses[best], Probability: 0)];
        for (int choice = 0; choice < shares.Length; choice++)
        {
            WordGloss gloss = list.Glosses[choice];
            if (distinct.FindIndex(other => gloss.LooksLike(other.Gloss!)) is >= 0 and var same)
                distinct[same] = distinct[same] with { Probability = distinct[same].Probability + shares[choice] };
            else
                distinct.Add(new TokenGloss(gloss, shares[choice]));
        }

        if (detail.Keep is not { } least)
            return distinct[0];
        IEnumerable<TokenGloss> kept = distinct.Skip(1).Where(other => other.Probability >= least);
        return distinct[0] with { RunnersUp = [.. kept.OrderByDescending(other => other.Probability)] };
    }

    /// <summary>Glosses the phrase that some tokens start with, and says how many of them it takes.</summary>
    private int GlossPhrase(ReadOnlySpan<OpenWord?> tokens, Span<TokenGloss> into)
    {
        int length = glosser.Phrases.LengthAtStartOf(tokens);
        string[] texts = Array.ConvertAll(tokens[..length].ToArray(), word => word!.Text);
        if (length == 0 || Array.Exists(texts, text => text.Contains(' ')))
            return 0;
        OpenWord phrase = glosser.Open(new WordUse(string.Join(' ', texts), Count: 1, OnlyOpens: !tokens[0]!.IsName));
        Parse parse = phrase.Choices[0].Parse;
        bool IsListedPhrase(int at) =>
            parse.Pieces[at].Contains(' ') && !glosser.Inventory[parse.Chain[at]].IsUnlistedStem;
        bool isListed = Enumerable.Range(0, parse.Chain.Length).Any(IsListedPhrase);

        // Most linguists gloss an idiom word by word, so its entry serves only where one of its words has none.
        bool isNeeded = Array.Exists(into[..length].ToArray(), token => !token.Gloss!.IsListed);
        if (!parse.IsApproved && !(isListed && isNeeded))
            return 0;
        foreach ((int at, WordGloss gloss) in new GlossWriting(glosser).OfEachWord(phrase).Index())
            into[at] = new TokenGloss(gloss, phrase.Choices[0].Probability);
        return length;
    }
}
