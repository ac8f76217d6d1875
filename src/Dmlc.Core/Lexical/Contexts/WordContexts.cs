using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical.Contexts;

/// <summary>
/// The words that stand beside each word, gathered in one pass. A large text gives a sample, in which a word with c
/// tokens has about k √c of them, so that the table's size is bounded and the rarer words keep most of theirs.
/// </summary>
internal sealed class WordContexts
{
    /// <summary>The column of the sentence boundary. A word's column is its id plus one.</summary>
    public const int BoundaryColumn = 0;

    /// <summary>The sample has one token in this many, kept within these bounds.</summary>
    private const long SampledOneIn = 20,
        SmallestSample = 3_000_000,
        LargestSample = 12_000_000;

    private readonly int[] tokens;

    public WordContexts(CountRows rows)
    {
        Rows = rows;
        tokens = new int[rows.RowCount / Side.Count];
        for (int word = 0; word < tokens.Length; word++)
        {
            foreach (Cell cell in Beside(word, Side.Left))
                tokens[word] += cell.Count;
        }
    }

    /// <summary>A row for each word and <see cref="Side"/>.</summary>
    public CountRows Rows { get; }

    public int WordCount => tokens.Length;

    public static WordContexts Gather(IPassRunner runner, Vocabulary text) =>
        Gather(runner, text, Math.Clamp(text.Tokens / SampledOneIn, SmallestSample, LargestSample));

    public static WordContexts Gather(IPassRunner runner, Vocabulary text, long sampleSize)
    {
        double perRoot = text.Tokens <= sampleSize ? double.PositiveInfinity : TokensPerRoot(text.Counts, sampleSize);
        int[] chances = new int[text.Counts.Length];
        for (int word = 0; word < chances.Length; word++)
            chances[word] = (int)(NeighboursPass.Certain * Math.Min(1, perRoot / Math.Sqrt(text.Counts[word])));
        return new WordContexts(runner.Run(new NeighboursPass(chances)).Rows.Total()!);
    }

    public ReadOnlySpan<Cell> Beside(int word, int side) => Rows[Side.Row(word, side)];

    /// <summary>How many of a word's tokens the table has.</summary>
    public int TokensOf(int word) => tokens[word];

    /// <summary>Finds k such that Σ min(c, k √c) is about the sample's size, in steps from below.</summary>
    private static double TokensPerRoot(long[] counts, long sampleSize)
    {
        const int Steps = 4;
        const double Least = 2;
        double perRoot = 0;
        for (int step = 0; step < Steps; step++)
        {
            double whole = 0,
                roots = 0;
            foreach (long count in counts)
            {
                if (count <= perRoot * perRoot)
                    whole += count;
                else
                    roots += Math.Sqrt(count);
            }

            perRoot = (sampleSize - whole) / roots;
        }

        return Math.Max(Least, perRoot);
    }
}
