using Dmlc.Analyses;
using Dmlc.Asking;
using Dmlc.Dictionaries;
using Dmlc.Evaluation;
using Dmlc.Lexical;
using Dmlc.Lexical.Signals;
using Dmlc.Partitions;
using Dmlc.Readers;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Training;

namespace Dmlc.Benchmarks.Harness;

/// <summary>A task that is read once, and trained on in this process as often as a search needs.</summary>
internal sealed class TaggingTask : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Corpus corpus;

    /// <param name="folder">It has raw.txt, dict.tsv and gold.tsv.</param>
    /// <param name="moreText">Files to train on beside its raw.txt.</param>
    public TaggingTask(string folder, params string[] moreText)
    {
        Name = Path.GetFileName(folder);
        Dictionary = TagDictionary.Load(Path.Combine(folder, "dict.tsv"));
        Gold = [.. TaggedSentence.Load(Path.Combine(folder, "gold.tsv"))];
        corpus = CorpusBuilder.Read(
            [Path.Combine(folder, "raw.txt"), .. moreText],
            new ReadOptions { TextFormat = TextFormat.Lines },
            () => Dictionary.Table.KnownWords,
            scratch,
            1,
            CancellationToken.None
        );
    }

    public TaggingTask(string name, IEnumerable<IEnumerable<string>> text, TagDictionary list, TaggedSentence[] gold)
    {
        (Name, Dictionary, Gold) = (name, list, gold);
        corpus = CorpusBuilder.From(text, scratch, CancellationToken.None);
    }

    /// <summary>An analyser's output has no dictionary. Its gold has the coarse tags of its units.</summary>
    private TaggingTask(string name, Corpus units, Corpus chosen)
    {
        (Name, Dictionary, corpus) = (name, TagDictionary.FromEntries([("none", "none")]), units);
        string CoarseTagOf(int unit) =>
            LexicalUnit.Parse(chosen.Vocabulary.Words.Text(unit)).Analyses is [var only, ..] ? only.Coarse : "";
        Queue<string> tags = new(SentencesOf(chosen).SelectMany(sentence => sentence).Select(CoarseTagOf));
        Bench.Check(tags.Count == Tokens, $"{Name} has a gold reading for each unit");

        WordTable words = AnalysedLexicon.Of(units.Vocabulary, answers: null, examples: []).Lexicon.Words.Spellings;
        TaggedSentence Tagged(int[] sentence) => new(sentence.Select(unit => (words.Text(unit), tags.Dequeue())));
        Gold = [.. SentencesOf(units).Select(Tagged)];
    }

    public string Name { get; }

    public TagDictionary Dictionary { get; }

    public TaggedSentence[] Gold { get; }

    public long Tokens => corpus.Vocabulary.Tokens;

    /// <param name="folder">It has analysed.txt and gold.txt.</param>
    public static TaggingTask OfStream(string folder)
    {
        Corpus Read(string file) =>
            CorpusBuilder.Read(
                [Path.Combine(folder, file)],
                new(),
                () => new(),
                new Scratch(),
                1,
                CancellationToken.None
            );
        using Corpus chosen = Read("gold.txt");
        return new TaggingTask(Path.GetFileName(folder), Read("analysed.txt"), chosen);
    }

    public static TaggingTask[] AllIn(string folder) =>
        [.. Directory.GetDirectories(folder).Order(StringComparer.Ordinal).Select(task => new TaggingTask(task))];

    /// <summary>Measures each task on a thread of its own, the next as soon as a core is free.</summary>
    public static T[] Measure<TTask, T>(TTask[] tasks, Func<TTask, T> measure)
    {
        var results = new T[tasks.Length];
        using var threads = new ComputeThreads(Environment.ProcessorCount, spins: false);
        threads.For(tasks.Length, (index, _) => results[index] = measure(tasks[index]));
        return results;
    }

    public Model Train(
        AutoConstants constants,
        SignalTrace? trace = null,
        TaggedSentence[]? examples = null,
        TagDictionary? answers = null
    )
    {
        var options = new TrainingOptions
        {
            Constants = constants,
            TaggedSentences = examples ?? [],
            Answers = answers,
            Threads = 1,
        };
        EntryTable? list = corpus.TokenKind == TokenKind.Unit ? null : Dictionary.Table;
        var workload = new Workload(new TrainingJob(corpus.Vocabulary, list, options), corpus, scratch);
        return workload.RunHere(
            new TrainingObserver(),
            run => new AutoMethod(run, trace).Train(),
            CancellationToken.None
        );
    }

    public Survey SurveyBy(Model model) => Survey.Of(model, corpus, CancellationToken.None);

    public double Accuracy(Model model, int skippedSentences = 0) =>
        Scorer.OfModel(model, Gold.Skip(skippedSentences)).Accuracy ?? 0;

    public double Accuracy(AutoConstants constants) => Accuracy(Train(constants));

    public void Dispose() => corpus.Dispose();

    private static List<int[]> SentencesOf(Corpus text)
    {
        ReadOnlySpan<int> words = text.Stream.Span[1..^1];
        List<int[]> sentences = [];
        foreach (Range sentence in words.Split(Corpus.Boundary))
            sentences.Add([.. words[sentence]]);
        return sentences;
    }
}
