using System.Text;
using Dmlc.Storage;
using static Dmlc.Text.Characters;

namespace Dmlc.Text.Prose;

/// <summary>How a sample uses one spelling.</summary>
/// <param name="Bare">Tokens with no full stop after them.</param>
/// <param name="Inside">Those of them that follow another word.</param>
/// <param name="Dotted">Tokens with a full stop.</param>
/// <param name="RunsOn">Those of them that a small letter, a digit or a comma follows.</param>
/// <param name="BeforeName">Those that are followed by a capital which the next word always has.</param>
internal record struct SpellingUse(int Bare, int Inside, int Dotted, int RunsOn, int BeforeName);

/// <summary>What a sample of a text shows of how it is written. It is immutable once made.</summary>
internal sealed class TextHabits
{
    /// <summary>Fewer cases than this show nothing.</summary>
    private const int FewestCases = 3;

    private readonly KnownWords known;
    private readonly WordTable spellings = new();
    private readonly Buffer<SpellingUse> uses = new();

    /// <param name="known">The dictionary's words.</param>
    /// <param name="text">The sample.</param>
    /// <param name="lines">Its lines.</param>
    /// <param name="tokens">Its tokens, by the dictionary alone.</param>
    public TextHabits(
        KnownWords known,
        ReadOnlySpan<byte> text,
        ReadOnlySpan<Extent> lines,
        ReadOnlySpan<Extent> tokens
    )
    {
        this.known = known;
        CountWords(text, tokens);
        (int small, int capital, int otherTerminals) = CountSentenceEnds(text, tokens);
        LacksCapitals = small >= FewestCases && small > FewestCases * capital;
        EndsSentencesOtherwise = otherTerminals >= FewestCases && otherTerminals > text.Count((byte)'.');
        IsWrapped = ShowsWrapping(text, lines);
        UsesApostropheAsLetter = ShowsGlottalStops(text, tokens);
    }

    /// <summary>Whether its sentences start with a small letter.</summary>
    public bool LacksCapitals { get; }

    /// <summary>
    /// Whether its script has a mark of its own for the end of a sentence, so that a full stop is seldom one.
    /// </summary>
    public bool EndsSentencesOtherwise { get; }

    /// <summary>Whether its lines often end inside a sentence.</summary>
    public bool IsWrapped { get; }

    public bool UsesApostropheAsLetter { get; }

    public SpellingUse Of(ReadOnlySpan<byte> word) => spellings.Find(word) is >= 0 and var id ? uses[id] : default;

    /// <summary>Whether a capitalised word is an ordinary one, whose capital shows that a sentence starts.</summary>
    public bool IsOpener(ReadOnlySpan<byte> word)
    {
        byte[] lower = KnownWords.Lower(word);
        SpellingUse small = Of(lower);
        int asName = Of(word).Inside;
        return small.Bare + asName > 0 ? small.Bare > asName : known.HasExactly(lower);
    }

    private static bool HasFullStop(ReadOnlySpan<byte> text, ReadOnlySpan<Extent> tokens, int index) =>
        index + 1 < tokens.Length
        && tokens[index + 1] == new Extent(tokens[index].End, 1)
        && text[tokens[index].End] == '.';

    private static bool ShowsWrapping(ReadOnlySpan<byte> text, ReadOnlySpan<Extent> lines)
    {
        const int WrappedOneIn = 5;
        int wrapped = 0;
        for (int index = 1; index < lines.Length; index++)
        {
            bool endsInWord = lines[index - 1].Length > 0 && IsWordPart(Last(text[..lines[index - 1].End]));
            wrapped += endsInWord && Rune.IsLower(First(text[lines[index].Start..lines[index].End])) ? 1 : 0;
        }

        return wrapped >= FewestCases && wrapped * WrappedOneIn >= lines.Length;
    }

    /// <summary>Apostrophes open many words, and far fewer are closed than quotations would be.</summary>
    private static bool ShowsGlottalStops(ReadOnlySpan<byte> text, ReadOnlySpan<Extent> tokens)
    {
        const int FewestOpenings = 10,
            OpeningOneIn = 100,
            OpeningsPerClosing = 4;
        (int openings, int closings) = (0, 0);
        foreach (Extent token in tokens)
        {
            if (!IsApostrophe(First(text[token.Start..])) || Width(text[token.Start..]) < token.Length)
                continue;
            bool opens = IsLetter(First(text[token.End..])) && !IsWordPart(Last(text[..token.Start]));
            (openings, closings) = opens ? (openings + 1, closings) : (openings, closings + 1);
        }

        return openings >= FewestOpenings
            && openings * OpeningOneIn >= tokens.Length
            && openings > OpeningsPerClosing * closings;
    }

    private void CountWords(ReadOnlySpan<byte> text, ReadOnlySpan<Extent> tokens)
    {
        bool followsWord = false;
        for (int index = 0; index < tokens.Length; index++)
        {
            ReadOnlySpan<byte> word = text[tokens[index].Start..tokens[index].End];
            int id = spellings.Add(word);
            if (id == uses.Count)
                uses.Add(default(SpellingUse));
            bool isBare = !HasFullStop(text, tokens, index);
            uses[id].Dotted += isBare ? 0 : 1;
            uses[id].Bare += isBare ? 1 : 0;
            uses[id].Inside += isBare && followsWord ? 1 : 0;
            followsWord = IsWordPart(First(word)) || word[0] == ',';
        }
    }

    /// <summary>
    /// Notes what follows each word's full stop. It returns how sentences go on after words too long to be
    /// abbreviations.
    /// </summary>
    private (int Small, int Capital, int OtherTerminals) CountSentenceEnds(
        ReadOnlySpan<byte> text,
        ReadOnlySpan<Extent> tokens
    )
    {
        (int small, int capital, int otherTerminals) = (0, 0, 0);
        for (int index = 0; index + 2 < tokens.Length; index++)
        {
            ReadOnlySpan<byte> word = text[tokens[index].Start..tokens[index].End];
            otherTerminals += word[0] >= 0x80 && IsTerminal(First(word), default) ? 1 : 0;
            if (!HasFullStop(text, tokens, index))
                continue;

            ReadOnlySpan<byte> next = text[tokens[index + 2].Start..tokens[index + 2].End];
            Rune first = First(next);
            ref SpellingUse use = ref uses[spellings.Find(word)];
            use.RunsOn += Rune.IsLower(first) || Rune.IsDigit(first) || first.Value == ',' ? 1 : 0;
            use.BeforeName += Rune.IsUpper(first) && !IsOpener(next) ? 1 : 0;
            // After a word that is surely no abbreviation, the next one shows how sentences start.
            bool isWholeWord = Letters.CountOf(word) > FullStops.LongestAbbreviation || use.Bare > 0 || known.Has(word);
            if (isWholeWord && Rune.IsLetter(First(word)))
            {
                small += Rune.IsLower(first) ? 1 : 0;
                capital += Rune.IsUpper(first) ? 1 : 0;
            }
        }

        return (small, capital, otherTerminals);
    }
}
