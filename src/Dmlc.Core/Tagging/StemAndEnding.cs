using Dmlc.Documents;
using Dmlc.Glossing;
using Dmlc.Glossing.Words;
using Dmlc.Lexical;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>
/// The morphs of a word where only a word list is known: what it shares with its headword, and the rest.
/// </summary>
internal sealed class StemAndEnding(Model model) : ITokenGlosser
{
    private const int MostRemembered = 1 << 16;

    private readonly Dictionary<TokenReading, WordGloss?> remembered = [];

    public void Gloss(
        ReadOnlySpan<TokenReading> sentence,
        IReadOnlyList<Translation> translations,
        Span<TokenGloss> into
    )
    {
        for (int at = 0; at < sentence.Length; at++)
            into[at] = new TokenGloss(Of(sentence[at]), Probability: 1);
    }

    /// <summary>Null for punctuation.</summary>
    public WordGloss? Of(TokenReading token)
    {
        if (remembered.Count == MostRemembered)
            remembered.Clear();
        if (remembered.TryGetValue(token, out WordGloss? gloss))
            return gloss;
        string? headword = model.Morphology.LemmaOf(model, token);
        return remembered[token] = Cut(
            token.UseIn(model).Text,
            headword,
            headword is null ? null : GlossOf(headword, token.Tag)
        );
    }

    /// <summary>That of the headword's likeliest sense with a tag, if the model has glosses.</summary>
    private string? GlossOf(string headword, int tag)
    {
        if (model.Morphology.Glosser is not { } glosser)
            return null;
        Choice[] choices = glosser.Open(new WordUse(headword, Count: 1, OnlyOpens: true)).Choices;
        Choice? sense = choices
            .Where(choice => choice.Parse.Chain.Length == 1)
            .MaxBy(choice => choice.ShareOf(model.Tags[tag]));
        return sense is null ? null : glosser.Inventory[sense.Parse.Chain[0]].Meaning.Gloss;
    }

    private WordGloss? Cut(string word, string? headword, string? gloss)
    {
        if (!Glosser.Takes(word))
            return null;
        Casing casing = model.Words.Casing;
        var stem = new WordMorph(word, MorphKind.Stem, gloss, IsListed: headword is not null) { Headword = headword };
        var letters = new LetterRow(word);
        string plain = casing.Lower(letters.Plain);
        string listed = casing.Lower(LetterRow.PlainOf(headword ?? word));

        // A rule changes one end of a word, so the stem is the longer of the runs that the two share at their ends.
        int atStart = plain.AsSpan().CommonPrefixLength(listed);
        int atEnd = plain.Reverse().Zip(listed.Reverse()).TakeWhile(pair => pair.First == pair.Second).Count();
        int cut = atStart >= atEnd ? atStart : letters.Count - atEnd;
        if (cut <= 0 || cut >= letters.Count || !letters.MayCutAt(cut))
            return new WordGloss(headword ?? word, [stem]);

        (string first, string second) = (letters.Piece(0, cut), letters.Piece(cut, letters.Count));
        WordMorph[] morphs =
            atStart >= atEnd
                ? [stem with { Form = first }, new(second, MorphKind.Suffix, Gloss: null, IsListed: true)]
                : [new(first, MorphKind.Prefix, Gloss: null, IsListed: true), stem with { Form = second }];
        return new WordGloss(headword ?? word, morphs);
    }
}
