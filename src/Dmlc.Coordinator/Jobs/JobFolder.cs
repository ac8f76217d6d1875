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

    /// <summary>Null if there is no such file. A job may be deleted at any time, so none is asked for first.</summary>
    public static FileStream? Open(string file)
    {
        try
        {
            return new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Null if the file is missing or damaged.</summary>
    public JobStatus? Load()
    {
        try
        {
            using FileStream? file = Open(Status);
            JobStatus? status = file is null ? null : JsonSerializer.Deserialize(file, ApiJson.Default.JobStatus);
            return status is { Id.Length: > 0, Name: not null } ? status : null;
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
