using Dmlc.Protocol;

namespace Dmlc.Node;

/// <summary>
/// A worker's own part of a step, as the actor that does it gets it. It never leaves the node, and is done once however
/// often it is sent.
/// </summary>
/// <param name="Order">What to do.</param>
/// <param name="Shares">For which partitions.</param>
/// <param name="StepOver">Fires when the result is not wanted any more.</param>
internal sealed record OwnWork(Order Order, IReadOnlyList<Share> Shares, CancellationToken StepOver)
{
    private readonly TaskCompletionSource<StepResult> result = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task<StepResult> Result => result.Task;

    /// <summary>Any error goes to <see cref="Result"/>, so that the actor lives on.</summary>
    public async Task DoAsync(Func<Task<StepResult>> work)
    {
        if (Result.IsCompleted)
            return;
        try
        {
            StepOver.ThrowIfCancellationRequested();
            result.SetResult(await work().ConfigureAwait(false));
        }
        catch (Exception error)
        {
            result.SetException(error);
        }
    }
}
