using Dmlc.Grammars;
using Dmlc.Hmm;

namespace Dmlc.LowResource;

/// <summary>
/// An HMM from the counts of a tagging, by one-count smoothing (Chen and Goodman 1996): each tag backs off
/// to the overall distribution with a strength of one more than the number of events that it had just once.
/// <code>
/// P(u | t) ∝ count(t, u) + (1 + labels from t that occur once) × P(u)
/// P(w | t) ∝ count(w, t) + (1 + words that have t once) × P(w)
/// </code>
/// </summary>
internal static class OneCountSmoothing
{
    public static HmmParameters Estimate(TagSets candidates, HmmCounts tagging, long[] wordCounts)
    {
        var hmm = HmmParameters.Start(candidates, grammar: null);
        int side = hmm.Side;
        double[] arrivals = new double[side],
            onceFrom = new double[side],
            onceOf = new double[side];
        for (int label = 0; label < tagging.Transitions.Length; label++)
        {
            arrivals[label % side] += tagging.Transitions[label];
            onceFrom[label / side] += tagging.Transitions[label] == 1 ? 1 : 0;
        }
        for (int entry = 0; entry < candidates.Entries; entry++)
            onceOf[candidates.Tags[entry]] += tagging.Entries[entry] == 1 ? 1 : 0;

        double positions = arrivals.Sum() + side;
        double Smoothed(double count, int label) =>
            count + ((1 + onceFrom[label / side]) * (arrivals[label % side] + 1) / positions);
        hmm.SetTransitions([.. tagging.Transitions.Select(Smoothed)]);
        double[] emitted = new double[candidates.Entries];
        for (int word = 0; word < candidates.Count; word++)
        {
            for (int entry = candidates.Offsets[word]; entry < candidates.Offsets[word + 1]; entry++)
            {
                double strength = 1 + onceOf[candidates.Tags[entry]];
                emitted[entry] = tagging.Entries[entry] + (strength * wordCounts[word] / positions);
            }
        }
        hmm.SetEmissions(emitted);
        return hmm;
    }
}
