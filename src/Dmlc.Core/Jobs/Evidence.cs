using Dmlc.Dictionaries;
using Dmlc.Readers;
using Dmlc.Settings;
using Dmlc.Text;
using Dmlc.Training;

namespace Dmlc.Jobs;

/// <summary>Joins what a user knows of a language into a job that still lacks its raw text.</summary>
internal static class Evidence
{
    /// <summary>
    /// Where a lexicon and its glossed texts name a category differently, the job has the texts' name.
    /// </summary>
    /// <param name="dictionary">Null if the user gave none.</param>
    /// <param name="options">They have the tagged sentences and the answers.</param>
    /// <exception cref="InputException">Tagged text is all there is, and it has no tags.</exception>
    public static TrainingJob Join(EntryTable? dictionary, TrainingOptions options)
    {
        IReadOnlyList<TaggedSentence> tagged = options.TaggedSentences;
        bool hasTaggedWords = tagged.Any(sentence => sentence.File?.Format.Tokens != TokenKind.Unit);
        var job = new TrainingJob(Corpus.Empty().Vocabulary, dictionary, options) { TaggedFiles = FilesOf(tagged) };
        if (dictionary is not null)
            return WithNamesOfTexts(job, dictionary);
        if (!hasTaggedWords)
            return job;
        if (!tagged.Any(sentence => sentence.Entries.Any()))
            throw new InputException($"No word has a tag in {Setting.Tagged}. Tag some, or add {Setting.Dictionary}.");
        return job with { Dictionary = EntryTable.Empty() };
    }

    /// <summary>Adds sentences to score, under the names that the model will have.</summary>
    public static TrainingJob WithGold(TrainingJob job, TaggedSentence[] gold)
    {
        if (gold.Length == 0)
            return job;
        EntryTable known = TaggedExamples.Extend(job.Dictionary!, job.Options.TaggedSentences);
        return job with
        {
            Gold = CategoryMatch.InNamesOf(known, gold, job.Options.Reading.Notice),
            TaggedFiles = [.. job.TaggedFiles, .. FilesOf(gold)],
        };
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
            Options = options with { Answers = answers },
        };
    }
}
