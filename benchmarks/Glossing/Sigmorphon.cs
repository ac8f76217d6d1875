using System.Text.Json.Nodes;
using System.Xml.Linq;
using Dmlc.Benchmarks.Harness;

namespace Dmlc.Benchmarks.Glossing;

/// <summary>
/// Word accuracy on the SIGMORPHON 2023 shared task on interlinear glossing (Ginn and others 2023). The tasks are the
/// folders of its <c>data</c>. Dmlc learns from the training set of track 2, and gets the test set as track 1 has it.
/// </summary>
internal static class Sigmorphon
{
    private static readonly char[] Punctuation = [.. ".,;:!?¿¡…\"“”„«»()[]—–"];

    /// <param name="bench">Its tasks are the languages.</param>
    /// <param name="scored">The name of the set that is scored: test or dev.</param>
    public static async Task RunAsync(Bench bench, string scored)
    {
        bench.Heading("SIGMORPHON 2023", "Language", "Training words", "Word accuracy", "Without the translations");
        List<(double With, double Without)> rows = [];
        foreach (string language in bench.Tasks)
        {
            Example[] Read(string set) =>
                ExamplesIn(Directory.GetFiles(bench.TaskFile(language, ""), $"*-{set}-track2-uncovered").Single());
            (Example[] training, Example[] test) = (Read("train"), Read(scored));

            // The test set is no part of the raw text either.
            await File.WriteAllLinesAsync(
                bench.File("raw.txt"),
                training.Select(example => string.Join(' ', example.Words))
            );
            await File.WriteAllLinesAsync(bench.File("glossed.tbt"), training.Select(AsToolbox));
            await bench.DmlcAsync([
                "train",
                bench.File("raw.txt"),
                "--input-format",
                "lines",
                "--tagged",
                bench.File("glossed.tbt"),
                "--model",
                bench.File("model"),
            ]);

            Example[] untranslated = Array.ConvertAll(test, example => example with { Translation = "" });
            rows.Add((await ScoreAsync(bench, test), await ScoreAsync(bench, untranslated)));
            bench.Row(language, training.Sum(example => example.Words.Length), rows[^1].With, rows[^1].Without);
        }

        bench.Row("Mean", null, rows.Average(row => row.With), rows.Average(row => row.Without));
    }

    private static Example[] ExamplesIn(string path)
    {
        static Example Parse(string record)
        {
            string Line(string marker) =>
                record
                    .Split('\n')
                    .FirstOrDefault(line => line.StartsWith(marker, StringComparison.Ordinal))
                    ?[marker.Length..]
                ?? "";
            string[] Cells(string marker) => Line(marker).Split(' ', StringSplitOptions.RemoveEmptyEntries);
            string[] words = Array.ConvertAll(Cells(@"\t "), word =>
                word.Trim(Punctuation) is [_, ..] bare ? bare : word
            );
            return new Example(words, Cells(@"\m "), Cells(@"\g "), Line(@"\l "));
        }

        string[] records = File.ReadAllText(path).Normalize().ReplaceLineEndings("\n").Split("\n\n");
        return [.. records.Select(Parse).Where(example => example.Words.Length > 0)];
    }

    /// <summary>Punctuation is left out, since it has no morphemes.</summary>
    private static string AsToolbox(Example example)
    {
        static string Line(string[] cells) => string.Join(' ', cells.Where(cell => cell.Trim(Punctuation).Length > 0));
        return $"\\ref\n\\tx {Line(example.Words)}\n\\mb {Line(example.Morphs)}\n\\ge {Line(example.Glosses)}\n";
    }

    /// <summary>FLExText keeps each word as it is given.</summary>
    private static XElement AsFlextext(Example[] examples)
    {
        static XElement Item(string type, string text) =>
            new("item", new XAttribute("type", type), new XAttribute("lang", "x"), text);
        static XElement Phrase(Example example) =>
            new(
                "phrase",
                new XElement("words", example.Words.Select(word => new XElement("word", Item("txt", word)))),
                Item("gls", example.Translation)
            );
        var paragraph = new XElement("paragraph", new XElement("phrases", examples.Select(Phrase)));
        return new XElement("document", new XElement("interlinear-text", new XElement("paragraphs", paragraph)));
    }

    /// <summary>
    /// As the shared task scores: by position, over all gold tokens. Punctuation glosses itself there.
    /// </summary>
    private static async Task<double> ScoreAsync(Bench bench, Example[] test)
    {
        AsFlextext(test).Save(bench.File("test.flextext"));
        Measured tagged = await bench.DmlcAsync([
            "tag",
            bench.File("test.flextext"),
            "--model",
            bench.File("model"),
            "--glosses",
            "--output-format",
            "jsonl",
        ]);
        JsonNode[][] found = GlossedTasks.SentencesOf(tagged.Output);
        Bench.Check(found.Length == test.Length, "each sentence comes out as one");

        static bool IsRight(string gold, JsonNode token) =>
            gold.Replace('=', '-').Replace('_', '.') == (GlossedTasks.GlossesOf(token) ?? (string?)token["word"]);
        int right = test.Zip(found, (example, tokens) => example.Glosses.Zip(tokens, IsRight).Count(holds => holds))
            .Sum();
        return 100.0 * right / test.Sum(example => example.Glosses.Length);
    }

    private sealed record Example(string[] Words, string[] Morphs, string[] Glosses, string Translation);
}
