using Dmlc.Storage;

namespace Dmlc.Grammars;

/// <summary>
/// A set of tags for each of many rows (words, as a rule), ascending and in one flat array.
/// An index into that array is an <i>entry</i>; values per word and tag lie in arrays parallel to it.
/// <code>
/// rows      dog: N V | the: D | run: N V
/// Tags      [N, V, D, N, V]        entries 0 to 4
/// Offsets   [0, 2, 3, 5]           row r has the entries from Offsets[r] up to Offsets[r + 1]
/// </code>
/// </summary>
internal sealed class TagSets(int tagCount, int[] offsets, int[] tags)
{
    /// <summary>Transitions are a dense square of this side.</summary>
    public const int MostTags = 8000;

    public int TagCount => tagCount;

    public int Count => offsets.Length - 1;

    public int Entries => tags.Length;

    public int[] Offsets => offsets;

    public int[] Tags => tags;

    public bool HasNoEmptyRow
    {
        get
        {
            int row = 0;
            while (row < Count && Width(row) > 0)
                row++;
            return row == Count;
        }
    }

    public ReadOnlySpan<int> this[int row] => tags.AsSpan(offsets[row], Width(row));

    public int Width(int row) => offsets[row + 1] - offsets[row];

    /// <summary>One row's part of an array of values by entry.</summary>
    public Span<T> Of<T>(T[] values, int row) => values.AsSpan(offsets[row], Width(row));

    /// <summary>The entry of a tag in a row, or -1.</summary>
    public int Find(int row, int tag) => this[row].IndexOf(tag) is >= 0 and var index ? offsets[row] + index : -1;

    /// <summary>
    /// From ascending <see cref="CountMap.Key"/>s of row and tag. Entries are numbered like the keys.
    /// </summary>
    public static TagSets FromKeys(long[] keys, int rows, int tagCount)
    {
        int[] offsets = new int[rows + 1],
            tags = new int[keys.Length];
        for (int entry = 0; entry < keys.Length; entry++)
        {
            (int row, tags[entry]) = CountMap.Split(keys[entry]);
            offsets[row + 1]++;
        }
        for (int row = 0; row < rows; row++)
            offsets[row + 1] += offsets[row];
        return new TagSets(tagCount, offsets, tags);
    }

    /// <summary>
    /// Values by entry of other sets over the same rows, rearranged by entry of these; 0 where those lack an entry.
    /// </summary>
    public double[] Gather(TagSets other, double[] values)
    {
        double[] gathered = new double[Entries];
        for (int row = 0; row < Count; row++)
        {
            for (int entry = other.Offsets[row]; entry < other.Offsets[row + 1]; entry++)
            {
                if (Find(row, other.Tags[entry]) is >= 0 and var own)
                    gathered[own] = values[entry];
            }
        }
        return gathered;
    }

    /// <summary>Adds another row's values, times a weight, to a row's sums for the tags that both have.</summary>
    public void AddShared(double[] sums, int row, double[] values, int otherRow, double weight)
    {
        (int own, int other) = (offsets[row], offsets[otherRow]);

        // Both rows ascend, so the smaller tag moves on, and equal ones both do.
        while (own < offsets[row + 1] && other < offsets[otherRow + 1])
        {
            int order = tags[own] - tags[other];
            if (order == 0)
                sums[own] += weight * values[other];
            own += order <= 0 ? 1 : 0;
            other += order >= 0 ? 1 : 0;
        }
    }

    /// <summary>Scales values by entry so that each row's add up to 1.</summary>
    public void Normalise(double[] values)
    {
        for (int row = 0; row < Count; row++)
        {
            double sum = 0;
            foreach (double value in Of(values, row))
                sum += value;
            foreach (ref double value in Of(values, row))
                value = sum > 0 ? value / sum : 1.0 / Width(row);
        }
    }

    public TagSets Where(Func<int, bool> keepsEntry)
    {
        var builder = new Builder(tagCount);
        for (int row = 0; row < Count; row++)
        {
            for (int entry = offsets[row]; entry < offsets[row + 1]; entry++)
            {
                if (keepsEntry(entry))
                    builder.Add(tags[entry]);
            }
            builder.EndRow();
        }
        return builder.Build();
    }

    /// <summary>Checks sets that came from a file or another machine.</summary>
    public TagSets Validated()
    {
        BinaryInput.Require(
            tagCount is > 0 and <= MostTags + 1 && offsets.Length > 0 && offsets[0] == 0 && offsets[^1] == tags.Length
        );
        for (int row = 0; row < Count; row++)
        {
            BinaryInput.Require(offsets[row] <= offsets[row + 1] && offsets[row + 1] <= tags.Length);
            int previous = -1;
            foreach (int tag in this[row])
            {
                BinaryInput.Require(tag > previous && tag < tagCount);
                previous = tag;
            }
        }
        return this;
    }

    public void Write(BinaryOutput output)
    {
        output.Value(tagCount);
        output.Array<int>(offsets);
        output.Array<int>(tags);
    }

    public static TagSets Read(BinaryInput input) =>
        new TagSets(input.Value<int>(), input.Array<int>(), input.Array<int>()).Validated();

    public sealed class Builder(int tagCount, int capacity = 16)
    {
        private readonly Buffer<int> ends = new(capacity);
        private readonly Buffer<int> tags = new(capacity);

        public void Add(int tag) => tags.Add(tag);

        public void EndRow() => ends.Add(tags.Count);

        public void AddRow(ReadOnlySpan<int> row)
        {
            tags.Add(row);
            EndRow();
        }

        public TagSets Build() => new(tagCount, [0, .. ends.Span], tags.ToArray());
    }
}
