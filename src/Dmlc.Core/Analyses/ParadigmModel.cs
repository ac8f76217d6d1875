using Dmlc.Storage;

namespace Dmlc.Analyses;

/// <summary>
/// How likely an analysis is out of context: the count of its lemma, times a chain over its symbols. It is learned by EM from
/// the units alone. A lemma's other forms speak for it, so that a frequent word is not read as a rare form of an unseen verb.
/// </summary>
internal sealed class ParadigmModel(WordTable events, float[] counts)
{
    /// <summary>More would let each form confirm its own likeliest lemma, until no other is left.</summary>
    private const int Iterations = 2;

    private const double LeastWeight = 0.01;

    public static ParadigmModel Learn(LexicalUnit[] units, long[] unitCounts)
    {
        var events = new WordTable();
        int[][][] eventsOf = [.. units.Select(unit => unit.Analyses.Select(analysis => EventsOf(analysis).Select(events.Add).ToArray()).ToArray())];
        float[]? counts = null;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            double[] next = new double[events.Count];
            for (int unit = 0; unit < units.Length; unit++)
            {
                double[] scores = Array.ConvertAll(eventsOf[unit], analysis => counts is null ? 1 : Score(analysis, counts));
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
        (WordTable events, float[] counts) = (input.Words(), input.Array<float>());
        BinaryInput.Require(events.Count == counts.Length);
        return new ParadigmModel(events, counts);
    }

    public void Write(BinaryOutput output)
    {
        output.Words(events);
        output.Array<float>(counts);
    }

    /// <summary>For each coarse tag of a unit: its weight, at most 1, and the likeliest of its analyses, the first of equals.</summary>
    public (string Coarse, double Weight, int Analysis)[] Readings(LexicalUnit unit)
    {
        var tags = unit.Analyses.Select((analysis, index) => (analysis.Coarse, Score: Score([.. EventsOf(analysis).Select(events.Find)], counts), Index: index))
            .GroupBy(scored => scored.Coarse, (coarse, group) => (Coarse: coarse, Score: group.Sum(scored => scored.Score), group.MaxBy(scored => scored.Score).Index))
            .ToList();
        double best = tags.Select(tag => tag.Score).DefaultIfEmpty().Max();
        return [.. tags.Select(tag => (tag.Coarse, Math.Sqrt(Math.Max(LeastWeight, tag.Score / best)), tag.Index))];
    }

    /// <summary>The lemma, and then for each step of the chain its context and the step itself.</summary>
    private static IEnumerable<string> EventsOf(Analysis analysis)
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
