namespace Dmlc.Lexical;

/// <summary>
/// How much each signal counts. A signal's row has two numbers for each <see cref="WordGroup"/>, in that order:
/// the weight for any word, and a further weight that is multiplied by the word's <i>ramp</i>, from 0 to 1.
/// </summary>
internal sealed record SignalWeights(IReadOnlyDictionary<Signal, double[]> Rows)
{
    public const int RowLength = 8;

    /// <summary>Fitted by the benchmark <c>tune</c>.</summary>
    public static SignalWeights Fitted { get; } =
        new(
            new Dictionary<Signal, double[]>
            {
                // In pairs: Listed, ListedFromCorpus, Unlisted, UnlistedName.
                [Signal.FitToTags] = [0.46, -0.05, 0.39, 0.13, 0.04, 0.63, 0.06, 0.2],
                [Signal.FitToWords] = [0.26, -0.31, 0.21, -0.03, 0.51, 1.22, 0.29, 0.52],
                [Signal.Vote] = [0.69, 0.19, 0.41, -0.08, 0.38, 0.57, 0.27, 0.62],
                [Signal.ShortRun] = [-0.05, 0.25, -0.05, 0.31, 0.07, -0.07, -0.06, -0.1],
                [Signal.Spelling] = [0.22, 0.1, 0.23, 0.21, 1.1, -0.73, 0.8, -0.38],
                [Signal.Headwords] = [0, 0, 0, 0, 0.9, 0.8, 1.07, 0.39],
                [Signal.Relatives] = [0, 0, 0, 0, 0.37, 0.43, 0.41, 0.25],
                [Signal.OtherCases] = [0, 2.07, 0.1, 2.17, 0.91, 0, 0.72, -0.06],
                [Signal.LowerCase] = [0.57, 0, 0.57, 0, 0.39, 0, 0.6, 0.1],
                [Signal.Shape] = [0.04, 0.71, -0.04, 0.66, 0.49, 0.01, 0.19, -0.19],
                [Signal.Names] = [0.05, 0.01, 0.19, 0.19, 0.29, 0.04, 0.63, 0.13],
                [Signal.Ownership] = [-0.03, 1.49, -0.02, 1.52, 0, 0, 0, 0],
                [Signal.Independence] = [0.05, 0.04, 0.64, 0.06, 0.82, 0.15, 0.33, 0.05],
                [Signal.SizeInList] = [-0.16, -0.2, -0.06, -0.04, 0, 0, 0, 0],
                [Signal.SizeInText] = [0.11, 0.04, -0.05, -0.01, -0.45, -0.54, -0.48, -0.03],
                [Signal.SmallClass] = [-0.04, 0.88, -0.12, -0.03, 0, 0, 0, 0],
                [Signal.RareWords] = [0, 0, 0, 0, 0.12, -0.89, 0.21, -0.34],
                [Signal.Tokens] = [0, 0, 0, 0, 0.39, -0.43, 0.72, 0.05],
            }
        );

    /// <summary>Where a group's two numbers start in a row.</summary>
    public static int Column(WordGroup group) => 2 * (int)group;

    public SignalWeights Without(Signal signal) =>
        new(new Dictionary<Signal, double[]>(Rows) { [signal] = new double[RowLength] });
}
