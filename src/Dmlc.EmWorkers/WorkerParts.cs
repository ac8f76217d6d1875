using Akka.Actor;
using Dmlc.Node;
using Dmlc.Protocol;
using Dmlc.Vertex;

namespace Dmlc.EmWorkers;

/// <summary>The parts of one life of a worker that its orders need.</summary>
/// <param name="System">Reaches other nodes.</param>
/// <param name="Settings">Has the time-outs.</param>
/// <param name="Worker">Its blobs and threads.</param>
/// <param name="Counter">Its replica of the label counter.</param>
internal sealed record WorkerParts(
    ActorSystem System,
    NodeSettings Settings,
    WorkerResources Worker,
    LabelCounter Counter
)
{
    private volatile OpenedSeating? latest;

    /// <summary>The <see cref="PassWorker"/>.</summary>
    public required IActorRef Passes { get; init; }

    /// <summary>The shard region, through which its vertices are reached.</summary>
    public required IActorRef Region { get; init; }

    public ActorSelection ActorAt(string address, string name) => System.ActorSelection($"{address}/user/{name}");

    /// <summary>A seating grows with the cluster and the text, and most steps have the same one as the last.</summary>
    public async Task<Seating> SeatingAsync(Blob blob, CancellationToken over)
    {
        if (latest is { } known && known.Blob == blob.Id)
            return known.Seating;
        Seating seating = await Worker.Blobs.OpenAsync(blob, Seating.Parser, over).ConfigureAwait(false);
        latest = new OpenedSeating(blob.Id, seating);
        return seating;
    }

    private sealed record OpenedSeating(long Blob, Seating Seating);
}
