using System.Text;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical.Capitals;

/// <summary>Which word a capitalised token of new text stands for. It is saved with the tagger.</summary>
/// <param name="WhenOpening">By word: the word that it stands for where it opens, which is itself as a rule.</param>
internal sealed record CapitalRules(int[] WhenOpening)
{
    /// <summary>A function word has at least this many tokens, and one in so many of the text.</summary>
    private const int FewestTokensOfFunctionWord = 20,
        FunctionWordOneIn = 1000;

    /// <summary>
    /// Whether a listed word is so common that a capital inside a sentence is a title's,
    /// as in "Lord Of The Rings", and not a name's.
    /// </summary>
    public static bool IsFunctionWord(long tokens, long allTokens) =>
        tokens >= Math.Max(FewestTokensOfFunctionWord, allTokens / FunctionWordOneIn);

    /// <summary>The word that an unlisted word in capitals may stand for, in lower case or as a name; or -1.</summary>
    public static int PlainForm(string word, WordList known, Func<int, long> countOf)
    {
        string[] WithName(string lower) => [lower, known.Casing.Capitalise(lower)];
        return Commonest(known.Casing.LowerForms(word).SelectMany(WithName), word, known, countOf);
    }

    /// <summary>The lower-case word that a capitalised word may stand for, or -1.</summary>
    public static int LowerForm(string word, WordList known, Func<int, long> countOf) =>
        Commonest(known.Casing.LowerForms(word), word, known, countOf);

    public static CapitalRules Read(BinaryInput input, int wordCount)
    {
        (int[] words, int[] targets) = (input.Array<int>(), input.Array<int>());
        BinaryInput.Require(
            words.Length == targets.Length && words.Concat(targets).All(word => (uint)word < wordCount)
        );
        int[] whenOpening = [.. Enumerable.Range(0, wordCount)];
        for (int i = 0; i < words.Length; i++)
            whenOpening[words[i]] = targets[i];
        return new CapitalRules(whenOpening);
    }

    public void Write(BinaryOutput output)
    {
        int[] changed = [.. Enumerable.Range(0, WhenOpening.Length).Where(word => WhenOpening[word] != word)];
        output.Array<int>(changed);
        output.Array<int>(Array.ConvertAll(changed, word => WhenOpening[word]));
    }

    /// <summary>
    /// The word that a token stands for, or -1, where <paramref name="known"/> lacks its own spelling.
    /// </summary>
    public int StandsFor(string token, bool opens, WordList known, Func<int, long> countOf, long allTokens)
    {
        int plain = Casing.IsInCapitals(token) ? PlainForm(token, known, countOf) : -1;
        if (plain >= 0)
            return opens ? WhenOpening[plain] : plain;

        int lower = Casing.IsCapitalised(token) ? LowerForm(token, known, countOf) : -1;
        if (lower < 0 || opens)
            return lower;
        bool isInTitle = known.IsListed(lower) && IsFunctionWord(countOf(lower), allTokens);
        return isInTitle ? lower : -1;
    }

    /// <summary>
    /// The rules for a list that has gained words.
    /// A guessed word that opens gives way to its newly listed lower-case form.
    /// </summary>
    public CapitalRules Extended(WordList before, WordList after)
    {
        int[] whenOpening = [.. WhenOpening, .. Enumerable.Range(before.Count, after.Count - before.Count)];
        for (int word = 0; word < before.Count; word++)
        {
            if (after.IsListed(word) || !Casing.IsCapitalised(after.Spellings.Text(word)))
                continue;
            int lower = LowerForm(after.Spellings.Text(word), after, _ => 0);
            bool isNewlyListed =
                lower >= 0 && after.IsListed(lower) && (lower >= before.Count || !before.IsListed(lower));
            if (isNewlyListed)
                whenOpening[word] = lower;
        }
        return new CapitalRules(whenOpening);
    }

    /// <summary>Of equally common spellings a listed one is taken, and then the earlier.</summary>
    private static int Commonest(IEnumerable<string> spellings, string except, WordList known, Func<int, long> countOf)
    {
        int best = -1;
        foreach (string spelling in spellings.Where(spelling => spelling != except))
        {
            int word = known.Find(Encoding.UTF8.GetBytes(spelling));
            if (word >= 0 && (best < 0 || Rank(word).CompareTo(Rank(best)) > 0))
                best = word;
        }
        return best;

        (long, bool) Rank(int word) => (countOf(word), known.IsListed(word));
    }
}
