using Dmlc.Dictionaries;
using Dmlc.Readers;
using Dmlc.Tagging;

namespace Dmlc.Evaluation;

/// <summary>Reads the text that a model or a tagging is scored against.</summary>
internal static class GoldText
{
    public static IEnumerable<TaggedSentence> Read(
        IEnumerable<string> paths,
        ReadOptions options,
        bool scoresGlosses = false
    ) => new TaggedText(options) { KeepsDroppedTags = true, TakesGlossesAlone = scoresGlosses }.Read(paths);

    /// <summary>Glossed text under the model's names for its categories, and any other text as it is.</summary>
    public static IEnumerable<TaggedSentence> InNamesOf(
        Model model,
        IEnumerable<TaggedSentence> gold,
        Action<string>? notice
    )
    {
        // Only glossed text is held, since other tagged text may be of any size.
        List<TaggedSentence> glossed = [];
        foreach (TaggedSentence sentence in gold)
        {
            if (sentence.File?.Format.IsGlossed == true)
                glossed.Add(sentence);
            else
                yield return sentence;
        }

        if (glossed.Count == 0)
            yield break;
        foreach (TaggedSentence sentence in CategoryMatch.InNamesOf(ListedEntries(model), glossed, notice))
            yield return sentence;
    }

    private static EntryTable ListedEntries(Model model)
    {
        var listed = new DictionaryBuilder { Names = model.CategoryNames };
        foreach (int word in Enumerable.Range(0, model.Words.Count).Where(model.Words.IsListed))
        {
            foreach (int tag in model.Words.Entries[word])
                listed.Add(model.Words.Spellings.Text(word), model.Tags[tag]);
        }

        return listed.Count == 0 ? EntryTable.Empty() : listed.Build();
    }
}
