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
    public static EntryTable Extend(EntryTable dictionary, IReadOnlyList<TaggedSentence> examples)
    {
        if (examples.Count == 0)
            return dictionary;
        var builder = new DictionaryBuilder();
        builder.Add(dictionary);
        foreach ((string word, string tag) in examples.SelectMany(sentence => sentence.Words.Zip(sentence.Tags)))
        {
            if (!dictionary.TagsOf(word).Contains(tag))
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

    /// <summary>The examples' counts of labels, and of those entries that <paramref name="candidates"/> has.</summary>
    public static ExampleCounts Count(IReadOnlyList<TaggedSentence> examples, Lexicon lexicon, TagSets candidates)
    {
        int boundary = lexicon.Tags.Length,
            side = boundary + 1;
        List<int> labels = [];
        double[] entries = new double[candidates.Entries];
        foreach (TaggedSentence sentence in examples)
        {
            int previous = boundary;
            for (int token = 0; token < sentence.Words.Count; token++)
            {
                int tag = Array.BinarySearch(lexicon.Tags, sentence.Tags[token], StringComparer.Ordinal);
                int word = lexicon.Words.Spellings.Find(sentence.Words[token]);
                if (word >= 0 && word < candidates.Count && candidates.Find(word, tag) is >= 0 and var entry)
                    entries[entry]++;
                labels.Add((previous * side) + tag);
                previous = tag;
            }
            labels.Add((previous * side) + boundary);
        }
        return new ExampleCounts(labels, entries);
    }
}
