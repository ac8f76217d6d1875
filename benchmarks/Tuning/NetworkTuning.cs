using Dmlc.Benchmarks.Harness;
using Dmlc.Lexical;

namespace Dmlc.Benchmarks.Tuning;

/// <summary>
/// Fits the signals' network on all tasks, and scores each real task with one that never saw its language.
/// </summary>
internal static class NetworkTuning
{
    private const int Folds = 5;

    /// <param name="bench">Gets the figures.</param>
    /// <param name="tasks">They are disposed.</param>
    /// <param name="output">The file for the weights.</param>
    public static async Task RunAsync(Bench bench, TuningTask[] tasks, string output)
    {
        // The signals do not depend on the network. The shipped one only gives what each sentence adds to them.
        GoldChoices[] choices = TaggingTask.Measure(tasks, task => GoldChoices.Of(task.Task, AutoConstants.Default));

        // The real tasks' languages are dealt out first, so that each fold has as many of them.
        string[] languages =
        [
            .. tasks
                .OrderBy(task => task.Set == TuningTasks.Simulated)
                .ThenBy(task => task.Language, StringComparer.Ordinal)
                .Select(task => task.Language)
                .Distinct(),
        ];
        int FoldOf(TuningTask task) => Array.IndexOf(languages, task.Language) % Folds;
        SignalNetwork FitWithout(int fold) =>
            NetworkFit.Fit(
                choices
                    .Zip(tasks)
                    .Where(one => FoldOf(one.Second) != fold)
                    .Select(one => (one.First, one.Second.Weight))
            );

        // No task is in the last of these folds.
        SignalNetwork[] networks = TaggingTask.Measure([.. Enumerable.Range(0, Folds + 1)], FitWithout);
        await File.WriteAllLinesAsync(output, LinesOf(networks[^1]));

        double Accuracy(TuningTask task, int network) =>
            task.Task.Accuracy(new AutoConstants { Network = networks[network] });
        Row[] rows = TaggingTask.Measure(
            Array.FindAll(tasks, task => task.Set != TuningTasks.Simulated),
            task => new Row(task, HeldOut: Accuracy(task, FoldOf(task)), Fitted: Accuracy(task, Folds))
        );
        foreach (IGrouping<string, Row> set in rows.GroupBy(row => row.Task.Set))
        {
            bench.Heading($"Accuracy on {set.Key}", "Task", "Without its language", "Fitted on all");
            foreach (Row row in set.OrderBy(row => row.Task.Task.Name, StringComparer.Ordinal))
                bench.Row(row.Task.Task.Name, row.HeldOut, row.Fitted);
            bench.Row("Mean", set.Average(row => row.HeldOut), set.Average(row => row.Fitted));
        }

        Array.ForEach(tasks, task => task.Task.Dispose());
    }

    /// <summary>As <see cref="SignalNetwork.Read"/> takes them.</summary>
    private static IEnumerable<string> LinesOf(SignalNetwork network)
    {
        string[] signals = Enum.GetNames<Signal>();
        string[] names =
        [
            .. signals,
            .. signals.Select(name => $"{name} below best"),
            .. Enum.GetNames<WordFact>(),
            "Bias",
            "Output",
        ];
        return names.Zip(network.Weights.Chunk(SignalNetwork.Units), (name, row) =>
            $"{name}\t{string.Join('\t', row)}"
        );
    }

    private sealed record Row(TuningTask Task, double HeldOut, double Fitted);
}
