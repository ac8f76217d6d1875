using System.Runtime.InteropServices;

namespace Dmlc.Storage;

/// <summary>
/// Builds a <see cref="SpillArray"/> in memory, and moves it to a scratch file if it outgrows the budget.
/// </summary>
internal sealed unsafe class SpillArrayWriter : IDisposable
{
    /// <summary>In integers.</summary>
    private const int SmallestWrite = 1 << 14,
        LargestWrite = 1 << 24;

    private readonly Scratch scratch;
    private byte* block;
    private long padding;
    private long capacity;
    private long reservedBytes;
    private FileStream? file;

    /// <param name="scratch">The budget, and the place for the rest.</param>
    /// <param name="expected">
    /// How many integers to expect. Room that is never used is never touched, so err on the high side.
    /// </param>
    public SpillArrayWriter(Scratch scratch, long expected = 0)
    {
        this.scratch = scratch;
        long pages = Math.Min(expected * sizeof(int), scratch.RemainingBytes) / HugePages.Size;

        // The last huge page is only partly used, so the budget pays for one more.
        if (pages == 0 || !TryReserve(HugePages.Size))
            return;
        block = (byte*)NativeMemory.Alloc((nuint)((pages + 2) * HugePages.Size));

        // The distance to the start of the next huge page.
        padding = -(long)block & (HugePages.Size - 1);
        capacity = (pages + 1) * HugePages.Size / sizeof(int);
        HugePages.Advise(Memory, capacity * sizeof(int));
    }

    public long Length { get; private set; }

    private int* Memory => (int*)(block + padding);

    public void Append(ReadOnlySpan<int> values)
    {
        if (file is null && !TryReserve((long)values.Length * sizeof(int)))
            MoveToFile();

        if (file is not null)
        {
            scratch.Write(file, MemoryMarshal.AsBytes(values));
        }
        else
        {
            if (Length + values.Length > capacity)
            {
                capacity = Math.Max(Length + values.Length, 2 * capacity);
                block = (byte*)NativeMemory.Realloc(block, (nuint)(padding + (capacity * sizeof(int))));
            }
            values.CopyTo(new Span<int>(Memory + Length, values.Length));
        }
        Length += values.Length;
    }

    /// <summary>Appends and empties a buffer once it is large enough to be worth a write.</summary>
    public void AppendWhenFull(Buffer<int> piece)
    {
        if (piece.Count < SmallestWrite)
            return;
        Append(piece.Span);
        piece.Clear();
    }

    public SpillArray Finish() =>
        file is null ? new SpillArray(Memory, Length, HandOver()) : SpillArray.Map(file, 0, Length);

    public void Dispose()
    {
        FreeMemory();
        file?.Dispose();
    }

    private bool TryReserve(long bytes)
    {
        bool fits = scratch.TryReserve(bytes);
        reservedBytes += fits ? bytes : 0;
        return fits;
    }

    /// <summary>Gives up the memory, and returns what frees it.</summary>
    private Action HandOver()
    {
        byte* owned = block;
        long bytes = reservedBytes;
        block = null;
        padding = capacity = reservedBytes = 0;
        return () =>
        {
            NativeMemory.Free(owned);
            scratch.Release(bytes);
        };
    }

    private void FreeMemory() => HandOver().Invoke();

    private void MoveToFile()
    {
        FileStream target = scratch.CreateFile();
        try
        {
            for (long at = 0; at < Length; at += LargestWrite)
            {
                int count = (int)Math.Min(LargestWrite, Length - at);
                scratch.Write(target, new ReadOnlySpan<byte>(Memory + at, count * sizeof(int)));
            }
        }
        catch
        {
            target.Dispose();
            throw;
        }
        FreeMemory();
        file = target;
    }
}
