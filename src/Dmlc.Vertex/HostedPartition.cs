using System.Runtime.ExceptionServices;
using Dmlc.Grammars;
using Dmlc.Node;
using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Vertex;

/// <summary>
/// One partition on the worker that hosts its vertices. Its state follows from its text and the log of chosen labels,
/// so a new one catches up by replay.
/// </summary>
/// <param name="start">Fetches the text and makes the vertices' set. It is called again if a blob is lost.</param>
internal sealed class HostedPartition(Func<Task<IVertexSet>> start) : IDisposable
{
    private readonly CountMap changes = new();
    private IVertexSet? vertices;
    private ExceptionDispatchInfo? failure;
    private int nextRound;

    /// <summary>What its latest round changed in its labels.</summary>
    public CountMap Changes => changes;

    public long Messages => vertices?.Messages ?? 0;

    /// <param name="round">The round to reach.</param>
    /// <param name="log">Labels that end with that round's.</param>
    /// <param name="cancellation">Fires when the run is over.</param>
    public async Task AdvanceAsync(int round, Label[] log, CancellationToken cancellation)
    {
        failure?.Throw();

        // Round 0 makes the vertices and has no label, so the first label that can be needed is that of round 1.
        int firstLogged = round - log.Length + 1;
        if (firstLogged > Math.Max(nextRound, 1))
            throw new BlobLostException("The request lacks earlier labels, which the next one has.");

        vertices ??= await start().ConfigureAwait(false);
        try
        {
            for (; nextRound <= round; nextRound++)
            {
                changes.Clear();
                Task superstep =
                    nextRound == 0
                        ? vertices.CreateAsync(changes, cancellation)
                        : vertices.ApplyAsync(log[nextRound - firstLogged], changes, cancellation);
                await superstep.ConfigureAwait(false);
            }
        }
        catch (Exception error)
        {
            // The vertices are halfway through a round, so a second try would give wrong counts.
            failure = ExceptionDispatchInfo.Capture(error);
            throw;
        }
    }

    /// <summary>Only packed vertices are asked for this.</summary>
    public void HandOver(Tally into) => ((PackedSet)vertices!).HandOver(into);

    public void Dispose() => vertices?.Dispose();
}
