using Dmlc.Documents;

namespace Dmlc.Formats.Glossed.Elan;

/// <summary>One tier of text in an ELAN file, with the tiers that translate and analyse it.</summary>
/// <param name="Text">The tier of text, which has utterances or else their words.</param>
/// <param name="Words">The tier of words, if there is one that has analyses or is the text.</param>
/// <param name="Approved">The tiers that a person filled.</param>
/// <param name="Guessed">Those that a program did.</param>
/// <param name="Translations">The tiers that translate each utterance.</param>
internal sealed record Transcription(Tier Text, Tier? Words, WordTiers Approved, WordTiers Guessed, Tier[] Translations)
{
    public static Transcription Of(Tier text, string? tagTier)
    {
        Tier utterances = (text.HasSingleWords ? text.Parent! : text).Level;
        Tier? words = text.HasSingleWords ? text : AnalysedWordsOf(utterances, tagTier);

        // Guessed words must not hide the analyses that a person has hung from whole utterances.
        bool isAnalysedWhole =
            WordTiers.Below(utterances, tagTier, ofGuesses: false) is not { Morphs: null, Tag: null };
        words = words is { IsGuess: true } && words != text && isAnalysedWhole ? null : words;
        WordTiers approved = WordTiers.Below(words ?? utterances, tagTier, ofGuesses: false);
        bool Translates(Tier tier) =>
            tier != text
            && tier is { IsGuess: false, HasLetters: true }
            && tier.Level == utterances
            && (tier.Role is LineRole.Translation or LineRole.Gloss || IsNamedForLanguage(tier));
        Tier[] translations = [.. utterances.Descendants.Where(Translates)];
        WordTiers guessed = WordTiers.Below(words ?? utterances, tagTier, ofGuesses: true);
        return new Transcription(text, words, approved, guessed, translations);
    }

    /// <summary>
    /// Each utterance, with the rank of its time. Annotations that divide one parent are joined again.
    /// </summary>
    public IEnumerable<(int Rank, Passage Passage)> Passages()
    {
        bool AreJoined(Annotation part) => part.Parent is not null && (Words == Text || part.OwnSlots is null);
        foreach (Annotation owner in Text.Annotations.Select(part => AreJoined(part) ? part.Parent! : part).Distinct())
        {
            Annotation[] parts = [.. owner.On(Text)];
            int rank = parts[0].Slots?.Start.Rank ?? 0;
            yield return (rank, PassageOf(owner, parts));
        }
    }

    /// <summary>Of several ways to cut an utterance, the one with categories is taken.</summary>
    private static Tier? AnalysedWordsOf(Tier utterances, string? tagTier) =>
        utterances
            .Descendants.Where(tier => tier.Parent!.Level == utterances && WordTiers.AreAnalysedWords(tier, tagTier))
            .OrderBy(tier => tier.IsGuess)
            .ThenBy(tier => WordTiers.Below(tier, tagTier, ofGuesses: false) is { Tag: null, MorphCategory: null })
            .FirstOrDefault();

    /// <summary>A tier such as "English" says nothing of its role, and is no second transcription.</summary>
    private static bool IsNamedForLanguage(Tier tier) =>
        tier.Role == LineRole.Unknown && !tier.NameWords.Any(word => word is "tx" or "txt" or "orth" or "text");

    private Passage PassageOf(Annotation owner, Annotation[] parts)
    {
        string text = string.Join(' ', parts.Select(part => part.Value));
        Annotation utterance = owner.Level;
        IEnumerable<Translation> translations =
            from tier in Translations
            let value = utterance.ValueOn(tier)
            where value is not null
            select new Translation(tier.Id, value);
        (IEnumerable<Token> words, bool areMatched) = Words is null
            ? WordsIn(text, utterance)
            : (utterance.On(Words).Select(WordOf), true);
        return new Passage(text, parts[0].Anchor)
        {
            Label = $"{Text.Id} {parts[0].Anchor.Id}",
            Speaker = Text.Speaker,
            Unmatched = areMatched ? null : parts[0].Anchor,
            Time = owner.Slots is var (start, end) ? new SpokenTime(start.Milliseconds, end.Milliseconds) : null,
            Translations = [.. translations],
            Tokens = [.. words.SelectMany(WrittenWords.Split)],
        };
    }

    private Token WordOf(Annotation word) =>
        new(word.Value, word.Anchor) { Approved = Approved.Of(word), Guessed = Guessed.Of(word) };

    private (IEnumerable<Token> Words, bool AreMatched) WordsIn(string text, Annotation utterance)
    {
        var words = AlignedLine.Of(text);
        (Analysis[]? approved, Analysis[]? guessed) = (Approved.Of(utterance, words), Guessed.Of(utterance, words));
        Token WordAt(string word, int at) =>
            new(word, utterance.Anchor)
            {
                Approved = approved?[at] ?? Analysis.None,
                Guessed = guessed?[at] ?? Analysis.None,
            };
        return (words.Cells.Select(WordAt), approved is not null);
    }
}
