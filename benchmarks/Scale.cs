using System.Text.Json.Nodes;
using Dmlc.Benchmarks.Harness;
using Dmlc.Cli.Reports;

namespace Dmlc.Benchmarks;

/// <summary>The default method's time and memory as a text grows, and its vocabulary with it.</summary>
internal static class Scale
{
    private const long Million = 1_000_000;

    /// <summary>What the runtime gives its heap in a container of 2 GiB.</summary>
    private const string HeapOfSmallContainer = "DOTNET_GCHeapHardLimit=0x60000000";

    public static async Task RunAsync(Bench bench, int[] millions)
    {
        bench.Heading(
            "Default options",
            [
                .. (string[])["Million tokens", "Words", "Seconds", "Times the last"],
                .. (string[])["Peak MiB", "Anonymous MiB", "Scratch MiB", "Model, MB"],
            ]
        );
        List<(double Size, double Seconds)> times = [];
        foreach (int size in millions)
        {
            string[] train = [bench.Dmlc, "train", .. Job(bench, size), "--model", bench.File("model"), "--json"];
            Measured run = await bench.MedianAsync(size > 100 ? 1 : 3, train, watchesMemory: true);
            bench.Row(
                size,
                JsonNode.Parse(run.Output)!["words"],
                run.Seconds,
                times.Count == 0 ? null : run.Seconds / times[^1].Seconds,
                (int)run.PeakMemory,
                (int)run.AnonymousMemory,
                (int)run.ScratchFiles,
                ModelMegabytes(bench)
            );
            times.Add((size, run.Seconds));
        }

        Curve[] curves = [new("auto", times)];
        bench.Plot("scale.svg", Curves.Svg("Million tokens", "Seconds", curves, logarithmic: true, isDocument: true));
    }

    /// <summary>The arguments that name a growing text, which is written once, and its dictionary.</summary>
    public static string[] Job(Bench bench, int millions)
    {
        string text = bench.File($"{millions}.txt");
        if (!File.Exists(text))
            new SampledText(bench).Write(text, millions * Million, grows: true);
        return [text, "--dict", bench.TaskFile("brown", "dict.tsv")];
    }

    public static async Task ExtremesAsync(Bench bench)
    {
        bench.Heading("With the heap of 2 GiB of memory", "Text", "Seconds", "Peak MiB", "Anonymous MiB", "Model, MB");
        var random = new Random(1);
        async Task TrainAsync(string name, IEnumerable<long> tokens, int listedWords, int tags)
        {
            const int SentenceLength = 20,
                MostTagsOfWord = 3;
            static string Word(long number) => SampledText.InSyllables(number + 1, mostSyllables: 8);
            IEnumerable<string> EntriesOf(int word) =>
                Enumerable
                    .Range(0, random.Next(MostTagsOfWord))
                    .Select(_ => random.Next(tags))
                    .Append(word % tags)
                    .Select(tag => $"{Word(word)}\tT{tag}");
            IEnumerable<string[]> sentences = tokens.Select(Word).Chunk(SentenceLength);
            await File.WriteAllLinesAsync(bench.File("text"), sentences.Select(words => string.Join(' ', words)));
            await File.WriteAllLinesAsync(bench.File("dict"), Enumerable.Range(0, listedWords).SelectMany(EntriesOf));

            string[] files = [bench.File("text"), "--dict", bench.File("dict"), "--model", bench.File("model")];
            Measured run = await bench.RunAsync(["env", HeapOfSmallContainer, bench.Dmlc, "train", .. files], true);
            bench.Row(name, run.Seconds, (int)run.PeakMemory, (int)run.AnonymousMemory, ModelMegabytes(bench));
        }

        IEnumerable<long> alternating = Enumerable
            .Range(0, 10_000_000)
            .Select(token => token % 2 == 0 ? random.NextInt64(2000) : 2000 + (token / 2));
        await TrainAsync("5 million unlisted words, 17 tags", alternating, listedWords: 2000, tags: 17);

        IEnumerable<long> drawn = Enumerable.Range(0, 100_000).Select(_ => random.NextInt64(20_000));
        await TrainAsync("7,000 tags, 100,000 tokens", drawn, listedWords: 18_000, tags: 7000);
    }

    private static double ModelMegabytes(Bench bench) => new FileInfo(bench.File("model")).Length / (double)Million;
}
