using Akka.Actor;
using Dmlc.Node;
using Dmlc.Protocol;
using Dmlc.Vertex;

namespace Dmlc.EmWorkers;

/// <summary>The work that a worker does itself in one step, for any number of errands.</summary>
internal sealed class OwnStep(WorkerParts parts) : IDisposable
{
    private readonly CancellationTokenSource over = new();
    private readonly List<OwnWork> started = [];

    public CancellationToken Over => over.Token;

    public async Task<StepResult> DoAsync(Order order, IReadOnlyList<Share> shares)
    {
        StepResult result = await Start(order, shares).Result.WaitAsync(Over).ConfigureAwait(false);
        lock (started)
        {
            if (started.TrueForAll(work => work.Result.IsCompleted))
                parts.Worker.DoneStep = order.Step;
        }

        return result;
    }

    /// <summary>An actor that was stopping as its work came has lost it.</summary>
    public void SendAgain()
    {
        lock (started)
            started.FindAll(work => !work.Result.IsCompleted).ForEach(Send);
    }

    public void Dispose() => over.Cancel();

    private OwnWork Start(Order order, IReadOnlyList<Share> shares)
    {
        lock (started)
        {
            if (started.Find(work => work.Serves(shares)) is { } known)
                return known;
            var fresh = new OwnWork(order, shares, Over);
            started.Add(fresh);
            parts.Worker.DoneStep = 0;
            Send(fresh);
            return fresh;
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
