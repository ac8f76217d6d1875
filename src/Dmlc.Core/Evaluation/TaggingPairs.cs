using Dmlc.Dictionaries;
using Dmlc.Readers;
using Dmlc.Writing;

namespace Dmlc.Evaluation;

/// <summary>Pairs the sentences of a gold text with the tags that another file gives the same words.</summary>
internal static class TaggingPairs
{
    /// <summary>Stands in the confusions for a word that the tagging leaves without a tag.</summary>
    private const string Missing = "(none)";

    /// <exception cref="InputException">The two files do not have the same text.</exception>
    public static IEnumerable<(TaggedSentence Gold, IReadOnlyList<string> Predicted)> Of(
        IEnumerable<TaggedSentence> gold,
        IEnumerable<TaggedSentence> predicted,
        string predictedName,
        Action<string>? notice
    )
    {
        // Only glossed text is held, since other tagged text may be of any size.
        List<(TaggedSentence Gold, IReadOnlyList<string> Predicted)> glossed = [];
        foreach ((TaggedSentence Gold, IReadOnlyList<string> Predicted) pair in Aligned(gold, predicted, predictedName))
        {
            if (pair.Gold.File!.Format.IsGlossed)
                glossed.Add(pair);
            else
                yield return pair;
        }

        // The tagging stands for the lexicon that it was made with, and may have its names.
        var words = glossed
            .SelectMany(pair => pair.Gold.Words.Zip(pair.Predicted))
            .Where(word => word.Second != Missing)
            .ToList();
        EntryTable tagging = words.Count == 0 ? EntryTable.Empty() : EntryTable.Empty().With(words);
        TaggedSentence[] renamed = CategoryMatch.InNamesOf(tagging, [.. glossed.Select(pair => pair.Gold)], notice);
        for (int index = 0; index < renamed.Length; index++)
            yield return (renamed[index], glossed[index].Predicted);
    }

    /// <summary>CoNLL-U and word/TAG write a space in a tag as an underscore.</summary>
    private static string AsInGold(string predicted, Dictionary<string, string> bySpaceless) =>
        predicted == TaggedSentence.NoTag ? Missing : bySpaceless.GetValueOrDefault(predicted, predicted);

    private static IEnumerable<(TaggedSentence Gold, IReadOnlyList<string> Predicted)> Aligned(
        IEnumerable<TaggedSentence> gold,
        IEnumerable<TaggedSentence> predicted,
        string predictedName
    )
    {
        using IEnumerator<TaggedSentence> next = predicted.GetEnumerator();
        var letters = new LetterStream(next, predictedName);
        Dictionary<string, string> bySpaceless = [];
        TaggedSentence? last = null;
        foreach (TaggedSentence sentence in gold)
        {
            last = sentence;
            foreach (string spaced in sentence.Tags.Where(tag => tag.Contains(' ')))
                bySpaceless[TokenFacts.WithoutSpaces(spaced)] = spaced;
            IEnumerable<string> tags = sentence.File!.Format.IsGlossed
                ? letters.TagsOf(sentence)
                : TagsOfSameWords(sentence, next, predictedName);
            yield return (sentence, [.. tags.Select(tag => AsInGold(tag, bySpaceless))]);
        }

        bool goesOn = last?.File!.Format.IsGlossed == true ? letters.HasMore() : next.MoveNext();
        if (goesOn)
        {
            string problem = $"{last?.File!.Name} ends before this sentence. Tag only the gold text.";
            throw new InputException(predictedName, next.Current.Line, problem);
        }
    }

    private static IReadOnlyList<string> TagsOfSameWords(
        TaggedSentence gold,
        IEnumerator<TaggedSentence> next,
        string name
    )
    {
        if (!next.MoveNext())
            throw EndsBefore(gold, name);
        IReadOnlyList<string> words = next.Current.Words;
        int same = words.Zip(gold.Words).TakeWhile(pair => pair.First == pair.Second).Count();
        if (same == Math.Max(words.Count, gold.Words.Count))
            return next.Current.Tags;
        throw new InputException(
            name,
            next.Current.Line,
            $"word {same + 1} of this sentence is {Describe(words, same)}, "
                + $"where {gold.File!.Name} has {Describe(gold.Words, same)}. Tag the gold text's own words."
        );
    }

    private static InputException EndsBefore(TaggedSentence gold, string name) =>
        new(name, $"it ends before the sentence at line {gold.Line} of {gold.File!.Name}. Tag the whole gold text.");

    private static string Describe(IReadOnlyList<string> words, int index) =>
        index < words.Count ? InputException.Quote(words[index]) : "the sentence's end";

    /// <summary>
    /// The characters of a tagging, each with the tag of its token. A transcription is split as prose when it is
    /// tagged, so its tokens and sentences may not be the linguist's, but its letters are. Either side may lack marks.
    /// </summary>
    private sealed class LetterStream(IEnumerator<TaggedSentence> sentences, string name)
    {
        private readonly Queue<(char Character, string Tag)> characters = [];

        /// <summary>Passes over marks, and says whether a letter is left.</summary>
        public bool HasMore()
        {
            while (Fill() && !IsLetter(characters.Peek().Character))
                characters.Dequeue();
            return characters.Count > 0;
        }

        public string[] TagsOf(TaggedSentence gold) => [.. gold.Words.Select(word => TagOf(word, gold))];

        private static bool IsLetter(char character) => char.IsLetterOrDigit(character) || char.IsSurrogate(character);

        private bool Fill()
        {
            while (characters.Count == 0 && sentences.MoveNext())
            {
                foreach ((string word, string tag) in sentences.Current.Words.Zip(sentences.Current.Tags))
                {
                    foreach (char character in word.ToUpperInvariant())
                        characters.Enqueue((character, tag));
                }
            }

            return characters.Count > 0;
        }

        /// <summary>
        /// A word has the tag that most of its letters have, and a mark that of the same mark, if it is next.
        /// </summary>
        private string TagOf(string word, TaggedSentence gold)
        {
            List<string> ofLetters = [];
            string ofMark = TaggedSentence.NoTag;
            foreach (char character in word.ToUpperInvariant())
            {
                if (IsLetter(character))
                    ofLetters.Add(TakeLetter(character, word, gold));
                else if (Fill() && characters.Peek().Character == character)
                    ofMark = characters.Dequeue().Tag;
            }

            return ofLetters.Count == 0 ? ofMark : ofLetters.CountBy(tag => tag).MaxBy(tag => tag.Value).Key;
        }

        private string TakeLetter(char wanted, string word, TaggedSentence gold)
        {
            if (!HasMore())
                throw EndsBefore(gold, name);
            (char letter, string tag) = characters.Dequeue();
            if (letter == wanted)
                return tag;
            throw new InputException(
                name,
                sentences.Current.Line,
                $"this sentence lacks {InputException.Quote(word)}, which line {gold.Line} of {gold.File!.Name} has "
                    + "here. Tag the gold text's own words."
            );
        }
    }
}
