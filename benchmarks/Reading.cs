using Dmlc.Benchmarks.Harness;

namespace Dmlc.Benchmarks;

/// <summary>What it costs to read a folder of many short files, and to expand Hunspell's dictionaries.</summary>
internal static class Reading
{
    private const int ShortFiles = 12_000;
    private const int Rounds = 7;

    /// <summary>Times <c>train</c> on a task's text as it is, and spread over many files.</summary>
    public static async Task ShortFilesAsync(Bench bench, string task)
    {
        string whole = bench.TaskFile(task, "raw.txt");
        string[] lines = await File.ReadAllLinesAsync(whole);
        string folder = Directory.CreateDirectory(bench.File("parts")).FullName;
        int StartOf(int file) => (int)((long)lines.Length * file / ShortFiles);
        for (int file = 0; file < ShortFiles; file++)
        {
            await File.WriteAllLinesAsync(
                Path.Combine(folder, $"{file:D5}.txt"),
                lines[StartOf(file)..StartOf(file + 1)]
            );
        }

        async Task<double> SecondsAsync(string text)
        {
            string dictionary = bench.TaskFile(task, "dict.tsv");
            return (await bench.DmlcAsync("train", text, "--dict", dictionary, "--model", bench.File("m"))).Seconds;
        }

        // The two take turns, since the machine's speed drifts.
        List<(double One, double Many)> rounds = [];
        while (rounds.Count < Rounds)
            rounds.Add((await SecondsAsync(whole), await SecondsAsync(folder)));
        (double one, double many) = rounds.OrderBy(round => round.Many / round.One).ElementAt(Rounds / 2);
        bench.Heading("Short files", "Task", "Seconds for one file", $"For {ShortFiles:N0}", "Ratio");
        bench.Row(task, one, many, many / one);
    }

    /// <summary>Times <c>train</c> on one line with each dictionary of a folder, until it ends or refuses.</summary>
    public static async Task HunspellAsync(Bench bench, string folder)
    {
        await File.WriteAllTextAsync(bench.File("text"), "a b .\n");
        bench.Heading("Hunspell", "Dictionary", "Seconds", "Peak MiB", "Outcome");
        IEnumerable<FileInfo> lists = new DirectoryInfo(folder)
            .GetFiles("*.dic")
            .Where(file => file.LinkTarget is null);
        foreach (FileInfo list in lists.OrderBy(file => file.Name, StringComparer.Ordinal))
        {
            string[] train =
            [
                bench.Dmlc,
                "train",
                bench.File("text"),
                "--dict",
                list.FullName,
                "--model",
                bench.File("m"),
            ];
            Measured run = await bench.RunAsync(["sh", "-c", "\"$@\" && echo loaded || echo refused", "sh", .. train]);
            string cause = run.Output.Trim() == "refused" ? run.Errors.Trim().Split(": ")[^1] : "loaded";
            bench.Row(list.Name, run.Seconds, run.PeakMemory, cause);
        }
    }
}
