using Dmlc.Benchmarks.Harness;
using Dmlc.Evaluation;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Training;

namespace Dmlc.Benchmarks;

/// <summary>The default method with each part left out in turn, with a few tagged sentences, and as an auditor.</summary>
internal static class AutoParts
{
    private const int Examples = 100;
    private const int Doubts = 50;

    public static Task RunAsync(Bench bench)
    {
        string[] tasks = bench.Tasks;
        Dictionary<string, TaggedSentence[]> gold = tasks.ToDictionary(task => task, task => TaggedText.Read(bench.TaskFile(task, "gold.tsv"), new ReadOptions()).ToArray());
        double[] Scores(Func<string, double?> score) => [.. tasks.AsParallel().AsOrdered().Select(task => score(task)!.Value)];

        Dictionary<string, Model> models = tasks.AsParallel().ToDictionary(task => task, task => Train(bench, task, null, []));
        double[] whole = Scores(task => Scorer.OfModel(models[task], gold[task]).Accuracy);
        bench.Heading($"What each part adds to the mean of {whole.Average():F2}%", "Part", "Points", "Most on one task");
        foreach (string part in AutoMethod.Parts)
        {
            double[] gains = [.. whole.Zip(Scores(task => Scorer.OfModel(Train(bench, task, part, []), gold[task]).Accuracy), (with, without) => with - without)];
            bench.Row(part, gains.Average(), $"{gains.Max():F1} on {tasks[Array.IndexOf(gains, gains.Max())]}");
        }

        double[] without = Scores(task => Scorer.OfModel(models[task], gold[task].Skip(Examples)).Accuracy);
        double[] with = Scores(task => Scorer.OfModel(Train(bench, task, null, gold[task][..Examples]), gold[task].Skip(Examples)).Accuracy);
        bench.Heading($"With the first {Examples} gold sentences as --tagged, scored on the rest", "Mean without", "Mean with", "Least gain on a task");
        bench.Row(without.Average(), with.Average(), with.Zip(without, (a, b) => a - b).Min());

        if (models.TryGetValue("ewt-noisy", out Model? noisy) && tasks.Contains("ewt"))
        {
            var clean = TagDictionary.Load(bench.TaskFile("ewt", "dict.tsv"));
            bench.Print($"\nOf the first {Doubts} doubted entries of ewt-noisy, {DictionaryAudit.Of(noisy, Doubts).Doubted.Count(row => !clean.TagsOf(row.Word).Contains(row.Tag))} are absent from ewt's dictionary.");
        }
        return Task.CompletedTask;
    }

    private static Model Train(Bench bench, string task, string? omitted, TaggedSentence[] examples)
    {
        var dictionary = TagDictionary.Load(bench.TaskFile(task, "dict.tsv"));
        var scratch = new Scratch();
        using Corpus corpus = CorpusBuilder.Read([bench.TaskFile(task, "raw.txt")], new ReadOptions(), () => dictionary.Words, scratch, 1, CancellationToken.None);
        using var threads = new ComputeThreads(1);
        using var runner = new ThreadRunner(corpus, scratch, threads, CancellationToken.None);
        var job = new TrainingJob(corpus.Vocabulary, dictionary, new TrainingOptions()) { Examples = examples };
        return new AutoMethod(new TrainingRun(job, runner, new TrainingObserver(), CancellationToken.None), omitted).Train();
    }
}
