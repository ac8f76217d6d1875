using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.SecondStage;

/// <summary>
/// The candidates of one sentence under weights that are still changing, with a <i>node</i> for each candidate of each
/// token. The first and the last column are the sentence boundary. It is filled again and again.
/// </summary>
/// <param name="crf">The weights.</param>
/// <param name="associations">
/// Laid out as <see cref="Crf.Pairs"/>: the first stage's score of each pair of tags.
/// </param>
internal sealed class CrfLattice(Crf crf, float[] associations)
{
    private readonly int side = crf.TagCount + 1;
    private readonly float[] byTag = crf.Features.NewScores();
    private readonly Buffer<int> starts = new();
    private readonly Buffer<int> tags = new();
    private readonly Buffer<float> scores = new();

    /// <summary>By column, then by the node before, then by its own: e to the power of both nodes' score.</summary>
    private readonly Buffer<double> edges = new();

    private readonly Buffer<int> edgeStarts = new();
    private readonly Buffer<double> forward = new();
    private readonly Buffer<double> backward = new();

    /// <summary>Told of an edge: its two nodes, and its probability.</summary>
    public delegate void EdgeVisitor(int from, int to, double probability);

    /// <summary>By node.</summary>
    public ReadOnlySpan<int> Tags => tags.Span;

    private int Columns => starts.Count - 1;

    public Extent NodesOf(int column) => Extent.Between(starts[column], starts[column + 1]);

    public int PairOf(int from, int to) => (tags[from] * side) + tags[to];

    public void Fill(HeldOutToken[] tokens)
    {
        starts.Clear();
        tags.Clear();
        scores.Clear();
        AddBoundary();
        for (int token = 0; token < tokens.Length; token++)
            AddToken(tokens, token);
        AddBoundary();
        starts.Add(tags.Count);
        FillEdges();
    }

    /// <summary>Runs the forward–backward algorithm.</summary>
    /// <param name="allowed">By node: whether a tagging may have it. It is empty if all may.</param>
    /// <param name="visit">Told of each edge that is not ruled out.</param>
    public void VisitEdges(ReadOnlySpan<bool> allowed, EdgeVisitor visit)
    {
        Span<double> before = forward.Reset(tags.Count);
        Span<double> after = backward.Reset(tags.Count);
        before.Clear();
        after.Clear();
        before[0] = 1;
        Span<double> scales = new double[Columns];
        for (int column = 1; column < Columns; column++)
        {
            int edge = edgeStarts[column];
            for (int from = starts[column - 1]; from < starts[column]; from++)
            {
                for (int to = starts[column]; to < starts[column + 1]; to++, edge++)
                    before[to] += allowed.IsEmpty || allowed[to] ? before[from] * edges[edge] : 0;
            }

            scales[column] = 1 / Sum(before[starts[column]..starts[column + 1]]);
            foreach (ref double value in before[starts[column]..starts[column + 1]])
                value *= scales[column];
        }

        after[^1] = 1;
        for (int column = Columns - 1; column > 0; column--)
        {
            int edge = edgeStarts[column];
            for (int from = starts[column - 1]; from < starts[column]; from++)
            {
                for (int to = starts[column]; to < starts[column + 1]; to++, edge++)
                {
                    if (before[from] == 0 || before[to] == 0)
                        continue;
                    double onward = edges[edge] * after[to] * scales[column];
                    after[from] += onward;
                    visit(from, to, before[from] * onward);
                }
            }
        }
    }

    /// <summary>The tags of the likeliest tagging, by Viterbi's algorithm.</summary>
    public int[] BestTags()
    {
        Span<double> best = forward.Reset(tags.Count);
        int[] cameFrom = new int[tags.Count];
        best.Fill(double.NegativeInfinity);
        best[0] = 0;
        for (int column = 1; column < Columns; column++)
        {
            for (int from = starts[column - 1]; from < starts[column]; from++)
            {
                for (int to = starts[column]; to < starts[column + 1]; to++)
                {
                    double score = best[from] + EdgeScore(from, to);
                    if (score > best[to])
                        (best[to], cameFrom[to]) = (score, from);
                }
            }
        }

        int[] chosen = new int[Columns - 2];
        for (int token = chosen.Length - 1, node = cameFrom[^1]; token >= 0; token--, node = cameFrom[node])
            chosen[token] = tags[node];
        return chosen;
    }

    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum;
    }

    private float EdgeScore(int from, int to)
    {
        int pair = PairOf(from, to);
        return scores[to] + crf.Pairs[pair] + (crf[Trust.Transitions] * associations[pair]);
    }

    private void AddBoundary()
    {
        starts.Add(tags.Count);
        tags.Add(side - 1);
        scores.Add(0);
    }

    private void AddToken(HeldOutToken[] tokens, int at)
    {
        HeldOutToken token = tokens[at];
        int[] candidates = crf.CandidatesOf(token.Opinion, token.Features);
        starts.Add(tags.Count);
        tags.Add(candidates);
        Span<float> own = scores.Extend(candidates.Length);
        crf.ScoreWord(token.Opinion, token.Features, candidates, byTag, own);

        Array.Clear(byTag);
        crf.Features.AddScores(at > 0 ? tokens[at - 1].Features.ToNext : [], byTag);
        crf.Features.AddScores(at + 1 < tokens.Length ? tokens[at + 1].Features.ToLast : [], byTag);
        for (int node = 0; node < own.Length; node++)
        {
            int tag = candidates[node];
            own[node] += byTag[tag] + (crf[Trust.NeighbourEffects] * token.NeighbourEffect(tag));
        }
    }

    private void FillEdges()
    {
        // No sum over a column can then overflow or vanish.
        const float Largest = 100;
        edges.Clear();
        edgeStarts.Clear();
        edgeStarts.Add(0);
        for (int column = 1; column < Columns; column++)
        {
            edgeStarts.Add(edges.Count);
            for (int from = starts[column - 1]; from < starts[column]; from++)
            {
                for (int to = starts[column]; to < starts[column + 1]; to++)
                    edges.Add(Math.Exp(Math.Clamp(EdgeScore(from, to), -Largest, Largest)));
            }
        }
    }
}
