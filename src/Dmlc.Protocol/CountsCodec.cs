using System.Runtime.InteropServices;
using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Protocol;

/// <summary>Tallies on the wire and in checkpoints.</summary>
internal static class CountsCodec
{
    public static Counts Encode(Tally tally)
    {
        (long[] keys, long[] values) = tally.Sparse.Sorted();
        var counts = new Counts { Dense = new Integers(), Sparse = Encode(keys, values) };
        long[] dense = tally.Dense;
        for (int index = 0, last = 0; index < dense.Length; index++)
        {
            if (dense[index] == 0)
                continue;
            counts.Dense.Gaps.Add((ulong)(index - last));
            counts.Dense.Values.Add(dense[index]);
            last = index;
        }
        for (int id = 0; id < tally.Sequences.Count; id++)
        {
            counts.SequenceLengths.Add(tally.Sequences.Integers(id).Length);
            counts.SequenceItems.AddRange(tally.Sequences.Integers(id).ToArray());
            counts.SequenceCounts.Add(tally.SequenceCounts[id]);
        }
        counts.Rows = tally.Rows.Total() is { } rows ? Encode(rows) : null;
        return counts;
    }

    /// <summary>Counts by ascending key.</summary>
    public static Integers Encode(ReadOnlySpan<long> keys, ReadOnlySpan<long> values)
    {
        var encoded = new Integers();
        for (int i = 0; i < keys.Length; i++)
        {
            encoded.Gaps.Add((ulong)(keys[i] - (i == 0 ? 0 : keys[i - 1])));
            encoded.Values.Add(values[i]);
        }
        return encoded;
    }

    public static void AddTo(this Counts counts, Tally tally)
    {
        long index = 0;
        for (int i = 0; i < counts.Dense.Values.Count; i++)
            tally.Dense[index += (long)counts.Dense.Gaps[i]] += counts.Dense.Values[i];
        counts.Sparse.AddTo(tally.Sparse);
        if (counts.Rows is { } rows)
            tally.Rows.Add(Decode(rows));

        int[] items = [.. counts.SequenceItems];
        for (int id = 0, start = 0; id < counts.SequenceLengths.Count; start += counts.SequenceLengths[id++])
            tally.AddSequence(items.AsSpan(start, counts.SequenceLengths[id]), counts.SequenceCounts[id]);
    }

    public static void AddTo(this Integers counts, CountMap map)
    {
        long key = 0;
        for (int i = 0; i < counts.Values.Count; i++)
            map.Add(key += (long)counts.Gaps[i], counts.Values[i]);
    }

    private static Rows Encode(CountRows table)
    {
        var rows = new Rows { ColumnCount = table.ColumnCount };
        for (int row = 0; row < table.RowCount; row++)
            rows.Widths.Add(table[row].Length);
        rows.Cells.AddRange(MemoryMarshal.Cast<Cell, int>(table.Cells.AsSpan(0, table.CellCount)).ToArray());
        return rows;
    }

    private static CountRows Decode(Rows rows)
    {
        int[] offsets = new int[rows.Widths.Count + 1];
        for (int row = 0; row < rows.Widths.Count; row++)
            offsets[row + 1] = offsets[row] + rows.Widths[row];
        return new CountRows(rows.ColumnCount, offsets, MemoryMarshal.Cast<int, Cell>([.. rows.Cells]).ToArray());
    }
}
