using System.Runtime.CompilerServices;
using System.Text;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Analyses;

/// <summary>A distinct unit, ready to be tagged.</summary>
internal sealed class KnownUnit(UnitColumn column, int[] tags, float[] emissions)
{
    public UnitColumn Column => column;

    /// <summary>By node.</summary>
    public int[] Tags => tags;

    public float[] Emissions => emissions;

    /// <summary>By node: the unit as it is written when that wins, once it has been.</summary>
    public byte[]?[] Outputs { get; } = new byte[tags.Length][];
}

/// <summary>
/// One thread's scratch space for choosing the readings of blocks. It forgets its units when they grow many.
/// </summary>
internal sealed class UnitTagger : IPairWeights
{
    private const int MostUnits = 1 << 17;
    private const int MostPairs = 1 << 21;

    private readonly Model model;
    private readonly FeatureModel? features;
    private readonly UnitColumns columns;
    private readonly WordTable texts = new(1 << 12, bytesEach: 64);
    private readonly List<KnownUnit> known = [];

    /// <summary>The bits of each pair's weight, which is never 0.</summary>
    private readonly CountMap pairWeights = new();

    private readonly ReadingLattice lattice = new();
    private readonly DecodedTags path = new(Detail.Tags);
    private readonly SentenceLattice? coarseLattice;

    private readonly List<KnownUnit> units = [];
    private readonly Buffer<int> chosen = new();
    private readonly Dictionary<int, int> approved = [];
    private readonly Buffer<double> posteriors = new();
    private readonly Buffer<int> posteriorStarts = new();

    public UnitTagger(Model model, AnalyserMorphology morphology)
    {
        (this.model, features, columns) = (model, morphology.Features, morphology.NewColumns(model));
        coarseLattice = features is null ? new SentenceLattice(model.Matrix, path) : null;
    }

    public Model Model => model;

    /// <summary>Whether it reads units as release 0.2.0 did.</summary>
    public bool IsVersion1 => features is null;

    /// <summary>A token of the last block.</summary>
    public KnownUnit UnitOf(int token) => units[token];

    /// <summary>The node that a token got.</summary>
    public int NodeOf(int token) => chosen[token];

    /// <summary>The place of a token's analysis among those of its unit, or -1 if the analyser gave it none.</summary>
    public int AnalysisOf(int token) =>
        approved.TryGetValue(token, out int analysis) ? analysis
        : units[token].Column.Nodes[chosen[token]].Analyses is [var best, ..] ? best
        : -1;

    public bool IsApproved(int token) => approved.ContainsKey(token);

    /// <summary>Gives a token of the last block the reading that a person chose, if its unit still has that.</summary>
    public void Approve(int token, string reading)
    {
        UnitColumn column = units[token].Column;
        int analysis = Array.FindIndex(column.Unit.Analyses, one => one.Text == reading);
        int node = Array.FindIndex(column.Nodes, one => one.Analyses.Contains(analysis));
        if (node >= 0)
            (chosen[token], approved[token]) = (node, analysis);
    }

    public ReadOnlySpan<double> PosteriorsOf(int token) =>
        posteriors.Slice(posteriorStarts[token], units[token].Tags.Length);

    /// <summary>By analysis: its probability in the token's sentence.</summary>
    public double[] ProbabilitiesOf(int token)
    {
        UnitColumn column = units[token].Column;
        double[] probabilities = new double[column.Unit.Analyses.Length];
        for (int node = 0; node < column.Nodes.Length; node++)
        {
            int[] analyses = column.Nodes[node].Analyses;
            double all = analyses.Sum(index => column.Priors[index]);
            foreach (int index in analyses)
                probabilities[index] += PosteriorsOf(token)[node] * column.Priors[index] / all;
        }

        return probabilities;
    }

    public void Tag(TextBlock block)
    {
        units.Clear();
        chosen.Clear();
        approved.Clear();
        posteriors.Clear();
        posteriorStarts.Clear();
        for (int index = 0; index < block.SentenceEnds.Count; index++)
        {
            Extent sentence = block.Sentence(index);
            for (int token = sentence.Start; token < sentence.End; token++)
                units.Add(Find(block[block.Words[token]]));
            Choose(sentence);
            if (coarseLattice is not null)
                ChooseAsVersion1(sentence, coarseLattice);
        }
    }

    public double Of(int left, int right)
    {
        if (pairWeights.Count == MostPairs)
            pairWeights.Clear();
        ref long bits = ref pairWeights.At(CountMap.Key(left, right));
        if (bits == 0)
        {
            bits = BitConverter.DoubleToInt64Bits(
                AnalyserMorphology.WeightOf(columns.Tags[left], columns.Tags[right], model, features)
            );
        }

        return BitConverter.Int64BitsToDouble(bits);
    }

    private KnownUnit Find(ReadOnlySpan<byte> text)
    {
        if (known.Count == MostUnits)
        {
            texts.Clear();
            known.Clear();
        }

        int id = texts.Add(text);
        if (id == known.Count)
        {
            string composed = Normalization.Compose(Encoding.UTF8.GetString(text));
            UnitColumn column = columns.Of(LexicalUnit.Parse(composed, IsVersion1), composed);
            known.Add(
                new KnownUnit(column, Array.ConvertAll(column.Nodes, node => node.Fine.Id), column.Emissions(features))
            );
        }

        return known[id];
    }

    /// <summary>Each token gets its likeliest node, which makes the fewest errors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(Extent sentence)
    {
        lattice.Clear();
        for (int token = sentence.Start; token < sentence.End; token++)
            lattice.AddToken(units[token].Tags, units[token].Emissions);
        lattice.Run(this);
        for (int token = 0; token < sentence.Length; token++)
        {
            ReadOnlySpan<double> shares = lattice.PosteriorsOf(token);
            int best = 0;
            for (int node = 1; node < shares.Length; node++)
                best = shares[node] > shares[best] ? node : best;
            chosen.Add(best);
            posteriorStarts.Add(posteriors.Count);
            posteriors.Add(shares);
        }
    }

    /// <summary>By the likeliest path of coarse tags.</summary>
    private void ChooseAsVersion1(Extent sentence, SentenceLattice viterbi)
    {
        int[] CoarseTagsOf(int token) => Array.ConvertAll(units[token].Column.Nodes, node => node.Fine.Tag);

        path.Clear();
        for (int token = sentence.Start; token < sentence.End; token++)
            viterbi.AddToken(CoarseTagsOf(token), units[token].Emissions);
        viterbi.EndSentence();
        for (int token = sentence.Start; token < sentence.End; token++)
            chosen[token] = Array.IndexOf(CoarseTagsOf(token), path.Tags[token - sentence.Start]);
    }
}
