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
    private const int LongestExact = 7;

    // Differs between processes, so that no prepared text makes every word collide. Ids do not depend on it.
    private static readonly ulong Salt = (ulong)Random.Shared.NextInt64();

    private readonly Buffer<byte> bytes;
    private readonly Buffer<int> offsets;
    private readonly Buffer<ulong> fingerprints;

    // Each holds an id plus one, or zero.
    private int[] slots;

    /// <param name="capacity">How many words to expect. Room that is never used is never touched, and costs little.</param>
    /// <param name="bytesEach">How long to expect them to be.</param>
    public WordTable(int capacity = 16, int bytesEach = 12)
    {
        bytes = new((int)Math.Min((long)capacity * bytesEach, 1 << 28));
        offsets = new(capacity + 1);
        fingerprints = new(capacity);
        offsets.Add(0);
        slots = new int[BitOperations.RoundUpToPowerOf2((uint)Math.Max(capacity, 8) * 2)];
    }

    /// <summary>A capacity that holds the vocabulary of a large book.</summary>
    public static int Book => 1 << 16;

    public int Count => fingerprints.Count;

    public ReadOnlySpan<byte> this[int id] => bytes.Slice(offsets[id], offsets[id + 1] - offsets[id]);

    public string Text(int id) => Encoding.UTF8.GetString(this[id]);

    /// <summary>The id of a word, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<byte> word) => Probe(word, Fingerprint(word)) - 1;

    public int Find(string word) => Find(Encoding.UTF8.GetBytes(word));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ReadOnlySpan<byte> word)
    {
        ulong fingerprint = Fingerprint(word);
        ref int slot = ref Probe(word, fingerprint);
        return slot != 0 ? slot - 1 : Insert(ref slot, word, fingerprint);
    }

    public int Add(string word) => Add(Encoding.UTF8.GetBytes(word));

    /// <summary>Numbers a sequence of integers, which <see cref="Integers"/> gives back.</summary>
    public int Add(ReadOnlySpan<int> sequence) => Add(MemoryMarshal.AsBytes(sequence));

    public ReadOnlySpan<int> Integers(int id) => MemoryMarshal.Cast<byte, int>(this[id]);

    public WordTable Copy()
    {
        var copy = new WordTable(0) { slots = (int[])slots.Clone() };
        copy.bytes.Add(bytes.Span);
        copy.offsets.Add(offsets.Span[1..]);
        copy.fingerprints.Add(fingerprints.Span);
        return copy;
    }

    public void Clear()
    {
        if (Count == 0)
            return;
        bytes.Clear();
        offsets.Truncate(1);
        fingerprints.Clear();
        Array.Clear(slots);
    }

    /// <summary>Orders ids by their bytes, which for UTF-8 is the order of code points.</summary>
    public int Compare(int left, int right) => this[left].SequenceCompareTo(this[right]);

    /// <summary>A short word's bytes and length, which identify it; for a longer one, a hash with the top bit set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Fingerprint(ReadOnlySpan<byte> word)
    {
        ref byte first = ref MemoryMarshal.GetReference(word);
        int length = word.Length;
        if (length < 4)
            return length == 0 ? 0 : first | ((ulong)Unsafe.Add(ref first, length >> 1) << 8) | ((ulong)Unsafe.Add(ref first, length - 1) << 16) | ((ulong)length << 56);
        if (length <= LongestExact)
            return Unsafe.ReadUnaligned<uint>(ref first) | ((ulong)Unsafe.ReadUnaligned<uint>(ref Unsafe.Add(ref first, length - 4)) >> 8 << 32) | ((ulong)length << 56);

        ulong hash = Salt;
        for (int at = 0; at < length - 8; at += 8)
            hash = BitOperations.RotateLeft((hash ^ Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref first, at))) * Multiplier, 29);
        return BitOperations.RotateLeft((hash ^ Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref first, length - 8))) * Multiplier, 29) | (1UL << 63);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Home(ulong fingerprint, int slotCount) =>
        (int)(((fingerprint * Multiplier) >> 32) * (ulong)slotCount >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int Probe(ReadOnlySpan<byte> word, ulong fingerprint)
    {
        int[] table = slots;
        for (int index = Home(fingerprint, table.Length); ; index = (index + 1) & (table.Length - 1))
        {
            ref int slot = ref table[index];
            if (slot == 0 || (fingerprints[slot - 1] == fingerprint && (word.Length <= LongestExact || this[slot - 1].SequenceEqual(word))))
                return ref slot;
        }
    }

    private int Insert(ref int slot, ReadOnlySpan<byte> word, ulong fingerprint)
    {
        bytes.Add(word);
        offsets.Add(bytes.Count);
        fingerprints.Add(fingerprint);
        slot = Count;
        if (Count * 2 > slots.Length)
            Rehash();
        return Count - 1;
    }

    private void Rehash()
    {
        int[] larger = new int[slots.Length * 2];
        for (int id = 0; id < Count; id++)
        {
            int index = Home(fingerprints[id], larger.Length);
            while (larger[index] != 0)
                index = (index + 1) & (larger.Length - 1);
            larger[index] = id + 1;
        }
        slots = larger;
    }
}
