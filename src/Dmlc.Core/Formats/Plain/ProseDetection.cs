using System.Text;
using Dmlc.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Formats.Plain;

/// <summary>
/// Tells text that is still to be tokenized from text whose tokens have spaces between them, in any script.
/// </summary>
internal static class ProseDetection
{
    /// <summary>Words of a script without spaces seldom have this many clusters.</summary>
    private const int ClustersOfRun = 5;

    public static bool IsProse(string[] lines, Func<KnownWords> knownWords)
    {
        string[] tokens = [.. lines.SelectMany(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))];
        return HasSentencesInLines(lines)
            || HasClingingMarks(tokens, knownWords)
            || HasUnspacedRuns(tokens, knownWords);
    }

    /// <summary>
    /// Whether every line of prose is one sentence, though some end in no mark, so that they would run together.
    /// </summary>
    public static bool HasSentenceOnEachLine(string[] lines)
    {
        const int FewestLines = 3,
            LongestSentence = 200;
        // A heading such as "Article 1" ends in no mark either.
        static bool EndsInWord(string line) => char.IsLetter(line[^1]) && line.Count(' ') > 1;
        static bool StartsCapitalised(string line) =>
            line.FirstOrDefault(char.IsLetter) is var first && char.IsUpper(first);

        string[] filled = Array.FindAll(lines, line => line.Length > 0);
        int runningOn = lines
            .Zip(lines.Skip(1))
            .Count(pair => pair.First.Length > 0 && EndsInWord(pair.First) && pair.Second.Length > 0);
        bool allStartAnew = filled.Count(StartsCapitalised) * 10 >= filled.Length * 9;
        return filled.Length >= FewestLines
            && allStartAnew
            && runningOn > 1
            && runningOn * 5 >= filled.Length
            && filled.All(line => line.Length <= LongestSentence);
    }

    /// <summary>
    /// Whether a token is long for a word of a script without spaces, or has its punctuation inside it.
    /// </summary>
    public static bool IsUnspacedRun(string token)
    {
        if (Ascii.IsValid(token))
            return false;
        int clusters = 0;
        ReadOnlySpan<byte> rest = Encoding.UTF8.GetBytes(token);
        while (!rest.IsEmpty)
        {
            // Ethiopic parts its words by a mark of its own, where other scripts have a space.
            Rune first = Characters.First(rest);
            clusters += Clusters.IsUnspaced(first) || first.Value == '፡' ? 1 : 0;
            rest = rest[TokenShapes.TokenLength(rest)..];
        }

        return clusters >= ClustersOfRun;
    }

    /// <summary>
    /// Prose in India's scripts, and in some others, sets its full stop off by a space. It differs from tokenized
    /// text in having several sentences on a line.
    /// </summary>
    private static bool HasSentencesInLines(string[] lines)
    {
        static int InnerStops(string line) =>
            line.Split(' ').SkipLast(1).Count(token => token is "।" or "॥" or "۔" or "።" or "။" or "។" or "։");
        string[] filled = Array.FindAll(lines, line => line.Length > 0);
        return filled.Where(line => !Ascii.IsValid(line)).Sum(InnerStops) >= Math.Max(1, filled.Length);
    }

    private static bool HasUnspacedRuns(string[] tokens, Func<KnownWords> knownWords)
    {
        string[] runs = Array.FindAll(tokens, IsUnspacedRun);
        bool IsMuch(IEnumerable<string> some) =>
            some.Sum(token => token.Length) * 2 > tokens.Sum(token => token.Length);

        return IsMuch(runs) && IsMuch(runs.Where(run => !knownWords().Has(Encoding.UTF8.GetBytes(run))));
    }

    /// <summary>
    /// In prose, punctuation clings to words that the dictionary lists without it, and seldom stands alone.
    /// </summary>
    private static bool HasClingingMarks(string[] tokens, Func<KnownWords> knownWords)
    {
        const int MostTokensPerMark = 100,
            ClingingPerLoneMark = 4;
        (int alone, int aloneCommas, int spacedOff) = (0, 0, 0);
        List<string> clinging = [];
        foreach (string token in tokens)
        {
            string word = token.Length > 1 ? token.TrimEnd('"', '”', '’', '»', ')', '」') : token;
            if (word.Length == 0 || !EndsClause(word[^1]))
                continue;
            if (word.Length > 1 && EndsInOwnMark(word))
                clinging.Add(word);
            else if (word is "." or "," or "。" or "।" or "،")
                (alone, aloneCommas) = (alone + 1, aloneCommas + (IsComma(word[0]) ? 1 : 0));
            else if (word.Length == 1)
                spacedOff++;
        }

        // French sets its other marks off by a space, so they speak only against a single clinging one.
        alone += clinging.Count == 1 ? spacedOff : 0;

        // A tokenized text may keep the full stops of its abbreviations, but no commas.
        int clingingCommas = clinging.Count(word => IsComma(word[^1]));
        bool commasCling = clingingCommas > ClingingPerLoneMark * (aloneCommas + 1);
        bool allCling = clinging.Count > ClingingPerLoneMark * alone;
        if (!(commasCling || allCling) || clinging.Count * MostTokensPerMark < tokens.Length)
            return false;
        KnownWords known = knownWords();
        return clinging.Count(word => !known.HasExactly(Encoding.UTF8.GetBytes(word))) * 2 > clinging.Count;
    }

    private static bool IsComma(char mark) => ",、，،፣᠂᙭꓾꘍߸".Contains(mark);

    private static bool EndsClause(char mark) =>
        !char.IsSurrogate(mark)
        && (IsComma(mark) || ";:；؛፤".Contains(mark) || Characters.IsTerminal(new Rune(mark), default));

    /// <summary>Whether a word's last mark is neither one of a run nor the last full stop of "e.g.".</summary>
    private static bool EndsInOwnMark(string word)
    {
        bool isAbbreviation = word[^1] == '.' && word.IndexOf('.') < word.Length - 1;
        bool followsCloser = word.Length > 2 && word[^2] is ')' or '"' or '”' or '»' or '’' && word.Any(char.IsLetter);
        return (!char.IsPunctuation(word[^2]) || followsCloser) && !isAbbreviation;
    }
}
