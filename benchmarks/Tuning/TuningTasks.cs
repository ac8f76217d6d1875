using System.IO.Hashing;
using System.Text;
using Dmlc.Benchmarks.Harness;

namespace Dmlc.Benchmarks.Tuning;

/// <summary>A task that the network is fitted on or judged by.</summary>
/// <param name="Task">Its text, dictionary and gold.</param>
/// <param name="Language">No task is scored by a network that was fitted on its language.</param>
/// <param name="Set">The tasks that it is reported with.</param>
/// <param name="Weight">How much it counts in a fit.</param>
internal sealed record TuningTask(TaggingTask Task, string Language, string Set, double Weight);

/// <summary>Gathers the real tasks, and those that are simulated from treebanks.</summary>
internal static class TuningTasks
{
    /// <summary>The set of the tasks that are made from treebanks.</summary>
    public const string Simulated = "simulated";

    private const int DrawsOfEachKind = 2;

    /// <summary>Real lists are few, and have faults that no simulation thought of.</summary>
    private const double WeightOfWordList = 12;
    private const double WeightOfAnalyser = 6;
    private const double WeightOfCorpus = 3;

    /// <summary>A word list's name starts with the code of its language. The other tasks' names do not.</summary>
    private static readonly (string Start, string Language)[] Languages =
    [
        ("bosque", "pt"),
        ("portuguese", "pt"),
        ("tut", "it"),
        ("italian", "it"),
        ("malagasy", "mg"),
        ("danish", "da"),
        ("greek", "el"),
        ("spanish", "es"),
        ("czech", "cs"),
        ("breton", "br"),
        ("kazakh", "Kazakh"),
        ("ud-german", "de"),
        ("ud-finnish", "fi"),
        ("", "en"),
    ];

    /// <param name="wordLists">A folder of tasks.</param>
    /// <param name="corpora">Another, with dictionaries from tagged text.</param>
    /// <param name="streams">Another, of analysers' output.</param>
    /// <param name="treebanks">A folder of treebanks.</param>
    /// <param name="moreText">
    /// A folder with a large tokenized text for some word lists' languages, such as de.txt.
    /// </param>
    public static TuningTask[] Gather(
        string wordLists,
        string corpora,
        string streams,
        string treebanks,
        string moreText
    )
    {
        string? TextOf(string language) =>
            Path.Combine(moreText, language + ".txt") is var path && File.Exists(path) ? path : null;
        List<TuningTask> tasks = [];
        foreach (string folder in FoldersIn(wordLists))
        {
            string language = Path.GetFileName(folder).Split('-')[0];
            tasks.Add(new(new TaggingTask(folder), language, "word lists", WeightOfWordList));
            if (TextOf(language) is { } text)
                tasks.AddRange(WithMoreText(folder, language, text));
        }

        foreach (TaggingTask task in TaggingTask.AllIn(corpora))
            tasks.Add(new(task, LanguageOf(task), "corpora", WeightOfCorpus));
        foreach (TaggingTask task in FoldersIn(streams).Select(TaggingTask.OfStream))
            tasks.Add(new(task, LanguageOf(task), "analysers, by coarse tags", WeightOfAnalyser));
        foreach (Treebank treebank in FoldersIn(treebanks).Select(Treebank.Load))
            tasks.AddRange(SimulatedFrom(treebank));

        // The longest go first, so that the threads end together.
        return [.. tasks.OrderByDescending(task => task.Task.Tokens)];
    }

    private static IEnumerable<TuningTask> SimulatedFrom(Treebank treebank) =>
        from kind in Enum.GetValues<ListKind>()
        from draw in Enumerable.Range(0, DrawsOfEachKind)
        let lists = new SimulatedLists(treebank, SeedOf($"{treebank.Language} {kind} {draw}"))
        select new TuningTask(
            lists.TaskOf(kind, moreText: []),
            treebank.Language,
            Simulated,
            Weight: 1.0 / DrawsOfEachKind
        );

    /// <summary>
    /// A task with all of a large text, and lists that are simulated from its gold with a part of that.
    /// </summary>
    private static IEnumerable<TuningTask> WithMoreText(string folder, string language, string text)
    {
        const int SentencesBesideSimulated = 100_000;
        var real = new TaggingTask(folder, text);
        yield return new(real, language, "word lists with more text", WeightOfWordList);

        static TreebankWord[] WordsOf(TaggedSentence sentence) =>
            [.. sentence.Words.Zip(sentence.Tags, (word, tag) => new TreebankWord(word, Lemma: word, tag, tag))];
        var gold = new Treebank(language, Array.ConvertAll(real.Gold, WordsOf));
        foreach (ListKind kind in (ListKind[])[ListKind.Commonest, ListKind.Corpus])
        {
            IEnumerable<string[]> more = File.ReadLines(text)
                .Take(SentencesBesideSimulated)
                .Select(line => line.Split(' '));
            TaggingTask simulated = new SimulatedLists(gold, SeedOf($"{language} {kind}")).TaskOf(kind, more);
            yield return new(simulated, language, Simulated, WeightOfCorpus);
        }
    }

    private static string LanguageOf(TaggingTask task) =>
        Languages.First(known => task.Name.StartsWith(known.Start, StringComparison.Ordinal)).Language;

    private static int SeedOf(string name) => (int)Crc32.HashToUInt32(Encoding.UTF8.GetBytes(name));

    private static IEnumerable<string> FoldersIn(string folder) =>
        Directory.GetDirectories(folder).Order(StringComparer.Ordinal);
}
