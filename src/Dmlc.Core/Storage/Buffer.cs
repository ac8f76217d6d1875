using System.Runtime.CompilerServices;

namespace Dmlc.Storage;

/// <summary>A growing array that hands out spans, and keeps its memory when cleared.</summary>
/// <remarks>
/// A constraint on <typeparamref name="T"/> would keep ReadyToRun from compiling it for primitive types.
/// </remarks>
internal sealed class Buffer<T>(int capacity = 16)
{
    private T[] items = GC.AllocateUninitializedArray<T>(capacity);

    public int Count { get; private set; }

    public Span<T> Span => items.AsSpan(0, Count);

    public Memory<T> Memory => items.AsMemory(0, Count);

    public ref T this[int index] => ref items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count == items.Length)
            Grow(1);
        items[Count++] = item;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<T> range) => range.CopyTo(Extend(range.Length));

    /// <summary>Appends <paramref name="length"/> items of no particular value, for the caller to fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Extend(int length)
    {
        if (length > items.Length - Count)
            Grow(length);
        Count += length;
        return items.AsSpan(Count - length, length);
    }

    /// <summary>Replaces the content by <paramref name="length"/> items of no particular value.</summary>
    public Span<T> Reset(int length)
    {
        Count = 0;
        return Extend(length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Slice(int start, int length) => items.AsSpan(start, length);

    /// <summary>Starts to bring an item into the cache. The index may be out of range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expect(int index) => Prefetch.Hint(items, index);

    public void Truncate(int count) => Count = count;

    public void Clear() => Count = 0;

    public T[] ToArray() => Span.ToArray();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(int extra)
    {
        int needed = checked(Count + extra);
        long wanted = Math.Max(needed + (needed / 8L), 2L * items.Length);
        T[] larger = GC.AllocateUninitializedArray<T>((int)Math.Min(wanted, Array.MaxLength));
        Span.CopyTo(larger);
        items = larger;
    }
}
