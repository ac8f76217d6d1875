using Dmlc.Partitions;
using Dmlc.Storage;
using Google.Protobuf;

namespace Dmlc.Protocol;

/// <summary>Tallies on the wire and in checkpoints.</summary>
internal static class CountsCodec
{
    public static Counts Encode(Tally tally) =>
        new()
        {
            Dense = EncodeDense(tally.Dense),
            Sparse = Encode(tally.Sparse),
            Sequences = EncodeSequences(tally),
            Rows = tally.Rows.Total() is { } rows ? Encode(rows) : ByteString.Empty,
        };

    /// <summary>Counts by ascending key: each key's gap from the last, and then its count.</summary>
    public static ByteString Encode(CountMap counts)
    {
        (long[] keys, long[] values) = counts.Sorted();
        var output = new VarintWriter(capacity: 16 + (6 * keys.Length));
        for (int i = 0; i < keys.Length; i++)
        {
            output.Add(keys[i] - (i == 0 ? 0 : keys[i - 1]));
            output.Add(values[i]);
        }

        return output.ToByteString();
    }

    /// <summary>Adds up tallies with no need to know their pass.</summary>
    public static Counts Sum(Counts[] terms)
    {
        var unordered = new Tally(0);
        foreach (Counts term in terms)
            AddSequencesAndRows(term, unordered);
        Counts sum = Encode(unordered);
        sum.Dense = terms.Select(term => term.Dense).Aggregate(Sum);
        sum.Sparse = terms.Select(term => term.Sparse).Aggregate(Sum);
        return sum;
    }

    /// <summary>Adds two lists of counts by ascending key, in one sweep over both.</summary>
    public static ByteString Sum(ByteString first, ByteString second)
    {
        var output = new VarintWriter(capacity: 32 + first.Length + second.Length);
        var left = new CountCursor(first);
        var right = new CountCursor(second);
        long lastKey = 0;
        while (left.HasCount || right.HasCount)
        {
            long key = Math.Min(left.Key, right.Key);
            long count = left.Take(key) + right.Take(key);
            if (count == 0)
                continue;
            output.Add(key - lastKey);
            output.Add(count);
            lastKey = key;
        }

        return output.ToByteString();
    }

    public static void AddTo(this Counts counts, Tally tally)
    {
        long[] dense = tally.Dense;
        long index = 0;
        for (var input = new VarintReader(counts.Dense); !input.AtEnd;)
        {
            index += input.Next();
            dense[index] += input.Next();
        }

        counts.Sparse.AddTo(tally.Sparse);
        AddSequencesAndRows(counts, tally);
    }

    public static void AddTo(this ByteString counts, CountMap map)
    {
        long key = 0;
        for (var input = new VarintReader(counts); !input.AtEnd;)
        {
            key += input.Next();
            map.Add(key, input.Next());
        }
    }

    /// <summary>For each count that is not 0: its index's gap from the last, and then the count.</summary>
    private static ByteString EncodeDense(long[] dense)
    {
        var output = new VarintWriter(capacity: 16 + (8 * (dense.Length - dense.AsSpan().Count(0L))));
        for (int index = 0, last = 0; index < dense.Length; index++)
        {
            if (dense[index] == 0)
                continue;
            output.Add(index - last);
            output.Add(dense[index]);
            last = index;
        }

        return output.ToByteString();
    }

    /// <summary>Each is its length, its items and its count.</summary>
    private static ByteString EncodeSequences(Tally tally)
    {
        var output = new VarintWriter();
        for (int id = 0; id < tally.Sequences.Count; id++)
        {
            ReadOnlySpan<int> items = tally.Sequences.Integers(id);
            output.Add(items.Length);
            foreach (int item in items)
                output.Add(item);
            output.Add(tally.SequenceCounts[id]);
        }

        return output.ToByteString();
    }

    private static void AddSequencesAndRows(Counts counts, Tally tally)
    {
        if (!counts.Rows.IsEmpty)
            tally.Rows.Add(DecodeRows(counts.Rows));
        var items = new Buffer<int>();
        for (var input = new VarintReader(counts.Sequences); !input.AtEnd;)
        {
            foreach (ref int item in items.Reset(input.NextCount()))
                item = (int)input.Next();
            tally.AddSequence(items.Span, input.Next());
        }
    }

    /// <summary>The numbers of columns, rows and cells, and then for each row its width and its cells.</summary>
    private static ByteString Encode(CountRows table)
    {
        var output = new VarintWriter(capacity: 64 + table.RowCount + (4 * table.CellCount));
        output.Add(table.ColumnCount);
        output.Add(table.RowCount);
        output.Add(table.CellCount);
        for (int row = 0; row < table.RowCount; row++)
        {
            output.Add(table[row].Length);
            foreach (Cell cell in table[row])
            {
                output.Add(cell.Column);
                output.Add(cell.Count);
            }
        }

        return output.ToByteString();
    }

    private static CountRows DecodeRows(ByteString content)
    {
        var input = new VarintReader(content);
        int columns = (int)input.Next();
        int[] offsets = new int[input.NextCount() + 1];
        Cell[] cells = GC.AllocateUninitializedArray<Cell>(input.NextCount());
        for (int row = 0; row + 1 < offsets.Length; row++)
        {
            offsets[row + 1] = offsets[row] + input.NextCount();
            foreach (ref Cell cell in cells.AsSpan(offsets[row]..offsets[row + 1]))
                cell = new Cell((int)input.Next(), (int)input.Next());
        }

        return new CountRows(columns, offsets, cells);
    }

    /// <summary>Stands at one count of a list by ascending key.</summary>
    private ref struct CountCursor
    {
        private VarintReader input;

        public CountCursor(ByteString counts)
        {
            input = new VarintReader(counts);
            ReadKey();
        }

        public bool HasCount { get; private set; }

        /// <summary>At the end it is the highest there is.</summary>
        public long Key { get; private set; }

        /// <summary>The count of a key that is not above its own. If the two are the same, it moves on.</summary>
        public long Take(long key)
        {
            if (!HasCount || key != Key)
                return 0;
            long count = input.Next();
            ReadKey();
            return count;
        }

        private void ReadKey()
        {
            HasCount = !input.AtEnd;
            Key = HasCount ? Key + input.Next() : long.MaxValue;
        }
    }
}
