using System.Runtime.InteropServices;

namespace Dmlc.Storage;

/// <summary>Builds a <see cref="Slab"/> in memory, and moves it to a scratch file if it outgrows the budget.</summary>
internal sealed unsafe class SlabWriter(Scratch scratch) : IDisposable
{
    private const int LargestWrite = 1 << 24;

    private int* memory;
    private long capacity;
    private FileStream? file;

    public long Length { get; private set; }

    public void Append(ReadOnlySpan<int> values)
    {
        if (file is null && !scratch.TryReserve((long)values.Length * sizeof(int)))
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
                memory = (int*)NativeMemory.Realloc(memory, (nuint)(capacity * sizeof(int)));
            }
            values.CopyTo(new Span<int>(memory + Length, values.Length));
        }
        Length += values.Length;
    }

    /// <summary>Appends and empties a buffer once it is large enough to be worth a write.</summary>
    public void AppendWhenFull(Buffer<int> piece)
    {
        if (piece.Count < 1 << 14)
            return;
        Append(piece.Span);
        piece.Clear();
    }

    public Slab Finish()
    {
        if (file is not null)
            return Slab.Map(file, 0, Length);

        int* owned = memory;
        long length = Length;
        memory = null;
        Length = capacity = 0;
        return new Slab(owned, length, () => Free(owned, length));
    }

    public void Dispose()
    {
        if (file is null)
            Free(memory, Length);
        file?.Dispose();
        memory = null;
        Length = 0;
    }

    private void Free(int* block, long length)
    {
        NativeMemory.Free(block);
        scratch.Release(length * sizeof(int));
    }

    private void MoveToFile()
    {
        FileStream target = scratch.CreateFile();
        try
        {
            for (long at = 0; at < Length; at += LargestWrite)
                scratch.Write(target, new ReadOnlySpan<byte>(memory + at, (int)Math.Min(LargestWrite, Length - at) * sizeof(int)));
        }
        catch
        {
            target.Dispose();
            throw;
        }
        Free(memory, Length);
        memory = null;
        file = target;
    }
}
