using Dmlc.Partitions;

namespace Dmlc.Lexical.Signals;

/// <summary>
/// Decides each word's tag shares P(t | w): a softmax, over its candidate tags, of a weighted sum of signals.
/// Some signals read the other words' shares, so it goes round a few times. docs/method.md says how the weights were chosen.
/// </summary>
/// <param name="words">The words and their candidate tags.</param>
/// <param name="runner">Measures contexts.</param>
/// <param name="spelling">By entry: the spelling model's share.</param>
/// <param name="shortRun">By entry: the share after a short run of EM.</param>
internal sealed class ShareEstimator(WordEvidence words, IPassRunner runner, double[] spelling, double[] shortRun)
{
    private const int Rounds = 3;

    /// <summary>A word with this many tokens gets the whole of a signal's weight for frequent words.</summary>
    private const double Frequent = 150;

    /// <summary>How many tagged tokens weigh as much as all the signals.</summary>
    private const double SignalsWorth = 3;

    /// <summary>The weight of spelling in a known word's first shares.</summary>
    private const double StartingTrust = 0.55;

    private static readonly Signal[] Signals =
    [
        new("fit to neighbouring tags", Known: 0.57, Often: 0, Unknown: 0.32, now => FitSignal.Of(now.Words, now.Shares, now.TagProfiles, smoothing: 2.5)),
        new("fit to neighbouring words", Known: 0.12, Often: 0, Unknown: 0.55, now => FitSignal.Of(now.Words, now.Shares, now.WordProfiles, smoothing: 30)),
        new("vote of similar words", Known: 0.54, Often: 0, Unknown: 0, now => Logarithms(now.Voting.Of(now.Shares, now.TagProfiles), 0.05)),
        new("short EM run", Known: 0, Often: 0.23, Unknown: 0.4, now => Logarithms(now.ShortRun, 0.01)),
        new("spelling", Known: 0, Often: 0.34, Unknown: 0.9, now => now.Words.ByEntry((word, _, entry) => Math.Log(now.Spelling[entry] + (now.Words.IsKnown(word) ? 0.045 : 0.01)))),
        new("other capitalisations", Known: 0, Often: 2.07, Unknown: 0.86, now => DictionarySignals.Case(now.Words)),
        new("lower-case form", Known: 0.57, Often: 0, Unknown: 0.36, now => ShapeSignals.LowerCase(now.Words, now.Shares, now.TagProfiles)),
        new("shape", Known: 0, Often: 0.67, Unknown: 0.3, now => ShapeSignals.Shape(now.Words, now.TagProfiles)),
        new("ownership", Known: 0, Often: 1.52, Unknown: 0, now => DictionarySignals.Ownership(now.Words)),
        new("independence", Known: 0.52, Often: 0, Unknown: 0, now => DictionarySignals.Independence(now.Words)),
    ];

    public static IEnumerable<string> SignalNames => Signals.Select(signal => signal.Name);

    /// <param name="examples">By entry: its count in the user's tagged sentences.</param>
    /// <param name="omitted">The name of a signal to leave out, or null.</param>
    /// <param name="onRound">Told each finished round, and the share of the work done.</param>
    public double[] Estimate(double[] examples, string? omitted, Action<int, double> onRound)
    {
        double[] often = words.ByEntry((word, _, _) => Math.Min(1, Math.Log(words.Count(word)) / Math.Log(Frequent)));
        double[] weights = words.ByEntry((word, _, entry) => words.IsKnown(word) ? Math.Log(words.Weights[entry]) : 0);
        double[] shares = Shares(words.ByEntry((word, _, entry) => weights[entry] + (words.IsKnown(word) ? StartingTrust * Math.Log(spelling[entry] + 0.01) : Math.Log(spelling[entry]))), examples);
        var voting = new VoteSignal(words, runner);
        var wordProfiles = ContextProfiles.OfWords(runner, words);
        for (int round = 1; round <= Rounds; round++)
        {
            var now = new Evidence(words, shares, ContextProfiles.OfTags(runner, words.Candidates, shares), wordProfiles, voting, spelling, shortRun);
            double[] scores = weights;
            foreach (Signal signal in Signals.Where(signal => signal.Name != omitted))
            {
                double[] values = signal.Measure(now);
                scores = words.ByEntry((word, _, entry) => scores[entry] + (values[entry] * (words.IsKnown(word) ? signal.Known + (signal.Often * often[entry]) : signal.Unknown)));
            }
            shares = Shares(scores, examples);
            onRound(round, round / (double)Rounds);
        }
        return shares;
    }

    private static double[] Logarithms(double[] shares, double floor) => Array.ConvertAll(shares, share => Math.Log(share + floor));

    private double[] Shares(double[] scores, double[] examples)
    {
        double[] shares = Array.ConvertAll(scores, Math.Exp);
        words.Candidates.Normalise(shares);
        shares = words.ByEntry((_, _, entry) => (SignalsWorth * shares[entry]) + examples[entry]);
        words.Candidates.Normalise(shares);
        return shares;
    }

    /// <summary>A signal's weight for a known word, its further weight for a frequent known word, and its weight for an unknown word.</summary>
    private sealed record Signal(string Name, double Known, double Often, double Unknown, Func<Evidence, double[]> Measure);

    private sealed record Evidence(WordEvidence Words, double[] Shares, ContextProfiles TagProfiles, ContextProfiles WordProfiles, VoteSignal Voting, double[] Spelling, double[] ShortRun);
}
