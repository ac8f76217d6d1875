namespace Dmlc.Asking;

/// <summary>Chooses a few tokens of a word that show its different uses.</summary>
internal static class Concordance
{
    /// <summary>How many evenly spaced tokens are compared, beside the first with each tag.</summary>
    private const int Compared = 60;

    /// <summary>A sentence of a length between these is quick to read, and says enough.</summary>
    private const int ShortestUseful = 5,
        LongestUseful = 25;

    /// <summary>An unseen tag counts for more than the other three marks of a good example together.</summary>
    private const int WorthOfNewTag = 4;

    /// <summary>At most so many, from different sentences. The first has the word's commonest tag.</summary>
    public static List<Occurrence> Varied(WordTally word, int most)
    {
        int stride = 1 + (word.Occurrences.Count / Compared);
        Dictionary<int, int> tokensOfTag = word.Occurrences.CountBy(token => token.Tag).ToDictionary();
        List<Occurrence> left =
        [
            .. word
                .Occurrences.Where((_, index) => index % stride == 0)
                .Union(word.Occurrences.DistinctBy(token => token.Tag))
                .OrderByDescending(token => tokensOfTag[token.Tag]),
        ];

        List<Occurrence> chosen = [];
        while (chosen.Count < most && left.Count > 0)
        {
            // The commonest tag leads the list, and the first example must have it.
            IEnumerable<Occurrence> eligible = chosen.Count == 0 ? left.Where(token => token.Tag == left[0].Tag) : left;
            Occurrence best = eligible.MaxBy(token => Worth(token, chosen));
            chosen.Add(best);
            left.RemoveAll(token => token.Sentence.Words.SequenceEqual(best.Sentence.Words));
        }
        return chosen;
    }

    private static int Worth(Occurrence token, List<Occurrence> chosen)
    {
        int ofTag = chosen.Exists(other => other.Tag == token.Tag) ? 0 : WorthOfNewTag;
        int ofPrevious = chosen.Exists(other => other.Previous == token.Previous) ? 0 : 1;
        int ofNext = chosen.Exists(other => other.Next == token.Next) ? 0 : 1;
        int ofLength = token.Sentence.Words.Length is >= ShortestUseful and <= LongestUseful ? 1 : 0;
        return ofTag + ofPrevious + ofNext + ofLength;
    }
}
