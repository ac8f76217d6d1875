using System.Text.Json.Serialization;
using Dmlc.Approving;
using Dmlc.Documents;

namespace Dmlc.Cli.Review;

/// <summary>The sentence that is being worked on, among its neighbours. It is null when none is left.</summary>
internal sealed record SentenceView(SentenceCard? Sentence, SentenceCard[] Before, SentenceCard[] After)
{
    /// <summary>Null unless this is the reply to a change.</summary>
    public Step? Step { get; init; }
}

/// <summary>A change that can be undone, and how many words it touched.</summary>
internal sealed record Step(Guid Id, int Words);

[JsonConverter(typeof(JsonStringEnumConverter<SentenceRoute>))]
internal enum SentenceRoute
{
    /// <summary>The sentence that would teach most.</summary>
    Useful,

    /// <summary>The next in the text that has an open word.</summary>
    Text,

    /// <summary>The next that has some word.</summary>
    Word,
}

/// <summary>Asks for the sentence after one, which is passed over from then on if it still has open words.</summary>
internal sealed record NextRequest(SentenceRoute Route, int After = -1, string Word = "");

/// <summary>What one token is to have. With neither an analysis nor a typed one, its approval is taken back.</summary>
internal sealed record WordChange(
    int Token,
    AnalysisJson? Analysis = null,
    TypedAnalysis? Typed = null,
    bool IsCorrection = false
);

/// <summary>Changes some words of a sentence.</summary>
/// <param name="Sentence">Its id.</param>
/// <param name="Version">The one that the tab shows.</param>
/// <param name="Words">The changes.</param>
/// <param name="AndAlike">Whether the open tokens of the same words get them too.</param>
/// <param name="Next">Where to go then; null to stay.</param>
internal sealed record ApproveRequest(
    int Sentence,
    string Version,
    WordChange[] Words,
    bool AndAlike = false,
    NextRequest? Next = null
);

internal sealed record ShowRequest(int Sentence);

internal sealed record UndoRequest(Guid Step);

/// <summary>A sentence, and how many of its words were approved and corrected.</summary>
internal sealed record WorkedSentence(int Id, string Text, int Words, int Corrected, bool IsFinished);
