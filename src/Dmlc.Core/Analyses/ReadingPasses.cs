using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Analyses;

/// <summary>
/// The fine tags of each word, in one flat array. There may be more of them than <see cref="Grammars.TagSets"/> allows.
/// </summary>
/// <param name="Offsets">Word w has the nodes from Offsets[w] up to Offsets[w + 1].</param>
/// <param name="Tags">By node.</param>
internal sealed record WordNodes(int[] Offsets, int[] Tags)
{
    private static readonly int[] OfBoundary = [FineTags.Boundary];

    public ReadOnlySpan<int> this[int word] =>
        word == Corpus.Boundary ? OfBoundary : Tags.AsSpan(Offsets[word]..Offsets[word + 1]);
}

/// <summary>Finds every pair of fine tags that can stand side by side in the text. They are the reply's keys.</summary>
internal sealed record ReadingPairsPass(WordNodes Nodes) : Pass
{
    public override void Run(Partition partition, Tally into)
    {
        Bigrams bigrams = partition.Prepared(typeof(Bigrams), () => new Bigrams(partition));
        for (var group = new Bigrams.Cursor(bigrams); group.MoveNext();)
        {
            for (int at = 0; at < group.Neighbours.Length; at += 2)
            {
                foreach (int left in Nodes[group.Word])
                {
                    foreach (int right in Nodes[group.Neighbours[at]])
                        into.Sparse.Add(CountMap.Key(left, right), 1);
                }
            }
        }
    }
}

/// <summary>
/// The E-step over fine tags. The reply has the expected count of each pair and then of each node, in fixed point.
/// </summary>
/// <param name="Nodes">The words' fine tags.</param>
/// <param name="Emissions">By node.</param>
/// <param name="Trust">By word: what its tokens count for. A pair counts for the product of its words'.</param>
/// <param name="Pairs">The keys of <see cref="ReadingPairsPass"/>.</param>
/// <param name="PairWeights">Parallel to those.</param>
/// <param name="Unit">The integer that stands for one token.</param>
internal sealed record ReadingPass(
    WordNodes Nodes,
    float[] Emissions,
    float[] Trust,
    long[] Pairs,
    float[] PairWeights,
    long Unit
) : Pass, IPairWeights
{
    private readonly CountMap indexOfPair = Index(Pairs);

    public override int DenseLength => Pairs.Length + Emissions.Length;

    public double Of(int left, int right) => PairWeights[IndexOf(left, right)];

    public override void Run(Partition partition, Tally into)
    {
        var lattice = new ReadingLattice();
        var sentence = new Buffer<int>();

        double TrustIn(int token) => token >= 0 && token < sentence.Count ? Trust[sentence[token]] : 1;

        void CountEdge(int token, int left, int right, double probability) =>
            into.Dense[IndexOf(left, right)] += FixedPoint.Round(
                probability * TrustIn(token - 1) * TrustIn(token) * Unit
            );

        foreach (int word in partition.Words[1..])
        {
            if (word != Corpus.Boundary)
            {
                lattice.AddToken(Nodes[word], Emissions.AsSpan(Nodes.Offsets[word]..Nodes.Offsets[word + 1]));
                sentence.Add(word);
                continue;
            }

            lattice.Run(this, CountEdge);
            for (int token = 0; token < sentence.Count; token++)
            {
                int node = Pairs.Length + Nodes.Offsets[sentence[token]];
                foreach (double probability in lattice.PosteriorsOf(token))
                    into.Dense[node++] += FixedPoint.Round(probability * TrustIn(token) * Unit);
            }

            lattice.Clear();
            sentence.Clear();
        }
    }

    private static CountMap Index(long[] pairs)
    {
        var index = new CountMap();
        for (int pair = 0; pair < pairs.Length; pair++)
            index.Add(pairs[pair], pair);
        return index;
    }

    private int IndexOf(int left, int right) => (int)indexOfPair[CountMap.Key(left, right)];
}
