using Dmlc.Grammars;
using Dmlc.Partitions;

namespace Dmlc.Hmm;

/// <summary>
/// A bigram HMM over the words of the training text. The sentence boundary is the state after the last tag.
/// </summary>
/// <param name="Candidates">The tags that each word may take.</param>
/// <param name="Transitions">P(right | left), at left × <see cref="Side"/> + right.</param>
/// <param name="Emissions">P(word | tag), by entry of <paramref name="Candidates"/>.</param>
internal sealed record HmmParameters(TagSets Candidates, double[] Transitions, double[] Emissions)
{
    public int Boundary => Candidates.TagCount;

    public int Side => Candidates.TagCount + 1;

    /// <summary>Uniform over what is allowed; or, for a random restart, weighted by a hash of its number.</summary>
    public static HmmParameters Start(TagSets candidates, Grammar? grammar, int seed = 0, int restart = 0)
    {
        int side = candidates.TagCount + 1;
        var start = new HmmParameters(candidates, new double[side * side], new double[candidates.Entries]);
        double Weight(int index) => restart == 0 ? 1 : SeededHash.Fraction(seed, restart, index);

        // The last label is an empty sentence.
        for (int label = 0; label < (side * side) - 1; label++)
            start.Transitions[label] = grammar is null || grammar[label] ? Weight(label) : 0;

        // Entries take the negative numbers, so that none has the hash of a label.
        for (int entry = 0; entry < start.Emissions.Length; entry++)
            start.Emissions[entry] = Weight(~entry);
        start.SetTransitions(start.Transitions);
        start.SetEmissions(start.Emissions);
        return start;
    }

    /// <summary>
    /// The M-step P(right | left) = count(left, right) / Σ count(left, ·). A tag with no counts gets no transitions.
    /// </summary>
    public void SetTransitions(double[] counts)
    {
        for (int start = 0, side = Side; start < counts.Length; start += side)
        {
            ReadOnlySpan<double> row = counts.AsSpan(start, side);
            Span<double> probabilities = Transitions.AsSpan(start, side);
            double sum = 0;
            foreach (double count in row)
                sum += count;
            double scale = sum > 0 ? 1 / sum : 0;
            for (int right = 0; right < row.Length; right++)
                probabilities[right] = row[right] * scale;
        }
    }

    /// <summary>The same where <see cref="Transitions"/> holds the counts, each of which is first raised.</summary>
    public void SetTransitionsInPlace(double addedToEach)
    {
        foreach (ref double count in Transitions.AsSpan())
            count += addedToEach;
        SetTransitions(Transitions);
    }

    /// <summary>The M-step P(word | tag) = count(word, tag) / Σ count(·, tag).</summary>
    public void SetEmissions(double[] counts)
    {
        int[] tags = Candidates.Tags;
        double[] scales = TagTotals(counts),
            emissions = Emissions;
        foreach (ref double scale in scales.AsSpan())
            scale = scale > 0 ? 1 / scale : 0;
        for (int entry = 0; entry < tags.Length; entry++)
            emissions[entry] = counts[entry] * scales[tags[entry]];
    }

    private double[] TagTotals(double[] entryCounts)
    {
        int[] tags = Candidates.Tags;
        double[] totals = new double[Candidates.TagCount];
        for (int entry = 0; entry < tags.Length; entry++)
            totals[tags[entry]] += entryCounts[entry];
        return totals;
    }
}
