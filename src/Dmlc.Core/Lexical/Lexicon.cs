using Dmlc.Dictionaries;
using Dmlc.Grammars;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical;

/// <summary>
/// The dictionary, joined to the vocabulary of the text. It is the same for any order of the dictionary's entries.
/// </summary>
/// <param name="Tags">The names of the tags.</param>
/// <param name="Words">All words, with no tags for those that the dictionary lacks.</param>
/// <param name="Weights">By entry of <paramref name="Words"/>: its weight, as a share of the word's largest.</param>
/// <param name="Vocabulary">The words of the text.</param>
internal sealed record Lexicon(string[] Tags, WordList Words, double[] Weights, Vocabulary Vocabulary)
{
    private const double UsualTokens = 50_000;

    /// <summary>How many words the text has. They are the first of <see cref="Words"/>.</summary>
    public int TextWords => Vocabulary.Counts.Length;

    public bool IsWeighted => Array.Exists(Weights, weight => weight != 1);

    /// <summary>
    /// By word of the text: how many of its tokens open a sentence. It is empty where that was not counted.
    /// </summary>
    public long[] Openings { get; init; } = [];

    /// <summary>
    /// By word of the text: how many of its tokens belong to the rare words that it stands in for. It is empty if no
    /// word was left out.
    /// </summary>
    public long[] Borrowed { get; init; } = [];

    /// <summary>How many rare words of the text it lacks.</summary>
    public int LeftOutWords { get; init; }

    /// <summary>The speaker's answers, which are among the entries of <see cref="Words"/>.</summary>
    public EntryTable? Answers { get; init; }

    public bool IsAnswered(int word) => Answers?.Find(Words.Spellings[word]) >= 0 && Words.IsListed(word);

    /// <summary>Records which of the entries are answers, and which words only an answer lists.</summary>
    public Lexicon WithAnswers(EntryTable answers, EntryTable dictionary)
    {
        Lexicon answered = this with { Answers = answers };
        WordSource SourceOf(WordSource source, int word) =>
            answered.IsAnswered(word) && dictionary.Find(Words.Spellings[word]) < 0 ? WordSource.OnlyAnswered : source;

        return answered with
        {
            Words = Words with { Sources = [.. Words.Sources.Select(SourceOf)] },
        };
    }

    public long Count(int word) => word < TextWords ? Vocabulary.Counts[word] : 0;

    /// <summary>
    /// A word's own tokens in a text of the usual length, or in this one if it is shorter. Whether a word is rare must
    /// not
    /// change with more text.
    /// </summary>
    public double UsualCount(int word) => OwnCount(word) / Math.Max(1, Vocabulary.Tokens / UsualTokens);

    public bool IsStandIn(int word) => OwnCount(word) < Count(word);

    /// <summary>A word's tokens without those that it has borrowed.</summary>
    public long OwnCount(int word) => Count(word) - (word < Borrowed.Length ? Borrowed[word] : 0);

    /// <summary>The share of a word's tokens that open a sentence.</summary>
    public double OpeningShare(int word) => word < Openings.Length ? Openings[word] / (double)Count(word) : 0;

    public WordUse UseOf(int word) =>
        new(Words.Spellings.Text(word), OwnCount(word), OnlyOpens: OpeningShare(word) == 1);

    /// <summary>The commonest of the text's words that pass a test, and of equals the earlier.</summary>
    public int[] Commonest(int most, Func<int, bool> test)
    {
        var found = new Buffer<int>();
        foreach (int word in Vocabulary.CommonestFirst)
        {
            if (found.Count == most)
                break;
            if (test(word))
                found.Add(word);
        }

        return found.ToArray();
    }

    public static Lexicon Join(Vocabulary vocabulary, EntryTable dictionary)
    {
        // By word, first of the text and then of the rest: its id in the dictionary, or -1.
        var inDictionary = new Buffer<int>(dictionary.Words.Count + vocabulary.Words.Count);
        bool[] inText = new bool[dictionary.Words.Count];
        for (int word = 0; word < vocabulary.Words.Count; word++)
        {
            // An entry that matches only in another form is still absent from the text as it is spelled.
            int exact = dictionary.Words.Find(vocabulary.Words[word]);
            if (exact >= 0)
                inText[exact] = true;
            inDictionary.Add(exact >= 0 ? exact : dictionary.Find(vocabulary.Words[word]));
        }

        // The text's own table is shared, unless words must be added to it.
        List<int> absent = Absent(dictionary, inText);
        WordTable words = absent.Count == 0 ? vocabulary.Words : vocabulary.Words.Copy();
        foreach (int id in absent)
        {
            words.Add(dictionary.Words[id]);
            inDictionary.Add(id);
        }

        var entries = new TagSets.Builder(dictionary.TagNames.Length, dictionary.EntryCount);
        var weights = new Buffer<double>(dictionary.EntryCount);
        var sources = new WordSource[words.Count];
        for (int word = 0; word < sources.Length; word++)
        {
            int id = inDictionary[word];
            if (id >= 0 && dictionary.Entries.Width(id) > 0)
            {
                sources[word] = dictionary.IsInAnyCase(id) ? WordSource.ListedInAnyCase : WordSource.Listed;
                double largest = 0;
                foreach (double weight in dictionary.Entries.Of(dictionary.Weights, id))
                    largest = Math.Max(largest, weight);
                for (int entry = dictionary.Entries.Offsets[id]; entry < dictionary.Entries.Offsets[id + 1]; entry++)
                {
                    entries.Add(dictionary.Entries.Tags[entry]);
                    weights.Add(dictionary.Weights[entry] / largest);
                }
            }
            entries.EndRow();
        }
        return new Lexicon(
            dictionary.TagNames,
            new WordList(words, entries.Build(), sources),
            weights.ToArray(),
            vocabulary
        );
    }

    /// <summary>The tags that each word of the text may take, and a weight of at most 1 for each.</summary>
    public (TagSets Candidates, double[] Weights) Candidates(TagGuesser guesser)
    {
        var candidates = new TagSets.Builder(Tags.Length, Words.Entries.Entries);
        var weights = new Buffer<double>(Words.Entries.Entries);
        var guess = new Guess();
        for (int word = 0; word < TextWords; word++)
        {
            if (Words.IsListed(word))
            {
                candidates.AddRow(Words.Entries[word]);
                weights.Add(Words.Entries.Of(Weights, word));
                continue;
            }
            guesser.Guess(Words.Spellings.Text(word), Count(word), Words, guess);
            candidates.AddRow(guess.Tags.Span);
            double largest = guess.LargestShare;
            foreach (double share in guess.Shares.Span)
                weights.Add(share / largest);
        }
        return (candidates.Build(), weights.ToArray());
    }

    private static List<int> Absent(EntryTable dictionary, bool[] inText)
    {
        List<int> absent = [];
        for (int id = 0; id < inText.Length; id++)
        {
            if (!inText[id] && dictionary.Entries.Width(id) > 0)
                absent.Add(id);
        }

        // So that no id depends on the order of the dictionary.
        absent.Sort(dictionary.Words.Compare);
        return absent;
    }
}
