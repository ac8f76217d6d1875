using Dmlc.Approving;
using Dmlc.Asking;
using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Cli.Review;

/// <summary>Describes the words of a text for the page.</summary>
internal sealed class WordCards(TextExcerpts text, WorkText sentences, EntryTable? dictionary)
{
    private const int LinesShown = 6;

    /// <summary>How many tokens a line has on each side of the word.</summary>
    private const int Reach = 9;

    /// <summary>How many sentences are read for a word that the sample of a large text lacks.</summary>
    private const int SentencesLookedUp = 100;

    public WordCard Of(WordTally word, Edition edition, WeightedTag[] answer) =>
        Of(word, edition.Survey.InWholeText(word.Occurrences.Count), edition, answer);

    /// <summary>The different ways in which the text has a word. Only an analyser's units differ much.</summary>
    public static string[] TokensOf(WordTally word) =>
        [.. word.Occurrences.Select(token => token.Sentence.Tokens[token.Index]).Distinct()];

    /// <summary>Any word, even one that the text lacks.</summary>
    public WordCard LookUp(string typed, Edition edition, Func<string, WeightedTag[]> answerOf)
    {
        (WordTally word, long tokens) = Find(Normalization.Compose(typed), edition);
        return Of(word, tokens, edition, answerOf(word.Word));
    }

    /// <summary>A word as the model tags it, and its number of tokens in the whole text.</summary>
    public (WordTally Word, long Tokens) Find(string word, Edition edition)
    {
        if (edition.Survey.Find(word) is { } common)
            return (common, edition.Survey.InWholeText(common.Occurrences.Count));

        Model model = edition.Model;
        string lower = model.Words.Casing.Lower(word);
        string[] spellings = [word, lower, model.Words.Casing.Capitalise(lower)];
        int[] ids = text.IdsOf(spellings);
        var found = new Survey(model, text.With(ids, SentencesLookedUp), text.Vocabulary.Tokens);
        WordTally? rare = spellings.Select(found.Find).OfType<WordTally>().FirstOrDefault();
        return rare is null
            ? (new WordTally(word, isGuessed: true), 0)
            : (rare, ids.Sum(id => text.Vocabulary.Counts[id]));
    }

    /// <summary>What the lexicon or the analyser says of a word.</summary>
    private static AnalysisCard[] AnalysesOf(string[] tokens, Edition edition)
    {
        if (tokens is not [var token, ..] || edition.Suggester.Read([token], translations: []) is not [{ } best])
            return [];
        return AnalysisCard.AllOf(best, edition.Suggester.AlternativesOf(0), token);
    }

    private WordCard Of(WordTally word, long tokens, Edition edition, WeightedTag[] answer)
    {
        Model model = edition.Model;
        string[] written = TokensOf(word);
        var given = word.Occurrences.CountBy(token => model.Tags[token.Tag]).ToDictionary();
        var likely = word.Shares.ToDictionary(tag => model.Tags[tag.Tag], tag => tag.Share);
        IEnumerable<TagChoice> choices =
            from tag in edition.Tags
            where written.Length == 0 || written.Any(token => model.Morphology.CanTake(token, tag.Tag))
            let share = given.GetValueOrDefault(tag.Tag) / Math.Max(1.0, word.Occurrences.Count)
            orderby share descending, likely.GetValueOrDefault(tag.Tag) descending
            select new TagChoice(tag.Tag, share, [.. tag.TypicalWords.Where(other => other != word.Word)]);
        Line LineOf(Occurrence token) => Line.Of(token, model, Reach) with { Translation = TranslationOf(token) };
        Line[] lines = [.. Concordance.Varied(word, LinesShown).Select(LineOf)];
        string[] listed = dictionary?.TagsOf(word.Word)
            ?? (word.IsGuessed ? [] : [.. word.Shares.Select(tag => model.Tags[tag.Tag])]);
        return new WordCard(word.Word, tokens, listed, answer, [.. choices], lines, AnalysesOf(written, edition));
    }

    /// <summary>Training may have cut a translated utterance into several sentences.</summary>
    private string? TranslationOf(Occurrence token)
    {
        string letters = string.Concat(token.Sentence.Words.Select(SentenceKey.LettersOf));
        return sentences
            .With(sentences.NumberOf(token.Sentence.Words[token.Index]))
            .Where(sentence =>
                sentence.Translations.Count > 0 && sentence.Key.Letters.Contains(letters, StringComparison.Ordinal)
            )
            .MinBy(sentence => sentence.Key.Letters.Length)
            ?.Translations[0]
            .Text;
    }
}
