using Dmlc.Benchmarks.Harness;
using Dmlc.Lexical;

namespace Dmlc.Benchmarks;

/// <summary>
/// The default method with each part left out in turn, with a few tagged sentences, and as an auditor.
/// </summary>
internal static class AutoParts
{
    private const int Examples = 100;
    private const int Doubts = 50;

    private static AutoConstants Whole => AutoConstants.Default;

    public static Task RunAsync(Bench bench)
    {
        TaggingTask[] tasks = TaggingTask.AllIn(bench.Corpora);
        ShowParts(bench, tasks);
        ShowExamples(bench, tasks);
        if (
            Array.Find(tasks, task => task.Name == "ewt-noisy") is { } noisy
            && Array.Find(tasks, task => task.Name == "ewt") is { } clean
        )
        {
            int stray = new DictionaryAudit(noisy.Train(Whole), Doubts).Doubted.Count(row =>
                !clean.Dictionary.TagsOf(row.Word).Contains(row.Tag)
            );
            bench.Print(
                $"\nOf the first {Doubts} doubted entries of ewt-noisy, {stray} are absent from ewt's dictionary."
            );
        }
        Array.ForEach(tasks, task => task.Dispose());
        return Task.CompletedTask;
    }

    private static IEnumerable<(string Name, AutoConstants Without)> Parts() =>
        [
            ("weighted DMLC", Whole with { OutsideGrammar = 1 }),
            ("EM on transitions", Whole with { TransitionIterations = 0 }),
            ("neighbour effects", Whole with { LearnsNeighbourEffects = false }),
        ];

    private static void ShowParts(Bench bench, TaggingTask[] tasks)
    {
        double[] whole = TaggingTask.Measure(tasks, task => task.Accuracy(Whole));
        bench.Heading(
            $"What each part adds to the mean of {whole.Average():F2}%",
            "Part",
            "Points",
            "Most on one task"
        );
        foreach ((string part, AutoConstants constants) in Parts())
        {
            double[] gains =
            [
                .. whole.Zip(TaggingTask.Measure(tasks, task => task.Accuracy(constants)), (with, without) =>
                    with - without
                ),
            ];
            bench.Row(part, gains.Average(), $"{gains.Max():F1} on {tasks[Array.IndexOf(gains, gains.Max())].Name}");
        }
    }

    private static void ShowExamples(Bench bench, TaggingTask[] tasks)
    {
        double[] without = TaggingTask.Measure(tasks, task => task.Accuracy(task.Train(Whole), Examples));
        double[] with = TaggingTask.Measure(tasks, task =>
            task.Accuracy(task.Train(Whole, examples: task.Gold[..Examples]), Examples)
        );
        bench.Heading(
            $"With the first {Examples} gold sentences as --tagged, scored on the rest",
            "Mean without",
            "Mean with",
            "Least gain on a task"
        );
        bench.Row(without.Average(), with.Average(), with.Zip(without, (a, b) => a - b).Min());
    }
}
