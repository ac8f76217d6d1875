namespace Dmlc.Protocol;

/// <summary>
/// A seat of a branch with all the seats under it, which follow it. Neighbouring seats have neighbouring partitions,
/// so a subtree holds one stretch of the text.
/// </summary>
/// <param name="Root">The first seat.</param>
/// <param name="Seats">How many there are, with the first.</param>
internal readonly record struct Subtree(int Root, int Seats)
{
    /// <summary>
    /// A worker's link carries each table once for each child. Two keep that small, and the tree shallow.
    /// </summary>
    public Subtree[] Children()
    {
        int left = Seats / 2;
        int right = Seats - 1 - left;
        Subtree[] both = [new(Root + 1, left), new(Root + 1 + left, right)];
        return Array.FindAll(both, child => child.Seats > 0);
    }

    public IEnumerable<int> Leaves() => Seats == 1 ? [Root] : Children().SelectMany(child => child.Leaves());
}
