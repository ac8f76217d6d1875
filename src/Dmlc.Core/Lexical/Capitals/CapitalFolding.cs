using Dmlc.Grammars;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical.Capitals;

/// <summary>A text without the capitals that say nothing of a word.</summary>
/// <param name="Lexicon">Its words, and then the rest of the dictionary's.</param>
/// <param name="Respelling">Gives the training text those words.</param>
/// <param name="Rules">Does the same to new text.</param>
internal sealed record FoldedText(Lexicon Lexicon, Respelling Respelling, CapitalRules Rules);

/// <summary>
/// Decides which tokens stand for another word than the one that they spell:
/// "The" where it opens is "the", and "PARIS" is "Paris".
/// A spelling's tokens <i>inside</i> sentences are the evidence, since only there does a writer choose its case.
/// </summary>
internal sealed class CapitalFolding
{
    /// <summary>
    /// A word in capitals with this many tokens inside sentences, and more than its plain form, is an acronym.
    /// </summary>
    private const int FewestTokensOfAcronym = 3;

    /// <summary>Where a larger share of the text is in capitals, they tell no acronym from a word.</summary>
    private const double MostTokensInCapitals = 0.1;

    /// <summary>
    /// A function word that has a capital inside sentences more often than this is also a name, as "May" is.
    /// </summary>
    private const double MostTokensInTitles = 0.1;

    private readonly Lexicon lexicon;
    private readonly WordList listed;
    private readonly long[] openings;
    private readonly bool[] isCapitalised;
    private readonly bool capitalsMarkAcronyms;

    private CapitalFolding(Lexicon lexicon, long[] openings)
    {
        (this.lexicon, listed, this.openings) = (lexicon, lexicon.Words, openings);
        isCapitalised = new bool[listed.Count];
        long tokensInCapitals = 0;
        for (int word = 0; word < listed.Count; word++)
        {
            string text = listed.Spellings.Text(word);

            // A stand-in's tokens are mostly other words', so it stays as it is.
            isCapitalised[word] = Casing.IsCapitalised(text) && !lexicon.IsStandIn(word);
            tokensInCapitals += Casing.IsInCapitals(text) ? lexicon.Count(word) : 0;
        }
        capitalsMarkAcronyms = tokensInCapitals <= MostTokensInCapitals * lexicon.Vocabulary.Tokens;
    }

    public static FoldedText Fold(Lexicon lexicon, IPassRunner runner)
    {
        OpeningEffect[] effects = Opening.EffectsOf(lexicon.Vocabulary.Words);
        var folding = new CapitalFolding(lexicon, runner.Run(new OpeningsPass(effects)).Dense);
        int[] elsewhere = [.. Enumerable.Range(0, lexicon.Words.Count).Select(folding.Elsewhere)];
        int[] whenOpening = Array.ConvertAll(elsewhere, folding.WhenOpening);

        // So far all ids are those of the given lexicon. The folded one drops the spellings that are left with no
        // token, and so has new ids.
        (Lexicon folded, int[] oldIds) = folding.Renumber(whenOpening, elsewhere);
        int[] newIds = new int[lexicon.Words.Count];
        Array.Fill(newIds, -1);
        for (int word = 0; word < oldIds.Length; word++)
            newIds[oldIds[word]] = word;

        // A target that no token reaches has no new id, and its place in these tables is never read.
        int[] ForText(int[] targets) => Array.ConvertAll(targets[..lexicon.TextWords], word => newIds[word]);
        var respelling = new Respelling(effects, ForText(whenOpening), ForText(elsewhere));
        int WhereOpening(int oldId)
        {
            int target = newIds[whenOpening[oldId]];
            return target >= 0 ? target : newIds[oldId];
        }
        var rules = new CapitalRules(Array.ConvertAll(oldIds, WhereOpening));
        return new FoldedText(folded, respelling, rules);
    }

    /// <summary>The tokens whose case the writer chose: all but those of a capitalised word that open.</summary>
    private long Inside(int word) =>
        lexicon.OwnCount(word) - (isCapitalised[word] && word < openings.Length ? openings[word] : 0);

    /// <summary>What a word stands for inside a sentence.</summary>
    private int Elsewhere(int word)
    {
        if (listed.IsListed(word) || !isCapitalised[word])
            return word;
        return Casing.IsInCapitals(listed.Spellings.Text(word)) ? WithoutCapitals(word) : WithoutTitleCapital(word);
    }

    private int WithoutTitleCapital(int word)
    {
        int lower = CapitalRules.LowerForm(listed.Spellings.Text(word), listed, Inside);
        bool isFunctionWord =
            lower >= 0
            && listed.IsListed(lower)
            && CapitalRules.IsFunctionWord(lexicon.Count(lower), lexicon.Vocabulary.Tokens);
        return isFunctionWord && Inside(word) <= MostTokensInTitles * lexicon.Count(lower) ? lower : word;
    }

    private int WithoutCapitals(int word)
    {
        int plain = CapitalRules.PlainForm(listed.Spellings.Text(word), listed, Inside);
        if (plain < 0)
            return word;
        bool isAcronym = capitalsMarkAcronyms && Inside(word) >= FewestTokensOfAcronym && Inside(word) > Inside(plain);
        bool isPlainKnown = listed.IsListed(plain) || lexicon.OwnCount(plain) >= lexicon.Count(word);
        return isPlainKnown && !isAcronym ? plain : word;
    }

    private int WhenOpening(int word)
    {
        int lower = isCapitalised[word] ? CapitalRules.LowerForm(listed.Spellings.Text(word), listed, Inside) : -1;
        if (lower < 0)
            return word;

        // Giving up an entry for a guess takes more evidence.
        bool losesEntry = listed.IsListed(word) && !listed.IsListed(lower);
        long own = losesEntry ? lexicon.Count(word) : Inside(word);
        if (Inside(lower) != own)
            return Inside(lower) > own ? lower : word;

        // A tie goes to the form of which more is known.
        bool gainsEntry = listed.IsListed(lower) && !listed.IsListed(word);
        bool gainsAnswer = lexicon.IsAnswered(lower) && !lexicon.IsAnswered(word);
        return gainsEntry || gainsAnswer ? lower : word;
    }

    /// <summary>The lexicon of the folded text, and the old id of each of its words.</summary>
    private (Lexicon Folded, int[] OldIds) Renumber(int[] whenOpening, int[] elsewhere)
    {
        long[] opening = new long[listed.Count],
            inside = new long[listed.Count];
        for (int word = 0; word < lexicon.TextWords; word++)
        {
            opening[whenOpening[word]] += openings[word];
            inside[elsewhere[word]] += lexicon.Count(word) - openings[word];
        }
        bool IsInText(int word) => opening[word] + inside[word] > 0;
        int[] inText = [.. Enumerable.Range(0, listed.Count).Where(IsInText)];
        int[] oldIds =
        [
            .. inText,
            .. Enumerable.Range(0, listed.Count).Where(word => !IsInText(word) && listed.IsListed(word)),
        ];

        var textWords = new WordTable(inText.Length);
        foreach (int word in inText)
            textWords.Add(listed.Spellings[word]);
        WordTable words = textWords.Copy();
        var entries = new TagSets.Builder(lexicon.Tags.Length, listed.Entries.Entries);
        var weights = new Buffer<double>(listed.Entries.Entries);
        foreach (int word in oldIds)
        {
            words.Add(listed.Spellings[word]);
            entries.AddRow(listed.Entries[word]);
            weights.Add(listed.Entries.Of(lexicon.Weights, word));
        }

        WordSource[] sources = Array.ConvertAll(oldIds, word => listed.Sources[word]);
        var list = new WordList(words, entries.Build(), sources) { Casing = listed.Casing };
        long[] counts = Array.ConvertAll(inText, word => opening[word] + inside[word]);
        var vocabulary = new Vocabulary(textWords, counts, lexicon.Vocabulary.Sentences);
        long BorrowedBy(int word) => lexicon.Count(word) - lexicon.OwnCount(word);
        long[] newOpenings = Array.ConvertAll(inText, word => opening[word]);
        Lexicon folded = lexicon with
        {
            Words = list,
            Weights = weights.ToArray(),
            Vocabulary = vocabulary,
            Openings = newOpenings,
            Borrowed = lexicon.LeftOutWords == 0 ? [] : Array.ConvertAll(inText, BorrowedBy),
        };
        return (folded, oldIds);
    }
}
