using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Dmlc.Coordinator.Jobs;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Dmlc.Coordinator.Http;

/// <summary>A job as any HTTP client can send it: its files and options as the fields of a multipart form.</summary>
/// <param name="upload">The form.</param>
/// <param name="boundary">Stands between its fields.</param>
/// <param name="ofQuery">Options in the request's query, which count as its first fields.</param>
/// <param name="packager">Makes the job.</param>
internal sealed partial class FormUpload(
    Upload upload,
    string boundary,
    IReadOnlyList<FormField> ofQuery,
    FormPackager packager
) : IJobBody
{
    private const int MostFields = 10_000;
    private const int LongestValue = 1 << 12;

    private readonly List<FormField> fields = [.. ofQuery];

    /// <summary>By a file's name without its extensions: the number that stands for that on disk.</summary>
    private readonly Dictionary<string, int> stems = [];

    /// <summary>Null unless the type is that of a form.</summary>
    public static string? BoundaryOf(string? contentType)
    {
        const int LongestBoundary = 200;
        if (!MediaTypeHeaderValue.TryParse(contentType, out MediaTypeHeaderValue? type))
            return null;
        if (!type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase))
            return null;
        return HeaderUtilities.RemoveQuotes(type.Boundary).Value is { Length: > 0 and <= LongestBoundary } boundary
            ? boundary
            : throw new InputException("The form's Content-Type names no boundary. Let the client set that header.");
    }

    public Task<string> ChecksumAsync(CancellationToken cancellation) => ReadAsync(folder: null, cancellation);

    public async Task<JobStatus> StoreAsync(JobStatus request, JobFolder folder, CancellationToken cancellation)
    {
        DirectoryInfo files = Directory.CreateDirectory(Path.Combine(folder.Path, "form"));
        string checksum = await ReadAsync(files.FullName, cancellation).ConfigureAwait(false);
        string[] notices = await packager.WriteAsync(fields, folder, cancellation).ConfigureAwait(false);
        files.Delete(recursive: true);

        // Tagged text may be the only text.
        FormField text = fields.Find(field => field.Name == FormRequest.TextField)
            ?? fields.First(field => field.FileName is not null);
        string name = request.Name.Length > 0 ? request.Name : text.FileName!;
        return request.WithNotices(notices) with
        {
            Name = name[..Math.Min(name.Length, HttpApi.LongestName)],
            Checksum = checksum,
        };
    }

    /// <summary>Readers tell some formats by these, so they are all of a client's name that reaches the disk.</summary>
    [GeneratedRegex(@"(\.[A-Za-z0-9]{1,10}){0,2}\z")]
    private static partial Regex Extensions();

    /// <summary>Each try has another boundary, so the checksum is that of the fields alone.</summary>
    private async Task<string> ReadAsync(string? folder, CancellationToken cancellation)
    {
        var reader = new MultipartReader(boundary, upload.Body, bufferSize: 1 << 16);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (FormField option in fields)
            hash.AppendData(Encoding.UTF8.GetBytes($"{option.Name}={option.Value}\0"));
        while (await upload.AwaitAsync(reader.ReadNextSectionAsync, cancellation).ConfigureAwait(false) is { } section)
        {
            if (fields.Count == MostFields)
                throw new InputException($"A form has at most {MostFields} fields. Send many files as one archive.");
            string checksum = await ReadFieldAsync(section, folder, cancellation).ConfigureAwait(false);
            hash.AppendData(Encoding.UTF8.GetBytes($"{fields[^1].Name}\0{fields[^1].FileName}\0{checksum}\0"));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    private async Task<string> ReadFieldAsync(MultipartSection section, string? folder, CancellationToken cancellation)
    {
        ContentDispositionHeaderValue header =
            section.GetContentDispositionHeader() ?? throw new InputException("A part of the form has no name.");
        string name = HeaderUtilities.RemoveQuotes(header.Name).Value ?? "";
        Upload content = upload with { Body = section.Body };
        if (section.AsFileSection() is { } file)
        {
            string? path = folder is null ? null : PathFor(file.FileName, folder);
            fields.Add(new FormField(name, path ?? "", InputException.Printable(file.FileName)));
            using Stream target = path is null ? Stream.Null : new FileStream(path, FileMode.CreateNew);
            return await content.CopyAsync(target, cancellation).ConfigureAwait(false);
        }

        byte[] room = new byte[LongestValue + 1];
        Task<int> FillAsync(CancellationToken waiting) =>
            section.Body.ReadAtLeastAsync(room, room.Length, throwOnEndOfStream: false, waiting).AsTask();
        int length = await upload.AwaitAsync(FillAsync, cancellation).ConfigureAwait(false);
        if (length > LongestValue)
            throw new InputException($"The field {InputException.Quote(name)} is too long. Send it as a file.");
        fields.Add(new FormField(name, Encoding.UTF8.GetString(room, 0, length), FileName: null));
        return Convert.ToHexStringLower(SHA256.HashData(room.AsSpan(0, length)));
    }

    /// <summary>Files that differ only in their extension stay side by side, as Hunspell's must.</summary>
    private string PathFor(string fileName, string folder)
    {
        string extensions = Extensions().Match(fileName).Value;
        string stem = fileName[..^extensions.Length];
        string PathOf(int number) => Path.Combine(folder, $"file-{number:D5}{extensions}");
        if (!stems.TryGetValue(stem, out int known) || File.Exists(PathOf(known)))
            stems[stem] = fields.Count;
        return PathOf(stems[stem]);
    }
}
