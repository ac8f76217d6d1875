using Dmlc.Settings;

namespace Dmlc.Storage;

/// <summary>The memory budget for everything that grows with the text, and the folder that takes the rest.</summary>
internal sealed class Scratch(long? budgetBytes = null, string? folder = null)
{
    private long remaining = budgetBytes ?? DefaultBudget;
    private long spilledBytes;
    private RewriteRoom? rewriteRoom;

    /// <summary>A quarter of the memory of the machine or container, and at most 384 MiB.</summary>
    public static long DefaultBudget => Math.Min(384L << 20, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4);

    public long BudgetBytes { get; } = budgetBytes ?? DefaultBudget;

    /// <summary>A budget that the user has set is never exceeded.</summary>
    public RewriteRoom RewriteRoom =>
        LazyInitializer.EnsureInitialized(ref rewriteRoom, () =>
            budgetBytes is null ? RewriteRoom.Beyond(this, folder) : RewriteRoom.Within(this)
        );

    /// <summary>How much has gone to disk so far.</summary>
    public long SpilledBytes => Interlocked.Read(ref spilledBytes);

    // On many systems /tmp is itself memory, and /var/tmp is not.
    private string Folder =>
        folder
        ?? (
            Environment.GetEnvironmentVariable("TMPDIR") is null && Directory.Exists("/var/tmp")
                ? "/var/tmp"
                : Path.GetTempPath()
        );

    public long RemainingBytes => Interlocked.Read(ref remaining);

    public bool TryReserve(long bytes)
    {
        if (Interlocked.Add(ref remaining, -bytes) >= 0)
            return true;
        Release(bytes);
        return false;
    }

    public void Release(long bytes) => Interlocked.Add(ref remaining, bytes);

    /// <summary>A file that the system removes when it is closed, however the process ends.</summary>
    public FileStream CreateFile()
    {
        string path = Path.Combine(Folder, $"dmlc-{Guid.NewGuid():N}.scratch");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            BufferSize = 0,
        };
        try
        {
            if (OperatingSystem.IsWindows())
            {
                options.Options = FileOptions.DeleteOnClose;
                return new FileStream(path, options);
            }
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            var file = new FileStream(path, options);
            File.Delete(path);
            return file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(error);
        }
    }

    public void Write(FileStream file, ReadOnlySpan<byte> bytes)
    {
        try
        {
            file.Write(bytes);
            Interlocked.Add(ref spilledBytes, bytes.Length);
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            // The second is how .NET reports a limit on the size of files.
            throw Unwritable(error);
        }
    }

    private IOException Unwritable(Exception cause) =>
        new(
            $"Cannot write scratch files in {Folder}: {cause.Message.Split(" : ")[0].TrimEnd('.')}. "
                + $"Free some space, name another folder with {Setting.Scratch}, or raise {Setting.Memory}.",
            cause
        );
}
