using Dmlc.Partitions;
using Dmlc.Text;

namespace Dmlc.Training;

/// <summary>
/// Draws a sample of the text's sentences. Each one's lot is a hash of its position in the whole text.
/// </summary>
/// <param name="Chance">How many of <see cref="Certain"/> sentences are drawn.</param>
internal sealed record SentencesPass(long Chance) : Pass
{
    public const long Certain = 1L << 40;

    /// <summary>
    /// A text with no sentence ends would be drawn whole or not at all, so a long sentence counts as several.
    /// </summary>
    private const int LongestSentence = 500;

    /// <summary>About so many tokens of a training's text. A shorter text is taken whole.</summary>
    public static List<string[]> Draw(TrainingRun run, long tokens)
    {
        long chance = (long)(Certain * Math.Min(1, tokens / (double)run.Lexicon.Vocabulary.Tokens));
        List<string[]> sentences = [];
        foreach ((int[] ids, long count) in run.Runner.Run(new SentencesPass(chance)).SortedSequences())
        {
            string[] words = Array.ConvertAll(ids, run.Lexicon.Words.Spellings.Text);
            sentences.AddRange(Enumerable.Repeat(words, (int)count));
        }

        return sentences;
    }

    public override void Run(Partition partition, Tally into)
    {
        ReadOnlySpan<int> text = partition.Words;
        int start = 1;
        for (int end = 1; end < text.Length; end++)
        {
            bool isBoundary = text[end] == Corpus.Boundary;
            if (!isBoundary && end - start < LongestSentence)
                continue;
            if (end > start && SeededHash.Fraction(0, partition.Range.Start + start) * Certain < Chance)
                into.AddSequence(text[start..end], 1);
            start = isBoundary ? end + 1 : end;
        }
    }
}
