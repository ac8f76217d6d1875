using System.Reflection;
using Dmlc.Benchmarks.Harness;
using Dmlc.Lexical;

namespace Dmlc.Benchmarks.Tuning;

/// <summary>
/// The search for the default method's constants. It chooses on every second task, and confirms on the others.
/// </summary>
internal static class Tune
{
    /// <summary>A smaller gain in the mean is noise.</summary>
    private const double LeastGain = 0.05;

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

    private static TaggingTask[] Half(TaggingTask[] tasks, int half) =>
        [.. tasks.Where((_, index) => index % 2 == half)];
}
