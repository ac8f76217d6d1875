using System.Runtime.CompilerServices;
using Dmlc.Storage;

namespace Dmlc.Glossing.Words;

/// <summary>
/// Counts by key, for looking up far more often than adding. Unlike <see cref="CountMap"/> it keeps each count beside
/// its key, so a look-up reads memory once.
/// </summary>
internal sealed class LookupTable
{
    private const int FewestSlots = 64;

    /// <summary>Most look-ups find nothing, and those end soonest in a table that is mostly empty.</summary>
    private const int SlotsOfEntry = 3;

    /// <summary>An open hash table, in which a count of 0 marks a free slot.</summary>
    private Entry[] slots = new Entry[FewestSlots];

    private int used;

    public long this[long key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Find(key).Count;
    }

    /// <summary>The amount may not be negative.</summary>
    public void Add(long key, long amount)
    {
        ref Entry entry = ref Find(key);
        used += entry.Count == 0 ? 1 : 0;
        entry = new Entry(key, entry.Count + amount);
        if (used * SlotsOfEntry <= slots.Length)
            return;
        Entry[] old = slots;
        slots = new Entry[old.Length * 2];
        foreach (Entry moved in old)
        {
            if (moved.Count > 0)
                Find(moved.Key) = moved;
        }
    }

    public void Clear()
    {
        if (used > 0)
            Array.Clear(slots);
        used = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Entry Find(long key)
    {
        Entry[] table = slots;
        int slot = FibonacciHash.Slot((ulong)key, table.Length);
        while (table[slot].Count != 0 && table[slot].Key != key)
            slot = (slot + 1) & (table.Length - 1);
        return ref table[slot];
    }

    private readonly record struct Entry(long Key, long Count);
}
