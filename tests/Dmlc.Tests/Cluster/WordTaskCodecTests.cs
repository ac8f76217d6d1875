using Dmlc.Dictionaries;
using Dmlc.Grammars;
using Dmlc.Lexical;
using Dmlc.Lexical.Contexts;
using Dmlc.Lexical.Guessing;
using Dmlc.Lexical.Inflection;
using Dmlc.Lexical.Signals;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Training.WordTasks;
using Google.Protobuf;

namespace Dmlc.Tests.Cluster;

/// <summary>
/// No field of a word task or of its result is dropped on the way. One that has no wire form comes back with the same
/// value whatever was sent. So there are two samples, which must differ in every field, and both must come back whole.
/// </summary>
public class WordTaskCodecTests
{
    private static readonly string[] NotSent =
    [
        // Each node has its own threads, and only the driver hears of progress or fits weights.
        "WordStudy.Threads",
        "WordEvidence.Threads",
        "WordTask.OnStep",
        "SharesTask.Trace",
        // These are made from other fields, when they are first needed or as a delegate.
        "WordStudy.Spelling",
        "Vocabulary.commonestFirst",
        "WordList.matchesAnyCase",
        "EntryTable.matchesAnyCase",
        "EntryTable.knownWords",
        "Inflections.index",
        "Inflections.wordsOfRule",
        // No word task reads these.
        "EntryTable.StruckOut",
        "EntryTable.Names",
        "EntryTable.Morphemes",
        "EntryTable.Renaming",
        // It is older only in a guesser that was loaded, and training learns its own.
        "SuffixGuesser.version",
    ];

    private static readonly WordThreads Threads = WordThreads.One();
    private static readonly Lazy<Trip[]> First = new(() => TripsOf(sample: 1));
    private static readonly Lazy<Trip[]> Second = new(() => TripsOf(sample: 2));

    [Fact]
    public void Every_field_arrives_as_it_was_sent() =>
        AssertNone(
            "These fields change on the way. Give each a place in word_tasks.proto and its codec",
            from trip in First.Value.Concat(Second.Value)
            from path in trip.Sent.Keys.Union(trip.Arrived.Keys)
            where !trip.Sent.GetValueOrDefault(path, []).SequenceEqual(trip.Arrived.GetValueOrDefault(path, []))
            select path
        );

    [Fact]
    public void The_samples_differ_in_every_field() =>
        AssertNone(
            "These fields could be dropped unseen. Give each a value that differs between the samples",
            from trips in First.Value.Zip(Second.Value)
            from path in trips.First.Sent.Keys.Union(trips.Second.Sent.Keys)
            where !Differ(trips.First.Sent.GetValueOrDefault(path), trips.Second.Sent.GetValueOrDefault(path))
            select path
        );

    [Fact]
    public void Every_kind_of_task_has_a_sample() =>
        AssertNone(
            "These tasks have no sample",
            typeof(WordTask)
                .Assembly.GetTypes()
                .Where(type => type.IsSubclassOf(typeof(WordTask)) && !type.IsAbstract)
                .Select(type => type.Name)
                .Except(First.Value.Select(trip => trip.Name))
        );

    [Fact]
    public void A_task_that_is_cut_short_is_refused()
    {
        using var toy = Toy.Of("dogs bark", "dog:N bark:V");
        ByteString whole = WordTaskCodec.Encode(new InflectionTask(new(toy.Lexicon, AutoConstants.Default, Threads)));
        Assert.IsType<InflectionTask>(WordTaskCodec.Decode(whole, Threads));
        Assert.All((int[])[0, 3, whole.Length - 1], length =>
            Assert.Throws<InvalidDataException>(() =>
                WordTaskCodec.Decode(ByteString.CopyFrom(whole.Span[..length]), Threads)
            )
        );
    }

    /// <summary>Two lists of one repeated value do not count, though their lengths differ.</summary>
    private static bool Differ(List<string>? first, List<string>? second) =>
        first is not null && second is not null && !first.SequenceEqual(second) && first.Union(second).Count() > 1;

    private static void AssertNone(string problem, IEnumerable<string> found)
    {
        string[] names = [.. found.Distinct()];
        Assert.True(names.Length == 0, $"{problem}:\n{string.Join('\n', names)}");
    }

    /// <summary>Each task and its result, on a text whose size and values depend on the sample's number.</summary>
    private static Trip[] TripsOf(int sample)
    {
        using Toy toy = ToyOf(sample);
        var study = new WordStudy(LexiconOf(toy, sample), ConstantsOf(sample), Threads);
        double[] Values(int count, double part) => [.. Enumerable.Repeat(part / sample, count)];

        var inflection = new InflectionTask(study);
        HeadwordShares headwords = inflection.Run().Headwords;
        var kinds = new KindTags(Marks: [sample], Numbers: [sample + 1], Reserved: [sample + 2]);
        var candidates = new CandidatesTask(study, kinds, headwords, SuffixGuesser.Learn(study.Lexicon));
        StartingTags start = candidates.Run();
        var words = new WordEvidence(study.Lexicon, start.Candidates, start.Weights, Threads) { Headwords = headwords };
        var shares = new SharesTask(study, words, WordContexts.Gather(toy.Runner, toy.Corpus.Vocabulary))
        {
            FirstSpelling = start.Spelling,
            ShortRun = Values(start.Candidates.Entries, 0.5),
            Examples = Values(start.Candidates.Entries, 0.25),
        };
        return [.. TripsOf(inflection), .. TripsOf(candidates), .. TripsOf(shares)];
    }

    private static Trip[] TripsOf<TResult>(WordTask<TResult> task)
    {
        string name = task.GetType().Name;
        ByteString request = WordTaskCodec.Encode(task);
        TResult answer = WordTaskCodec.ResultOf(task, WordTaskCodec.Answer(request, Threads));
        return [new(name, task, WordTaskCodec.Decode(request, Threads)), new($"{name}.Run()", task.Run(), answer)];
    }

    private static Toy ToyOf(int sample)
    {
        var language = new InflectingLanguage();
        string[][] sentences = [.. language.Sentences(60 * sample, ..20).Select(InflectingLanguage.Words)];

        // Rules that add a capital, and letters that only one sample has.
        string[] nouns = [.. language.Entries.Where(entry => entry.Tag == "NOUN").Select(entry => entry.Word)];
        string[] unusual = ["of", .. nouns[..5].Select(Casing.Usual.Capitalise), sample == 1 ? "é" : "ñ"];

        // A classifier pads its tags to a multiple of 8, so the second sample has 8 more.
        var moreEntries = Enumerable.Range(0, 8 * sample).Select(tag => (nouns[tag], $"A{tag}"));
        var dictionary = TagDictionary.FromEntries(language.Entries.SkipLast(20 * sample).Concat(moreEntries));
        return new Toy([.. sentences, unusual], dictionary);
    }

    private static Lexicon LexiconOf(Toy toy, int sample)
    {
        var answered = new WordTable();
        answered.Add(sample == 1 ? "we" : "by");
        var entries = new TagSets(tagCount: sample, offsets: [0, sample], tags: [.. Enumerable.Range(0, sample)]);
        double[] weights = [.. Enumerable.Repeat(0.5 * sample, sample)];
        long[] counts = toy.Corpus.Vocabulary.Counts;
        return toy.Lexicon with
        {
            Weights = Array.ConvertAll(toy.Lexicon.Weights, weight => weight / sample),
            Words = toy.Lexicon.Words with { Casing = new Casing(HasDotlessI: sample == 1) },
            Openings = Array.ConvertAll(counts, count => count / 2),
            Borrowed = Array.ConvertAll(counts, count => count / 3),
            LeftOutWords = sample,
            Answers = new EntryTable(answered, toy.Lexicon.Tags[..sample], entries, weights, anyCase: [sample == 1]),
        };
    }

    /// <summary>The second sample changes every number and switch, also those that are added later.</summary>
    private static AutoConstants ConstantsOf(int sample)
    {
        if (sample == 1)
            return AutoConstants.Default;
        var constants = new AutoConstants
        {
            Network = new([.. SignalNetwork.Fitted.Weights.Select(weight => weight / 2)]),
        };
        foreach (var (index, property) in typeof(AutoConstants).GetProperties().Where(p => p.CanWrite).Index())
        {
            // Each changes by its own amount, so that two equal ones cannot be swapped unseen.
            object changed = property.GetValue(constants) switch
            {
                double real => real * (1 + (index / 100.0)),
                int whole => whole + index,
                bool isOn => !isOn,
                var other => other,
            };
            property.SetValue(constants, changed);
        }
        return constants;
    }

    private sealed class Trip(string name, object sent, object arrived)
    {
        public string Name { get; } = name;

        public Dictionary<string, List<string>> Sent { get; } = FieldValues.Of(sent, name, NotSent);

        public Dictionary<string, List<string>> Arrived { get; } = FieldValues.Of(arrived, name, NotSent);
    }
}
