using Dmlc.Protocol;

namespace Dmlc.Coordinator.Cluster;

/// <summary>Which worker has which partition. Partitions stay where they are as far as an even share allows.</summary>
internal sealed class Placement(IReadOnlyList<Share> shares)
{
    private readonly Worker?[] owners = new Worker?[shares.Count];

    public int Count => shares.Count;

    public bool IsOfText { get; private init; } = true;

    /// <summary>For work that is only numbered.</summary>
    public static Placement Of(int count) =>
        new([.. Enumerable.Range(0, count).Select(partition => new Share { Partition = partition })])
        {
            IsOfText = false,
        };

    public Worker OwnerOf(int partition) => owners[partition]!;

    public Share ShareOf(int partition) => shares[partition];

    /// <summary>Starts a partition on the worker that already has its text.</summary>
    public void Settle(int partition, Worker? owner) => owners[partition] = owner;

    /// <summary>Gives every partition one of <paramref name="workers"/>, and returns how many had to move.</summary>
    /// <param name="workers">At least one.</param>
    /// <param name="evenOut">Whether to take partitions from a busy worker, and not only from a lost one.</param>
    public int Assign(Worker[] workers, bool evenOut)
    {
        Dictionary<Worker, int> loads = workers.ToDictionary(worker => worker, _ => 0);
        foreach (Worker owner in owners.OfType<Worker>().Where(loads.ContainsKey))
            loads[owner]++;

        Worker Idlest() => workers.MinBy(worker => loads[worker])!;
        Worker AddToIdlest()
        {
            Worker idlest = Idlest();
            loads[idlest]++;
            return idlest;
        }

        bool LacksOwner(int partition) => owners[partition] is not { } owner || !loads.ContainsKey(owner);
        int[] orphans = [.. Enumerable.Range(0, Count).Where(LacksOwner)];

        // A partition's first placement is no move.
        int moved = orphans.Count(partition => owners[partition] is not null);

        // Each heir gets neighbouring partitions, for which the label counter needs few updates.
        Worker[] heirs = Array.ConvertAll(orphans, _ => AddToIdlest());
        IEnumerable<Worker> inRuns = heirs.GroupBy(heir => heir).SelectMany(run => run);
        foreach ((int partition, Worker heir) in orphans.Zip(inRuns))
            owners[partition] = heir;

        if (!evenOut)
            return moved;
        for (int partition = 0; partition < Count; partition++)
        {
            // With a difference of one, a move would only swap the busier and the idler worker.
            Worker owner = OwnerOf(partition);
            if (loads[owner] <= loads[Idlest()] + 1)
                continue;
            loads[owner]--;
            owners[partition] = AddToIdlest();
            moved++;
        }

        return moved;
    }
}
