using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Hmm;

/// <summary>
/// Eight stretches of one length, side by side in a flat array: the number of columns (the two fixed ones included),
/// each column's width, how often each lane's stretch occurs, and then for each node its eight tags and eight entries.
/// A lane that is narrower than its column repeats its last node, with the tag's bits inverted.
/// </summary>
internal static class StretchBatch
{
    private const int Lanes = LaneKernel.Lanes;

    public static int Length(ReadOnlySpan<int> batch)
    {
        int columns = batch[0], nodes = 0;
        foreach (int width in batch.Slice(1, columns))
            nodes += width;
        return 1 + columns + Lanes + (nodes * 2 * Lanes);
    }

    /// <param name="stretches">Each a left tag, the ambiguous words and a right tag.</param>
    /// <param name="members">Up to eight of them, of one length.</param>
    /// <param name="times">How often each stretch occurs.</param>
    /// <param name="candidates">The words' tags.</param>
    /// <param name="output">Where the batch is appended.</param>
    public static void Write(WordTable stretches, ReadOnlySpan<int> members, ReadOnlySpan<int> times, TagSets candidates, Buffer<int> output)
    {
        int columns = stretches.Integers(members[0]).Length, nodes = 2;
        int[] offsets = candidates.Offsets, tags = candidates.Tags;
        Span<int> widths = stackalloc int[LaneKernel.LongestStretch + 2];
        widths[0] = widths[columns - 1] = 1;
        foreach (int member in members)
        {
            ReadOnlySpan<int> stretch = stretches.Integers(member);
            for (int column = 1; column < columns - 1; column++)
                widths[column] = Math.Max(widths[column], offsets[stretch[column] + 1] - offsets[stretch[column]]);
        }
        for (int column = 1; column < columns - 1; column++)
            nodes += widths[column];

        output.Add(columns);
        output.Add(widths[..columns]);
        Span<int> body = output.Extend(Lanes + (nodes * 2 * Lanes));
        for (int lane = 0; lane < Lanes; lane++)
        {
            ReadOnlySpan<int> stretch = stretches.Integers(members[Math.Min(lane, members.Length - 1)]);
            body[lane] = lane < members.Length ? times[members[lane]] : 0;
            int at = Lanes + lane;
            (body[at], body[at + Lanes]) = (stretch[0], 0);
            for (int column = 1; column < columns - 1; column++)
            {
                int first = offsets[stretch[column]], last = offsets[stretch[column] + 1] - 1;
                for (int entry = first; entry < first + widths[column]; entry++)
                {
                    at += 2 * Lanes;
                    body[at] = entry <= last ? tags[entry] : ~tags[last];
                    body[at + Lanes] = entry <= last ? entry : last;
                }
            }
            (body[at + (2 * Lanes)], body[at + (3 * Lanes)]) = (stretch[^1], 0);
        }
    }

    /// <summary>Rewrites one lane as a lone stretch, in the layout of <see cref="StretchPlan.Lone"/>.</summary>
    public static void Extract(ReadOnlySpan<int> batch, int lane, Buffer<int> lone)
    {
        int columns = batch[0];
        ReadOnlySpan<int> widths = batch.Slice(1, columns), cells = batch[(1 + columns + Lanes + lane)..];
        lone.Clear();
        lone.Add([columns - 2, batch[1 + columns + lane], cells[0], 0]);
        int at = 2 * Lanes;
        foreach (int width in widths[1..^1])
        {
            int first = cells[at + Lanes];
            at += width * 2 * Lanes;
            lone.Add([first, cells[at - Lanes] - first + 1]);
        }
        lone[3] = cells[at];
    }
}
