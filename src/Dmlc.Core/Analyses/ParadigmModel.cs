using Dmlc.Storage;

namespace Dmlc.Analyses;

/// <summary>
/// One coarse tag of a unit: its weight, which is at most 1, and its analyses' indices, the likeliest first.
/// </summary>
internal readonly record struct CoarseReading(string Coarse, double Weight, int[] Analyses);

/// <summary>
/// How likely an analysis is out of context: the count of its lemma, times a chain over its symbols. It is learned by
/// EM from the units alone. A lemma's other forms speak for it, so that a frequent word is not read as a rare form of
/// an unseen verb.
/// <code>score = (count(lemma) + ½) × Π over symbols of (count(symbol, then the next) + ½) / (count(symbol) + 1)</code>
/// </summary>
internal sealed class ParadigmModel(WordTable events, float[] counts)
{
    /// <summary>More would let each form confirm its own likeliest lemma, until no other is left.</summary>
    private const int Iterations = 2;

    private const double LeastWeight = 0.01;

    /// <summary>Where a unit offers both X and X+Y, the longer is seldom meant.</summary>
    private const double OfExtension = 0.01;

    /// <summary>
    /// Scores say little of the coarse tag, which the contexts decide better. Release 0.2.0 took their square root.
    /// </summary>
    private const double PowerOfScore = 0.1;

    /// <summary>However heavy an analyser's weight is, it leaves this much of an analysis.</summary>
    private const double LeastByCost = 1e-6;

    /// <summary>What is known of an analysis beside its lemma and symbols, as a factor of at most 1.</summary>
    public static double PriorOf(UnitAnalysis analysis, LexicalUnit unit) =>
        ByCost(analysis, unit) * (analysis.IsExtension ? OfExtension : 1);

    public static ParadigmModel Learn(LexicalUnit[] units, long[] unitCounts)
    {
        var events = new WordTable();
        int[] Number(UnitAnalysis analysis) => [.. EventsOf(analysis).Select(events.Add)];

        // By unit and then by analysis.
        int[][][] eventsOf = Array.ConvertAll(units, unit => Array.ConvertAll(unit.Analyses, Number));
        float[]? counts = null;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            double[] next = new double[events.Count];
            for (int unit = 0; unit < units.Length; unit++)
            {
                double[] scores =
                [
                    .. eventsOf[unit]
                        .Zip(units[unit].Analyses, (ids, analysis) =>
                            PriorOf(analysis, units[unit]) * (counts is null ? 1 : Score(ids, counts))
                        ),
                ];

                // The square root keeps a few frequent units from deciding what is usual.
                double weight = Math.Sqrt(unitCounts[unit]) / scores.Sum();
                for (int analysis = 0; analysis < scores.Length; analysis++)
                    Array.ForEach(eventsOf[unit][analysis], id => next[id] += weight * scores[analysis]);
            }
            counts = Array.ConvertAll(next, count => (float)count);
        }
        return new ParadigmModel(events, counts!);
    }

    public static ParadigmModel Read(BinaryInput input)
    {
        (WordTable events, float[] counts) = (input.Words(), input.Weights());
        BinaryInput.Require(events.Count == counts.Length);
        return new ParadigmModel(events, counts);
    }

    public void Write(BinaryOutput output)
    {
        output.Words(events);
        output.Array<float>(counts);
    }

    /// <summary>
    /// A coarse tag weighs a root of its analyses' share of the best tag's, times the analyser's own weight. Of equal
    /// analyses the first is taken.
    /// </summary>
    public CoarseReading[] Readings(LexicalUnit unit) => Readings(unit, ScoresOf(unit));

    /// <summary>By analysis: its score out of context.</summary>
    public double[] ScoresOf(LexicalUnit unit) =>
        unit.Analyses.Length == 1
            ? [1]
            : Array.ConvertAll(unit.Analyses, analysis =>
                PriorOf(analysis, unit) * Score([.. EventsOf(analysis).Select(events.Find)], counts)
            );

    /// <summary>The first factor of an analysis's score.</summary>
    public double LemmaScore(UnitAnalysis analysis) => Score([events.Find(EventsOf(analysis).First())], counts);

    public static CoarseReading[] Readings(LexicalUnit unit, double[] scores, bool asVersion1 = false)
    {
        IGrouping<string, int>[] byTag =
        [
            .. Enumerable.Range(0, scores.Length).GroupBy(index => unit.Analyses[index].Coarse),
        ];
        double ScoreOf(IEnumerable<int> analyses) => analyses.Sum(index => scores[index]);
        double best = byTag.Select(ScoreOf).DefaultIfEmpty().Max();

        CoarseReading ReadingOf(IGrouping<string, int> analyses)
        {
            double share = Math.Max(LeastWeight, ScoreOf(analyses) / best);
            double weight = asVersion1
                ? Math.Sqrt(share)
                : Math.Pow(share, PowerOfScore) * analyses.Max(index => ByCost(unit.Analyses[index], unit));
            return new CoarseReading(analyses.Key, weight, [.. analyses.OrderByDescending(index => scores[index])]);
        }
        return Array.ConvertAll(byTag, ReadingOf);
    }

    private static double ByCost(UnitAnalysis analysis, LexicalUnit unit) =>
        Math.Max(LeastByCost, Math.Exp(unit.Analyses.Min(other => other.Cost) - analysis.Cost));

    /// <summary>The lemma, and then for each step of the chain its context and the step itself.</summary>
    private static IEnumerable<string> EventsOf(UnitAnalysis analysis)
    {
        yield return $"{analysis.Coarse}\t{analysis.Lemma}";
        for (int at = 0; at < analysis.Symbols.Length; at++)
        {
            string context = $"{analysis.Coarse}<{analysis.Symbols[at]}";
            yield return context;
            yield return $"{context}>{analysis.Symbols.ElementAtOrDefault(at + 1)}";
        }
    }

    private static double Score(int[] ids, float[] counts)
    {
        double Count(int at) => ids[at] < 0 ? 0 : counts[ids[at]];
        double score = Count(0) + 0.5;
        for (int at = 1; at < ids.Length; at += 2)
            score *= (Count(at + 1) + 0.5) / (Count(at) + 1);
        return Math.Max(score, 1e-300);
    }
}
