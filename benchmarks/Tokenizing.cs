using System.Globalization;
using System.Text;
using Dmlc.Benchmarks.Harness;

namespace Dmlc.Benchmarks;

/// <summary>
/// Scores the splitting of prose against the <c># text</c> lines of treebanks of Universal Dependencies.
/// </summary>
internal static class Tokenizing
{
    /// <summary>For a treebank that marks no paragraphs.</summary>
    private const int SentencesInParagraph = 10;

    /// <param name="bench">The run.</param>
    /// <param name="treebanks">A folder for each, with its CoNLL-U files.</param>
    /// <param name="validator">UD's validator, as a command.</param>
    public static async Task RunAsync(Bench bench, string treebanks, string? validator)
    {
        bench.Heading("Tokenizing", "Treebank", "Dictionary", "Token F1", "Sentence F1");
        List<(double Tokens, double Sentences)> scores = [];
        foreach (string folder in Directory.GetDirectories(treebanks).Order(StringComparer.Ordinal))
        {
            (string split, Sentence[] source, Sentence[] gold) = Splits(folder);
            await File.WriteAllLinesAsync(
                bench.File("dict"),
                source.SelectMany(sentence => sentence.Entries).Distinct()
            );
            await File.WriteAllTextAsync(bench.File("text"), RunningText(gold));

            (double tokens, double sentences) = await ScoreAsync(bench, gold);
            if (validator is not null)
                await bench.RunAsync([validator, "--lang", "ud", "--level", "1", bench.File("tagged")]);
            scores.Add((tokens, sentences));
            bench.Row(Path.GetFileName(folder), split, tokens, sentences);
        }

        bench.Row("Mean", "", scores.Average(score => score.Tokens), scores.Average(score => score.Sentences));
    }

    /// <summary>The test file is scored. Where there is no other, its first half gives the dictionary.</summary>
    private static (string Split, Sentence[] Source, Sentence[] Gold) Splits(string folder)
    {
        string? FileOf(string split) => Directory.GetFiles(folder, $"*-{split}.conllu").FirstOrDefault();

        Sentence[] test = Read(FileOf("test")!);
        string? other = Array.Find(["dev", "train"], split => FileOf(split) is not null);
        return other is null
            ? ("half of test", test[..(test.Length / 2)], test[(test.Length / 2)..])
            : (other, Read(FileOf(other)!), test);
    }

    private static string RunningText(Sentence[] gold)
    {
        bool marksParagraphs = gold.Count(sentence => sentence.StartsParagraph) > 1;
        string GapBefore(int index) =>
            (marksParagraphs ? gold[index].StartsParagraph : index % SentencesInParagraph == 0) || index == 0 ? "\n\n"
            : gold[index - 1].TouchesNext ? ""
            : " ";

        return string.Concat(gold.Select((sentence, index) => GapBefore(index) + sentence.Text)).TrimStart() + "\n";
    }

    private static async Task<(double Tokens, double Sentences)> ScoreAsync(Bench bench, Sentence[] gold)
    {
        string[] common = [bench.File("text"), "--model", bench.File("model"), "--input-format", "prose"];
        await bench.DmlcAsync([
            "train",
            .. common,
            "--dict",
            bench.File("dict"),
            "--dict-format",
            "plain",
            "--method",
            "em",
            "--iterations",
            "1",
        ]);
        await bench.DmlcAsync(["tag", .. common, "--output-format", "conllu", "--output", bench.File("tagged")]);
        Sentence[] found = Read(bench.File("tagged"));
        Bench.Check(
            found.Sum(sentence => sentence.Length) == gold.Sum(sentence => sentence.Length),
            "no character is lost"
        );

        HashSet<Range> foundTokens =
        [
            .. Spans(found.SelectMany(sentence => sentence.Tokens).Select(token => token.Length)),
        ];
        Token[] tokens = [.. gold.SelectMany(sentence => sentence.Tokens)];

        // A multiword token is right whole or in its parts.
        IEnumerable<Range> goldTokens = Spans(tokens.Select(token => token.Length))
            .Zip(tokens, (whole, token) =>
                foundTokens.Contains(whole) || token.Parts.Sum() != token.Length
                    ? [whole]
                    : Spans(token.Parts, whole.Start.Value)
            )
            .SelectMany(spans => spans);
        return (
            F1(foundTokens, [.. goldTokens]),
            F1(
                [.. Spans(found.Select(sentence => sentence.Length))],
                [.. Spans(gold.Select(sentence => sentence.Length))]
            )
        );
    }

    private static IEnumerable<Range> Spans(IEnumerable<int> lengths, int start = 0) =>
        lengths.Select(length => start..(start += length));

    private static double F1(HashSet<Range> found, HashSet<Range> gold) =>
        200.0 * found.Count(gold.Contains) / (found.Count + gold.Count);

    private static Sentence[] Read(string path) =>
        [
            .. File.ReadAllText(path)
                .Trim()
                .Split("\n\n", StringSplitOptions.RemoveEmptyEntries)
                .Select(lines => new Sentence(lines.Split('\n'))),
        ];

    /// <summary>Places are counted in visible characters.</summary>
    private static int LengthOf(string form) =>
        form.Normalize()
            .EnumerateRunes()
            .Count(character =>
                !Rune.IsWhiteSpace(character) && Rune.GetUnicodeCategory(character) != UnicodeCategory.Format
            );

    private sealed record Token(int Length, List<int> Parts);

    private sealed class Sentence
    {
        public Sentence(string[] lines)
        {
            const string TextComment = "# text =";
            Text = lines
                .First(line => line.StartsWith(TextComment, StringComparison.Ordinal))[TextComment.Length..]
                .Trim();
            StartsParagraph = lines.Any(line =>
                line.StartsWith("# newpar", StringComparison.Ordinal)
                || line.StartsWith("# newdoc", StringComparison.Ordinal)
            );
            int lastPart = 0;
            foreach (
                string[] cells in lines
                    .Select(line => line.Split('\t'))
                    .Where(cells => cells.Length == 10 && !cells[0].Contains('.'))
            )
            {
                int[] ids = Array.ConvertAll(cells[0].Split('-'), int.Parse);
                if (ids.Length == 1)
                    Entries.Add($"{cells[1]}\t{cells[3]}");
                if (ids[0] <= lastPart)
                {
                    Tokens[^1].Parts.Add(LengthOf(cells[1]));
                    continue;
                }

                Tokens.Add(new Token(LengthOf(cells[1]), []));
                (lastPart, TouchesNext) = (
                    ids.Length > 1 ? ids[1] : 0,
                    cells[9].Contains("SpaceAfter=No", StringComparison.Ordinal)
                );
            }
        }

        public string Text { get; }

        public bool StartsParagraph { get; }

        public bool TouchesNext { get; }

        public List<Token> Tokens { get; } = [];

        public List<string> Entries { get; } = [];

        public int Length => Tokens.Sum(token => token.Length);
    }
}
