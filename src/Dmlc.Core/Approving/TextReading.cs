using System.Text;
using Dmlc.Documents;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Approving;

/// <summary>A word that a search found, with its number of tokens and the glosses or tags that those have.</summary>
internal sealed record FoundWord(string Word, int Tokens, string[] Analyses);

/// <summary>What one model makes of all the sentences. It is not changed once it is made.</summary>
internal sealed class TextReading
{
    /// <summary>The doubt of a token that has nothing to choose, or whose file has settled it.</summary>
    public const float Closed = -1;

    private const int MostAnalysesOfWord = 6;

    private readonly WorkText text;
    private readonly int[] tokensOfSpelling;
    private readonly List<string>?[] analysesOfSpelling;

    public TextReading(WorkText text, Model model, CancellationToken cancellation)
    {
        this.text = text;
        (tokensOfSpelling, analysesOfSpelling) = (new int[text.SpellingCount], new List<string>?[text.SpellingCount]);
        ISuggester suggester = model.Morphology.NewSuggester(model);
        float[] DoubtsOf(WorkSentence sentence)
        {
            cancellation.ThrowIfCancellationRequested();
            Suggestion?[] suggestions = suggester.Read(sentence.Tokens, sentence.Translations);
            return [.. suggestions.Select((suggestion, token) => Count(sentence, token, suggestion, model))];
        }

        Doubts = [.. text.Sentences.Select(DoubtsOf)];
        SearchKeys = [.. Enumerable.Range(0, text.SpellingCount).Select(SearchKeyOf)];
    }

    /// <summary>By sentence and by token: the chance that a person would change its analysis.</summary>
    public float[][] Doubts { get; }

    private string[] SearchKeys { get; }

    /// <summary>The words that have some letters in them or in a gloss, whatever their case and accents.</summary>
    public FoundWord[] Search(string sought, int most)
    {
        string key = Plain(sought);
        int exact = text.NumberOf(Normalization.Compose(sought));
        return
        [
            .. Enumerable
                .Range(0, SearchKeys.Length)
                .Where(word => word == exact || (key != "" && SearchKeys[word].Contains(key, StringComparison.Ordinal)))
                .OrderByDescending(word => word == exact ? int.MaxValue : tokensOfSpelling[word])
                .Take(most)
                .Select(word => new FoundWord(
                    text.SpellingOf(word),
                    tokensOfSpelling[word],
                    [.. analysesOfSpelling[word] ?? []]
                )),
        ];
    }

    /// <summary>Only Latin-style accents are dropped, since the marks of many scripts are their vowels.</summary>
    private static string Plain(string text)
    {
        string parted = Normalization.Compose(text.ToLowerInvariant(), NormalizationForm.FormD);
        return string.Concat(parted.Where(letter => letter is < '\u0300' or > '\u036F'));
    }

    private string SearchKeyOf(int word) =>
        Plain(string.Join('\n', [text.SpellingOf(word), .. analysesOfSpelling[word] ?? []]));

    private float Count(WorkSentence sentence, int token, Suggestion? suggestion, Model model)
    {
        int spelling = sentence.Spellings[token];
        tokensOfSpelling[spelling]++;
        Analysis? own = sentence.Finished(token, model);
        WordGloss? gloss = own is { IsGlossed: true } ? WordGloss.Of(own, sentence.Words[token]) : suggestion?.Gloss;
        List<string> analyses = analysesOfSpelling[spelling] ??= [];
        if (
            (gloss?.Glosses ?? suggestion?.Tag) is { } shown
            && analyses.Count < MostAnalysesOfWord
            && !analyses.Contains(shown)
        )
        {
            analyses.Add(shown);
        }

        return suggestion is null || own is not null ? Closed : (float)suggestion.Doubt;
    }
}
