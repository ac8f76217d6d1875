namespace Dmlc.Dictionaries;

/// <summary>
/// A speaker's answers about single words. They are a dictionary whose words lose whatever other dictionaries list.
/// </summary>
internal static class Answers
{
    /// <summary>The weight of a tag that a speaker calls a lesser one, against 1 for the main tag.</summary>
    public const double LesserWeight = 0.2;

    /// <summary>The dictionary, with the answered words' entries in place of its own.</summary>
    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(dictionary))]
    public static EntryTable? Replace(EntryTable? dictionary, EntryTable? answers)
    {
        if (dictionary is null || answers is null)
            return dictionary ?? answers;

        var builder = new DictionaryBuilder();
        for (int word = 0; word < dictionary.Words.Count; word++)
        {
            if (answers.Find(dictionary.Words[word]) < 0)
                builder.Add(dictionary, word, dictionary.Words.Text(word));
        }
        for (int word = 0; word < answers.Words.Count; word++)
        {
            bool wasInAnyCase =
                dictionary.Words.Find(answers.Words[word]) is >= 0 and var id && dictionary.IsInAnyCase(id);
            builder.Add(answers, word, answers.Words.Text(word), wasInAnyCase);
        }
        return builder.Build();
    }
}
