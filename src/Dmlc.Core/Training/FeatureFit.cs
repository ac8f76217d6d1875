using Dmlc.Analyses;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Tagging;

namespace Dmlc.Training;

/// <summary>
/// Learns a <see cref="FeatureModel"/> by EM, once the coarse tags have their model. That model stays fixed, and an
/// edge weighs its coarse transition times the features' ratio.
/// </summary>
/// <param name="run">The training.</param>
/// <param name="model">The model of the coarse tags.</param>
/// <param name="tags">The fine tags.</param>
/// <param name="columns">By word: its readings.</param>
/// <param name="nodes">The same, as a pass takes them.</param>
/// <param name="examples">The user's sentences, each between two boundaries.</param>
/// <param name="pairs">The pairs of fine tags that can stand side by side in the text.</param>
internal sealed class FeatureFit(
    TrainingRun run,
    Model model,
    FineTags tags,
    UnitColumn[] columns,
    WordNodes nodes,
    FineTag[][] examples,
    long[] pairs
)
{
    private const int Iterations = 5;

    /// <summary>
    /// A unit's tokens count for (Σ share²) to this power at first, so that those with one reading lead.
    /// </summary>
    private const double FirstTrustPower = 4;

    /// <summary>What a token of the user's sentences counts for.</summary>
    private const double WorthOfExample = 5;

    public static FeatureModel Run(TrainingRun run, AnalysedLexicon stream, Model model) =>
        run.Stage("features", stage =>
        {
            FeatureFit fit = Prepare(run, stream, model);
            FeatureModel? features = null;
            for (int iteration = 0; iteration <= Iterations; iteration++)
            {
                features = fit.Iterate(features);
                run.Report(new TrainingProgress(stage.Name, iteration + 1, (iteration + 1.0) / (Iterations + 1)));
            }

            return features!.Pruned();
        });

    private static FeatureFit Prepare(TrainingRun run, AnalysedLexicon stream, Model model)
    {
        var maker = new UnitColumns(model, stream.Paradigms, stream.Preferences, hasFeatures: true);
        WordTable units = run.Job.Vocabulary.Words;
        UnitColumn[] columns = [.. stream.Units.Select((unit, word) => maker.Of(unit, units.Text(word)))];
        int[] starts = new int[columns.Length + 1];
        for (int word = 0; word < columns.Length; word++)
            starts[word + 1] = starts[word] + columns[word].Nodes.Length;
        var nodes = new WordNodes(starts, [.. columns.SelectMany(column => column.Nodes).Select(node => node.Fine.Id)]);

        FineTag[][] examples = [.. stream.Examples.Select(sentence => FineTagsOf(sentence, maker))];
        long[] pairs = run.Runner.Run(new ReadingPairsPass(nodes)).Sparse.Sorted().Keys;
        return new FeatureFit(run, model, maker.Tags, columns, nodes, examples, pairs);
    }

    private static FineTag[] FineTagsOf(TaggedSentence sentence, UnitColumns maker)
    {
        FineTag boundary = maker.Tags[FineTags.Boundary];
        IEnumerable<FineTag> words =
            from word in sentence.Words.Zip(sentence.Tags)
            let analysis = AnalysisParser.Parse(word.Second, word.First)
            let tag = maker.TagOf(analysis.Coarse)
            select tag < 0 ? boundary : maker.Tags.Of(tag, analysis);
        return [boundary, .. words, boundary];
    }

    private FeatureModel Iterate(FeatureModel? features)
    {
        long unit = FixedPoint.UnitFor(run.Job.Vocabulary.Tokens + run.Job.Vocabulary.Sentences);
        float[] emissions = [.. columns.SelectMany(column => column.Emissions(features))];
        float[] trust = Array.ConvertAll(columns, column => features is null ? TrustIn(column) : 1);
        float[] weights = Array.ConvertAll(pairs, pair =>
            (float)AnalyserMorphology.WeightOf(LeftOf(pair), RightOf(pair), model, features)
        );
        long[] counts = run.Runner.Run(new ReadingPass(nodes, emissions, trust, pairs, weights, unit)).Dense;

        double[] tokensOfTag = new double[tags.Count];
        for (int node = 0; node < emissions.Length; node++)
            tokensOfTag[nodes.Tags[node]] += counts[pairs.Length + node] / (double)unit;
        foreach (FineTag tag in examples.SelectMany(sentence => sentence))
            tokensOfTag[tag.Id] += WorthOfExample;

        var next = new FeatureModel();
        for (int tag = 0; tag < tags.Count; tag++)
            next.Count(tags[tag], tokensOfTag[tag]);
        for (int pair = 0; pair < pairs.Length; pair++)
            next.Count(LeftOf(pairs[pair]), RightOf(pairs[pair]), counts[pair] / (double)unit);
        foreach ((FineTag left, FineTag right) in examples.SelectMany(sentence => sentence.Zip(sentence.Skip(1))))
            next.Count(left, right, WorthOfExample);
        return next;
    }

    private static float TrustIn(UnitColumn column)
    {
        if (column.Nodes.Length == 1)
            return 1;
        double[] shares = column.Shares(features: null);
        double mean = column
            .Nodes.Zip(shares)
            .GroupBy(node => node.First.Fine.Tag)
            .Average(ofTag => ofTag.Sum(node => node.Second * node.Second));
        return (float)Math.Pow(mean, FirstTrustPower);
    }

    private FineTag LeftOf(long pair) => tags[CountMap.Split(pair).First];

    private FineTag RightOf(long pair) => tags[CountMap.Split(pair).Second];
}
