using Dmlc.Settings;
using Dmlc.Tagging;
using Dmlc.Tagging.Output;

namespace Dmlc.Cli.Output;

/// <summary>Warns when a run of <c>tag</c> does not give what its user is likely to expect.</summary>
internal sealed class TaggingAdvice(Model model, OutputOptions options, string? outputPath)
{
    private const string UniversalTags =
        "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X";

    private bool hasCheckedFormat;

    public void Before(TaggedFile file)
    {
        if (hasCheckedFormat || model.Decoder.ReadsAnalyses)
            return;
        hasCheckedFormat = true;
        OutputFormat format = options.FormatFor(file.Input);
        if (
            options.Format is null
            && outputPath is not null
            && SuggestedBy(outputPath) is { } suggested
            && suggested != format
        )
        {
            Terminal.Line(
                $"warning: {outputPath} is written as {OptionNames.Of(format)}, whatever its name. "
                    + $"Add --output-format {OptionNames.Of(suggested)}."
            );
        }

        if (
            format == OutputFormat.Conllu
            && options.Column == TagColumn.Upos
            && model.Tags.Except(UniversalTags.Split(' ')).ToArray() is [_, ..] others
        )
        {
            Terminal.Line(
                "warning: the UPOS column is for the tags of Universal Dependencies, and this model has "
                    + $"{InputException.QuoteSome(others, 3)}. Add --column xpos, or train with --tag-map."
            );
        }
    }

    /// <summary>Coverage is poor if it is far under the training text's.</summary>
    public void After(string name, TaggedFile file)
    {
        const int FewestTokens = 20;
        const double PoorShare = 0.15,
            Margin = 0.15;
        double share = file.GuessedTokens / (double)file.Tokens;
        if (file.Tokens < FewestTokens || share < PoorShare || share < GuessedInTraining() + Margin)
            return;
        Terminal.Line(
            $"warning: {name}: the dictionary covers only {1 - share:0%} of its tokens, against "
                + $"{1 - GuessedInTraining():0%} in training. "
                + $"It was read as {OptionNames.Of(file.Input)}, so check its language, and --input-format."
        );
    }

    private static OutputFormat? SuggestedBy(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".conllu" or ".conll" => OutputFormat.Conllu,
            ".jsonl" or ".json" or ".ndjson" => OutputFormat.Jsonl,
            ".vert" or ".vrt" => OutputFormat.Vertical,
            ".tsv" => OutputFormat.Tsv,
            _ => null,
        };

    private double GuessedInTraining() =>
        (model.Summary.WordCounts.Where((_, word) => !model.Words.IsListed(word)).Sum() + model.Summary.RareTokens)
        / Math.Max(1.0, model.Summary.Tokens);
}
