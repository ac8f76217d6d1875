using Dmlc.Dictionaries;
using Dmlc.Grammars;
using Dmlc.Lexical;
using Dmlc.Text;

namespace Dmlc.Training;

/// <summary>The counts that tagged sentences make certain.</summary>
/// <param name="Labels">Each label, once for each time that it occurs.</param>
/// <param name="Entries">By entry.</param>
internal sealed record ExampleCounts(IReadOnlyList<int> Labels, double[] Entries)
{
    public void AddLabelsTo(double[] transitionCounts)
    {
        foreach (int label in Labels)
            transitionCounts[label]++;
    }

    public void AddEntriesTo(double[] entryCounts)
    {
        for (int entry = 0; entry < Entries.Length; entry++)
            entryCounts[entry] += Entries[entry];
    }
}

/// <summary>What a few tagged sentences add: entries for the dictionary, and counts that are certain.</summary>
internal static class TaggedExamples
{
    /// <summary>An example gives no tag to an answered word, and brings back no entry that is struck out.</summary>
    /// <param name="dictionary">With the answers in place of its own entries.</param>
    /// <param name="examples">The tagged sentences.</param>
    /// <param name="job">Has the answers, and the dictionary as it was given.</param>
    public static EntryTable Extend(EntryTable dictionary, IReadOnlyList<TaggedSentence> examples, TrainingJob job)
    {
        if (!examples.Any(sentence => sentence.Entries.Any()))
            return dictionary;
        var builder = new DictionaryBuilder { Names = dictionary.Names };
        builder.Add(dictionary);
        foreach (
            (string word, string tag) in examples
                .SelectMany(sentence => sentence.Entries)
                .Except(job.Dictionary!.StruckOut)
        )
        {
            bool isAnswered = job.Options.Answers?.TagsOf(word).Count > 0;
            if (!isAnswered && !dictionary.TagsOf(word).Contains(tag))
                builder.Add(word, tag);
        }

        return builder.Build();
    }

    /// <summary>
    /// An opening word is lowered if that form is listed with its tag, or is the commoner one in the text.
    /// </summary>
    public static TaggedSentence WithoutOpeningCapitals(
        TaggedSentence sentence,
        EntryTable dictionary,
        Vocabulary text,
        Casing casing
    )
    {
        long TokensOf(string word) => text.Words.Find(word) is >= 0 and var id ? text.Counts[id] : 0;
        string[] words = [.. sentence.Words];
        bool opens = true;
        for (int token = 0; token < words.Length; token++)
        {
            string word = words[token];
            string lower = casing.Lower(word);
            bool isListedInLowerCase = dictionary.TagsOf(lower).Contains(sentence.Tags[token]);
            if (opens && (isListedInLowerCase || TokensOf(lower) > TokensOf(word)))
                words[token] = lower;
            opens = Opening.EffectOf(word).After(opens);
        }
        return new TaggedSentence(words.Zip(sentence.Tags));
    }

    /// <summary>
    /// The examples' counts of labels, and of those entries that <paramref name="candidates"/> has. A label counts
    /// only where the tags on both its sides are known.
    /// </summary>
    public static ExampleCounts Count(IReadOnlyList<TaggedSentence> examples, Lexicon lexicon, TagSets candidates)
    {
        int boundary = lexicon.Tags.Length;
        List<int> labels = [];
        double[] entries = new double[candidates.Entries];
        void AddLabel(int left, int right)
        {
            if (left >= 0 && right >= 0)
                labels.Add((left * (boundary + 1)) + right);
        }

        foreach (TaggedSentence sentence in examples.Where(sentence => sentence.Entries.Any()))
        {
            int previous = boundary;
            foreach ((string spelling, string name) in sentence.Words.Zip(sentence.Tags))
            {
                int word = lexicon.Words.Spellings.Find(spelling);
                int tag = TagOf(word, name, lexicon);
                if (word >= 0 && word < candidates.Count && candidates.Find(word, tag) is >= 0 and var entry)
                    entries[entry]++;
                AddLabel(previous, tag);
                previous = tag;
            }

            AddLabel(previous, boundary);
        }

        return new ExampleCounts(labels, entries);
    }

    /// <summary>
    /// It is -1 for a word with no tag. Linguists leave punctuation untagged, but its tag is certain.
    /// </summary>
    private static int TagOf(int word, string name, Lexicon lexicon)
    {
        if (name != TaggedSentence.NoTag)
            return Array.BinarySearch(lexicon.Tags, name, StringComparer.Ordinal);
        bool isMarkOrNumber = word >= 0 && lexicon.Words.Sources[word] == WordSource.ByKind;
        return isMarkOrNumber ? lexicon.Words.Entries[word][0] : -1;
    }
}
