using System.IO.Hashing;
using Dmlc.Approving;
using Dmlc.Documents;
using Dmlc.Readers;
using Dmlc.Tagging;

namespace Dmlc.Cli.Review;

/// <summary>An analysis as the page shows it, and sends it back.</summary>
/// <param name="Analysis">All of it.</param>
/// <param name="Morphemes">Its line of morphemes, or null if it has none.</param>
/// <param name="Glosses">The same for their glosses.</param>
/// <param name="Probability">The model's, or 0 if it does not offer this.</param>
internal sealed record AnalysisCard(AnalysisJson Analysis, string? Morphemes, string? Glosses, double Probability)
{
    /// <summary>One for each of the keys 1 to 9, less one for the user's own.</summary>
    private const int MostChoices = 8;

    public (string? Tag, string? Morphemes, string? Glosses) Looks() => (Analysis.Tag, Morphemes, Glosses);

    public static AnalysisCard Of(Analysis analysis, string word, double probability = 0)
    {
        WordGloss? gloss = analysis.IsGlossed || analysis.Morphs.Count > 0 ? WordGloss.Of(analysis, word) : null;
        return new AnalysisCard(
            AnalysisJson.Of(analysis),
            gloss?.Segmentation,
            gloss?.Glosses,
            double.IsFinite(probability) ? probability : 0
        );
    }

    public static AnalysisCard[] AllOf(Suggestion best, IEnumerable<Suggestion> others, string word) =>
        [
            .. others
                .Prepend(best)
                .Select(one => Of(one.ToAnalysis(), word, one.Probability))
                .DistinctBy(card => card.Looks())
                .Take(MostChoices),
        ];
}

/// <summary>One token of a sentence.</summary>
/// <param name="Word">As it is written.</param>
/// <param name="State">
/// <c>plain</c> has nothing to choose, <c>own</c> is analysed in the user's file, <c>approved</c> was settled here, and
/// <c>guess</c> and <c>doubtful</c> are the model's.
/// </param>
/// <param name="Choices">The model's own is the first, unless the file has one.</param>
/// <param name="Chosen">The place of the present one among those.</param>
/// <param name="Alike">How many other tokens of this word are still open.</param>
internal sealed record TokenCard(string Word, string State, AnalysisCard[] Choices, int Chosen = 0, int Alike = 0);

/// <summary>A sentence as interlinear text. Its version changes with its approvals.</summary>
internal sealed record SentenceCard(
    int Id,
    string Version,
    string Text,
    string Label,
    string Speaker,
    string[] Translations,
    TokenCard[] Tokens
)
{
    /// <summary>A word with more doubt than this stands out.</summary>
    private const double Doubtful = 0.35;

    public static string VersionOf(WorkSentence sentence, Approvals approvals)
    {
        ApprovedSentence state = new(sentence.Key, sentence.Words, approvals.On(sentence.Key, sentence.Words), []);
        return $"{XxHash64.HashToUInt64(ApprovalFile.LinesOf([state])):x16}";
    }

    /// <param name="sentence">The sentence.</param>
    /// <param name="edition">The model that reads it.</param>
    /// <param name="approvals">They overrule that.</param>
    /// <param name="alikeOf">Counts a token's like ones. Without it, each token has only its present analysis.</param>
    public static SentenceCard Of(WorkSentence sentence, Edition edition, Approvals approvals, Func<int, int>? alikeOf)
    {
        Suggestion?[] best = edition.Suggester.Read(sentence.Tokens, sentence.Translations);
        Approval?[] approved = approvals.On(sentence.Key, sentence.Words);
        TokenCard CardOf(string word, int token)
        {
            if (sentence.Finished(token, edition.Model) is { } own)
                return new TokenCard(word, "own", [AnalysisCard.Of(own with { Tag = own.Category }, word)]);
            if (best[token] is not { } guess)
                return new TokenCard(word, "plain", []);

            Suggestion WithOwnTag(Suggestion one) => one with { Tag = sentence.Own?[token].Tag ?? one.Tag };
            IEnumerable<Suggestion> others = alikeOf is null ? [] : edition.Suggester.AlternativesOf(token);
            AnalysisCard[] choices = AnalysisCard.AllOf(WithOwnTag(guess), others.Select(WithOwnTag), word);
            var card = new TokenCard(
                word,
                guess.Doubt > Doubtful ? "doubtful" : "guess",
                choices,
                Alike: alikeOf?.Invoke(token) ?? 0
            );
            return approved[token] is { } approval
                ? WithApproval(card, AnalysisCard.Of(approval.Analysis, word))
                : card;
        }

        return new SentenceCard(
            sentence.Id,
            VersionOf(sentence, approvals),
            sentence.Key.Text,
            sentence.Label,
            sentence.Key.Speaker,
            [.. sentence.Translations.Select(translation => translation.Text)],
            [.. sentence.Words.Select(CardOf)]
        );
    }

    private static TokenCard WithApproval(TokenCard card, AnalysisCard approved)
    {
        List<AnalysisCard> choices = [.. card.Choices];
        int place = choices.FindIndex(choice => choice.Looks() == approved.Looks());
        if (place >= 0)
            choices[place] = approved with { Probability = choices[place].Probability };
        else
            choices.Add(approved);
        return card with
        {
            State = "approved",
            Choices = [.. choices],
            Chosen = place >= 0 ? place : choices.Count - 1,
        };
    }
}
