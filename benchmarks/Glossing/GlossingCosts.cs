using Dmlc.Benchmarks.Harness;

namespace Dmlc.Benchmarks.Glossing;

/// <summary>What glossing costs on ten million tokens, and on inputs that are made to be hard.</summary>
internal static class GlossingCosts
{
    private const int Tokens = 10_000_000;
    private const int TimedRuns = 3;

    /// <param name="bench">Its tasks are those of <see cref="GlossedTasks"/>.</param>
    /// <param name="task">The one whose text is repeated.</param>
    public static async Task RunAsync(Bench bench, string task)
    {
        var language = new AffixingLanguage(stems: 49_500, affixes: 500);
        await File.WriteAllLinesAsync(bench.File("large.db"), language.Lexicon());
        await File.WriteAllLinesAsync(bench.File("large.txt"), language.Text(Tokens));
        Measured large = await bench.DmlcAsync(
            "train",
            bench.File("large.txt"),
            "--dict",
            bench.File("large.db"),
            "--model",
            bench.File("large")
        );
        bench.Heading("Training on 50,000 entries and ten million tokens", "Distinct words", "Seconds", "Peak MiB");
        int words = File.ReadLines(bench.File("large.txt")).SelectMany(line => line.Split(' ')).Distinct().Count();
        bench.Row(words, large.Seconds, (int)large.PeakMemory);

        string Find(string name) => Directory.GetFiles(bench.TaskFile(task, ""), name + ".*").Single();
        await bench.DmlcAsync(
            "train",
            Find("raw"),
            "--dict",
            Find("lexicon"),
            "--tagged",
            Find("all"),
            "--model",
            bench.File("real")
        );
        string text = await File.ReadAllTextAsync(Find("raw"));
        int copies = Tokens / text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Length;
        await File.WriteAllLinesAsync(bench.File("real.txt"), Enumerable.Repeat(text, copies));

        bench.Heading("Tagging ten million tokens", "Text", "Format", "Seconds", "With glosses", "Times");
        await TimeTaggingAsync(bench, $"Copies of {task}", "real", TimedRuns);
        await TimeTaggingAsync(bench, "Made up", "large", runs: 1);
        await TimeHardWordsAsync(bench);
    }

    private static async Task TimeTaggingAsync(Bench bench, string title, string name, int runs)
    {
        foreach (string format in (string[])["tsv", "jsonl"])
        {
            string[] tag = [bench.Dmlc, "tag", bench.File(name + ".txt"), "--model", bench.File(name)];
            string[] plain = [.. tag, "--output-format", format, "--output", "/dev/null"];
            double without = (await bench.MedianAsync(runs, plain)).Seconds;
            double with = (await bench.MedianAsync(runs, [.. plain, "--glosses"])).Seconds;
            bench.Row(title, format, without, with, with / without);
        }
    }

    /// <summary>Each text has a hundred distinct words of its kind.</summary>
    private static async Task TimeHardWordsAsync(Bench bench)
    {
        const string Stem = "\\lx tomo\n\\ps n\n\\ge child";
        static IEnumerable<string> Affixes(int count, string form) =>
            Enumerable.Range(0, count).Select(number => $"\\lx {form}\n\\ge A{number}");
        (string Title, int Letters, string[] Lexicon)[] cases =
        [
            ("Words of 10,000 letters", 10_000, [Stem, .. Affixes(10, "-a")]),
            ("A thousand one-letter affixes", 60, [Stem, .. Affixes(500, "-a"), .. Affixes(500, "a-")]),
            ("A thousand null morphs", 60, [Stem, .. Affixes(10, "-a"), .. Affixes(500, "-∅"), .. Affixes(500, "∅-")]),
        ];
        bench.Heading("Hard words", "Case", "Training, s", "Glossing, s");
        foreach ((string title, int letters, string[] lexicon) in cases)
        {
            string Word(int number) =>
                new string('a', number % 50) + "tomo" + new string('a', letters - (number % 50) - (number / 50));
            await File.WriteAllLinesAsync(bench.File("hard.db"), lexicon);
            await File.WriteAllLinesAsync(
                bench.File("hard.txt"),
                Enumerable.Range(0, 100).Select(number => "tomo " + Word(number))
            );
            string[] files = [bench.File("hard.txt"), "--model", bench.File("hard")];
            Measured training = await bench.DmlcAsync([
                "train",
                .. files,
                "--input-format",
                "lines",
                "--dict",
                bench.File("hard.db"),
            ]);
            Measured tagging = await bench.DmlcAsync(["tag", .. files, "--input-format", "lines", "--glosses"]);
            bench.Row(title, training.Seconds, tagging.Seconds);
        }
    }
}
