using Dmlc.Storage;

namespace Dmlc.Validation;

/// <summary>
/// How training did on the user's tagged sentences, each of which it tagged without having seen its tags.
/// </summary>
/// <param name="UsesSecondStage">Whether the second stage did at least as well as the first, and so was kept.</param>
/// <param name="FirstStageMistakes">Those of the first stage alone.</param>
/// <param name="Diagnosis">That of the stages that the model has.</param>
internal sealed record CrossValidation(bool UsesSecondStage, long FirstStageMistakes, Diagnosis Diagnosis)
{
    public const string Section = "cross-validation";

    /// <summary>As a percentage.</summary>
    public double Accuracy => PercentRight(Diagnosis.Mistakes);

    public double FirstStageAccuracy => PercentRight(FirstStageMistakes);

    public static CrossValidation Read(BinaryInput input) =>
        new(UsesSecondStage: input.Value<byte>() != 0, FirstStageMistakes: input.Value<long>(), Diagnosis.Read(input));

    public void Write(BinaryOutput output)
    {
        output.Value(UsesSecondStage);
        output.Value(FirstStageMistakes);
        Diagnosis.Write(output);
    }

    /// <summary>What the figure is, in a sentence or two.</summary>
    public string Describe()
    {
        FormattableString whole =
            $"By cross-validation on its {Diagnosis.Tokens:N0} tagged tokens, the tagger is {Accuracy:F2}% right.";
        FormattableString ofFirst = $"Its first stage alone is {FirstStageAccuracy:F2}% right.";
        string stages = UsesSecondStage
            ? FormattableString.Invariant(ofFirst)
            : "A second stage did worse, so it has none.";
        return $"{FormattableString.Invariant(whole)} {stages}";
    }

    private double PercentRight(long mistakes) => 100.0 * (Diagnosis.Tokens - mistakes) / Diagnosis.Tokens;
}
