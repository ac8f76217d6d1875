using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Minimization;

/// <summary>
/// The tokens that are still open, each run of them between its two fixed neighbours. Later rounds touch nothing else,
/// and a coin flip depends only on a token's position, so those rounds give the same labels wherever they run.
/// </summary>
/// <param name="Kinds">The stretches one after another, after a boundary.</param>
/// <param name="Positions">Parallel to <paramref name="Kinds"/>: where each token stands in the text.</param>
internal sealed record OpenStretches(int[] Kinds, long[] Positions)
{
    /// <summary>A stretch's sequence in a tally is its position, as two numbers, and then its kinds.</summary>
    private const int PositionLength = 2;

    public static void Add(CoverProblem problem, ReadOnlySpan<int> kinds, long firstPosition, Tally into)
    {
        var sequence = new Buffer<int>();
        int end = 0;
        while (true)
        {
            // The kinds up to the boundary's are fixed. A partition starts and ends with one of those.
            int fixedTokens = kinds[end..].IndexOfAnyExceptInRange(0, problem.Boundary);
            if (fixedTokens < 0)
                return;
            int firstOpen = end + fixedTokens;
            int start = firstOpen - 1;
            end = firstOpen + kinds[firstOpen..].IndexOfAnyInRange(0, problem.Boundary);

            (int high, int low) = CountMap.Split(firstPosition + start);
            sequence.Clear();
            sequence.Add([high, low]);
            sequence.Add(kinds[start..(end + 1)]);
            into.AddSequence(sequence.Span, 1);
        }
    }

    public static OpenStretches Of(CoverProblem problem, Tally handedOver)
    {
        var kinds = new Buffer<int>();
        var positions = new Buffer<long>();
        kinds.Add(problem.Boundary);
        positions.Add(0);
        for (int id = 0; id < handedOver.Sequences.Count; id++)
        {
            ReadOnlySpan<int> sequence = handedOver.Sequences.Integers(id);
            long firstPosition = CountMap.Key(sequence[0], sequence[1]);
            ReadOnlySpan<int> stretch = sequence[PositionLength..];
            kinds.Add(stretch);
            for (int token = 0; token < stretch.Length; token++)
                positions.Add(firstPosition + token);
        }

        return new OpenStretches(kinds.ToArray(), positions.ToArray());
    }
}
