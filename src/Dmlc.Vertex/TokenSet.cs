using Akka.Actor;
using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Vertex;

/// <summary>
/// Runs the supersteps of a partition's token vertices. It decides nothing for them: it remembers their votes
/// only so as to wake no vertex that has nothing to do, and adds up their counts before those leave the node.
/// </summary>
internal sealed class TokenSet(Graph graph, Partition partition, CancellationToken stopped) : IVertexSet
{
    /// <summary>How many vertices are woken at a time, which keeps the node's other actors responsive.</summary>
    private const int VerticesAtOnce = 512;

    private readonly int[] kinds = Array.ConvertAll(partition.Words.ToArray(), graph.Problem.KindOf);
    private readonly long first = partition.Range.Start;
    private readonly List<int> living = [];

    /// <summary>Called after each batch of vertices, as a sign of progress.</summary>
    public Action? OnBatch { get; init; }

    public long Messages { get; private set; }

    /// <summary>By position: a token's tag once it is fixed.</summary>
    public ReadOnlySpan<int> Kinds => kinds;

    /// <summary>
    /// The graph is made a few sentences at a time, so that vertices with one tag have left before the next come.
    /// </summary>
    public async Task CreateAsync(CountMap changes, CancellationToken cancellation)
    {
        int[] words = partition.Words.ToArray();
        Create Creation(int at) =>
            new(
                graph,
                first + at,
                kinds[at],
                IsFirst: words[at - 1] == Corpus.Boundary,
                IsLast: words[at + 1] == Corpus.Boundary
            );

        int lastBoundary = words.Length - 1;
        int start = 0;
        while (start < lastBoundary)
        {
            // A vertex talks to its neighbours at once, so each group ends with a sentence.
            int end = Array.IndexOf(words, Corpus.Boundary, Math.Min(start + VerticesAtOnce, lastBoundary));
            List<int> tokens = [.. Enumerable.Range(start, end - start).Where(at => words[at] != Corpus.Boundary)];
            await SuperstepAsync(tokens, Creation, changes).ConfigureAwait(false);
            await UpdateCounterAsync(tokens, changes).ConfigureAwait(false);
            living.AddRange(tokens.Where(IsOpen));
            cancellation.ThrowIfCancellationRequested();
            start = end;
        }
    }

    public async Task ApplyAsync(Label label, CountMap changes, CancellationToken cancellation)
    {
        bool CanTake(int at) =>
            IsOpen(at)
            && VertexRules.RolesOf(graph.Problem, label, kinds[at - 1], kinds[at], kinds[at + 1]) != Roles.None;
        List<int> woken = living.FindAll(CanTake);
        for (int attempt = 0; woken.Count > 0; attempt++)
        {
            var propose = new Propose(label, attempt);
            var confirm = new Confirm(label);
            await SuperstepAsync(woken, _ => propose, changes).ConfigureAwait(false);
            await SuperstepAsync(woken, _ => confirm, changes).ConfigureAwait(false);

            List<int> assigned = woken.FindAll(at => !IsOpen(at));
            IEnumerable<int> openNeighbours = assigned
                .SelectMany(at => new[] { at - 1, at + 1 })
                .Where(IsOpen)
                .Distinct();
            await UpdateCounterAsync([.. assigned, .. openNeighbours], changes).ConfigureAwait(false);
            living.RemoveAll(at => !IsOpen(at));
            cancellation.ThrowIfCancellationRequested();

            // Neighbours whose coins disagreed can still take the label, and flip again.
            woken = woken.FindAll(CanTake);
        }
    }

    /// <summary>
    /// A run is cancelled only between attempts, so no message is under way that could bring a vertex back.
    /// </summary>
    public void Dispose() => living.ForEach(at => graph.Send(first + at, new Retire()));

    private bool IsOpen(int at) => graph.Problem.IsOpen(kinds[at]);

    private Task UpdateCounterAsync(List<int> vertices, CountMap changes)
    {
        var update = new UpdateCounter();
        return SuperstepAsync(vertices, _ => update, changes);
    }

    /// <summary>
    /// A vertex votes after it has sent to its neighbours through the same region,
    /// so once all have voted, their messages are ahead of the next superstep's.
    /// </summary>
    private async Task SuperstepAsync(List<int> vertices, Func<int, object> message, CountMap changes)
    {
        foreach (int[] batch in vertices.Chunk(VerticesAtOnce))
        {
            var barrier = new Combiner.Expect(batch.Length);
            graph.Combiner.Tell(barrier, ActorRefs.NoSender);
            foreach (int at in batch)
                graph.Send(first + at, message(at));
            foreach (Vote vote in await barrier.Votes.Task.WaitAsync(stopped).ConfigureAwait(false))
            {
                kinds[vote.Position - first] = vote.Kind;

                // One message woke the vertex, one is its vote, and the rest went to its neighbours.
                Messages += 2 + vote.Sent;
                if (vote.Changes is not null)
                    changes.Add(vote.Changes);
            }

            YoungHeap.CompactIfDue();
            OnBatch?.Invoke();
        }
    }
}
