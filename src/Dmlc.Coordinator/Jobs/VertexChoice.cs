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

        if (job.Vertices == VertexMode.Auto)
        {
            // Shares are even, so the smallest worker is the limit.
            long affordable = settings.MostTokenVertices ?? workers.Length * TokenVertexCost.AffordableOnOneWorker;
            return job.Tokens <= Math.Min(workers.Length * workers.Min(RoomOf), affordable)
                ? VertexMode.Token
                : VertexMode.Packed;
        }

        if (LacksRoom(job, workers))
        {
            throw new InvalidOperationException(
                $"The workers' memory holds at most {workers.Sum(RoomOf)} token vertices, and the text has "
                    + $"{job.Tokens} tokens. Submit it with --vertices packed, or add memory or workers. "
                    + "With --min-workers it waits for more."
            );
        }

        return job.Vertices;
    }

    public static bool HasVertices(JobStatus job) =>
        Methods.All.Any(method => method.HasVertices && OptionNames.Of(method.Id) == job.Method);

    /// <summary>Whether the job asks for more token vertices than the workers hold.</summary>
    public static bool LacksRoom(JobStatus job, Worker[] workers) =>
        job.Vertices == VertexMode.Token && HasVertices(job) && job.Tokens > workers.Sum(RoomOf);

    private static long RoomOf(Worker worker) => TokenVertexCost.MostTokensIn(worker.Load.HeapLimit);
}
