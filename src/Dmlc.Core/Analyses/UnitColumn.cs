using Dmlc.Grammars;
using Dmlc.Lexical;
using Dmlc.Tagging;

namespace Dmlc.Analyses;

/// <summary>One way to read a unit.</summary>
/// <param name="Fine">Its tag.</param>
/// <param name="Emission">That of its coarse tag, for this unit.</param>
/// <param name="Analyses">
/// The unit's analyses that have this tag, the likeliest first. An unknown word has none.
/// </param>
internal sealed record UnitNode(FineTag Fine, float Emission, int[] Analyses);

/// <summary>A unit's column of the lattice, before the features are weighed.</summary>
/// <param name="Unit">The unit.</param>
/// <param name="Nodes">In the order of their coarse tags.</param>
/// <param name="Scores">By analysis: its score out of context.</param>
/// <param name="Priors">By analysis: the same without the factor for its symbols.</param>
/// <param name="Examples">By analysis: its count in the user's sentences.</param>
internal sealed record UnitColumn(
    LexicalUnit Unit,
    UnitNode[] Nodes,
    double[] Scores,
    double[] Priors,
    double[] Examples
)
{
    /// <summary>
    /// By node: its emission times its share of its coarse tag's. With the user's examples of this form, that share is
    /// <code>(examples + P(features | coarse tag) × prior, normalised) / (all its examples + 1)</code>
    /// </summary>
    /// <param name="features">Null while none have been learned.</param>
    public float[] Emissions(FeatureModel? features) =>
        [.. Nodes.Zip(Shares(features), (node, share) => (float)Math.Max(node.Emission * share, 1e-30))];

    public double[] Shares(FeatureModel? features)
    {
        double[] shares = Array.ConvertAll(Nodes, node =>
            features is null
                ? node.Analyses.Sum(index => Scores[index])
                : features.Probability(node.Fine) * node.Analyses.Sum(index => Priors[index])
        );
        for (int start = 0, end = 0; start < Nodes.Length; start = end)
        {
            (double sum, double examples) = (0, 0);
            for (; end < Nodes.Length && Nodes[end].Fine.Tag == Nodes[start].Fine.Tag; end++)
                (sum, examples) = (sum + shares[end], examples + ExamplesOf(Nodes[end]));
            for (int node = start; node < end; node++)
                shares[node] = end - start == 1 ? 1 : (ExamplesOf(Nodes[node]) + (shares[node] / sum)) / (examples + 1);
        }

        return shares;
    }

    private double ExamplesOf(UnitNode node) => node.Analyses.Sum(index => Examples[index]);
}

/// <summary>Works out the columns of units under a model of their coarse tags. One thread uses it.</summary>
/// <param name="model">The model.</param>
/// <param name="paradigms">Weighs analyses out of context.</param>
/// <param name="preferences">What the user has said.</param>
/// <param name="hasFeatures">Whether nodes are fine tags. Otherwise each coarse tag is one node.</param>
internal sealed class UnitColumns(Model model, ParadigmModel paradigms, Preferences preferences, bool hasFeatures)
{
    /// <summary>
    /// Of two analyses that fit alike, the one with fewer symbols is the less marked, and the likelier.
    /// </summary>
    private const double ForEachSymbol = 0.7;

    private readonly Dictionary<string, int> tagIds = model
        .Tags.Index()
        .ToDictionary(tag => tag.Item, tag => tag.Index);
    private readonly Guess guess = new();

    public FineTags Tags { get; } = new(model.Tags);

    /// <param name="unit">In composed form.</param>
    /// <param name="text">The same, unparsed.</param>
    public UnitColumn Of(LexicalUnit unit, string text)
    {
        // Training names a word by its form, or by the whole unit where that form has other analyses too.
        int word = model.Words.Spellings.Find(text);
        word = word >= 0 ? word : model.Words.Spellings.Find(unit.Form);

        double[]? answered = preferences.WeightsOf(unit);
        double[] scores = [.. paradigms.ScoresOf(unit).Select((score, index) => score * (answered?[index] ?? 1))];
        double PriorOf(UnitAnalysis analysis, int index) =>
            scores.Length == 1
                ? 1
                : paradigms.LemmaScore(analysis)
                    * Math.Pow(ForEachSymbol, analysis.Symbols.Length)
                    * ParadigmModel.PriorOf(analysis, unit)
                    * (answered?[index] ?? 1);

        double[] examples = Array.ConvertAll(unit.Analyses, analysis => preferences.CountOf(unit.Form, analysis));
        CoarseReading[] readings = ParadigmModel.Readings(unit, scores, asVersion1: !hasFeatures);
        if (answered is not null)
        {
            readings = Array.FindAll(readings, reading =>
                reading.Analyses.Any(index => answered[index] > Preferences.RuledOut)
            );
        }

        UnitNode[] nodes = KnownNodes(unit, word, readings, examples);
        if (nodes.Length == 0)
        {
            nodes = Unconstrained(
                unit.Form,
                word,
                readings.Length == 0 ? [] : readings.MaxBy(reading => reading.Weight).Analyses
            );
        }

        return new UnitColumn(unit, nodes, scores, hasFeatures ? [.. unit.Analyses.Select(PriorOf)] : scores, examples);
    }

    /// <summary>
    /// A coarse tag that training never saw stands in the lattice as its first part. If that is unknown too, this is
    /// -1.
    /// </summary>
    public int TagOf(string coarse) =>
        tagIds.TryGetValue(coarse, out int tag) ? tag : tagIds.GetValueOrDefault(coarse.Split('+')[0], -1);

    private UnitNode[] KnownNodes(LexicalUnit unit, int word, CoarseReading[] readings, double[] examples)
    {
        (int Tag, CoarseReading Reading)[] known =
        [
            .. readings
                .Select(reading => (Tag: TagOf(reading.Coarse), Reading: reading))
                .Where(choice => choice.Tag >= 0)
                .OrderBy(choice => choice.Tag)
                .ThenByDescending(choice => choice.Reading.Weight)
                .DistinctBy(choice => choice.Tag),
        ];
        TagSets entries = model.Words.Entries;
        bool wasSeen = word >= 0 && Array.TrueForAll(known, choice => entries.Find(word, choice.Tag) >= 0);
        List<UnitNode> nodes = [];
        foreach ((int tag, CoarseReading reading) in known)
        {
            float emission = wasSeen
                ? model.Emissions[entries.Find(word, tag)]
                : (float)(Model.UnseenWord * reading.Weight);
            IEnumerable<IGrouping<FineTag, int>> byFineTag = reading
                .Analyses.OrderByDescending(index => examples[index])
                .GroupBy(index => Tags.Of(tag, hasFeatures ? unit.Analyses[index] : null));
            nodes.AddRange(byFineTag.Select(analyses => new UnitNode(analyses.Key, emission, [.. analyses])));
        }

        return [.. nodes];
    }

    /// <summary>A unit whose output is settled, but whose tag still matters to its neighbours.</summary>
    private UnitNode[] Unconstrained(string form, int word, int[] analyses)
    {
        UnitNode[] With(int[] tags, float[] emissions) =>
            [.. tags.Zip(emissions, (tag, emission) => new UnitNode(Tags.Of(tag, analysis: null), emission, analyses))];

        if (word >= 0)
            return With(model.Words.Entries[word].ToArray(), model.Words.Entries.Of(model.Emissions, word).ToArray());
        model.Guesser.Guess(form.Length > 0 ? form : " ", 1, model.Words, guess);
        return With(
            guess.Tags.ToArray(),
            Array.ConvertAll(guess.Shares.ToArray(), share => (float)(Model.UnseenWord * share))
        );
    }
}
