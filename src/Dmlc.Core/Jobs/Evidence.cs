using Dmlc.Dictionaries;
using Dmlc.Readers;
using Dmlc.Settings;
using Dmlc.Text;
using Dmlc.Training;

namespace Dmlc.Jobs;

/// <summary>Joins what a user knows of a language into a job that still lacks its raw text.</summary>
internal static class Evidence
{
    /// <summary>Universal Dependencies has this tag for a word whose category is not known.</summary>
    private const string OnlyTag = "X";

    /// <summary>
    /// Where a lexicon and its glossed texts name a category differently, the job has the texts' name.
    /// </summary>
    /// <param name="dictionary">Null if the user gave none.</param>
    /// <param name="options">They have the tagged sentences and the answers.</param>
    /// <exception cref="InputException">Tagged text is all there is, and it has no tags and no glosses.</exception>
    public static TrainingJob Join(EntryTable? dictionary, TrainingOptions options)
    {
        TrainingJob job = Combine(dictionary, options);
        IEnumerable<TagRenaming?> renamings = options.TaggedSentences.Select(sentence => sentence.File?.Renaming);
        var originals = renamings.Append(dictionary?.Renaming).Distinct().SelectMany(renaming => renaming?.Met ?? []);
        return job with
        {
            CategoryNames = job.CategoryNames.WithOriginals(originals),
            Morphemes = job.Morphemes.Count == 0 ? [] : [.. job.Morphemes, .. OtherStemsOf(job)],
        };
    }

    private static TrainingJob Combine(EntryTable? dictionary, TrainingOptions options)
    {
        IReadOnlyList<TaggedSentence> tagged = options.TaggedSentences;
        bool hasTaggedWords = tagged.Any(sentence => sentence.File?.Format.Tokens != TokenKind.Unit);
        var job = new TrainingJob(Corpus.Empty().Vocabulary, dictionary, options) { TaggedFiles = FilesOf(tagged) };
        if (dictionary is not null)
            return WithNamesOfTexts(job, dictionary);
        if (!hasTaggedWords)
            return job;
        bool hasTags = tagged.Any(sentence => sentence.Entries.Any());
        if (hasTags)
            return job with { Dictionary = EntryTable.Empty() };
        return job with
        {
            Dictionary = GlossedWordsOf(options),
            CategoryNames = job.CategoryNames.WithOriginals([(OnlyTag, "")]),
        };
    }

    /// <summary>Adds sentences to score, under the names that the model will have.</summary>
    public static TrainingJob WithGold(TrainingJob job, TaggedSentence[] gold)
    {
        if (gold.Length == 0)
            return job;
        EntryTable known = TaggedExamples.Extend(job.Dictionary!, job.Options.TaggedSentences, job);
        return job with
        {
            Gold = CategoryMatch.InNamesOf(known, gold, job.Options.Reading.Notice),
            TaggedFiles = [.. job.TaggedFiles, .. FilesOf(gold)],
        };
    }

    /// <summary>A plain word list beside a lexicon gives more stems, which have no glosses.</summary>
    private static IEnumerable<LexicalEntry> OtherStemsOf(TrainingJob job)
    {
        static IEnumerable<string> FormsOf(LexicalEntry entry) =>
            [entry.Headword, entry.Form, .. entry.Variants, .. entry.Senses.SelectMany(sense => sense.Forms)];
        HashSet<string> known = [.. job.Morphemes.SelectMany(FormsOf)];
        return from entry in job.Dictionary!.All()
               where !known.Contains(entry.Word) && WordKinds.Of(entry.Word) == WordKind.Word
               group new Sense(Gloss: null, entry.Tag) by entry.Word into senses
               select new LexicalEntry(Slot.Stem, senses.Key, senses.Key, Variants: [], [.. senses]);
    }

    /// <summary>Where nobody has given a category, all glossed words get one tag.</summary>
    private static EntryTable GlossedWordsOf(TrainingOptions options)
    {
        (string, string)[] words =
        [
            .. options
                .TaggedSentences.SelectMany(sentence => sentence.Words.Zip(sentence.Analyses))
                .Where(word => word.Second.IsGlossed && WordKinds.Of(word.First) == WordKind.Word)
                .Select(word => (word.First, OnlyTag)),
        ];
        if (words.Length == 0)
            throw new InputException($"No word has a tag in {Setting.Tagged}. Tag some, or add {Setting.Dictionary}.");
        options.Reading.Notice?.Invoke(
            $"Nothing gives a word a category, so words are glossed and are all tagged {OnlyTag}. "
                + $"For real tags, add a lexicon with {Setting.Dictionary}."
        );
        return EntryTable.Empty().With(words);
    }

    private static ulong[] FilesOf(IReadOnlyList<TaggedSentence> sentences)
    {
        if (sentences.Count == 0)
            return [];
        IEnumerable<TaggedFileFacts> files = sentences.Select(sentence => sentence.File).OfType<TaggedFileFacts>();
        return [.. files.Select(file => file.Fingerprint).Distinct()];
    }

    private static TrainingJob WithNamesOfTexts(TrainingJob job, EntryTable dictionary)
    {
        TrainingOptions options = job.Options;
        if (options.TaggedSentences.Count == 0)
            return job with { CategoryNames = dictionary.Names };
        Dictionary<string, string> names = CategoryMatch.NamesOfTexts(
            dictionary,
            options.TaggedSentences,
            options.Reading.Notice
        );

        // Answers may have been given before there was any glossed text.
        TagDictionary? answers = options.Answers is null ? null : new(options.Answers.Table.Renamed(names));
        EntryTable renamed = dictionary.Renamed(names);
        return job with
        {
            Dictionary = renamed,
            CategoryNames = renamed.Names,
            Morphemes = renamed.Morphemes,
            Options = options with { Answers = answers },
        };
    }
}
