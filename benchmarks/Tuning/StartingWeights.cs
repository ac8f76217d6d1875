using Dmlc.Lexical;

namespace Dmlc.Benchmarks.Tuning;

/// <summary>
/// Round weights that a fit starts from and is drawn back toward. The columns are those of <see cref="SignalWeights"/>.
/// </summary>
internal static class StartingWeights
{
    public static SignalWeights Table { get; } =
        new(
            new Dictionary<Signal, double[]>
            {
                [Signal.FitToTags] = [0.57, 0, 0.57, 0, 0.32, 0, 0.32, 0],
                [Signal.FitToWords] = [0.5, 0, 0.12, 0, 0.55, 0, 0.55, 0],
                [Signal.Vote] = [0.54, 0, 0.54, 0, 0.3, 0.5, 0.3, 0.5],
                [Signal.ShortRun] = [0, 0.23, 0, 0.23, 0.2, 0, 0.2, 0],
                [Signal.Spelling] = [0, 0, 0, 0.34, 1, 0, 1, 0],
                [Signal.Headwords] = [0, 0, 0, 0, 1, 0, 1, 0],
                [Signal.Relatives] = [0, 0, 0, 0, 0, 0, 0, 0],
                [Signal.OtherCases] = [0, 2.07, 0, 2.07, 0.86, 0, 0.86, 0],
                [Signal.LowerCase] = [0.57, 0, 0.57, 0, 0.36, 0, 0.36, 0],
                [Signal.Shape] = [0, 0.67, 0, 0.67, 0.9, 0, 0.9, 0],
                [Signal.Names] = [0, 0, 0, 0, 0, 0, 0, 0],
                [Signal.Ownership] = [0, 1.52, 0, 1.52, 0, 0, 0, 0],
                [Signal.Independence] = [0, 0, 0.52, 0, 0, 0, 0, 0],
                [Signal.SizeInList] = [0, -0.15, 0, 0, 0, 0, 0, 0],
                [Signal.SizeInText] = [0, 0, 0, 0, 0, 0, 0, 0],
                [Signal.SmallClass] = [0, 0.9, 0, 0, 0, 0, 0, 0],
                [Signal.RareWords] = [0, 0, 0, 0, 0, 0, 0, 0],
                [Signal.Tokens] = [0, 0, 0, 0, 0, 0, 0, 0],
            }
        );
}
