using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Jobs;
using Dmlc.Coordinator.Tagging;

namespace Dmlc.Coordinator.Http;

/// <summary>The parts of a coordinator that its routes serve.</summary>
internal sealed record ApiParts(ClusterLink Link, JobQueue Queue, TaggerShelf Taggers, FormPackager Forms)
{
    public BatchRelay Batches { get; } = new(Link);
}
