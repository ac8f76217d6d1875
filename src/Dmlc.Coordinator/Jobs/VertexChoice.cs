using Dmlc.Coordinator.Cluster;
using Dmlc.Node;
using Dmlc.Settings;
using Dmlc.Training;
using Dmlc.Vertex;

namespace Dmlc.Coordinator.Jobs;

/// <summary>Chooses a job's granularity at its start, from the workers' memory and what token vertices cost.</summary>
internal static class VertexChoice
{
    /// <exception cref="InvalidOperationException">Token vertices were asked for, and cannot fit.</exception>
    public static VertexMode For(JobStatus job, Worker[] workers, NodeSettings settings)
    {
        // If all workers have just gone, the next one packs what it must.
        if (workers.Length == 0)
            return job.Vertices == VertexMode.Auto ? VertexMode.Packed : job.Vertices;

        long[] rooms = Array.ConvertAll(workers, worker => TokenVertexCost.MostTokensIn(worker.Load.HeapLimit));
        if (job.Vertices == VertexMode.Auto)
        {
            // Shares are even, so the smallest worker is the limit.
            long affordable = settings.MostTokenVertices ?? workers.Length * TokenVertexCost.AffordableOnOneWorker;
            return job.Tokens <= Math.Min(workers.Length * rooms.Min(), affordable)
                ? VertexMode.Token
                : VertexMode.Packed;
        }

        long room = rooms.Sum();
        bool hasVertices = Methods.All.Any(method => method.RunsDmlc && OptionNames.Of(method.Id) == job.Method);
        if (job.Vertices == VertexMode.Token && hasVertices && job.Tokens > room)
        {
            throw new InvalidOperationException(
                $"The workers' memory holds at most {room} token vertices, and the text has {job.Tokens} tokens. "
                    + "Submit it with --vertices packed, or add memory or workers."
            );
        }

        return job.Vertices;
    }
}
