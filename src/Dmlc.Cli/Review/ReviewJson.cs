using System.Text.Json;
using System.Text.Json.Serialization;
using Dmlc.Approving;
using Dmlc.Asking;
using Dmlc.Tagging;

namespace Dmlc.Cli.Review;

/// <summary>A token in its sentence, with the tag that the model gives it.</summary>
internal sealed record Line(string Left, string Token, string Right, string Tag)
{
    public string? Translation { get; init; }

    public static Line Of(Occurrence token, Model model, int reach)
    {
        string[] words = token.Sentence.Words;
        string left = string.Join(' ', words.Take(token.Index).TakeLast(reach));
        string right = string.Join(' ', words.Skip(token.Index + 1).Take(reach));
        return new Line(left, words[token.Index], right, model.Tags[token.Tag]);
    }
}

/// <summary>A tag to choose, with its share of the word's tokens and its typical words.</summary>
internal sealed record TagChoice(string Tag, double Share, IReadOnlyList<string> Typical);

/// <summary>
/// One word as the page shows it. <c>Listed</c> has the dictionary's tags, and <c>Answer</c> the user's.
/// </summary>
internal sealed record WordCard(
    string Word,
    long Tokens,
    string[] Listed,
    WeightedTag[] Answer,
    TagChoice[] Choices,
    Line[] Lines,
    AnalysisCard[] Analyses
);

/// <summary>The word to ask about, which is null when none is left.</summary>
internal sealed record NextWord(WordCard? Card);

internal sealed record ReviewStatus(
    string Text,
    int Answered,
    int Skipped,
    int Edition,
    bool IsTraining,
    string? Failure,
    TagChange[] Changes,
    long ChangedSinceStart,
    int ApprovedWords,
    int OpenWords
);

/// <summary>A text, and the id of its first sentence.</summary>
internal sealed record TextStart(string Name, int Sentence);

/// <summary>What the page needs to lay itself out.</summary>
internal sealed record AboutReview(
    bool HasGlosses,
    bool HasReadings,
    bool IsCut,
    TextStart[] Texts,
    string[] Tags,
    DownloadFormat[] Formats,
    string[] Warnings
);

/// <summary>An answer, and how many tokens it corrected, if that is known.</summary>
internal sealed record AnsweredWord(string Word, WeightedTag[] Tags, long? Corrected);

/// <summary>Each list has the earliest first.</summary>
internal sealed record History(AnsweredWord[] Answers, string[] Skipped, WorkedSentence[] Sentences);

internal sealed record CheckCard(
    int Right,
    int Judged,
    int Retagged,
    AccuracyEstimate? Estimate,
    long Place,
    Line? Line,
    IReadOnlyList<string> Typical
);

/// <summary>An answer, and in <c>Was</c> the one that its tab showed before.</summary>
internal sealed record AnswerRequest(string Word, WeightedTag[] Tags, WeightedTag[] Was);

internal sealed record SkipRequest(string Word, bool IsSkipped);

/// <summary>A verdict to record, or to take back.</summary>
internal sealed record VerdictRequest(Verdict Verdict, bool IsTakenBack);

[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(NextWord))]
[JsonSerializable(typeof(ReviewStatus))]
[JsonSerializable(typeof(CheckCard))]
[JsonSerializable(typeof(AnswerRequest))]
[JsonSerializable(typeof(SkipRequest))]
[JsonSerializable(typeof(VerdictRequest))]
[JsonSerializable(typeof(AboutReview))]
[JsonSerializable(typeof(History))]
[JsonSerializable(typeof(FoundWord[]))]
[JsonSerializable(typeof(SentenceView))]
[JsonSerializable(typeof(ShowRequest))]
[JsonSerializable(typeof(NextRequest))]
[JsonSerializable(typeof(ApproveRequest))]
[JsonSerializable(typeof(UndoRequest))]
[JsonSerializable(typeof(ReviewNotes))]
internal sealed partial class ReviewJson : JsonSerializerContext;
