using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Hmm;

/// <summary>A partition's stretches, made ready for many E-steps: equal ones merged, and small ones batched by shape.</summary>
internal sealed class StretchPlan : IDisposable
{
    private const int ShapeBits = 4;
    private const long Irregular = long.MaxValue;

    [ThreadStatic]
    private static WordTable? threadStretches;

    public StretchPlan(Partition partition, FoldedWords words)
    {
        TagSets rows = words.Rows;
        int expected = Math.Min(partition.Range.Length / 5, 1 << 20);
        WordTable stretches = threadStretches ??= new WordTable(expected, bytesEach: 32);
        var times = new Buffer<int>(expected);
        var shapes = new Buffer<long>(expected);
        Collect(partition.Words, words, stretches, times, shapes);

        using SlabWriter batches = new(partition.Scratch), lone = new(partition.Scratch);
        var piece = new Buffer<int>(1 << 15);
        int[] order = OrderByShape(shapes.Span);
        int next = 0;
        while (next < order.Length && shapes[order[next]] != Irregular)
        {
            int count = 1, length = stretches[order[next]].Length;
            while (count < LaneKernel.Lanes && next + count < order.Length && shapes[order[next + count]] != Irregular && stretches[order[next + count]].Length == length)
                count++;
            StretchBatch.Write(stretches, order.AsSpan(next, count), times.Span, rows, piece);
            next += count;
            batches.AppendWhenFull(piece);
        }
        batches.Append(piece.Span);
        piece.Clear();
        for (; next < order.Length; next++)
        {
            WriteLone(stretches.Integers(order[next]), times[order[next]], rows, piece);
            lone.AppendWhenFull(piece);
        }
        lone.Append(piece.Span);
        (Batches, Lone) = (batches.Finish(), lone.Finish());
    }

    /// <summary>One <see cref="StretchBatch"/> after another.</summary>
    public Slab Batches { get; }

    /// <summary>Each long or wide stretch: its length, how often it occurs, its two fixed tags, and each column's first entry and width.</summary>
    public Slab Lone { get; }

    public void Dispose()
    {
        Batches.Dispose();
        Lone.Dispose();
    }

    private static void Collect(ReadOnlySpan<int> text, FoldedWords words, WordTable stretches, Buffer<int> times, Buffer<long> shapes)
    {
        int[] rowOfWord = words.RowOfWord;
        int boundary = words.Rows.TagCount;
        var stretch = new Buffer<int>();
        stretches.Clear();
        stretch.Add(boundary);
        foreach (int word in text[1..])
        {
            int row = rowOfWord[word + 1];
            stretch.Add(row);
            if (row > boundary)
                continue;
            if (stretch.Count > 2)
            {
                int id = stretches.Add(stretch.Span);
                if (id == times.Count)
                {
                    times.Add(0);
                    shapes.Add(Shape(stretch.Span[1..^1], words.Rows.Offsets));
                }
                times[id]++;
            }
            stretch.Truncate(1);
            stretch[0] = row;
        }
    }

    /// <summary>A number that sorts by length and then by the widths of the columns.</summary>
    private static long Shape(ReadOnlySpan<int> words, int[] offsets)
    {
        if (words.Length > LaneKernel.LongestStretch)
            return Irregular;
        long shape = 1;
        foreach (int word in words)
        {
            int width = offsets[word + 1] - offsets[word];
            if (width > LaneKernel.WidestColumn)
                return Irregular;
            shape = (shape << ShapeBits) + width - 1;
        }
        return shape;
    }

    /// <summary>A radix sort. Shapes are mostly small numbers, and a digit that only the long ones have costs little.</summary>
    private static int[] OrderByShape(ReadOnlySpan<long> shapes)
    {
        const int DigitBits = 11, Digits = 1 << DigitBits;
        int[] order = new int[shapes.Length], sorted = new int[shapes.Length], starts = new int[Digits + 1];
        for (int id = 0; id < order.Length; id++)
            order[id] = id;
        for (int shift = 0, done = 0; shift < 64 && done < order.Length; shift += DigitBits)
        {
            // Those with no higher digit are finished after this pass, so they go first.
            Array.Clear(starts);
            int finishing = 0;
            foreach (int id in order.AsSpan(done))
                starts[((shapes[id] >> shift) & (Digits - 1)) + 1]++;
            for (int digit = 0; digit < Digits; digit++)
                starts[digit + 1] += starts[digit];
            foreach (int id in order.AsSpan(done))
            {
                sorted[starts[(shapes[id] >> shift) & (Digits - 1)]++] = id;
                finishing += shapes[id] >> shift < Digits ? 1 : 0;
            }
            int count = order.Length - done, later = done + finishing;
            foreach (int id in sorted.AsSpan(0, count))
                order[shapes[id] >> shift < Digits ? done++ : later++] = id;
        }
        return order;
    }

    private static void WriteLone(ReadOnlySpan<int> stretch, int times, TagSets rows, Buffer<int> output)
    {
        output.Add([stretch.Length - 2, times, stretch[0], stretch[^1]]);
        foreach (int row in stretch[1..^1])
            output.Add([rows.Offsets[row], rows.Width(row)]);
    }
}
