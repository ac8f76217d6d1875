using System.Runtime.CompilerServices;

namespace Dmlc.Storage;

/// <summary>Sparse integer counts by key. Walking and clearing cost in proportion to the keys in use.</summary>
/// <param name="capacity">How many keys it has room for at first, as a power of two.</param>
internal sealed class CountMap(int capacity = 16)
{
    private readonly Buffer<long> keys = new(capacity);
    private readonly Buffer<long> values = new(capacity);

    /// <summary>An open hash table. Each slot holds an index into <see cref="keys"/> plus one, or zero.</summary>
    private int[] slots = new int[2 * capacity];

    public int Count => keys.Count;

    /// <summary>In order of first use, which depends on how work was shared out; see <see cref="Sorted"/>.</summary>
    public ReadOnlySpan<long> Keys => keys.Span;

    public ReadOnlySpan<long> Values => values.Span;

    public long this[long key] => slots[Probe(key)] is > 0 and var number ? values[number - 1] : 0;

    /// <summary>One key for two non-negative numbers, which sorts by the first and then the second.</summary>
    public static long Key(int first, int second) => ((long)first << 32) | (uint)second;

    public static (int First, int Second) Split(long key) => ((int)(key >> 32), (int)key);

    /// <summary>Starts to bring a key's slot into the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expect(long key) => Prefetch.Hint(slots, FibonacciHash.Slot((ulong)key, slots.Length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long key, long amount) => At(key) += amount;

    /// <summary>The count of a key, made zero if new. The reference holds until the next new key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref long At(long key)
    {
        int slot = Probe(key);
        int number = slots[slot];
        if (number == 0)
            number = Insert(slot, key);
        return ref values[number - 1];
    }

    public void Add(CountMap other)
    {
        for (int i = 0; i < other.Count; i++)
            Add(other.keys[i], other.values[i]);
    }

    /// <summary>The non-zero counts by ascending key.</summary>
    public (long[] Keys, long[] Values) Sorted()
    {
        int used = Count - Values.Count(0L);
        long[] sortedKeys = new long[used],
            sortedValues = new long[used];
        for (int from = 0, to = 0; from < Count; from++)
        {
            if (values[from] != 0)
            {
                sortedKeys[to] = keys[from];
                sortedValues[to] = values[from];
                to++;
            }
        }
        Array.Sort(sortedKeys, sortedValues);
        return (sortedKeys, sortedValues);
    }

    public void Clear()
    {
        // Latest first, so that the probe path of each remaining key stays whole.
        for (int i = Count - 1; i >= 0; i--)
            slots[Probe(keys[i])] = 0;
        keys.Clear();
        values.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Probe(long key)
    {
        int[] table = slots;
        int slot = FibonacciHash.Slot((ulong)key, table.Length);
        while (table[slot] != 0 && keys[table[slot] - 1] != key)
            slot = (slot + 1) & (table.Length - 1);
        return slot;
    }

    private int Insert(int slot, long key)
    {
        keys.Add(key);
        values.Add(0);
        slots[slot] = Count;
        if (Count * 2 > slots.Length)
        {
            slots = new int[slots.Length * 2];
            for (int i = 0; i < Count; i++)
                slots[Probe(keys[i])] = i + 1;
        }
        return Count;
    }
}
