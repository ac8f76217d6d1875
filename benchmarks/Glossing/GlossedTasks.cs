using System.Text;
using System.Text.Json.Nodes;
using Dmlc.Benchmarks.Harness;

namespace Dmlc.Benchmarks.Glossing;

/// <summary>
/// Accuracy and training time on linguists' projects. Each task has <c>raw.txt</c>, <c>lexicon.*</c>, glossed texts
/// <c>small.*</c> and <c>all.*</c>, and <c>gold.jsonl</c> in the layout of <c>dmlc tag --glosses</c>.
/// </summary>
internal static class GlossedTasks
{
    private const int TimedRuns = 3;
    private const double Approval = 0.9;

    private static readonly string[] Settings = ["lexicon", "small", "all"];

    private static readonly Func<JsonNode, string?>[] Parts = [token => (string?)token["tag"], LemmaOf, GlossesOf];

    /// <param name="bench">Its tasks are such projects.</param>
    /// <param name="earlier">
    /// A release that does not gloss, whose time on the lexicon alone is the unit; or null.
    /// </param>
    public static async Task RunAsync(Bench bench, string? earlier)
    {
        bench.Heading(
            "Glossing",
            "Task",
            "Learned from",
            "Tag",
            "Lemma",
            "Gloss", "Approved", "Of those, right",
            "Seconds",
            "Times the earlier release"
        );
        List<(string Setting, double?[] Figures)> rows = [];
        foreach (string task in bench.Tasks.Where(task => File.Exists(bench.TaskFile(task, "gold.jsonl"))))
        {
            string Find(string name) => Directory.GetFiles(bench.TaskFile(task, ""), name + ".*").Single();
            string[] train = ["train", Find("raw"), "--dict", Find("lexicon"), "--model", bench.File("model")];
            foreach (string setting in Settings)
            {
                Measured? unit = earlier is null ? null : await bench.MedianAsync(TimedRuns, [earlier, .. train]);
                string[] glossed = setting == "lexicon" ? [] : ["--tagged", Find(setting)];
                Measured run = await bench.MedianAsync(TimedRuns, [bench.Dmlc, .. train, .. glossed]);
                double?[] figures = await ScoreAsync(bench, Find("gold"));
                bench.Row([task, setting, .. figures.Cast<object?>(), run.Seconds, run.Seconds / unit?.Seconds]);
                rows.Add((setting, figures));
            }
        }

        foreach (IGrouping<string, double?[]> setting in rows.GroupBy(row => row.Setting, row => row.Figures))
        {
            bench.Row([
                "Mean",
                setting.Key,
                .. setting.First().Select((_, part) => (object?)setting.Average(row => row[part])),
            ]);
        }
    }

    public static JsonNode[][] SentencesOf(string jsonLines) =>
        [
            .. jsonLines
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonNode.Parse(line)!["tokens"]!.AsArray().OfType<JsonNode>().ToArray()),
        ];

    /// <summary>A space or an underscore in a gloss is the same as a dot.</summary>
    public static string? GlossesOf(JsonNode token) =>
        token["morphemes"] is JsonArray { Count: > 0 } morphs
            ? string.Join('-', morphs.Select(morph => Bare(morph!["gloss"])?.Replace(' ', '.').Replace('_', '.')))
            : null;

    /// <summary>As <c>--approve</c> decides.</summary>
    private static bool IsApproved(JsonNode token) =>
        (double?)token["analysisProbability"] >= Approval
        && token["morphemes"]!.AsArray().All(morph => morph!["gloss"] is not null && morph["unlisted"] is null);

    private static string? LemmaOf(JsonNode token) => Bare(token["lemma"])?.ToLowerInvariant();

    private static string? Bare(JsonNode? text) =>
        ((string?)text)?.Normalize(NormalizationForm.FormC).Trim('-', '=', ' ');

    /// <summary>A word counts only for the parts that its gold has.</summary>
    public static async Task<double?[]> ScoreAsync(Bench bench, string goldPath)
    {
        JsonNode[][] gold = SentencesOf(await File.ReadAllTextAsync(goldPath));
        static string TextOf(JsonNode[] sentence) => string.Join(' ', sentence.Select(token => (string?)token["word"]));
        await File.WriteAllLinesAsync(bench.File("text"), gold.Select(TextOf));
        Measured tagged = await bench.DmlcAsync([
            "tag",
            bench.File("text"),
            "--model",
            bench.File("model"),
            "--input-format",
            "lines",
            "--glosses", "--probabilities",
            "--output-format",
            "jsonl",
        ]);
        JsonNode[][] found = SentencesOf(tagged.Output);
        Bench.Check(found.Select(TextOf).SequenceEqual(gold.Select(TextOf)), "the words come out as they went in");

        var pairs = gold.Zip(found).SelectMany(sentence => sentence.First.Zip(sentence.Second)).ToList();
        double? PercentRight(Func<JsonNode, string?> part) =>
            pairs
                .Where(pair => !string.IsNullOrEmpty(part(pair.First)))
                .Average(pair => (double?)(part(pair.First) == part(pair.Second) ? 100 : 0));
        var glossed = pairs.FindAll(pair => !string.IsNullOrEmpty(GlossesOf(pair.First)));
        var approved = glossed.FindAll(pair => IsApproved(pair.Second));
        static bool IsRight(JsonNode gold, JsonNode token) =>
            Array.TrueForAll(Parts, part => string.IsNullOrEmpty(part(gold)) || part(gold) == part(token));
        double? right = approved.Average(pair => (double?)(IsRight(pair.First, pair.Second) ? 100 : 0));
        return [.. Parts.Select(PercentRight), 100.0 * approved.Count / glossed.Count, right];
    }
}
