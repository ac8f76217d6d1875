using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Dmlc.Storage;

namespace Dmlc.Coordinator.Jobs;

/// <summary>The coordinator's data folder, held by one process at a time. docs/formats.md describes it.</summary>
internal sealed class DataFolder : IDisposable
{
    public const int Version = 1;

    private readonly string root;
    private readonly FileStream exclusive;
    private long lastNumber;

    private DataFolder(string root, FileStream exclusive, long lastNumber) =>
        (this.root, this.exclusive, this.lastNumber) = (root, exclusive, lastNumber);

    public string TokenFile => Path.Combine(root, "token");

    public long FreeBytes => new DriveInfo(Path.GetFullPath(root)).AvailableFreeSpace;

    /// <summary>Makes the folder if there is none, and holds it until the result is disposed.</summary>
    /// <exception cref="InputException">It is in use, of a newer release, or no data folder.</exception>
    public static DataFolder Open(string root)
    {
        if (File.Exists(root) || root.Length == 0)
            throw new InputException(root, "this is not a folder. Give --data a folder.");
        Directory.CreateDirectory(root);
        CheckVersion(root);
        FileStream exclusive = TakeLock(root);
        Directory.CreateDirectory(JobsIn(root));
        long lastNumber = JobPathsIn(root).Select(NumberOf).LastOrDefault();
        return new DataFolder(root, exclusive, lastNumber);
    }

    /// <summary>The stored jobs, oldest first. An upload that was never accepted is removed.</summary>
    public List<JobFolder> Recover()
    {
        List<JobFolder> found = [];
        foreach (string path in JobPathsIn(root))
        {
            // These are what a crash leaves of a file that was being replaced.
            foreach (string unfinished in Directory.GetFiles(path, ".dmlc-*.tmp"))
                File.Delete(unfinished);

            var folder = new JobFolder(path);
            if (File.Exists(folder.Status) || File.Exists(folder.Model))
                found.Add(folder);
            else
                Directory.Delete(path, recursive: true);
        }
        return found;
    }

    public JobFolder NewJob()
    {
        long number = Interlocked.Increment(ref lastNumber);
        string path = Path.Combine(JobsIn(root), number.ToString("D8", CultureInfo.InvariantCulture));
        return new JobFolder(Directory.CreateDirectory(path).FullName);
    }

    /// <summary>The API's token, made on the first call and readable by this user alone.</summary>
    public string Token()
    {
        if (!File.Exists(TokenFile) || new FileInfo(TokenFile).Length == 0)
        {
            var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
            if (!OperatingSystem.IsWindows())
                options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            using var file = new FileStream(TokenFile, options);
            file.Write(Encoding.ASCII.GetBytes(RandomNumberGenerator.GetHexString(64, lowercase: true) + "\n"));
            file.Flush(flushToDisk: true);
        }
        return File.ReadAllText(TokenFile).Trim();
    }

    public void Dispose() => exclusive.Dispose();

    private static string JobsIn(string root) => Path.Combine(root, "jobs");

    /// <summary>The folders of jobs, oldest first.</summary>
    private static IEnumerable<string> JobPathsIn(string root) =>
        Directory.GetDirectories(JobsIn(root)).Where(path => NumberOf(path) > 0).OrderBy(NumberOf);

    /// <summary>It is 0 for a folder that the coordinator did not name.</summary>
    private static long NumberOf(string path)
    {
        string name = Path.GetFileName(path);
        return long.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : 0;
    }

    private static FileStream TakeLock(string root)
    {
        try
        {
            return new FileStream(Path.Combine(root, "lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException)
        {
            const string InUse = "another coordinator is using this folder. Stop it, or give --data another.";
            throw new InputException(root, InUse);
        }
    }

    private static void CheckVersion(string root)
    {
        string file = Path.Combine(root, "format");
        if (!File.Exists(file))
        {
            // Recovery removes what looks like an unfinished upload, so it must never run on someone else's folder.
            if (Directory.Exists(JobsIn(root)))
            {
                throw new InputException(
                    root,
                    "this has a jobs folder but no format file, so it is not a coordinator's. "
                        + "Give --data an empty folder."
                );
            }

            AtomicFile.Write(file, stream => stream.Write(Encoding.ASCII.GetBytes($"{Version}\n")));
        }
        if (!int.TryParse(File.ReadAllText(file), CultureInfo.InvariantCulture, out int version) || version < 1)
        {
            throw new InputException(
                file,
                1,
                "this should be the data folder's format version. Restore the file, or give --data an empty folder."
            );
        }

        if (version > Version)
        {
            throw new InputException(
                root,
                $"this data folder has format version {version}, "
                    + $"which is newer than this release reads ({Version}). Upgrade Dmlc."
            );
        }
    }
}
