using Dmlc.Formats;
using Dmlc.Readers;
using Dmlc.Settings;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>Warns when tagging does not give what its user is likely to expect.</summary>
/// <param name="model">The tagger.</param>
/// <param name="outputPath">The file that is written, if it is one.</param>
/// <param name="notice">Gets the warnings.</param>
internal sealed class TaggingAdvice(Model model, string? outputPath, Action<string>? notice)
{
    private bool hasCheckedFormat;
    private double? guessedInTraining;

    /// <summary>An analyser's tags are its own affair, and its output comes back in its own format.</summary>
    public void Before(TaggedFile file)
    {
        if (hasCheckedFormat || file.Input.Tokens != TokenKind.Word)
            return;
        hasCheckedFormat = true;
        FormatWriter writer = file.Writer;
        if (file.Options.FormatName is null && SuggestedByName() is { } suggested && suggested.Name != writer.Name)
        {
            notice?.Invoke(
                $"warning: {outputPath} is written as {writer.Name}, whatever its name. "
                    + $"Add {Setting.OutputFormat.With(suggested.Name)}."
            );
        }

        if (writer.DoubtTags?.Invoke(model.Tags, file.Options) is { } doubt)
            notice?.Invoke($"warning: {doubt}");
    }

    /// <summary>Coverage is poor if it is far under the training text's.</summary>
    public void After(string name, TaggedFile file)
    {
        if (file.Approvals?.Lost is > 0 and int lost)
        {
            notice?.Invoke(
                $"warning: {name}: {lost:N0} approved words were not found, since their sentences have changed or "
                    + "this format cuts them otherwise. They have the tagger's analyses. Look at them in the workbench."
            );
        }

        const int FewestTokens = 20;
        const double PoorShare = 0.15,
            Margin = 0.15;
        double share = file.GuessedTokens / (double)file.Tokens;

        // The share of a short text strays further by chance.
        double margin = Math.Max(Margin, 2 / Math.Sqrt(file.Tokens));
        if (file.Tokens < FewestTokens || share < PoorShare || share < GuessedInTraining() + margin)
            return;
        notice?.Invoke(
            $"warning: {name}: the dictionary covers only {1 - share:0%} of its tokens, against "
                + $"{1 - GuessedInTraining():0%} in training. "
                + $"It was read as {file.Input.Name}, so check its language, and {Setting.TextFormat}."
        );
    }

    private FormatWriter? SuggestedByName() =>
        Path.GetExtension(outputPath)?.ToLowerInvariant() is { } extension
            ? FormatTable.Writers.FirstOrDefault(writer => writer.Extensions.Contains(extension))
            : null;

    private double GuessedInTraining()
    {
        TrainingSummary summary = model.Summary;
        long Unlisted() => summary.WordCounts.Where((_, word) => !model.Words.IsListed(word)).Sum();
        return guessedInTraining ??= (Unlisted() + summary.RareTokens) / Math.Max(1.0, summary.Tokens);
    }
}
