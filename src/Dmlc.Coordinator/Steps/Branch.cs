using Dmlc.Coordinator.Cluster;
using Dmlc.Node;
using Dmlc.Protocol;
using Google.Protobuf;

namespace Dmlc.Coordinator.Steps;

/// <summary>A worker of a branch, with the partitions that it is asked for there.</summary>
internal sealed record Member(Worker Worker, int[] Partitions);

/// <summary>
/// Workers that the coordinator asks as one: a single worker, or a tree of them. It sends each order to the first, and
/// gets one reply. They fetch their seating once, so an order's size depends on neither the cluster's nor the text's.
/// </summary>
internal sealed class Branch(long number, Member[] members, StoredBlob seating) : IDisposable
{
    public long Number => number;

    /// <summary>By seat.</summary>
    public IReadOnlyList<Member> Members => members;

    public IReadOnlyList<Worker> Workers { get; } = [.. members.Select(member => member.Worker)];

    public bool IsTree => members.Length > 1;

    /// <summary>
    /// Puts the owners of some partitions into two trees, so that the coordinator has two children as a worker does.
    /// Each that is detached, or too few for that, is a branch by itself.
    /// </summary>
    public static List<Branch> Plan(
        ClusterLink link,
        Placement placement,
        IEnumerable<int> partitions,
        HashSet<Worker> detached
    )
    {
        IEnumerable<IGrouping<Worker, int>> byOwner = partitions.Order().GroupBy(placement.OwnerOf);
        Member[] owners = [.. byOwner.Select(own => new Member(own.Key, [.. own]))];
        Member[] attached = Array.FindAll(owners, owner => !detached.Contains(owner.Worker));
        Member[] inTrees = attached.Length >= link.Settings.TreeFrom ? attached : [];
        IEnumerable<Member[]> trees = inTrees.Chunk(Math.Max(1, (inTrees.Length + 1) / 2));
        IEnumerable<Member[]> alone = owners.Except(inTrees).Chunk(1);
        return [.. trees.Concat(alone).Select(members => Of(link, placement, members))];
    }

    /// <summary>The workers on whom no other depends.</summary>
    public IEnumerable<Worker> Leaves() => new Subtree(0, members.Length).Leaves().Select(seat => Workers[seat]);

    /// <summary>Those of some of its workers who have none of the others above them.</summary>
    public IEnumerable<Worker> Topmost(IReadOnlyCollection<Worker> some)
    {
        IEnumerable<Worker> In(Subtree tree) =>
            some.Contains(Workers[tree.Root]) ? [Workers[tree.Root]] : tree.Children().SelectMany(In);
        return In(new Subtree(0, members.Length));
    }

    /// <summary>Returns the order's size in bytes.</summary>
    public int Send(Order order, ClusterLink link)
    {
        order.Branch = number;
        order.Seating = seating.Blob;
        order.Seats = members.Length;
        order.Shard = Workers[0].Shard;
        Workers[0].Relay.Tell(order, link.Inbox);
        return order.CalculateSize();
    }

    public void Dispose() => seating.Dispose();

    private static Branch Of(ClusterLink link, Placement placement, Member[] members)
    {
        Seat SeatOf(Member member) =>
            new()
            {
                Address = member.Worker.Address.ToString(),
                Shard = member.Worker.Shard,
                Shares = { member.Partitions.Select(placement.ShareOf) },
            };
        var seating = new Seating { Seats = { members.Select(SeatOf) } };
        return new Branch(link.NextNumber(), members, link.Blobs.Store(seating.ToByteString()));
    }
}
