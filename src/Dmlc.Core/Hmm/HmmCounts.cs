using Dmlc.Grammars;
using Dmlc.Partitions;

namespace Dmlc.Hmm;

/// <summary>
/// Counts, expected or observed, indexed like the transitions and emissions of <see cref="HmmParameters"/>.
/// </summary>
internal sealed record HmmCounts(double[] Transitions, double[] Entries)
{
    public static HmmCounts For(HmmParameters hmm) =>
        new(new double[hmm.Transitions.Length], new double[hmm.Emissions.Length]);

    /// <summary>The counts of the model's own tagging of the text.</summary>
    public static HmmCounts Observed(IPassRunner runner, HmmParameters hmm)
    {
        HmmCounts counts = For(hmm);
        long[] reply = runner.Run(new DecodePass(hmm)).Dense;
        for (int label = 0; label < counts.Transitions.Length; label++)
            counts.Transitions[label] = reply[label];
        for (int entry = 0; entry < counts.Entries.Length; entry++)
            counts.Entries[entry] = reply[counts.Transitions.Length + entry];
        return counts;
    }

    public Grammar Grammar => Grammar.Where((int)Math.Sqrt(Transitions.Length) - 1, label => Transitions[label] > 0);
}
