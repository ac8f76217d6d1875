namespace Dmlc.Node.Files;

/// <summary>
/// Runs a worker's work on files, each on a thread of its own. Unlike mathematics it can hang, as on a lost mount. So
/// it does not count as computing, and a run that is over does not wait for it.
/// </summary>
internal static class FileWork
{
    public static async Task<T> RunAsync<T>(Func<T> work, CancellationToken over)
    {
        Task<T> working = Task.Factory.StartNew(work, over, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            return await working.WaitAsync(over).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            // The work may still end, and nobody else would free what it has read.
            _ = working.ContinueWith(
                late => (late.Result as IDisposable)?.Dispose(),
                CancellationToken.None,
                TaskContinuationOptions.OnlyOnRanToCompletion,
                TaskScheduler.Default
            );
            throw;
        }
    }
}
