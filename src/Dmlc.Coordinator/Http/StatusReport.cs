using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Jobs;
using Dmlc.Node;
using Dmlc.Protocol;

namespace Dmlc.Coordinator.Http;

/// <summary>Describes the nodes and the jobs as they are now.</summary>
internal static class StatusReport
{
    public static ClusterStatus Of(ClusterLink link, JobQueue queue)
    {
        Worker[] workers = link.Workers;
        JobStatus[] jobs = [.. queue.All.Select(job => job.Summary)];
        NodeStatus[] nodes = [DescribeCoordinator(link), .. workers.Select(Describe)];
        return new ClusterStatus(workers.Length, jobs, nodes, Hello.CurrentVersion)
        {
            CurrentJob = queue.BeingRun?.Summary.Id,
        };
    }

    private static NodeStatus DescribeCoordinator(ClusterLink link) =>
        new(
            NodeSystem.AddressOf(link.System).HostAndPort(),
            NodeSystem.CoordinatorRole,
            Threads: 1,
            Partitions: 0,
            Entities: 0,
            Passes: 0,
            Supersteps: 0,
            BusySeconds: 0,
            IdleHeap.Bytes,
            SpilledBytes: 0
        )
        {
            SentBytes = link.Blobs.Wire.SentBytes,
            ReceivedBytes = link.Blobs.Wire.ReceivedBytes,
        };

    private static NodeStatus Describe(Worker worker)
    {
        Load load = worker.Load;
        return new NodeStatus(
            worker.Address.HostAndPort(),
            NodeSystem.WorkerRole,
            worker.Threads,
            load.Partitions,
            load.Entities,
            load.Passes,
            load.Supersteps,
            load.BusySeconds,
            load.HeapBytes,
            load.SpilledBytes
        )
        {
            SentBytes = load.SentBytes,
            ReceivedBytes = load.ReceivedBytes,
        };
    }
}
