using System.Collections.Concurrent;
using Dmlc.Coordinator.Jobs;
using Dmlc.Jobs;
using Dmlc.Training;

namespace Dmlc.Coordinator.Http;

/// <summary>Turns stored forms into packages, one at a time, since each holds its text's words in memory.</summary>
/// <param name="mostBytes">The limit of a package, which a compressed text may pass though its upload did not.</param>
internal sealed class FormPackager(long mostBytes) : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);

    /// <summary>Writes a job's input, and returns the notices of reading its files.</summary>
    public async Task<string[]> WriteAsync(List<FormField> fields, JobFolder folder, CancellationToken cancellation)
    {
        ConcurrentQueue<string> notices = [];
        await turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            Workload Read() =>
                new WorkloadReader(FormRequest.Of(fields, folder.Path, notices.Enqueue), cancellation).Read();
            using Workload workload = await Task
                .Factory.StartNew(Read, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .ConfigureAwait(false);
            var package = new JobPackage(workload.Job, workload.Corpus.Stream);
            if (package.Length > mostBytes)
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
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    /// <summary>The client knows its files by their own names.</summary>
    private static string WithFileNames(string message, List<FormField> fields) =>
        fields
            .Where(field => field.FileName is not null)
            .OrderByDescending(field => field.Value.Length)
            .Aggregate(message, (text, file) => text.Replace(file.Value, file.FileName, StringComparison.Ordinal));
}
