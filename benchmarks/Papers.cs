using System.Globalization;
using System.Text.Json.Nodes;
using Dmlc.Benchmarks.Harness;
using Dmlc.Cli.Reports;

namespace Dmlc.Benchmarks;

/// <summary>
/// The papers' tables and their plot of time against size, redrawn from whichever of their tasks a folder has.
/// </summary>
internal sealed class Papers(Bench bench)
{
    private const string Random = "random";
    private const int Shuffles = 10_000;

    /// <summary>By task and options: how many tokens of each gold sentence were right.</summary>
    private readonly Dictionary<(string Task, string Options), double[]> results = [];

    public static async Task RunAsync(Bench bench)
    {
        var papers = new Papers(bench);
        await papers.TableAsync(
            "Complete dictionaries (2014, Table 1; 2010, Figures 3 and 7)",
            ["ptb24k", "wsj94k", "tut-complete"],
            [Random, "em", "l0", "ilp", "min-greedy", "dmlc"]
        );
        await papers.TableAsync("Larger texts (2014, Table 1)", ["ewt", "brown"], [Random, "em", "min-greedy", "dmlc"]);
        await papers.TableAsync(
            "100 restarts (2009, Figure 8)",
            ["ptb24k"],
            ["em --restarts 100", "ilp --restarts 100"]
        );
        await papers.TableAsync(
            "17 tags (2009, Figure 9)",
            ["ptb17", "ptb17-min2", "ptb17-min3"],
            ["em --unknown suffix", "ilp --unknown suffix"]
        );
        await papers.TableAsync(
            "Incomplete dictionaries (2014, Table 2 and Figure 2)",
            ["wsj-incomplete", "tut", "danish", "greek", "italian", "portuguese", "spanish"],
            [Random, "em", "dmlc"]
        );
        await papers.TableAsync(
            "Low resources (2014, Table 3)",
            ["malagasy-small", "malagasy-tiny"],
            [Random, "dmlc", "low-resource"]
        );
        await papers.TableAsync("Supertags (2014, Table 4)", ["ccg"], [Random, "em", "dmlc"]);
        await papers.GrammarsAsync();
        await papers.TimeAgainstSizeAsync();
    }

    /// <summary>
    /// A paired permutation test over sentences: how often swapping the two taggings at random gives as large a
    /// difference.
    /// </summary>
    public static double Significance(double[] first, double[] second)
    {
        double[] differences = [.. first.Zip(second, (a, b) => a - b).Where(difference => difference != 0)];
        var random = new Random(1);
        double observed = Math.Abs(differences.Sum());
        int asLarge = Enumerable
            .Range(0, Shuffles)
            .Count(_ =>
                Math.Abs(differences.Sum(difference => random.Next(2) == 0 ? difference : -difference)) >= observed
            );
        return (asLarge + 1.0) / (Shuffles + 1);
    }

    private async Task TableAsync(string title, string[] tasks, string[] methods)
    {
        bench.Heading(title, ["Task", .. methods, "p, last two"]);
        foreach (string task in tasks.Intersect(bench.Tasks))
        {
            TaggedSentence[] gold = [.. TaggedSentence.Load(bench.TaskFile(task, "gold.tsv"))];
            foreach (string method in methods)
            {
                results[(task, method)] =
                    method == Random ? ByChance(task, gold) : await TrainAndTagAsync(task, method, gold);
            }

            double p = Significance(results[(task, methods[^2])], results[(task, methods[^1])]);
            bench.Row([
                task,
                .. methods.Select(method =>
                    (object)(100 * results[(task, method)].Sum() / gold.Sum(sentence => sentence.Words.Count))
                ),
                p.ToString("F4", CultureInfo.InvariantCulture),
            ]);
        }
    }

    /// <summary>The expected score of choosing among each word's tags at random.</summary>
    private double[] ByChance(string task, TaggedSentence[] gold)
    {
        var dictionary = TagDictionary.Load(bench.TaskFile(task, "dict.tsv"));
        double Chance(string word, string tag) =>
            (dictionary.TagsOf(word) is { Count: > 0 } listed ? listed : dictionary.Tags) is var tags
            && tags.Contains(tag)
                ? 1.0 / tags.Count
                : 0;
        return [.. gold.Select(sentence => sentence.Words.Zip(sentence.Tags, Chance).Sum())];
    }

    private async Task<double[]> TrainAndTagAsync(string task, string method, TaggedSentence[] gold)
    {
        await bench.DmlcAsync([
            "train",
            .. bench.Input(task),
            "--model",
            bench.File("model"),
            "--time-limit",
            "60",
            "--method",
            .. method.Split(' '),
        ]);
        await File.WriteAllLinesAsync(
            bench.File("words"),
            gold.Select(sentence => string.Join('\n', sentence.Words) + "\n")
        );
        await bench.DmlcAsync(
            "tag",
            bench.File("words"),
            "--input-format",
            "tokens",
            "--model",
            bench.File("model"),
            "--output",
            bench.File("tagged")
        );
        return
        [
            .. TaggedSentence
                .Load(bench.File("tagged"))
                .Zip(gold, (tagged, right) =>
                    (double)tagged.Tags.Zip(right.Tags).Count(tags => tags.First == tags.Second)
                ),
        ];
    }

    private async Task GrammarsAsync()
    {
        string[] methods = ["ilp", "min-greedy", "dmlc"];
        bench.Heading("Inner labels and seconds (2010, Figures 4 and 6)", ["Task", .. methods]);
        foreach (string task in ((string[])["ptb24k", "tut-complete", "wsj94k", "ewt", "brown"]).Intersect(bench.Tasks))
        {
            List<object> cells = [task];
            foreach (string method in methods)
            {
                Measured run = await bench.DmlcAsync([
                    "minimize",
                    .. bench.Input(task),
                    "--method",
                    method,
                    "--time-limit",
                    "30",
                    "--json",
                ]);
                JsonNode result = JsonNode.Parse(run.Output)!;
                cells.Add(
                    $"{result["innerLabels"]} in {run.Seconds:F1} s"
                        + (
                            result["optimal"]?.GetValue<bool>() == false
                                ? $" ({result["labels"]} labels, at least {result["lowerBound"]})"
                                : ""
                        )
                );
            }
            bench.Row([.. cells]);
        }
    }

    private async Task TimeAgainstSizeAsync()
    {
        if (!bench.Tasks.Contains("brown"))
            return;
        bench.Heading("Minimizing time against size (2014, Figure 1)", "Million tokens", "Seconds");
        List<(double Size, double Seconds)> times = [];
        foreach (int millions in (int[])[1, 2, 4, 8])
        {
            new SampledText(bench).Write(bench.File("sampled"), millions * 1_000_000L, grows: false);
            times.Add(
                (
                    millions,
                    (
                        await bench.DmlcAsync(
                            "minimize",
                            bench.File("sampled"),
                            "--dict",
                            bench.TaskFile("brown", "dict.tsv"),
                            "--json"
                        )
                    ).Seconds
                )
            );
            bench.Row(millions, times[^1].Seconds);
        }
        IEnumerable<(double, double)> line = times.Select(time =>
            (time.Size, times[0].Seconds + ((times[1].Seconds - times[0].Seconds) * (time.Size - 1)))
        );
        bench.Plot(
            "minimize.svg",
            Curves.Svg(
                "Million tokens",
                "Seconds",
                [new("DMLC", times), new("through the first two", line)],
                isDocument: true
            )
        );
    }
}
