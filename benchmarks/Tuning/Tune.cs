using System.Reflection;
using Dmlc.Benchmarks.Harness;
using Dmlc.Lexical;

namespace Dmlc.Benchmarks.Tuning;

/// <summary>
/// The searches for the default method's constants. Each chooses on every second task, and confirms on the others.
/// </summary>
internal static class Tune
{
    /// <summary>
    /// Tasks with a dictionary from tagged text count for less, and the slowest of them are left out.
    /// </summary>
    private const double WeightOfCorpusTask = 0.5;

    private const int MostTokens = 300_000,
        MostTags = 400;

    /// <summary>A smaller gain in the mean is noise.</summary>
    private const double LeastGain = 0.05;

    /// <summary>
    /// Fits the signals' weights on each half and scores the other. Then fits them on all, and prints the table for the
    /// source.
    /// </summary>
    public static Task WeightsAsync(Bench bench, string wordLists, bool skipsHalves)
    {
        TaggingTask[] lists = TaggingTask.AllIn(wordLists),
            corpora = [.. TaggingTask.AllIn(bench.Corpora, WeightOfCorpusTask).Where(IsQuick)];
        using var larger = new TaggingTask(Path.Combine(wordLists, MoreText.EnglishTask), MoreText.EnglishFiles(bench));
        double Mean(TaggingTask[] tasks, AutoConstants constants) =>
            TaggingTask.Measure(tasks, task => task.Accuracy(constants)).Average();
        void Show(string name, AutoConstants constants) =>
            bench.Row(name, Mean(Half(lists, 0), constants), Mean(Half(lists, 1), constants), Mean(corpora, constants));

        bench.Heading("Mean accuracy", "Weights", "Word lists, first half", "Word lists, second half", "Corpora");
        if (!skipsHalves)
        {
            Show("the starting ones", AutoConstants.Default with { Weights = StartingWeights.Table });
            Show(
                "fitted on the first half",
                WeightFit.Fit([.. Half(lists, 0), .. Half(corpora, 0)], AutoConstants.Default)
            );
            Show(
                "fitted on the second half",
                WeightFit.Fit([.. Half(lists, 1), .. Half(corpora, 1)], AutoConstants.Default)
            );
        }
        // The papers' own test set has a figure of its own to keep.
        using var papers = new TaggingTask(Path.Combine(bench.Corpora, "ptb24k")) { Weight = 2 };
        AutoConstants fitted = WeightFit.Fit([larger, papers, .. lists, .. corpora], AutoConstants.Default);
        Show("fitted on all", fitted);

        bench.Print("");
        foreach ((Signal signal, double[] row) in fitted.Weights.Rows)
            bench.Print($"        [Signal.{signal}] = [{string.Join(", ", row)}],");
        Array.ForEach([.. lists, .. corpora], task => task.Dispose());
        return Task.CompletedTask;
    }

    /// <summary>
    /// Halves and doubles each other constant in turn. A change is kept if it gains on the first half, even without its
    /// best task.
    /// </summary>
    public static Task ConstantsAsync(Bench bench, string wordLists)
    {
        TaggingTask[] lists = TaggingTask.AllIn(wordLists);
        double[] Scores(int half, AutoConstants constants) =>
            TaggingTask.Measure(Half(lists, half), task => task.Accuracy(constants));

        AutoConstants best = AutoConstants.Default;
        double[] chosen = Scores(0, best);
        bench.Heading("Mean accuracy", "Change", "Chosen on", "Confirmed on");
        bench.Row("none", chosen.Average(), Scores(1, best).Average());
        foreach (
            PropertyInfo constant in typeof(AutoConstants)
                .GetProperties()
                .Where(property => property.PropertyType == typeof(double))
        )
        {
            double value = (double)constant.GetValue(best)!;
            foreach (double tried in (double[])[value / 2, value * 2])
            {
                AutoConstants changed = best with { };
                constant.SetValue(changed, tried);
                double[] scores = Scores(0, changed),
                    gains = [.. scores.Zip(chosen, (after, before) => after - before)];
                bool isKept = gains.Average() > LeastGain && gains.Sum() > gains.Max();
                bench.Row(
                    $"{constant.Name} = {tried}",
                    scores.Average(),
                    isKept ? Scores(1, changed).Average() : "not kept"
                );
                if (isKept)
                    (best, chosen) = (changed, scores);
            }
        }
        Array.ForEach(lists, task => task.Dispose());
        return Task.CompletedTask;
    }

    private static bool IsQuick(TaggingTask task) =>
        task.Tokens <= MostTokens && task.Dictionary.Tags.Count <= MostTags;

    private static TaggingTask[] Half(TaggingTask[] tasks, int half) =>
        [.. tasks.Where((_, index) => index % 2 == half)];
}
