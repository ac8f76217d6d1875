using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Dmlc.Storage;

namespace Dmlc.Coordinator.Jobs;

/// <summary>
/// The files of one job. Its folder is named by the coordinator's own count, and by nothing that a client sent.
/// </summary>
internal sealed record JobFolder(string Path)
{
    public string Input => System.IO.Path.Combine(Path, "input");

    public string Checkpoint => System.IO.Path.Combine(Path, "checkpoint");

    public string Model => System.IO.Path.Combine(Path, "model");

    /// <summary>Written last: a job exists once this does.</summary>
    public string Status => System.IO.Path.Combine(Path, "job.json");

    public FileStream CreateInput() => new(Input, FileMode.CreateNew, FileAccess.Write, FileShare.None, 0);

    public void Save(JobStatus status) =>
        AtomicFile.Write(Status, stream => JsonSerializer.Serialize(stream, status, ApiJson.Default.JobStatus));

    /// <summary>Null if the file is damaged.</summary>
    public JobStatus? Load()
    {
        try
        {
            return
                JsonSerializer.Deserialize(File.ReadAllBytes(Status), ApiJson.Default.JobStatus)
                    is { Id.Length: > 0, Name: not null } status
                ? status
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public void RemoveWorkingFiles()
    {
        File.Delete(Input);
        File.Delete(Checkpoint);
    }
}

/// <summary>The coordinator's data folder, held by one process at a time. docs/formats.md describes it.</summary>
internal sealed class DataFolder : IDisposable
{
    public const int Version = 1;

    private readonly string root;
    private readonly string jobs;
    private readonly FileStream exclusive;
    private long lastNumber;

    public DataFolder(string path)
    {
        (root, jobs) = (path, Path.Combine(path, "jobs"));
        if (File.Exists(path) || path.Length == 0)
            throw new InputException(path, "this is not a folder. Give --data a folder.");
        Directory.CreateDirectory(path);
        CheckVersion();
        try
        {
            exclusive = new FileStream(
                Path.Combine(path, "lock"),
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None
            );
        }
        catch (IOException)
        {
            throw new InputException(
                path,
                "another coordinator is using this folder. Stop it, or give --data another."
            );
        }
        Directory.CreateDirectory(jobs);
        lastNumber = Numbered().Select(folder => folder.Number).DefaultIfEmpty().Max();
    }

    public string TokenFile => Path.Combine(root, "token");

    /// <summary>The stored jobs, oldest first. An upload that was never accepted is removed.</summary>
    public List<JobFolder> Recover()
    {
        List<JobFolder> found = [];
        foreach (
            JobFolder folder in Numbered().OrderBy(folder => folder.Number).Select(folder => new JobFolder(folder.Path))
        )
        {
            Array.ForEach(Directory.GetFiles(folder.Path, ".dmlc-*.tmp"), File.Delete);
            if (File.Exists(folder.Status) || File.Exists(folder.Model))
                found.Add(folder);
            else
                Directory.Delete(folder.Path, recursive: true);
        }
        return found;
    }

    public JobFolder NewJob() =>
        new(
            Directory
                .CreateDirectory(
                    Path.Combine(
                        jobs,
                        Interlocked.Increment(ref lastNumber).ToString("D8", CultureInfo.InvariantCulture)
                    )
                )
                .FullName
        );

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

    private IEnumerable<(string Path, long Number)> Numbered() =>
        Directory
            .GetDirectories(jobs)
            .Select(path =>
                (
                    Path: path,
                    Number: long.TryParse(
                        Path.GetFileName(path),
                        NumberStyles.None,
                        CultureInfo.InvariantCulture,
                        out long number
                    )
                        ? number
                        : 0
                )
            )
            .Where(folder => folder.Number > 0);

    private void CheckVersion()
    {
        string file = Path.Combine(root, "format");
        if (!File.Exists(file))
        {
            // Recovery removes what looks like an unfinished upload, so it must never run on someone else's folder.
            if (Directory.Exists(jobs))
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
