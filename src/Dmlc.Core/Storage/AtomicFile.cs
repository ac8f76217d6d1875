namespace Dmlc.Storage;

/// <summary>An output file that replaces its target whole, or not at all.</summary>
internal sealed class AtomicFile : IDisposable
{
    private const int MostAttempts = 20;

    private static readonly TimeSpan PauseBetweenAttempts = TimeSpan.FromMilliseconds(50);
    private static readonly List<string> Unfinished = [];

    private readonly string target;
    private readonly string? temporary;

    public AtomicFile(string path)
    {
        CheckWritable(path);
        try
        {
            var file = new FileInfo(path);
            if (IsDeviceOrPipe(file))
            {
                target = path;
                Stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
                return;
            }
            target = FinalTarget(file);
            temporary = Path.Combine(Path.GetDirectoryName(target)!, $".dmlc-{Path.GetRandomFileName()}.tmp");
            lock (Unfinished)
                Unfinished.Add(temporary);
            Stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 0);
            if (!OperatingSystem.IsWindows() && File.Exists(target))
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException(path, "there is no permission to write here. Choose another place.");
        }
    }

    public FileStream Stream { get; }

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        write(file.Stream);
        file.Commit();
    }

    /// <summary>
    /// Refuses a path that cannot become a file, so that a command can say so before it does its work.
    /// </summary>
    public static void CheckWritable(string path)
    {
        if (path.Length == 0)
            throw new InputException("An output file has an empty name. Give it one.");
        if (OperatingSystem.IsWindows() && IsDevice(Path.GetFullPath(path)))
            return;
        if (Directory.Exists(path))
            throw new InputException(path, "this is a folder. Name a file to write.");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new InputException(path, "its folder does not exist. Create the folder, or choose another place.");
    }

    public static bool IsDevice(string fullPath) =>
        OperatingSystem.IsWindows()
            ? fullPath.StartsWith(@"\\.\", StringComparison.Ordinal) && !fullPath.Contains(':')
            : fullPath.StartsWith("/dev/", StringComparison.Ordinal)
                && !fullPath.StartsWith("/dev/shm/", StringComparison.Ordinal);

    /// <summary>For a process that must exit while a write is under way.</summary>
    public static void AbandonAll()
    {
        lock (Unfinished)
            Unfinished.ForEach(File.Delete);
    }

    public void Commit()
    {
        if (temporary is null)
            return;
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        for (int attempt = 1; !TryReplace(temporary); attempt++)
        {
            if (attempt == MostAttempts)
            {
                throw new IOException(
                    $"{target}: another program has this file open, or it is read-only. "
                        + "Close it, or choose another name."
                );
            }

            Thread.Sleep(PauseBetweenAttempts);
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        if (temporary is null)
            return;
        File.Delete(temporary);
        lock (Unfinished)
            Unfinished.Remove(temporary);
    }

    /// <summary>Renaming over /dev/null or a named pipe would destroy it, so those are written in place.</summary>
    public static bool IsDeviceOrPipe(FileInfo file)
    {
        if (OperatingSystem.IsWindows())
            return IsDevice(file.FullName);
        if (!file.Exists)
            return false;
        if (IsDevice(file.FullName) || IsDevice(FinalTarget(file)))
            return true;

        // A pipe has no length, so only an empty file or a link must be opened to tell.
        if (!File.Exists(FinalTarget(file)) || (file.Length > 0 && file.LinkTarget is null))
            return false;
        using var probe = new FileStream(file.FullName, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
        return !probe.CanSeek;
    }

    /// <summary>Windows replaces no file that is open. A virus scanner or a sync client soon closes it again.</summary>
    private bool TryReplace(string source)
    {
        try
        {
            File.Move(source, target, overwrite: true);
            return true;
        }
        catch (Exception error)
            when (OperatingSystem.IsWindows() && error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static string FinalTarget(FileInfo file) =>
        file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
}
