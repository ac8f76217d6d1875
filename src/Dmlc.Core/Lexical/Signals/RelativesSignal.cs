using Dmlc.Text;

namespace Dmlc.Lexical.Signals;

/// <summary>
/// What the words of the text that begin like an unlisted word say its tag is. They are often other forms of one stem,
/// so this finds paradigms whose headword the dictionary lacks. Relatives are neighbours in alphabetical order.
/// </summary>
internal sealed class RelativesSignal
{
    /// <summary>How many words are asked on each side.</summary>
    private const int Reach = 6;

    private const int ShortestStem = 3,
        UsualStem = 4,
        LongestStem = 7;

    /// <summary>
    /// A relative's say is multiplied by the first for each shared letter,
    /// and by the second for each letter that differs.
    /// </summary>
    private const double SharedLetter = 2,
        OtherLetter = 0.75;

    /// <summary>The say of "no relative", and the share that it gives any tag.</summary>
    private const double Abstention = 1,
        EvenShare = 0.2;

    /// <summary>A relative that differs in so many letters has next to no say.</summary>
    private const int MostDiffering = 64;

    private static readonly double[] ForStem = Powers(SharedLetter, -UsualStem, LongestStem - UsualStem);
    private static readonly double[] ForDifference = Powers(OtherLetter, 0, MostDiffering);

    private readonly WordEvidence words;
    private readonly int[] sorted;
    private readonly int[] lengths;

    /// <summary>By place in <see cref="sorted"/>: how many first letters the word shares with the one before.</summary>
    private readonly int[] sharedWithLast;

    public RelativesSignal(WordEvidence words)
    {
        this.words = words;
        IEnumerable<int> all = Enumerable.Range(0, words.WordCount);
        bool IsOfLetters(int word) => words.Shapes[word] is WordShape.Lower or WordShape.Capitalised;

        // Only unlisted words ask, so a text without any is spared the sort.
        sorted = all.All(words.IsListed) ? [] : [.. all.Where(IsOfLetters)];
        Array.Sort(sorted, words.Lexicon.Words.Spellings.Compare);
        lengths = Array.ConvertAll(sorted, word => Letters.CountOf(Bytes(word)));
        int SharedWithLast(int word, int place) =>
            place == 0 ? 0 : Letters.SharedAtStart(Bytes(sorted[place - 1]), Bytes(word));
        sharedWithLast = [.. sorted.Select(SharedWithLast)];
    }

    /// <summary>Each entry's log share of its word's relatives; 0 for a known word.</summary>
    public double[] Of(double[] shares)
    {
        double[] votes = new double[shares.Length];
        words.Threads.EachBlock(sorted.Length, (start, end) =>
        {
            for (int place = start; place < end; place++)
                Ask(place, shares, votes);
        });
        return votes;
    }

    private static double[] Powers(double number, int lowest, int highest) =>
        [.. Enumerable.Range(lowest, highest - lowest + 1).Select(exponent => Math.Pow(number, exponent))];

    private ReadOnlySpan<byte> Bytes(int word) => words.Lexicon.Words.Spellings[word];

    private void Ask(int place, double[] shares, double[] votes)
    {
        int word = sorted[place];
        if (words.IsListed(word) || words.Candidates.Width(word) == 1)
            return;
        double total = Abstention + AskSide(place, -1, shares, votes) + AskSide(place, +1, shares, votes);
        foreach (ref double vote in words.Candidates.Of(votes, word))
            vote = Math.Log((vote + (Abstention * EvenShare)) / total);
    }

    /// <summary>Adds the votes of the relatives before or after a word, and returns their total say.</summary>
    private double AskSide(int place, int step, double[] shares, double[] votes)
    {
        double total = 0;
        int shared = int.MaxValue;
        for (int distance = 1; distance <= Reach; distance++)
        {
            int other = place + (step * distance);
            if (other < 0 || other >= sorted.Length)
                break;

            // In sorted order, two words share as many letters as the least of the adjacent pairs between them.
            int laterOfPair = step > 0 ? other : other + 1;
            shared = Math.Min(shared, sharedWithLast[laterOfPair]);
            if (shared < ShortestStem)
                break;
            int differing = lengths[place] + lengths[other] - (2 * shared);
            double say = ForStem[Math.Min(shared, LongestStem)] * ForDifference[Math.Min(differing, MostDiffering)];
            words.Candidates.AddShared(votes, sorted[place], shares, sorted[other], say);
            total += say;
        }
        return total;
    }
}
