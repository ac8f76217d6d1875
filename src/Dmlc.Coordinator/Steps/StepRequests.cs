using Dmlc.Coordinator.Cluster;

namespace Dmlc.Coordinator.Steps;

/// <summary>Which partitions one step still lacks, and who has been asked for each.</summary>
internal sealed class StepRequests(Placement placement)
{
    private readonly HashSet<int> missing = [.. Enumerable.Range(0, placement.Count)];
    private readonly Worker?[] asked = new Worker?[placement.Count];
    private readonly Worker[] owners = [.. Enumerable.Range(0, placement.Count).Select(placement.OwnerOf)];

    public bool AreAnswered => missing.Count == 0;

    public bool Lack(IEnumerable<int> partitions) => partitions.All(missing.Contains);

    public bool Await(Worker worker) => missing.Any(partition => placement.OwnerOf(partition) == worker);

    public HashSet<Worker> Awaited() => [.. missing.Select(placement.OwnerOf)];

    /// <summary>
    /// The missing partitions that their owners have not been asked for. They now count as asked for.
    /// </summary>
    public List<(Worker Worker, int[] Partitions)> TakeUnsent()
    {
        int[] unsent = [.. missing.Where(partition => asked[partition] != placement.OwnerOf(partition)).Order()];
        foreach (int partition in unsent)
            asked[partition] = placement.OwnerOf(partition);
        return [.. unsent.GroupBy(placement.OwnerOf).Select(share => (share.Key, share.ToArray()))];
    }

    /// <summary>The workers that have been given a missing partition since the last call.</summary>
    public HashSet<Worker> NewOwners()
    {
        int[] moved = [.. missing.Where(partition => owners[partition] != placement.OwnerOf(partition))];
        foreach (int partition in moved)
            owners[partition] = placement.OwnerOf(partition);
        return [.. moved.Select(placement.OwnerOf)];
    }

    /// <summary>Makes all missing partitions unsent, and returns how many they are.</summary>
    public int SendAgain()
    {
        Array.Clear(asked);
        return missing.Count;
    }

    /// <summary>Marks partitions as counted, and returns their owner; null if none of them was missing.</summary>
    public Worker? Answer(IEnumerable<int> partitions)
    {
        int[] fresh = [.. partitions.Where(missing.Contains)];
        missing.ExceptWith(fresh);
        return fresh.Length == 0 ? null : placement.OwnerOf(fresh[0]);
    }

    /// <summary>The missing partitions whose owners are not up any more.</summary>
    public int[] Orphans(Worker[] up) => [.. missing.Where(partition => !up.Contains(placement.OwnerOf(partition)))];
}
