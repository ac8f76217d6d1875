using Dmlc.Dictionaries;
using Dmlc.Glossing.Words;
using Dmlc.Settings;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text.Matching;

namespace Dmlc.Training;

/// <summary>Gives a job's text, dictionary, answers and tagged sentences one spelling, where they differ.</summary>
/// <param name="Job">The job in that spelling.</param>
/// <param name="Rules">How they differ.</param>
internal sealed record SpellingMatch(TrainingJob Job, SpellingRules Rules)
{
    /// <summary>What was done, for the user.</summary>
    public string[] Notes { get; private init; } = [];

    /// <summary>The dictionary as it was written, if that is another spelling.</summary>
    private EntryTable? Written { get; init; }

    /// <summary>The same for the answers.</summary>
    private EntryTable? WrittenAnswers { get; init; }

    public static SpellingMatch Of(TrainingJob job)
    {
        if (job.Dictionary is not { } dictionary || job.Options.ExactSpelling)
            return new SpellingMatch(job, SpellingRules.None);

        // Each may have a spelling of its own, which another's words would hide.
        EntryTable? answers = job.Options.Answers?.Table;
        WordTable[] lists = [dictionary.Words, WordsOf(job.Options.TaggedSentences), answers?.Words ?? new()];
        SpellingRules rules = SpellingRules.None;
        foreach (WordTable list in lists.Where(list => list.Count > 0))
            rules = SpellingLearner.Extend(rules, list, job.Vocabulary);
        if (rules.IsEmpty)
            return new SpellingMatch(job, rules);

        var text = new RespelledText(job.Vocabulary, rules, lists);
        List<(int Word, string Entry)> matches = [];
        TrainingJob respelled = job with
        {
            Vocabulary = text.Vocabulary,
            Dictionary = text.Respell(dictionary, (word, entry) => matches.Add((word, entry))),
            Morphemes = [.. job.Morphemes.Select(entry => WithKeys(entry, rules))],
            Gold = [.. job.Gold.Select(sentence => sentence.Respelled(text.NameOf))],
            Options = job.Options with
            {
                Answers = answers is null ? null : new TagDictionary(text.Respell(answers)),
                TaggedSentences = [.. job.Options.TaggedSentences.Select(sentence => sentence.Respelled(text.NameOf))],
            },
        };
        return new SpellingMatch(respelled, rules)
        {
            Notes = [Describe(rules, job, matches)],
            Written = dictionary,
            WrittenAnswers = answers,
        };
    }

    /// <summary>
    /// Gives a model the rules. Later text may have the marks that this one lacks, so an entry that its key does not
    /// tell from another word is added as it was written.
    /// </summary>
    public Model Finish(Model model)
    {
        if (Written is not { } list)
            return model;
        var distinct = new DictionaryBuilder();
        for (int word = 0; word < list.Words.Count; word++)
        {
            if (model.Words.Spellings.Find(list.Words[word]) >= 0)
                continue;
            string spelling = list.Words.Text(word);
            string key = Rules.KeyOf(spelling);

            // An answer for one tone says nothing of the same letters with another.
            bool IsAnswered(string form) => WrittenAnswers?.Words.Find(form) >= 0;
            if (IsAnswered(spelling) || IsAnswered(key))
                continue;
            bool hasOtherAnswer = Job.Options.Answers?.TagsOf(key).Count > 0;
            if (hasOtherAnswer || !Job.Dictionary!.TagsOf(key).SequenceEqual(list.TagsOf(spelling)))
                distinct.Add(list, word, spelling);
        }

        return (distinct.Count == 0 ? model : ExtraEntries.Add(model, distinct.Build())) with
        {
            Spelling = Rules,
        };
    }

    private static WordTable WordsOf(IEnumerable<TaggedSentence> sentences)
    {
        var words = new WordTable();
        foreach ((string word, _) in sentences.SelectMany(sentence => sentence.Entries))
            words.Add(word);
        return words;
    }

    /// <summary>The glosser looks past accents by itself, but not past other letters.</summary>
    private static LexicalEntry WithKeys(LexicalEntry entry, SpellingRules rules)
    {
        string[] forms = [entry.Form, .. entry.Variants];
        string[] plain = Array.ConvertAll(forms, LetterRow.PlainOf);
        string[] keys = [.. forms.Select(rules.KeyOf).Where(key => !plain.Contains(LetterRow.PlainOf(key))).Distinct()];
        return keys.Length == 0 ? entry : entry with { Variants = [.. entry.Variants, .. keys] };
    }

    private static string Describe(SpellingRules rules, TrainingJob job, List<(int Word, string Entry)> matches)
    {
        string found = "";
        if (matches.Count > 0)
        {
            long[] counts = job.Vocabulary.Counts;
            (int word, string entry) = matches.MaxBy(match => counts[match.Word]);
            string written = job.Vocabulary.Words.Text(word);
            found =
                FormattableString.Invariant($"That finds {matches.Sum(match => counts[match.Word]):N0} more tokens, ")
                + $"such as {InputException.Quote(written)} for {InputException.Quote(entry)}. ";
        }

        return "The text is spelled otherwise than the listed words, so a word with no exact match is matched "
            + $"{string.Join(", and ", rules.Describe())}. {found}{Setting.ExactSpelling} turns this off.";
    }
}
