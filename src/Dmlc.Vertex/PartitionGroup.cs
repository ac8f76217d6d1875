using Dmlc.Protocol;

namespace Dmlc.Vertex;

/// <summary>
/// The partitions from <paramref name="Start"/> up to <paramref name="End"/>. All partitions are a group, and so is
/// each half of a group. Two groups therefore never overlap unless one holds the other, whichever workers count them.
/// </summary>
internal readonly record struct PartitionGroup(int Start, int End)
{
    public int Count => End - Start;

    public PartitionGroup FirstHalf => new(Start, Start + (Count / 2));

    public PartitionGroup SecondHalf => new(Start + (Count / 2), End);

    public static PartitionGroup Of(CounterUpdate update) => new(update.Start, update.End);

    public bool Holds(int partition) => partition >= Start && partition < End;

    /// <summary>The fewest groups that hold just these of its partitions.</summary>
    public IEnumerable<PartitionGroup> Covering(int[] partitions)
    {
        int[] within = Array.FindAll(partitions, Holds);
        if (within.Length == 0)
            return [];
        return within.Length == Count ? [this] : [.. FirstHalf.Covering(within), .. SecondHalf.Covering(within)];
    }
}
