using System.Text.Json.Nodes;
using Dmlc.Benchmarks.Harness;

namespace Dmlc.Benchmarks;

/// <summary>Whole processes beside their peers.</summary>
internal static class Speed
{
    public static async Task RunAsync(Bench bench, string? carmel)
    {
        string[] em = Train(bench, "brown", "--method", "em", "--iterations", "40", "--tolerance", "0");
        async Task<Measured[]> TimeAllAsync() =>
            [await bench.MedianAsync(7, em), await bench.MedianAsync(5, Train(bench, "brown"))];

        // A shared machine's speed drifts, so these are timed on both sides of Carmel's run.
        Measured[] before = await TimeAllAsync();
        (Measured Run, double LogLikelihood)? peer = carmel is null
            ? null
            : await Carmel.FortyIterationsAsync(bench, carmel, "brown");
        Measured[] after = await TimeAllAsync();
        Measured Mean(int run) => before[run] with { Seconds = (before[run].Seconds + after[run].Seconds) / 2 };
        void Show(string name, Measured run) =>
            bench.Row(name, run.Seconds, peer?.Run.Seconds / run.Seconds, (int)run.PeakMemory);

        bench.Heading("Beside Carmel's 40 iterations on brown", "Run", "Seconds", "Times faster", "Peak MiB");
        if (peer is not null)
            Show("Carmel", peer.Value.Run);
        Show("auto", Mean(1));
        Show("em, 40 iterations", Mean(0));
        Show("the same on one thread", await bench.MedianAsync(5, [.. em, "--threads", "1"]));
        Show("the same with the portable kernel", await bench.MedianAsync(5, ["env", "DMLC_PORTABLE_KERNEL=1", .. em]));

        double ours = JsonNode.Parse((await bench.RunAsync([.. em, "--json"])).Output)!["stages"]![0]![
            "logLikelihoods"
        ]![39]!.GetValue<double>();
        bench.Print(
            $"\nLog-likelihood at iteration 40: {ours:N0}; Carmel, to the five digits that it prints: "
                + $"{peer?.LogLikelihood:N0}"
        );
        Bench.Check(
            peer is null || Math.Abs((ours / peer.Value.LogLikelihood) - 1) < 1e-4,
            "the likelihood is Carmel's."
        );
        await OtherRunsAsync(bench);

        string[] large = [bench.Dmlc, "train", .. Scale.Job(bench, millions: 20), "--model", bench.File("model")];
        await TaggingAsync(bench, large);
    }

    private static string[] Train(Bench bench, string task, params string[] flags) =>
        [bench.Dmlc, "train", .. bench.Input(task), "--model", bench.File("model"), .. flags];

    // These do other work than Carmel's run, so they get no ratio to it.
    private static async Task OtherRunsAsync(Bench bench)
    {
        void Show(string name, Measured run) => bench.Row(name, run.Seconds, (int)run.PeakMemory);

        bench.Heading("Other runs", "Run", "Seconds", "Peak MiB");
        Show("start-up alone", await bench.MedianAsync(5, [bench.Dmlc, "--version"]));
        foreach (string task in (string[])["brown", "czech"])
        {
            string[] minimize = [bench.Dmlc, "minimize", .. bench.Input(task), "--json"];
            Show($"minimize, {task}", await bench.MedianAsync(3, minimize));
        }

        Show("auto, czech", await bench.RunAsync(Train(bench, "czech")));
        Show("dmlc, czech", await bench.RunAsync(Train(bench, "czech", "--method", "dmlc")));
        Show("dmlc, brown", await bench.MedianAsync(3, Train(bench, "brown", "--method", "dmlc")));
        await OnClusterAsync(bench, Train(bench, "brown", "--method", "dmlc"));
    }

    public static async Task ApertiumAsync(Bench bench, string stream, string probabilities)
    {
        string text = await File.ReadAllTextAsync(stream),
            input = bench.File("stream"),
            model = bench.File("model");
        int units = text.Count('^'),
            copies = (1_000_000 + units - 1) / units;
        await File.WriteAllTextAsync(input, string.Concat(Enumerable.Repeat(text, copies)));
        await File.WriteAllTextAsync(
            bench.File("one"),
            text[..(text.IndexOf("<sent>$", StringComparison.Ordinal) + 7)]
        );
        await bench.DmlcAsync("train", stream, "--model", model);

        bench.Heading("Beside apertium-tagger", "Input", "apertium-tagger, s", "dmlc tag, s", "Times faster");
        foreach (
            (string name, string file) in new[]
            {
                ($"{units * copies:N0} units", input),
                ("one sentence", bench.File("one")),
            }
        )
        {
            Measured theirs = await bench.MedianAsync(
                3,
                ["apertium-tagger", "-g", probabilities, file, bench.File("theirs")]
            );
            Measured ours = await bench.MedianAsync(
                3,
                [bench.Dmlc, "tag", "-g", "--model", model, file, "--output", bench.File("ours")]
            );
            bench.Row(name, theirs.Seconds, ours.Seconds, theirs.Seconds / ours.Seconds);
        }
    }

    /// <summary>The two take turns, since the machine's speed drifts while the cluster starts.</summary>
    private static async Task OnClusterAsync(Bench bench, string[] train)
    {
        const int Turns = 5;
        using var cluster = new ProcessCluster(bench, 3);
        await cluster.AwaitWorkersAsync(3);
        bench.Heading("dmlc on brown, from the cluster's first job on", "train, s", "3 workers, s", "Times as long");
        for (int turn = 0; turn < Turns; turn++)
        {
            Measured alone = await bench.RunAsync(train);
            File.Move(bench.File("model"), bench.File("expected"), overwrite: true);
            Measured shared = await bench.DmlcAsync(["submit", .. train[2..], "--cluster", cluster.Url]);
            Bench.Check(bench.SameBytes("model", "expected"), "submit gives the bytes of train.");
            bench.Row(alone.Seconds, shared.Seconds, shared.Seconds / alone.Seconds);
        }
    }

    private static async Task TaggingAsync(Bench bench, string[] trainOnGrowingText)
    {
        string copies = bench.File("ten"),
            brown = await File.ReadAllTextAsync(bench.TaskFile("brown", "raw.txt"));
        await File.WriteAllTextAsync(copies, string.Concat(Enumerable.Repeat(brown, 10)));
        (string, string, string[])[] texts =
        [
            ("Ten copies of brown", copies, Train(bench, "brown")),
            ("20 million tokens whose vocabulary grows", Scale.Job(bench, millions: 20)[0], trainOnGrowingText),
        ];

        bench.Heading("Tagging the training text to a file", "Text", "wc -w, s", "dmlc tag, s", "Ratio");
        foreach ((string name, string text, string[] train) in texts)
        {
            await bench.RunAsync(train);
            Measured counting = await bench.MedianAsync(3, ["env", "LC_ALL=C.UTF-8", "wc", "-w", text]);
            Measured tagging = await bench.MedianAsync(
                3,
                [bench.Dmlc, "tag", text, "--model", bench.File("model"), "--output", bench.File("tagged")]
            );
            bench.Row(name, counting.Seconds, tagging.Seconds, tagging.Seconds / counting.Seconds);
        }
    }
}
