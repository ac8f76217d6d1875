using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Dmlc.Storage;

/// <summary>
/// Numbers byte strings in the order they are first added, with no object per string.
/// Any number of threads may read a table that nobody adds to.
/// </summary>
internal sealed class WordTable
{
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    // Differs between processes, so that no prepared text makes every word collide. Ids do not depend on it.
    private static readonly ulong Salt = (ulong)Random.Shared.NextInt64();

    private readonly Buffer<byte> bytes;
    private readonly Buffer<int> offsets;
    private Slot[] slots;

    public WordTable(int capacity = 16)
    {
        bytes = new(capacity * 8);
        offsets = new(capacity + 1);
        offsets.Add(0);
        slots = new Slot[BitOperations.RoundUpToPowerOf2((uint)Math.Max(capacity, 8) * 2)];
    }

    public int Count => offsets.Count - 1;

    public ReadOnlySpan<byte> this[int id] => bytes.Slice(offsets[id], offsets[id + 1] - offsets[id]);

    public string Text(int id) => Encoding.UTF8.GetString(this[id]);

    /// <summary>The id of a word, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<byte> word) => Probe(word, Fingerprint(word)).IdPlusOne - 1;

    public int Find(string word) => Find(Encoding.UTF8.GetBytes(word));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ReadOnlySpan<byte> word)
    {
        ulong fingerprint = Fingerprint(word);
        ref Slot slot = ref Probe(word, fingerprint);
        return slot.IdPlusOne != 0 ? slot.IdPlusOne - 1 : Insert(ref slot, word, fingerprint);
    }

    public int Add(string word) => Add(Encoding.UTF8.GetBytes(word));

    /// <summary>Numbers a sequence of integers, which <see cref="Integers"/> gives back.</summary>
    public int Add(ReadOnlySpan<int> sequence) => Add(MemoryMarshal.AsBytes(sequence));

    public ReadOnlySpan<int> Integers(int id) => MemoryMarshal.Cast<byte, int>(this[id]);

    public WordTable Copy()
    {
        var copy = new WordTable(0) { slots = [.. slots] };
        copy.bytes.Add(bytes.Span);
        copy.offsets.Add(offsets.Span[1..]);
        return copy;
    }

    public void Clear()
    {
        if (Count == 0)
            return;
        bytes.Clear();
        offsets.Truncate(1);
        Array.Clear(slots);
    }

    /// <summary>Orders ids by their bytes, which for UTF-8 is the order of code points.</summary>
    public int Compare(int left, int right) => this[left].SequenceCompareTo(this[right]);

    /// <summary>With the length, this identifies a word of up to eight bytes; of a longer one it is a hash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Fingerprint(ReadOnlySpan<byte> word)
    {
        ref byte first = ref MemoryMarshal.GetReference(word);
        int length = word.Length;
        if (length < 4)
            return length == 0 ? 0 : first | ((ulong)Unsafe.Add(ref first, length >> 1) << 8) | ((ulong)Unsafe.Add(ref first, length - 1) << 16);
        if (length <= 8)
            return Unsafe.ReadUnaligned<uint>(ref first) | ((ulong)Unsafe.ReadUnaligned<uint>(ref Unsafe.Add(ref first, length - 4)) << 32);

        ulong hash = Salt;
        for (int at = 0; at < length - 8; at += 8)
            hash = BitOperations.RotateLeft((hash ^ Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref first, at))) * Multiplier, 29);
        return hash ^ Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref first, length - 8));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Home(ulong fingerprint, int slotCount) =>
        (int)(((fingerprint * Multiplier) >> 32) * (ulong)slotCount >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Slot Probe(ReadOnlySpan<byte> word, ulong fingerprint)
    {
        Slot[] table = slots;
        for (int index = Home(fingerprint, table.Length); ; index = (index + 1) & (table.Length - 1))
        {
            ref Slot slot = ref table[index];
            if (slot.IdPlusOne == 0)
                return ref slot;
            if (slot.Fingerprint == fingerprint && slot.Length == word.Length && (word.Length <= 8 || this[slot.IdPlusOne - 1].SequenceEqual(word)))
                return ref slot;
        }
    }

    private int Insert(ref Slot slot, ReadOnlySpan<byte> word, ulong fingerprint)
    {
        bytes.Add(word);
        offsets.Add(bytes.Count);
        slot = new Slot(fingerprint, word.Length, Count);
        if (Count * 2 > slots.Length)
            Rehash();
        return Count - 1;
    }

    private void Rehash()
    {
        var larger = new Slot[slots.Length * 2];
        foreach (Slot slot in slots)
        {
            if (slot.IdPlusOne == 0)
                continue;
            int index = Home(slot.Fingerprint, larger.Length);
            while (larger[index].IdPlusOne != 0)
                index = (index + 1) & (larger.Length - 1);
            larger[index] = slot;
        }
        slots = larger;
    }

    private readonly record struct Slot(ulong Fingerprint, int Length, int IdPlusOne);
}
