using System.Numerics;

namespace Dmlc.LowResource;

/// <summary>
/// Spreads tags from seed nodes over a graph, by Modified Adsorption (Talukdar and Crammer 2009), a kind of label
/// propagation. A node may stand for several that are alike, as the tokens of one trigram are; each of its neighbours
/// then has that many edges to it.
/// </summary>
internal sealed class PropagationGraph(int tagCount)
{
    /// <summary>As named in the formulas of <see cref="UpdateOf"/> and <see cref="Odds"/>.</summary>
    private const double Mu1 = 1,
        Mu2 = 0.01,
        Mu3 = 0.01,
        Beta = 2;

    private const int MostIterations = 200;
    private const float SettledChange = 1e-7f;

    /// <summary>The room for one node's scores: a multiple of 16, which is whole vectors on any processor.</summary>
    private readonly int stride = (tagCount + 15) & ~15;
    private readonly List<Node> nodes = [];

    public int AddNode(long copies = 1, int[]? seedTags = null)
    {
        nodes.Add(new Node(copies, seedTags ?? []));
        return nodes.Count - 1;
    }

    /// <summary>Joins a hub to its N members by edges of weight 1/N.</summary>
    public void Join(int hub, IReadOnlyCollection<int> members)
    {
        double weight = 1.0 / members.Sum(member => nodes[member].Copies);
        foreach (int member in members)
        {
            nodes[hub].Edges.Add((member, weight));
            nodes[member].Edges.Add((hub, weight));
        }
    }

    /// <summary>Returns a way to read each node's score for each tag.</summary>
    public Func<int, float[]> Propagate(Action<int, double> onIteration)
    {
        (double Continue, double Inject)[] odds = [.. nodes.Select(Odds)];
        Update[] updates = [.. nodes.Select((node, id) => UpdateOf(node, id, odds))];
        float[] scores = new float[checked(nodes.Count * stride)],
            next = new float[scores.Length];
        for (int iteration = 1; iteration <= MostIterations; iteration++)
        {
            float change = 0;
            for (int id = 0; id < nodes.Count; id++)
            {
                Span<float> updated = next.AsSpan(id * stride, stride);
                change = Math.Max(change, Apply(updates[id], nodes[id].SeedTags, scores, id, updated));
            }

            (scores, next) = (next, scores);
            onIteration(iteration, iteration / (double)MostIterations);
            if (change < SettledChange)
                break;
        }
        return id => scores[(id * stride)..((id * stride) + tagCount)];
    }

    /// <summary>
    /// The chances that a random walk goes on from a node, and that it stops for the node's seed, by the entropy of its
    /// edges.
    /// </summary>
    private (double Continue, double Inject) Odds(Node node)
    {
        double total = node.Edges.Sum(edge => edge.Weight * nodes[edge.To].Copies);
        double entropy = Math.Max(
            0,
            -node.Edges.Sum(edge => nodes[edge.To].Copies * edge.Weight / total * Math.Log2(edge.Weight / total))
        );
        double goOn = Math.Log(Beta) / Math.Log(Beta + entropy);
        double inject = node.SeedTags.Length > 0 ? (1 - goOn) * Math.Sqrt(entropy) : 0;
        return (goOn / Math.Max(goOn + inject, 1), inject / Math.Max(goOn + inject, 1));
    }

    /// <summary>
    /// Y(v) = (mu1 inject(v) seed(v) + mu2 sum m(u,v) Y(u)) / (mu1 inject(v) + mu2 sum m(u,v) + mu3).
    /// </summary>
    private Update UpdateOf(Node node, int id, (double Continue, double Inject)[] odds)
    {
        double[] pulls =
        [
            .. node.Edges.Select(edge =>
                Mu2 * (odds[id].Continue + odds[edge.To].Continue) * edge.Weight * nodes[edge.To].Copies
            ),
        ];
        double total = (Mu1 * odds[id].Inject) + pulls.Sum() + Mu3;
        return new Update(
            (float)(Mu1 * odds[id].Inject / total),
            [.. node.Edges.Select(edge => edge.To)],
            Array.ConvertAll(pulls, pull => (float)(pull / total))
        );
    }

    /// <summary>Returns the largest change of a score.</summary>
    private float Apply(Update update, int[] seedTags, float[] scores, int id, Span<float> result)
    {
        result.Clear();
        foreach (int tag in seedTags)
            result[tag] = update.Seed;
        Vector<float> change = Vector<float>.Zero;
        for (int at = 0; at < stride; at += Vector<float>.Count)
        {
            var sum = Vector.LoadUnsafe(ref result[at]);
            for (int edge = 0; edge < update.From.Length; edge++)
                sum += Vector.LoadUnsafe(ref scores[(update.From[edge] * stride) + at]) * update.Pulls[edge];
            sum.StoreUnsafe(ref result[at]);
            change = Vector.MaxNative(change, Vector.Abs(sum - Vector.LoadUnsafe(ref scores[(id * stride) + at])));
        }
        float largest = 0;
        for (int lane = 0; lane < Vector<float>.Count; lane++)
            largest = float.MaxNative(largest, change[lane]);
        return largest;
    }

    private sealed record Node(long Copies, int[] SeedTags)
    {
        public List<(int To, double Weight)> Edges { get; } = [];
    }

    private sealed record Update(float Seed, int[] From, float[] Pulls);
}
