using System.Runtime.InteropServices;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Hmm;

/// <summary>
/// Eight stretches of one length, side by side in a flat array. It starts with its own length, its number of columns
/// (the two fixed ones included), each column's width, and how often each lane's stretch occurs. Each column then has its
/// eight first entries, and eight 16-bit tags for each node. A lane that is narrower than its column repeats its last tag, inverted.
/// </summary>
internal static class StretchBatch
{
    public const int Header = 2;

    /// <summary>How many integers the tags of one node take.</summary>
    public const int NodeLength = Lanes / 2;

    private const int Lanes = LaneKernel.Lanes;

    /// <param name="stretches">Each a left tag, the rows of the ambiguous words, and a right tag.</param>
    /// <param name="members">Up to eight of them, of one length.</param>
    /// <param name="times">How often each stretch occurs.</param>
    /// <param name="rows">The rows' tags.</param>
    /// <param name="output">Where the batch is appended.</param>
    public static void Write(WordTable stretches, ReadOnlySpan<int> members, ReadOnlySpan<int> times, TagSets rows, Buffer<int> output)
    {
        int start = output.Count, columns = stretches.Integers(members[0]).Length;
        int[] offsets = rows.Offsets, tags = rows.Tags;
        Span<int> cells = stackalloc int[(LaneKernel.LongestStretch + 2) * Lanes];
        Span<int> header = output.Extend(Header + columns + Lanes);
        header[1] = columns;
        for (int lane = 0; lane < Lanes; lane++)
        {
            ReadOnlySpan<int> stretch = stretches.Integers(members[Math.Min(lane, members.Length - 1)]);
            header[Header + columns + lane] = lane < members.Length ? times[members[lane]] : 0;
            for (int column = 0; column < stretch.Length; column++)
                cells[(column * Lanes) + lane] = stretch[column];
        }

        for (int column = 0; column < columns; column++)
        {
            ReadOnlySpan<int> words = cells.Slice(column * Lanes, Lanes);
            int width = 1;
            foreach (int row in words)
                width = Math.Max(width, offsets[row + 1] - offsets[row]);
            output[start + Header + column] = width;

            Span<int> firsts = output.Extend(Lanes + (width * NodeLength));
            Span<short> nodes = MemoryMarshal.Cast<int, short>(firsts[Lanes..]);
            for (int lane = 0; lane < Lanes; lane++)
            {
                int first = firsts[lane] = offsets[words[lane]], last = offsets[words[lane] + 1] - 1;
                for (int node = 0; node < width; node++)
                    nodes[(node * Lanes) + lane] = (short)(width == 1 ? words[lane] : first + node <= last ? tags[first + node] : ~tags[last]);
            }
        }
        output[start] = output.Count - start;
    }

    /// <summary>Rewrites one lane as a lone stretch, in the layout of <see cref="StretchPlan.Lone"/>.</summary>
    public static void Extract(ReadOnlySpan<int> batch, int lane, Buffer<int> lone)
    {
        int columns = batch[1];
        ReadOnlySpan<int> column = batch[(Header + columns + Lanes)..];
        lone.Clear();
        lone.Add([columns - 2, batch[Header + columns + lane], 0, 0]);
        for (int index = 0; index < columns; index++)
        {
            int width = batch[Header + index], real = 1;
            ReadOnlySpan<short> nodes = MemoryMarshal.Cast<int, short>(column[Lanes..]);
            while (real < width && nodes[(real * Lanes) + lane] >= 0)
                real++;
            if (width > 1)
                lone.Add([column[lane], real]);
            else
                lone[index == 0 ? 2 : 3] = nodes[lane];
            column = column[(Lanes + (width * NodeLength))..];
        }
    }
}
