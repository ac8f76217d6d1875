using Dmlc.Approving;
using Dmlc.Benchmarks.Harness;
using Dmlc.Documents;
using Dmlc.ModelFiles;
using Dmlc.Readers;
using Dmlc.Tagging;

namespace Dmlc.Benchmarks.Glossing;

/// <summary>
/// What correcting sentences gains in the order that the workbench offers, and in the text's own. The corrections come
/// from a task's glossed text, so only its sentences can be offered. None of them is scored.
/// </summary>
internal sealed class SentenceOrders(Bench bench, string task)
{
    private const int Words = 1000;

    /// <summary>The workbench trains after every step. That would take too long here.</summary>
    private const int WordsBetweenModels = 250;

    private const int GlossesPart = 2;

    public static async Task RunAsync(Bench bench)
    {
        bench.Heading($"Glosses after {Words} corrected words", "Task", "In the text's order", "In the offered order");
        List<(double InText, double Offered)> rows = [];
        foreach (string task in bench.Tasks.Where(task => File.Exists(bench.TaskFile(task, "gold.jsonl"))))
        {
            rows.Add(await new SentenceOrders(bench, task).CompareAsync());
            bench.Row(task, rows[^1].InText, rows[^1].Offered);
        }

        bench.Row("Mean", rows.Average(row => row.InText), rows.Average(row => row.Offered));
    }

    private static ApprovedSentence Corrected(WorkSentence sentence, TaggedSentence right)
    {
        static Approval? ApprovalOf(string word, Analysis own) =>
            own.IsGlossed
                ? new Approval(
                    new Analysis
                    {
                        Tag = own.Category,
                        Morphs = [.. WordGloss.Of(own, word).Morphs.Select(morph => morph.ToMorph())],
                    },
                    IsCorrection: true
                )
                : null;
        var asGlossed = new ApprovedSentence(
            sentence.Key,
            [.. right.Words],
            [.. right.Words.Zip(right.Analyses, ApprovalOf)],
            []
        );
        return asGlossed with { Words = sentence.Words, OfWords = asGlossed.On(sentence.Words) };
    }

    private string Find(string name) => Directory.GetFiles(bench.TaskFile(task, ""), name + ".*").Single();

    private async Task<(double InText, double Offered)> CompareAsync()
    {
        Model first = await TrainAsync([]);
        var text = WorkText.Read([Find("raw")], new ReadOptions(), first);
        ILookup<string, TaggedSentence> glossed = TaggedSentence
            .Load(Find("all"))
            .ToLookup(sentence => string.Concat(sentence.Words.Select(SentenceKey.LettersOf)));
        Dictionary<int, ApprovedSentence> known = text
            .Sentences.Where(sentence =>
                glossed[sentence.Key.Letters].ElementAtOrDefault(sentence.Key.Repeat) is not null
            )
            .ToDictionary(
                sentence => sentence.Id,
                sentence => Corrected(sentence, glossed[sentence.Key.Letters].ElementAt(sentence.Key.Repeat))
            );

        List<ApprovedSentence> inText = [];
        foreach (int id in known.Keys.Order().TakeWhile(_ => inText.Sum(sentence => sentence.Count) < Words))
            inText.Add(known[id]);
        double ofText = await ScoreAsync(inText);
        return (ofText, await ScoreAsync(await OfferedAsync(text, first, known)));
    }

    private async Task<List<ApprovedSentence>> OfferedAsync(
        WorkText text,
        Model first,
        Dictionary<int, ApprovedSentence> known
    )
    {
        List<ApprovedSentence> done = [];
        var reading = new TextReading(text, first, CancellationToken.None);
        for (int words = 0, learned = 0; words < Words; words += done[^1].Count)
        {
            if (words - learned >= WordsBetweenModels)
                (reading, learned) = (new TextReading(text, await TrainAsync(done), CancellationToken.None), words);
            var order = new SentenceOrder(text, reading, Approvals.None.With(done));
            int next = order.Best(sentence => known.ContainsKey(sentence.Id))!.Id;
            done.Add(known[next]);
            known.Remove(next);
        }

        return done;
    }

    private async Task<double> ScoreAsync(List<ApprovedSentence> approved)
    {
        await TrainAsync(approved);
        return (await GlossedTasks.ScoreAsync(bench, Find("gold")))[GlossesPart]!.Value;
    }

    private async Task<Model> TrainAsync(List<ApprovedSentence> approved)
    {
        (string file, string model) = (bench.File("approved.jsonl"), bench.File("model"));
        await File.WriteAllBytesAsync(file, ApprovalFile.LinesOf(approved));
        await bench.DmlcAsync(["train", Find("raw"), "--dict", Find("lexicon"), "--approved", file, "--model", model]);
        return ModelFile.Load(model);
    }
}
