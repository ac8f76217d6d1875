using Dmlc.Approving;
using Dmlc.Asking;
using Dmlc.Evaluation;
using Dmlc.Tagging;

namespace Dmlc.Cli.Review;

/// <summary>A model that is on the disk, with all that the page shows of it.</summary>
/// <param name="Number">1 for the first model, and one more for each after it.</param>
/// <param name="Survey">The words of the text as it tags them.</param>
/// <param name="Reading">The sentences as it glosses them.</param>
/// <param name="Changes">How its tags differ from those of the model before.</param>
/// <param name="ChangedSinceStart">How many tokens have another tag than the first model gave them.</param>
internal sealed record Edition(
    int Number,
    Survey Survey,
    TextReading Reading,
    TagChange[] Changes,
    long ChangedSinceStart
)
{
    public Model Model => Survey.Model;

    public WordTally[] Questions { get; } = QuestionOrder.Of(Survey);

    public TagFacts[] Tags { get; } = ModelFacts.DescribeTags(Survey.Model);

    /// <summary>Only the request that is being served may use it.</summary>
    public ISuggester Suggester { get; } = Survey.Model.Morphology.NewSuggester(Survey.Model);
}
