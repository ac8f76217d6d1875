using Dmlc.Documents;

namespace Dmlc.Approving;

/// <summary>
/// Finds the sentence whose approval would teach most for each word that the person has to read:
/// <code>
/// worth(word)     = Σ over its open tokens in all texts of doubt(token)
/// worth(sentence) = Σ over its distinct open words of worth(word) / (open words + Overhead)
/// </code>
/// A word that has been approved anywhere is worth only its doubt in this sentence. So the order moves on at once,
/// without waiting for the next model.
/// </summary>
internal sealed class SentenceOrder
{
    /// <summary>
    /// Taking in a sentence costs as much as checking so many words. With less, lone words would come first.
    /// </summary>
    private const double Overhead = 8;

    private readonly WorkText text;
    private readonly float[][] doubts;
    private readonly double[] worthOfSpelling;
    private readonly bool[] isTaught;
    private readonly int[] openOfSpelling;

    public SentenceOrder(WorkText text, TextReading reading, Approvals approvals)
    {
        this.text = text;
        doubts = [.. reading.Doubts];
        (worthOfSpelling, isTaught) = (new double[text.SpellingCount], new bool[text.SpellingCount]);
        openOfSpelling = new int[text.SpellingCount];
        foreach (WorkSentence sentence in text.Sentences)
        {
            if (approvals.Find(sentence.Key)?.On(sentence.Words) is { } approved)
            {
                doubts[sentence.Id] = Without(approved, sentence);
                ApprovedWords += approved.Count(approval => approval is not null);
            }

            for (int token = 0; token < sentence.Spellings.Length; token++)
            {
                worthOfSpelling[sentence.Spellings[token]] += Math.Max(0, doubts[sentence.Id][token]);
                openOfSpelling[sentence.Spellings[token]] += IsOpen(sentence, token) ? 1 : 0;
            }
        }
    }

    /// <summary>How many words of the texts are approved.</summary>
    public int ApprovedWords { get; }

    /// <summary>How many words nobody has approved or glossed.</summary>
    public int OpenWords => openOfSpelling.Sum();

    /// <summary>How many other tokens of a token's word are open.</summary>
    public int OpenTokensLike(WorkSentence sentence, int token) =>
        openOfSpelling[sentence.Spellings[token]] - (IsOpen(sentence, token) ? 1 : 0);

    public bool IsOpen(WorkSentence sentence, int token) => doubts[sentence.Id][token] != TextReading.Closed;

    public bool HasOpenWord(WorkSentence sentence) =>
        doubts[sentence.Id].AsSpan().ContainsAnyExcept(TextReading.Closed);

    /// <summary>Null if no such sentence has an open word.</summary>
    public WorkSentence? Best(Func<WorkSentence, bool> isWanted) =>
        text.Sentences.Where(HasOpenWord).Where(isWanted).MaxBy(WorthOf);

    private float[] Without(Approval?[] approved, WorkSentence sentence)
    {
        float[] left = [.. doubts[sentence.Id]];
        foreach (int token in Enumerable.Range(0, left.Length).Where(token => approved[token] is not null))
            (left[token], isTaught[sentence.Spellings[token]]) = (TextReading.Closed, true);
        return left;
    }

    private double WorthOf(WorkSentence sentence)
    {
        const int MostTokensCompared = 100;
        (double worth, int open) = (0, 0);
        for (int token = 0; token < sentence.Spellings.Length; token++)
        {
            float doubt = doubts[sentence.Id][token];
            if (doubt == TextReading.Closed)
                continue;
            int spelling = sentence.Spellings[token];
            bool isRepeated = sentence
                .Spellings.AsSpan(Math.Max(0, token - MostTokensCompared)..token)
                .Contains(spelling);
            worth += isTaught[spelling] || isRepeated ? doubt : worthOfSpelling[spelling];
            open++;
        }

        return worth / (open + Overhead);
    }
}
