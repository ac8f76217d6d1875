using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Node;
using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Vertex;

/// <summary>
/// The vertices of one partition, at either granularity. Each call adds its change of the multiset to <c>changes</c>.
/// </summary>
internal interface IVertexSet : IDisposable
{
    /// <summary>How many messages the vertices have received and sent.</summary>
    long Messages { get; }

    Task CreateAsync(CountMap changes, CancellationToken cancellation);

    Task ApplyAsync(Label label, CountMap changes, CancellationToken cancellation);
}

/// <summary>Packed vertices, run on the worker's compute threads.</summary>
internal sealed class PackedSet(CoverProblem problem, Partition partition, ComputeQueue compute) : IVertexSet
{
    private PackedVertices? vertices;

    public long Messages => 0;

    public Task CreateAsync(CountMap changes, CancellationToken cancellation) =>
        compute.RunAsync(() => vertices = new PackedVertices(problem, partition, changes));

    public Task ApplyAsync(Label label, CountMap changes, CancellationToken cancellation) =>
        compute.RunAsync(() => vertices!.Apply(label, changes));

    public void HandOver(Tally into) => vertices!.HandOver(into);

    public void Dispose() => vertices?.Dispose();
}
