using System.Text.Json.Nodes;
using Dmlc.Benchmarks.Harness;
using Dmlc.Text;

namespace Dmlc.Benchmarks;

/// <summary>
/// How the default method's accuracy on real word lists depends on the raw text: less of it, more, and none of the
/// gold's.
/// </summary>
internal static class MoreText
{
    public const string EnglishTask = "en-freeling";

    private const string PortugueseTask = "pt-wik";

    public static string[] EnglishFiles(Bench bench) =>
        [.. ((string[])["ewt", "brown", "wsj94k"]).Select(task => bench.TaskFile(task, "raw.txt"))];

    /// <param name="bench">Its corpora give more English text.</param>
    /// <param name="wordLists">The folder of tasks.</param>
    /// <param name="portuguese">Files of Portuguese from other corpora.</param>
    public static async Task RunAsync(Bench bench, string wordLists, string[] portuguese)
    {
        string In(string task, string file) => Path.Combine(wordLists, task, file);
        async Task<double> AccuracyAsync(string task, params string[] texts)
        {
            await bench.DmlcAsync(["train", .. texts, "--dict", In(task, "dict.tsv"), "--model", bench.File("model")]);
            Measured score = await bench.DmlcAsync(
                "eval",
                In(task, "gold.tsv"),
                "--model",
                bench.File("model"),
                "--json"
            );
            return JsonNode.Parse(score.Output)!["accuracy"]!.GetValue<double>();
        }
        async Task<double> OnLinesAsync(string task, IEnumerable<string> lines)
        {
            await File.WriteAllLinesAsync(bench.File("text"), lines);
            return await AccuracyAsync(task, bench.File("text"));
        }

        bench.Heading("Less text", "Task", "All of its text", "Its first fifth", "Without the gold's sentences");
        foreach (
            string task in Directory
                .GetDirectories(wordLists)
                .Select(folder => Path.GetFileName(folder))
                .Order(StringComparer.Ordinal)
        )
        {
            string[] lines = await File.ReadAllLinesAsync(In(task, "raw.txt"));
            HashSet<string> gold =
            [
                .. TaggedSentence
                    .Load(In(task, "gold.tsv"))
                    .Select(sentence => string.Join(' ', sentence.Words)),
            ];
            string[] others = [.. lines.Where(line => !gold.Contains(Normalization.Compose(line)))];
            bench.Row(
                task,
                await AccuracyAsync(task, In(task, "raw.txt")),
                await OnLinesAsync(task, lines[..(lines.Length / 5)]),
                others.Length > lines.Length / 5 ? await OnLinesAsync(task, others) : "too little is left"
            );
        }

        bench.Heading("More text", "Task", "Added", "Accuracy");
        bench.Row(
            EnglishTask,
            "ewt, brown, wsj94k",
            await AccuracyAsync(EnglishTask, [In(EnglishTask, "raw.txt"), .. EnglishFiles(bench)])
        );
        foreach (string file in portuguese)
        {
            bench.Row(
                PortugueseTask,
                Path.GetFileName(file),
                await AccuracyAsync(PortugueseTask, In(PortugueseTask, "raw.txt"), file)
            );
        }
    }
}
