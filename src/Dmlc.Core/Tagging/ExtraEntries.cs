using Dmlc.Dictionaries;
using Dmlc.Grammars;
using Dmlc.Lexical;
using Dmlc.Storage;

namespace Dmlc.Tagging;

/// <summary>Adds dictionary entries to a trained model, tags that it never saw included.</summary>
internal static class ExtraEntries
{
    public static Model Add(Model model, EntryTable extra)
    {
        extra = extra.Renamed(model.CategoryNames.Toward(model.Tags, extra.TagNames));
        extra = model.Spelling.IsEmpty ? extra : WithKeys(extra, model);
        string[] tags = [.. model.Tags.Union(extra.TagNames)];
        if (tags.Length > TagSets.MostTags)
        {
            throw new InputException(
                $"With these entries the model would have {tags.Length} tags, "
                    + $"and the limit is {TagSets.MostTags}. Use the model's own tags."
            );
        }

        int[] tagIds = [.. extra.TagNames.Select(tag => Array.IndexOf(tags, tag))];
        WordTable words = model.Words.Spellings.Copy();
        for (int word = 0; word < extra.Words.Count; word++)
        {
            if (extra.Entries.Width(word) > 0)
                words.Add(extra.Words[word]);
        }

        var entries = new TagSets.Builder(tags.Length);
        var emissions = new Buffer<float>();
        var sources = new WordSource[words.Count];
        ILookup<int, int> struckOut = extra.StruckOut.ToLookup(
            entry => words.Find(entry.Word),
            entry => Array.IndexOf(tags, entry.Tag)
        );
        for (int word = 0; word < words.Count; word++)
        {
            int added = extra.Find(words[word]);
            bool gainsEntries = added >= 0 && extra.Entries.Width(added) > 0;
            if (!gainsEntries && !struckOut.Contains(word))
            {
                entries.AddRow(model.Words.Entries[word]);
                emissions.Add(model.Words.Entries.Of(model.Emissions, word));
                sources[word] = model.Words.Sources[word];
                continue;
            }

            SortedDictionary<int, float> row = gainsEntries
                ? Merge(model, model.Words.Find(words[word]), extra, added, tagIds)
                : RowOf(model, word);
            // Every word must keep a tag.
            foreach (int tag in struckOut[word].TakeWhile(_ => row.Count > 1))
                row.Remove(tag);
            foreach ((int tag, float emission) in row)
            {
                entries.Add(tag);
                emissions.Add(emission);
            }
            entries.EndRow();
            sources[word] = gainsEntries ? SourceOf(extra, added) : model.Words.Sources[word];
        }

        var list = new WordList(words, entries.Build(), sources) { Casing = model.Words.Casing };
        TrainingSummary summary = model.Summary with { EntryCounts = CountsByNewEntry(model, list.Entries) };
        return new Model(tags, Widen(model, tags.Length), list, emissions.ToArray(), model.Guesser, summary)
        {
            TrainedTags = tags.Length > model.Tags.Length ? model.TrainedTags ?? model.Tags.Length : model.TrainedTags,
            Decoder = model.Decoder.With(extra, list),
            Capitals = model.Capitals?.Extended(model.Words, list),
            Morphology = model.Morphology.Over(list),
            Spelling = model.Spelling,
            Name = model.Name,
            CategoryNames = model.CategoryNames,
            Neighbours = model.Neighbours,
            CrossValidation = model.CrossValidation,
        };
    }

    /// <summary>An entry that the model lacks as it is spelled also holds for its key.</summary>
    private static EntryTable WithKeys(EntryTable extra, Model model)
    {
        string KeyOf(string word)
        {
            string key = model.Spelling.KeyOf(word);
            return model.Words.Spellings.Find(word) >= 0 || extra.Words.Find(key) >= 0 ? word : key;
        }

        var both = new DictionaryBuilder();
        both.Add(extra);
        both.Add(extra, respell: KeyOf);
        foreach ((string word, string tag) in extra.StruckOut)
            both.Add(KeyOf(word), tag, weight: 0);
        return both.Build();
    }

    /// <summary>What training counted stays with its entry, and a new entry has no tokens.</summary>
    private static float[] CountsByNewEntry(Model model, TagSets entries)
    {
        TagSets before = model.Words.Entries;
        float[] counts = new float[entries.Entries];
        for (int word = 0; word < before.Count; word++)
        {
            for (int entry = before.Offsets[word]; entry < before.Offsets[word + 1]; entry++)
            {
                if (entries.Find(word, before.Tags[entry]) is >= 0 and var kept)
                    counts[kept] = model.Summary.EntryCounts[entry];
            }
        }
        return counts;
    }

    /// <summary>
    /// An added tag is made as likely as the word's likeliest so far, so that the context decides between them.
    /// </summary>
    private static SortedDictionary<int, float> Merge(Model model, int word, EntryTable extra, int added, int[] tagIds)
    {
        bool isListed = word >= 0 && model.Words.Sources[word] is not (WordSource.Guessed or WordSource.ByKind);
        SortedDictionary<int, float> merged = isListed ? RowOf(model, word) : [];

        double level = merged.Count > 0 ? merged.Values.Max() : Model.UnseenWord;
        double heaviest = extra.Entries.Of(extra.Weights, added).ToArray().Max();
        for (int entry = extra.Entries.Offsets[added]; entry < extra.Entries.Offsets[added + 1]; entry++)
        {
            merged.TryAdd(
                tagIds[extra.Entries.Tags[entry]],
                (float)Math.Max(1e-12, level * extra.Weights[entry] / heaviest)
            );
        }

        return merged;
    }

    private static WordSource SourceOf(EntryTable extra, int word) =>
        extra.IsInAnyCase(word) ? WordSource.ListedInAnyCase : WordSource.Listed;

    /// <summary>A word's emissions by tag.</summary>
    private static SortedDictionary<int, float> RowOf(Model model, int word)
    {
        SortedDictionary<int, float> row = [];
        TagSets entries = model.Words.Entries;
        for (int entry = entries.Offsets[word]; entry < entries.Offsets[word + 1]; entry++)
            row[entries.Tags[entry]] = model.Emissions[entry];
        return row;
    }

    /// <summary>Transitions to and from a new tag are uniform.</summary>
    private static float[] Widen(Model model, int tagCount)
    {
        int oldCount = model.Tags.Length,
            side = tagCount + 1;
        float[] transitions = new float[side * side];
        Array.Fill(transitions, 1f / side);

        // The sentence boundary stays last.
        int NewId(int tag) => tag == oldCount ? tagCount : tag;
        for (int left = 0; left <= oldCount; left++)
        {
            for (int right = 0; right <= oldCount; right++)
                transitions[(NewId(left) * side) + NewId(right)] = model.Transitions[(left * (oldCount + 1)) + right];
        }
        return transitions;
    }
}
