using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Minimization;

/// <summary>
/// Cuts the text at its one-tag tokens and counts the distinct pieces, each a sequence of ambiguity classes
/// from one such token to the next. They are all that MIN-GREEDY and the integer program need.
/// </summary>
internal sealed record StretchPass(AmbiguityClasses Classes) : Pass
{
    public override void Run(Partition partition, Tally into)
    {
        var stretch = new Buffer<int>();
        stretch.Add(Classes.Boundary);
        foreach (int word in partition.Words[1..])
        {
            int ambiguityClass = Classes.ClassOf(word);
            stretch.Add(ambiguityClass);
            if (ambiguityClass > Classes.Boundary)
                continue;
            into.AddSequence(stretch.Span, 1);
            stretch.Clear();
            stretch.Add(ambiguityClass);
        }
    }
}
