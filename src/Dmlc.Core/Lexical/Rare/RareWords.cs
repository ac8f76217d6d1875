using Dmlc.Dictionaries;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical.Rare;

/// <summary>
/// Bounds the vocabulary of a large text. The commonest unlisted words are kept, and the others are <i>rare</i>. A few
/// tokens say little more of such a word than its spelling does, so the tagger guesses it as it does any new word.
/// </summary>
internal sealed class RareWords
{
    /// <summary>One unlisted word is kept for so many tokens of the text, within the bounds of the constants.</summary>
    private const int TokensPerKeptWord = 1500;

    /// <summary>
    /// More are kept while the rare ones would hold a larger share of the tokens, as in a language with many forms.
    /// </summary>
    private const double MostRareShare = 0.02;

    /// <summary>There is about one stand-in for so many kept words.</summary>
    private const int KeptPerStandIn = 8;

    /// <summary>How many words in a row are passed over for having another case, before one is taken anyway.</summary>
    private const int MostPassedOver = 99;

    private readonly Vocabulary text;
    private readonly EntryTable dictionary;
    private readonly Casing casing;
    private readonly WordThreads threads;

    private RareWords(Vocabulary text, EntryTable dictionary, Casing casing, WordThreads threads) =>
        (this.text, this.dictionary, this.casing, this.threads) = (text, dictionary, casing, threads);

    public static KeptWords LeaveOut(
        Vocabulary text,
        EntryTable dictionary,
        Casing casing,
        AutoConstants constants,
        WordThreads threads
    )
    {
        int most = constants.MostKeptWords;
        int fewest = (int)Math.Clamp(text.Tokens / TokensPerKeptWord, constants.FewestKeptWords, most);
        return text.Counts.Length <= fewest
            ? KeptWords.All(text)
            : new RareWords(text, dictionary, casing, threads).Keep(fewest, most);
    }

    private KeptWords Keep(int fewest, int most)
    {
        bool[] isRare = threads.MapWords(text.Counts.Length, word => !IsListed(text.Words[word]));
        long rareTokens = 0;
        for (int word = 0; word < isRare.Length; word++)
            rareTokens += isRare[word] ? text.Counts[word] : 0;

        int kept = 0;
        foreach (int word in text.CommonestFirst)
        {
            bool areEnough = kept >= fewest && rareTokens <= MostRareShare * text.Tokens;
            if (areEnough || kept == most)
                break;
            if (!isRare[word])
                continue;
            isRare[word] = false;
            rareTokens -= text.Counts[word];
            kept++;
        }

        if (rareTokens == 0)
            return KeptWords.All(text);

        WordShape[] shapes = threads.MapWords(isRare.Length, word => StandIns.ShapeOf(text.Written[word]));
        int wantedStandIns = 1 + (kept / KeptPerStandIn);
        StandIns standIns = Sample(isRare, shapes, tokensPerStandIn: 1 + (rareTokens / wantedStandIns));
        int ReadAs(int word) => isRare[word] ? standIns.For(text.Written[word]) : word;
        return Renumber(threads.MapWords(isRare.Length, ReadAs), standIns);
    }

    private bool IsListed(ReadOnlySpan<byte> word) =>
        dictionary.Find(word) is >= 0 and var id && dictionary.Entries.Width(id) > 0;

    /// <summary>Takes a word after every so many rare tokens of each shape. It is then rare no more.</summary>
    private StandIns Sample(bool[] isRare, WordShape[] shapes, long tokensPerStandIn)
    {
        var standIns = new StandIns();

        // By shape: how many more rare tokens go by before a stand-in is due.
        long[] tokensToGo = new long[WordShapes.Count];
        void Take(int word)
        {
            standIns.Add(word, text.Written[word]);
            isRare[word] = false;
            tokensToGo[(int)shapes[word]] = tokensPerStandIn;
        }

        int passedOver = 0;
        for (int word = 0; word < isRare.Length; word++)
        {
            if (!isRare[word])
                continue;
            int shape = (int)shapes[word];
            tokensToGo[shape] -= text.Counts[word];
            if (tokensToGo[shape] > 0)
                continue;

            // The stand-in stays due. The limit is for a text in which nearly every word has another case.
            if (passedOver < MostPassedOver && HasOtherCase(word))
            {
                passedOver++;
                continue;
            }

            Take(word);
            passedOver = 0;
        }

        // Every rare word needs a stand-in of its shape, even if all of those were passed over.
        for (int word = 0; word < isRare.Length; word++)
        {
            if (isRare[word] && !standIns.Has(shapes[word]))
                Take(word);
        }

        return standIns;
    }

    /// <summary>Such a word may stand for its other form, which a stand-in never does.</summary>
    private bool HasOtherCase(int word)
    {
        string own = text.Words.Text(word),
            lower = casing.Lower(own);
        bool IsAnother(string other) =>
            other != own && (text.Words.Find(other) >= 0 || dictionary.Words.Find(other) >= 0);
        return IsAnother(lower) || IsAnother(casing.Capitalise(lower)) || IsAnother(casing.Upper(own));
    }

    /// <param name="readAs">By word: itself or its stand-in. It is overwritten.</param>
    /// <param name="standIns">By the text's ids.</param>
    private KeptWords Renumber(int[] readAs, StandIns standIns)
    {
        var words = new WordTable(WordTable.Book);
        int[] newIds = new int[readAs.Length];
        for (int word = 0; word < readAs.Length; word++)
            newIds[word] = readAs[word] == word ? words.Add(text.Words[word]) : -1;

        long[] counts = new long[words.Count],
            borrowed = new long[words.Count];
        for (int word = 0; word < readAs.Length; word++)
        {
            bool isRare = readAs[word] != word;
            int id = newIds[readAs[word]];
            readAs[word] = id;
            counts[id] += text.Counts[word];
            borrowed[id] += isRare ? text.Counts[word] : 0;
        }

        // Workers know the words only as the text has them.
        WordTable written = text.Written == text.Words ? words : new WordTable(words.Count);
        for (int word = 0; word < newIds.Length && written != words; word++)
        {
            if (newIds[word] >= 0)
                written.Add(text.Written[word]);
        }

        var renumbering = new Renumbering(readAs, written, [.. standIns.Words.Select(word => newIds[word])]);
        return new KeptWords(new Vocabulary(words, counts, text.Sentences), renumbering, borrowed);
    }
}
