using System.IO.MemoryMappedFiles;

namespace Dmlc.Storage;

/// <summary>
/// Integers outside the managed heap: in memory, or in a mapped file that the system pages in and out.
/// Kernels see spans, so the same code runs in and out of core.
/// </summary>
internal sealed unsafe class SpillArray(int* data, long length, Action release) : IDisposable
{
    private Action? release = release;

    public static SpillArray Empty => new(null, 0, () => { });

    public long Length => length;

    public Span<int> Span => Slice(0, checked((int)length));

    /// <summary>
    /// Maps <paramref name="length"/> integers of a file. The mapping outlives <paramref name="file"/>.
    /// </summary>
    public static SpillArray Map(FileStream file, long offset, long length)
    {
        if (length == 0)
            return Empty;
        var access = file.CanWrite ? MemoryMappedFileAccess.ReadWrite : MemoryMappedFileAccess.Read;
        using var mapping = MemoryMappedFile.CreateFromFile(
            file,
            null,
            0,
            access,
            HandleInheritability.None,
            leaveOpen: true
        );
        MemoryMappedViewAccessor view = mapping.CreateViewAccessor(offset, length * sizeof(int), access);
        var handle = view.SafeMemoryMappedViewHandle;
        // Closing the handle unmaps at once; disposing the view would first write scratch pages to disk.
        return new SpillArray((int*)(handle.DangerousGetHandle() + (nint)view.PointerOffset), length, handle.Dispose);
    }

    /// <summary>A part of this, which must not be used once this is disposed.</summary>
    public SpillArray View(long start, long count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)start + (ulong)count, (ulong)length);
        return new SpillArray(data + start, count, () => { });
    }

    public Span<int> Slice(long start, int count)
    {
        ObjectDisposedException.ThrowIf(release is null, this);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)start + (uint)count, (ulong)length);
        return new Span<int>(data + start, count);
    }

    public void Dispose() => Interlocked.Exchange(ref release, null)?.Invoke();
}
