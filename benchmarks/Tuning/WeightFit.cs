using Dmlc.Benchmarks.Harness;
using Dmlc.Lexical;

namespace Dmlc.Benchmarks.Tuning;

/// <summary>
/// Fits the signals' weights to gold tags. Each round trains on every task, and then minimizes, with the signals'
/// values held still,
/// <code>Σ over gold tokens of −ln(P(gold tag) + Doubt) + the pull toward the starting weights and the last ones</code>
/// The pull is strongest for listed words: a few frequent ones decide their weights, and what suits those fails in
/// other languages.
/// </summary>
internal static class WeightFit
{
    private const int Rounds = 6;
    private const int Steps = 80;

    /// <summary>
    /// Signals feed on each other's shares, so a change acts more strongly than a round can see. It goes only part of
    /// the way.
    /// </summary>
    private const double Damping = 0.5;

    /// <summary>Limits what a token costs whose gold tag follows another convention than the dictionary's.</summary>
    private const double Doubt = 0.1;

    /// <summary>A word's tokens each count (1 + tokens / 10) to the minus this.</summary>
    private const double FrequentWordDiscount = 0.25;

    private const double PullOnListed = 1e-3,
        PullOnUnlisted = 1e-4,
        PullTowardLastRound = 2e-4,
        PullOfNamesTowardOthers = 1e-4;

    private const int Row = SignalWeights.RowLength;

    private static readonly Signal[] Signals = Enum.GetValues<Signal>();

    /// <summary>For listed words these would let a tag that has much of the text take ever more of it.</summary>
    private static readonly Signal[] ForUnlistedOnly = [Signal.RareWords, Signal.Tokens];

    /// <summary>For unlisted words these would only repeat the tag's size in the text.</summary>
    private static readonly Signal[] ForListedOnly = [Signal.SizeInList, Signal.SmallClass];

    /// <summary>The constants with the weights of the round that was most accurate on these tasks.</summary>
    public static AutoConstants Fit(TaggingTask[] tasks, AutoConstants constants)
    {
        constants = constants with { Weights = StartingWeights.Table };
        (AutoConstants best, double bestAccuracy) = (constants, 0);
        for (int round = 0; round <= Rounds; round++)
        {
            GoldChoices[] choices = TaggingTask.Measure(tasks, task => GoldChoices.Of(task, constants));
            double accuracy = choices.Sum(task => task.Task.Weight * task.Accuracy);
            if (accuracy > bestAccuracy)
                (best, bestAccuracy) = (constants, accuracy);
            if (round < Rounds)
                constants = constants with { Weights = Improve(choices, Flat(constants.Weights)) };
        }
        return best;
    }

    private static SignalWeights Improve(GoldChoices[] tasks, double[] last)
    {
        // Adding zero turns −0 into 0.
        double[] next =
        [
            .. last.Zip(Descend(tasks, last), (from, to) => Math.Round(from + (Damping * (to - from)), 2) + 0.0),
        ];
        return new SignalWeights(
            Signals.ToDictionary(signal => signal, signal => next.AsSpan((int)signal * Row, Row).ToArray())
        );
    }

    private static double[] Flat(SignalWeights weights) => [.. Signals.SelectMany(signal => weights.Rows[signal])];

    /// <summary>Adam (Kingma and Ba 2015), with a step that shrinks to nothing.</summary>
    private static double[] Descend(GoldChoices[] tasks, double[] last)
    {
        const double FirstStep = 0.05,
            MeanDecay = 0.85,
            SquareDecay = 0.99;
        double[] weights = [.. last],
            start = Flat(StartingWeights.Table),
            mean = new double[last.Length],
            square = new double[last.Length];
        double allTasks = tasks.Sum(task => task.Task.Weight);
        for (int step = 1; step <= Steps; step++)
        {
            double[][] gradients = [.. tasks.AsParallel().AsOrdered().Select(task => Gradient(task, weights))];
            double[] slopes =
            [
                .. weights.Select(
                    (_, i) => (gradients.Sum(gradient => gradient[i]) / allTasks) + Pull(i, weights, start, last)
                ),
            ];
            for (int i = 0; i < weights.Length; i++)
            {
                if ((IsForListed(i) ? ForUnlistedOnly : ForListedOnly).Contains(Signals[i / Row]))
                    continue;
                mean[i] += (1 - MeanDecay) * (slopes[i] - mean[i]);
                square[i] += (1 - SquareDecay) * ((slopes[i] * slopes[i]) - square[i]);
                double direction =
                    mean[i]
                    / (1 - Math.Pow(MeanDecay, step))
                    / (Math.Sqrt(square[i] / (1 - Math.Pow(SquareDecay, step))) + 1e-9);
                weights[i] -= FirstStep * (1 - ((step - 1.0) / Steps)) * direction;
            }
        }
        return weights;
    }

    private static bool IsForListed(int weight) => weight % Row < SignalWeights.Column(WordGroup.Unlisted);

    private static double Pull(int i, double[] weights, double[] start, double[] last)
    {
        double pull =
            ((IsForListed(i) ? PullOnListed : PullOnUnlisted) * (weights[i] - start[i]))
            + (PullTowardLastRound * (weights[i] - last[i]));
        int namesAfterOthers = SignalWeights.Column(WordGroup.UnlistedName) - SignalWeights.Column(WordGroup.Unlisted);
        bool isForNames = i % Row >= SignalWeights.Column(WordGroup.UnlistedName);
        return isForNames ? pull + (PullOfNamesTowardOthers * (weights[i] - weights[i - namesAfterOthers])) : pull;
    }

    private static double[] Gradient(GoldChoices task, double[] weights)
    {
        double[] gradient = new double[weights.Length],
            ofWord = new double[Signals.Length];
        foreach (GoldWord word in task.Words)
        {
            int column = SignalWeights.Column(word.Group);
            for (int signal = 0; signal < Signals.Length; signal++)
            {
                ofWord[signal] =
                    weights[(signal * Row) + column] + (weights[(signal * Row) + column + 1] * word.Ramps[signal]);
            }

            double[] slopes = SlopesOfScores(word, ofWord);
            double scale =
                task.Task.Weight / task.Tokens * Math.Pow(1 + (word.Tokens.Count / 10.0), -FrequentWordDiscount);
            for (int signal = 0; signal < Signals.Length; signal++)
            {
                double slope = 0;
                for (int candidate = 0; candidate < slopes.Length; candidate++)
                    slope += scale * slopes[candidate] * word.Values[candidate][signal];
                gradient[(signal * Row) + column] += slope;
                gradient[(signal * Row) + column + 1] += slope * word.Ramps[signal];
            }
        }
        return gradient;
    }

    /// <summary>By candidate: the slope of the word's loss in that candidate's score.</summary>
    private static double[] SlopesOfScores(GoldWord word, double[] signalWeights)
    {
        double[] shares =
        [
            .. word.Values.Select(
                (values, candidate) => word.EntryWeights[candidate] * Math.Exp(Dot(values, signalWeights))
            ),
        ];
        double[] slopes = new double[shares.Length];
        foreach (GoldToken token in word.Tokens)
        {
            double total = Dot(shares, token.Context);
            double right = shares[token.Gold] * token.Context[token.Gold] / total;
            double trust = right / (right + Doubt);
            for (int candidate = 0; candidate < slopes.Length; candidate++)
                slopes[candidate] += trust * shares[candidate] * token.Context[candidate] / total;
            slopes[token.Gold] -= trust;
        }
        return slopes;
    }

    private static double Dot(double[] first, double[] second)
    {
        double sum = 0;
        for (int i = 0; i < first.Length; i++)
            sum += first[i] * second[i];
        return sum;
    }
}
