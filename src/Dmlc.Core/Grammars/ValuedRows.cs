using Dmlc.Storage;

namespace Dmlc.Grammars;

/// <summary>Builds some rows of <see cref="TagSets"/> together with a value for each entry.</summary>
internal sealed class ValuedRows<T>(int capacity = 1 << 10)
{
    private readonly Buffer<int> ends = new(capacity);
    private readonly Buffer<int> tags = new(capacity);
    private readonly Buffer<T> values = new(capacity);

    public void Add(int tag, T value)
    {
        tags.Add(tag);
        values.Add(value);
    }

    public void EndRow() => ends.Add(tags.Count);

    /// <summary>The rows of each part in turn.</summary>
    public static (TagSets Tags, T[] Values) Join(int tagCount, ValuedRows<T>[] parts)
    {
        int[] offsets = new int[1 + parts.Sum(part => part.ends.Count)];
        int[] allTags = GC.AllocateUninitializedArray<int>(parts.Sum(part => part.tags.Count));
        T[] allValues = GC.AllocateUninitializedArray<T>(allTags.Length);
        int rows = 0;
        foreach (ValuedRows<T> part in parts)
        {
            int first = offsets[rows];
            part.tags.Span.CopyTo(allTags.AsSpan(first));
            part.values.Span.CopyTo(allValues.AsSpan(first));
            foreach (int end in part.ends.Span)
                offsets[++rows] = first + end;
        }

        return (new TagSets(tagCount, offsets, allTags), allValues);
    }
}
