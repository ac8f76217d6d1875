using System.Collections.Concurrent;
using Dmlc.Coordinator.Jobs;
using Dmlc.Jobs;
using Dmlc.Node;
using Dmlc.Training;

namespace Dmlc.Coordinator.Http;

/// <summary>
/// Turns stored forms into packages. Each holds its text's words in memory, so only one small form and one large one
/// are read at a time, and each has a limit on how long it may keep the next waiting.
/// </summary>
/// <param name="settings">
/// Has the limits. A compressed text may pass that of a package, though its upload did not.
/// </param>
internal sealed class FormPackager(NodeSettings settings) : IDisposable
{
    private const long LargestSmallForm = 1 << 20;

    /// <summary>A form may take the time-out of an upload, and another second for this many of its bytes.</summary>
    private const double SlowestBytesPerSecond = 100_000;

    private readonly SemaphoreSlim smallTurn = new(1);
    private readonly SemaphoreSlim largeTurn = new(1);

    /// <summary>Writes a job's input, and returns the notices of reading its files.</summary>
    public async Task<string[]> WriteAsync(List<FormField> fields, JobFolder folder, CancellationToken cancellation)
    {
        long bytes = fields.Where(field => field.FileName is not null).Sum(file => new FileInfo(file.Value).Length);
        TimeSpan longest = settings.UploadTimeout + TimeSpan.FromSeconds(bytes / SlowestBytesPerSecond);
        SemaphoreSlim turn = bytes <= LargestSmallForm ? smallTurn : largeTurn;
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        await turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            deadline.CancelAfter(longest);
            return await PackageAsync(fields, folder, deadline.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new InputException(
                $"The form's files were not read within {longest.TotalSeconds:F0} s, the limit for their size. "
                    + "Use 'dmlc submit', which reads them on your own machine."
            );
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose()
    {
        smallTurn.Dispose();
        largeTurn.Dispose();
    }

    private async Task<string[]> PackageAsync(List<FormField> fields, JobFolder folder, CancellationToken cancellation)
    {
        ConcurrentQueue<string> notices = [];
        try
        {
            Workload Read() =>
                new WorkloadReader(FormRequest.Of(fields, folder.Path, notices.Enqueue), cancellation).Read();
            using Workload workload = await Task
                .Factory.StartNew(Read, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .ConfigureAwait(false);
            var package = new JobPackage(workload.Job, workload.Corpus.Stream);
            if (package.Length > settings.MaxUpload)
                throw Uploads.TooLarge();
            using FileStream input = folder.CreateInput();
            await package.WriteAsync(input, cancellation).ConfigureAwait(false);
            input.Flush(flushToDisk: true);
            return [.. notices.Select(notice => WithFileNames(notice, fields))];
        }
        catch (InputException error)
        {
            throw new InputException(WithFileNames(error.Message, fields));
        }
    }

    /// <summary>The client knows its files by their own names.</summary>
    private static string WithFileNames(string message, List<FormField> fields) =>
        fields
            .Where(field => field.FileName is not null)
            .OrderByDescending(field => field.Value.Length)
            .Aggregate(message, (text, file) => text.Replace(file.Value, file.FileName, StringComparison.Ordinal));
}
