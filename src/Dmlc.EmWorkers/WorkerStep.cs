using Akka.Actor;
using Dmlc.Node;
using Dmlc.Protocol;
using Dmlc.Vertex;

namespace Dmlc.EmWorkers;

/// <summary>The work that a worker does itself in one step, for any number of errands.</summary>
internal sealed class WorkerStep(WorkerParts parts) : IDisposable
{
    private readonly CancellationTokenSource over = new();
    private readonly List<OwnWork> started = [];

    public CancellationToken Over => over.Token;

    /// <summary>Returns results that together hold each of the shares once.</summary>
    public async Task<StepResult[]> DoAsync(Order order, IReadOnlyList<Share> shares)
    {
        IEnumerable<Task<StepResult>> pending = Start(order, shares).Select(work => work.Result);
        StepResult[] results = await Task.WhenAll(pending).WaitAsync(Over).ConfigureAwait(false);
        lock (started)
        {
            if (started.TrueForAll(work => work.Result.IsCompleted))
                parts.Worker.DoneStep = order.Step;
        }

        return results;
    }

    /// <summary>An actor that was stopping as its work came has lost it.</summary>
    public void SendAgain()
    {
        lock (started)
            started.FindAll(work => !work.Result.IsCompleted).ForEach(Send);
    }

    public void Dispose() => over.Cancel();

    /// <summary>A worker that takes over partitions in the midst of a step starts work only on those.</summary>
    private List<OwnWork> Start(Order order, IReadOnlyList<Share> shares)
    {
        lock (started)
        {
            HashSet<Share> left = [.. shares];
            List<OwnWork> needed = [];
            foreach (OwnWork earlier in started)
            {
                if (earlier.Result.IsFaulted || !left.IsSupersetOf(earlier.Shares))
                    continue;
                needed.Add(earlier);
                left.ExceptWith(earlier.Shares);
            }

            if (left.Count == 0)
                return needed;
            var fresh = new OwnWork(order, [.. shares.Where(left.Contains)], Over);
            started.Add(fresh);
            parts.Worker.DoneStep = 0;
            Send(fresh);
            return [.. needed, fresh];
        }
    }

    private void Send(OwnWork work)
    {
        if (work.Order.Superstep is null)
            parts.Passes.Tell(work, ActorRefs.NoSender);
        else
            VertexSharding.Send(parts.Region, work);
    }
}
