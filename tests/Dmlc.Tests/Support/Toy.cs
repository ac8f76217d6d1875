using CsCheck;
using Dmlc.Grammars;
using Dmlc.Lexical;
using Dmlc.Lexical.Guessing;
using Dmlc.ModelFiles;
using Dmlc.Partitions;
using Dmlc.Readers;
using Dmlc.Runners;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Training;

namespace Dmlc.Tests.Support;

public static class Seeded
{
    /// <summary>
    /// Checks a property for seeds 0 onward. A failure names its seed, and happens again on every run.
    /// </summary>
    public static void ForSeeds(int count, Action<Random> holds)
    {
        for (int seed = 0; seed < count; seed++)
        {
            try
            {
                holds(new Random(seed));
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"Seed {seed} fails.", error);
            }
        }
    }

    /// <summary>The same for generated values, each from a fixed stream.</summary>
    public static void ForAll<T>(Gen<T> values, int count, Action<T> holds) =>
        ForSeeds(count, random => holds(values.Generate(new PCG(1, (ulong)random.NextInt64()), null, out _)));
}

/// <summary>A small text and dictionary in memory, with a runner over them.</summary>
internal sealed class Toy : IDisposable
{
    private readonly ComputeThreads threads;

    public Toy(IEnumerable<string[]> sentences, TagDictionary dictionary, int threadCount = 2)
    {
        (Sentences, Dictionary, threads) = ([.. sentences], dictionary, new ComputeThreads(threadCount, spins: false));
        Corpus = CorpusBuilder.From(Sentences, Scratch, CancellationToken.None);
        Runner = new ThreadRunner(Corpus, Scratch, threads, CancellationToken.None);
        Lexicon = Lexicon.Join(Corpus.Vocabulary, dictionary.Table);
        Candidates = Lexicon.Candidates(new AllTagsGuesser(Lexicon.Tags.Length)).Candidates;
    }

    public string[][] Sentences { get; }

    public TagDictionary Dictionary { get; }

    public Scratch Scratch { get; } = new();

    public Corpus Corpus { get; }

    public ThreadRunner Runner { get; }

    public Lexicon Lexicon { get; }

    public TagSets Candidates { get; }

    public int[] Stream => Corpus.Stream.Span.ToArray();

    public int Boundary => Lexicon.Tags.Length;

    /// <summary>Random words with random tags. One word in eight is left out of the dictionary.</summary>
    public static Toy Random(
        Random random,
        int tags = 4,
        int words = 8,
        int sentences = 6,
        int longest = 6,
        int widest = 3,
        int threadCount = 2
    )
    {
        IEnumerable<(string, string)> entries = Enumerable
            .Range(0, words)
            .Where(word => word % 8 != 7)
            .SelectMany(word =>
                Enumerable.Range(0, 1 + random.Next(widest)).Select(_ => ($"w{word}", $"T{random.Next(tags):D3}"))
            )
            .Concat(Enumerable.Range(0, tags).Select(tag => ("absent", $"T{tag:D3}")));
        var dictionary = TagDictionary.FromEntries(entries);
        return new Toy(
            Enumerable
                .Range(0, sentences)
                .Select(_ =>
                    Enumerable.Range(0, 1 + random.Next(longest)).Select(_ => $"w{random.Next(words)}").ToArray()
                ),
            dictionary,
            threadCount
        );
    }

    /// <summary>From sentences split by bars, and entries such as "dog:N,V".</summary>
    public static Toy Of(string text, string entries) =>
        new(
            text.Split('|').Select(sentence => sentence.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
            TagDictionary.FromEntries(
                entries
                    .Split(' ')
                    .SelectMany(
                        entry => entry[(entry.LastIndexOf(':') + 1)..].Split(','),
                        (entry, tag) => (entry[..entry.LastIndexOf(':')], tag)
                    )
            )
        );

    public Partition Whole() => new(new PartitionRange(0, Stream.Length), Corpus.Stream, 0, Scratch);

    public int Entry(string word, string tag) =>
        Candidates.Find(Lexicon.Words.Spellings.Find(word), Array.IndexOf(Lexicon.Tags, tag));

    /// <summary>Every tagging of a sentence, as entries.</summary>
    public IEnumerable<int[]> Taggings(string[] sentence) =>
        sentence
            .Select(Lexicon.Words.Spellings.Find)
            .Aggregate(
                (IEnumerable<int[]>)
                    [
                        [],
                    ],
                (paths, word) =>
                    paths.SelectMany(
                        _ => Enumerable.Range(Candidates.Offsets[word], Candidates.Width(word)),
                        (path, entry) => (int[])[.. path, entry]
                    )
            );

    public IEnumerable<Label> LabelsOf(int[] entries)
    {
        int[] tags = [Boundary, .. entries.Select(entry => Candidates.Tags[entry]), Boundary];
        return tags.Zip(tags.Skip(1), (left, right) => new Label(left, right));
    }

    public bool IsExplainedBy(Grammar grammar) =>
        Sentences.All(sentence =>
            Taggings(sentence).Any(path => LabelsOf(path).All(label => grammar[label.Left, label.Right]))
        );

    public (Model Model, List<StageReport> Stages) Train(TrainingOptions options, params TaggedSentence[] examples)
    {
        var log = new StageLog();
        var job = new TrainingJob(Corpus.Vocabulary, Dictionary.Table, options with { TaggedSentences = examples });
        return (Pipeline.Train(job, Runner, log, CancellationToken.None), log.Stages);
    }

    /// <summary>The body of an upload.</summary>
    public async Task<byte[]> PackageAsync(TrainingOptions options)
    {
        using var package = new MemoryStream();
        await new Coordinator.Jobs.JobPackage(
            new TrainingJob(Corpus.Vocabulary, Dictionary.Table, options),
            Corpus.Stream
        ).WriteAsync(package, CancellationToken.None);
        return package.ToArray();
    }

    public static byte[] BytesOf(Model model)
    {
        using var bytes = new MemoryStream();
        ModelFile.Write(model, bytes);
        return bytes.ToArray();
    }

    public void Dispose()
    {
        Runner.Dispose();
        threads.Dispose();
        Corpus.Dispose();
    }

    private sealed class StageLog : TrainingObserver
    {
        public List<StageReport> Stages { get; } = [];

        public override void OnStage(StageReport stage) => Stages.Add(stage);
    }
}
