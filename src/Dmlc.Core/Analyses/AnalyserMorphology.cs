using Dmlc.Settings;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Analyses;

/// <summary>
/// An outside analyser, whose readings come with the text. One is chosen by the HMM of their coarse tags, and by their
/// features in context.
/// </summary>
/// <param name="paradigms">Weighs analyses out of context.</param>
/// <param name="features">
/// Null in a model of release 0.2.0, which takes the likeliest analysis of each chosen coarse tag.
/// </param>
/// <param name="preferences">What the user has said.</param>
internal sealed class AnalyserMorphology(ParadigmModel paradigms, FeatureModel? features, Preferences preferences)
    : Morphology
{
    public const string Section = "paradigms";

    public FeatureModel? Features => features;

    /// <summary>Null if the file is no model of an analyser's output.</summary>
    public static AnalyserMorphology? Read(SectionReader sections) =>
        sections.Optional(Section, 1, (input, _) => ParadigmModel.Read(input)) is { } paradigms
            ? new AnalyserMorphology(
                paradigms,
                sections.Optional(FeatureModel.Section, 1, (input, _) => FeatureModel.Read(input)),
                sections.Optional(Preferences.Section, 1, (input, _) => Preferences.Read(input)) ?? Preferences.None
            )
            : null;

    /// <summary>The weight of two analyses side by side.</summary>
    public static double WeightOf(FineTag left, FineTag right, Model model, FeatureModel? features) =>
        Math.Max(
            1e-30,
            model.Transitions[(left.Tag * (model.Tags.Length + 1)) + right.Tag] * (features?.Ratio(left, right) ?? 1)
        );

    public UnitColumns NewColumns(Model model) => new(model, paradigms, preferences, hasFeatures: features is not null);

    /// <summary>Reads streams as this model's training did.</summary>
    public override ReadOptions ReadingOf(ReadOptions options) =>
        options with
        {
            IsAnalysed = true,
            EndsOnlyAtSent = features is null,
        };

    public override void Require(Model model, TokenKind text)
    {
        if (text == TokenKind.Unit)
            return;
        throw new InputException(
            model.Name,
            "this model reads an analyser's output, which is the kind of text that it was trained on, and writes that "
                + $"or CoNLL-U. Leave out {Setting.Dictionary} and the options for other formats."
        );
    }

    public override void CheckOutput(Model model, OutputOptions output, Action<string>? notice)
    {
        if (output.Glosses)
        {
            throw new InputException(
                model.Name,
                "this model was trained on an analyser's output, which has no glosses. "
                    + $"Leave out {Setting.Glosses}, or train one on a lexicon."
            );
        }

        bool isOwnFormat = output.FormatName is null && !output.HasExtras;
        if (!isOwnFormat && !ReadingsAsConllu.IsAskedFor(output))
            Require(model, TokenKind.Word);
    }

    public override ITokenTagger NewTagger(Model model, Detail detail) =>
        new CoarseTagger(new UnitTagger(model, this), detail);

    public override ISuggester NewSuggester(Model model) => new ReadingSuggester(new UnitTagger(model, this));

    public override string[] ReadingsOf(string token) =>
        Array.ConvertAll(LexicalUnit.Parse(token).Analyses, analysis => analysis.Text);

    /// <summary>A word with no readings takes any coarse tag, which its neighbours and CoNLL-U then see.</summary>
    public override bool CanTake(string token, string tag) =>
        LexicalUnit.Parse(token).Analyses is [_, ..] analyses
            ? analyses.Any(analysis => Preferences.Fits(analysis, tag))
            : !tag.Contains('<');

    public override IBlockWorker NewWriter(Model model, TaggedFile file) =>
        new StreamTagger(new UnitTagger(model, this), file);

    public override void Write(SectionWriter sections)
    {
        sections.Add(Section, 1, paradigms.Write);
        if (features is not null)
            sections.Add(FeatureModel.Section, 1, features.Write);
        if (!preferences.IsEmpty)
            sections.Add(Preferences.Section, 1, preferences.Write);
    }
}
