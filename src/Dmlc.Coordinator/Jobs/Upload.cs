using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;

namespace Dmlc.Coordinator.Jobs;

/// <summary>The body of a request that submits a job. Only one of its methods may be called, and once.</summary>
internal interface IJobBody
{
    /// <summary>Reads it only to tell whether it is the same as an earlier one.</summary>
    Task<string> ChecksumAsync(CancellationToken cancellation);

    /// <summary>Stores it as a job's package, and returns the request with its checksum.</summary>
    Task<JobStatus> StoreAsync(JobStatus request, JobFolder folder, CancellationToken cancellation);
}

/// <summary>A request's body, or a part of one. As the body of a job, it is a <see cref="JobPackage"/>.</summary>
/// <param name="Body">Its bytes, which can be read once.</param>
/// <param name="Patience">How long it may send nothing.</param>
internal sealed record Upload(Stream Body, TimeSpan Patience) : IJobBody
{
    private const int PieceBytes = 1 << 17;

    /// <summary>The checksum of a stored body, or null if it is not there any more.</summary>
    public static string? ChecksumOf(string path)
    {
        using FileStream? file = JobFolder.Open(path);
        return file is null ? null : Convert.ToHexStringLower(SHA256.HashData(file));
    }

    public Task<string> ChecksumAsync(CancellationToken cancellation) => CopyAsync(Stream.Null, cancellation);

    public async Task<JobStatus> StoreAsync(JobStatus request, JobFolder folder, CancellationToken cancellation)
    {
        using FileStream input = folder.CreateInput();
        string checksum = await CopyAsync(input, cancellation).ConfigureAwait(false);
        input.Flush(flushToDisk: true);
        return request with { Checksum = checksum };
    }

    /// <summary>Copies the body, and returns its checksum.</summary>
    /// <exception cref="TimeoutException">It has stalled.</exception>
    public async Task<string> CopyAsync(Stream target, CancellationToken cancellation)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] piece = new byte[PieceBytes];
        Task<int> ReadAsync(CancellationToken waiting) => Body.ReadAsync(piece, waiting).AsTask();
        while (await AwaitAsync(ReadAsync, cancellation).ConfigureAwait(false) is > 0 and int length)
        {
            hash.AppendData(piece, 0, length);
            await target.WriteAsync(piece.AsMemory(0, length), cancellation).ConfigureAwait(false);
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>Waits for something to arrive, for as long as the upload may be silent.</summary>
    public async Task<T> AwaitAsync<T>(Func<CancellationToken, Task<T>> read, CancellationToken cancellation)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        waiting.CancelAfter(Patience);
        try
        {
            return await read(waiting.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new TimeoutException(
                $"The upload sent nothing for {Patience.TotalSeconds:F0} s. Submit the job again."
            );
        }
        catch (Exception error) when (error is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw new InputException("The upload is cut short or malformed. Send it again.");
        }
    }
}
