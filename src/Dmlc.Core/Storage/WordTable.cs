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
    private const int LongestExact = 7;
    private const int LengthShift = 56;

    // Differs between processes, so that no prepared text makes every word collide. Ids do not depend on it.
    private static readonly ulong Salt = (ulong)Random.Shared.NextInt64();

    private readonly Buffer<byte> bytes;
    private readonly Buffer<int> offsets;
    private readonly Buffer<ulong> fingerprints;

    // Each holds an id plus one, or zero.
    private int[] slots;

    /// <param name="capacity">
    /// How many words to expect. Room that is never used is never touched, and costs little.
    /// </param>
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

    /// <summary>Of all words together.</summary>
    public int ByteCount => bytes.Count;

    public ReadOnlySpan<byte> this[int id] => bytes.Slice(offsets[id], offsets[id + 1] - offsets[id]);

    public string Text(int id) => Encoding.UTF8.GetString(this[id]);

    /// <summary>The id of a word, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<byte> word) => Probe(word, Fingerprint(word)) - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<byte> word, ulong fingerprint) => Probe(word, fingerprint) - 1;

    public int Find(string word)
    {
        const int StackBytes = 64;
        Span<byte> room = stackalloc byte[StackBytes];
        bool fits = Encoding.UTF8.TryGetBytes(word, room, out int length);
        return Find(fits ? room[..length] : Encoding.UTF8.GetBytes(word));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ReadOnlySpan<byte> word) => Add(word, Fingerprint(word));

    /// <summary>
    /// A short word's bytes and length, which identify it; for a longer one, a hash with the top bit set.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Fingerprint(ReadOnlySpan<byte> word)
    {
        const ulong IsHash = 1UL << 63;
        ref byte first = ref MemoryMarshal.GetReference(word);
        int length = word.Length;
        if (length == 0)
            return 0;
        if (length < sizeof(uint))
        {
            // The first, middle and last bytes are all that there are.
            ulong middle = Unsafe.Add(ref first, length >> 1),
                last = Unsafe.Add(ref first, length - 1);
            ulong inPlace = first | (middle << (8 * (length >> 1))) | (last << (8 * (length - 1)));
            return inPlace | ((ulong)length << LengthShift);
        }
        if (length <= LongestExact)
        {
            // The first four bytes and the last four, which may overlap.
            ulong head = Read<uint>(ref first, 0),
                tail = Read<uint>(ref first, length - sizeof(uint));
            return head | (tail << (8 * (length - sizeof(uint)))) | ((ulong)length << LengthShift);
        }

        ulong hash = Salt;
        for (int at = 0; at < length - sizeof(ulong); at += sizeof(ulong))
            hash = Mix(hash, Read<ulong>(ref first, at));
        return Mix(hash, Read<ulong>(ref first, length - sizeof(ulong))) | IsHash;
    }

    /// <summary>
    /// The fingerprint of the word that a text starts with, whose bytes can then be read all at once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong FingerprintOfStart(ReadOnlySpan<byte> text, int length)
    {
        if (length > LongestExact || text.Length < sizeof(ulong))
            return Fingerprint(text[..length]);
        ulong ownBytes = MemoryMarshal.Read<ulong>(text) & ((1UL << (8 * length)) - 1);
        return ownBytes | ((ulong)length << LengthShift);
    }

    /// <summary>
    /// Starts to fetch a word's slot, and returns its fingerprint for adding or finding it soon after.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Expect(ReadOnlySpan<byte> word)
    {
        ulong fingerprint = Fingerprint(word);
        ExpectSlot(fingerprint);
        return fingerprint;
    }

    /// <summary>
    /// A look-up reads a slot, then the word that it leads to, and for a long word then its bytes. Each may wait for
    /// memory, so a caller with many words starts each of the three early, in that order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ExpectSlot(ulong fingerprint) => Prefetch.Hint(slots, FibonacciHash.Slot(fingerprint, slots.Length));

    /// <summary>Returns the id that the word most likely has, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ExpectWord(ulong fingerprint)
    {
        int slot = FibonacciHash.Slot(fingerprint, slots.Length);
        fingerprints.Expect(slots[slot] - 1);
        offsets.Expect(slots[slot]);

        // If the slot has another word, the search goes on to the next.
        fingerprints.Expect(slots[(slot + 1) & (slots.Length - 1)] - 1);
        return slots[slot] - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ExpectBytes(ulong fingerprint) =>
        bytes.Expect(offsets[slots[FibonacciHash.Slot(fingerprint, slots.Length)]] - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ReadOnlySpan<byte> word, ulong fingerprint)
    {
        ref int slot = ref Probe(word, fingerprint);
        return slot != 0 ? slot - 1 : Insert(ref slot, word, fingerprint);
    }

    public int Add(string word) => Add(Encoding.UTF8.GetBytes(word));

    /// <summary>Numbers a sequence of integers, which <see cref="Integers"/> gives back.</summary>
    public int Add(ReadOnlySpan<int> sequence) => Add(MemoryMarshal.AsBytes(sequence));

    /// <summary>Adds another table's words in its order, and returns the id here of each.</summary>
    public int[] AddAll(WordTable other)
    {
        int[] ids = new int[other.Count];
        for (int id = 0; id < ids.Length; id++)
            ids[id] = Add(other[id]);
        return ids;
    }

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Read<T>(ref byte first, int offset) => Unsafe.ReadUnaligned<T>(ref Unsafe.Add(ref first, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong hash, ulong bytes) =>
        BitOperations.RotateLeft((hash ^ bytes) * FibonacciHash.Multiplier, 29);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int Probe(ReadOnlySpan<byte> word, ulong fingerprint)
    {
        int[] table = slots;
        for (int index = FibonacciHash.Slot(fingerprint, table.Length); ; index = (index + 1) & (table.Length - 1))
        {
            ref int slot = ref table[index];
            if (slot == 0)
                return ref slot;
            int id = slot - 1;
            if (fingerprints[id] == fingerprint && (word.Length <= LongestExact || this[id].SequenceEqual(word)))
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
            int index = FibonacciHash.Slot(fingerprints[id], larger.Length);
            while (larger[index] != 0)
                index = (index + 1) & (larger.Length - 1);
            larger[index] = id + 1;
        }
        slots = larger;
    }
}
