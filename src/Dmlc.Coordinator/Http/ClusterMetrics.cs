using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Jobs;
using Dmlc.Coordinator.Tagging;
using Dmlc.Settings;
using Microsoft.AspNetCore.Http;
using Prometheus;

namespace Dmlc.Coordinator.Http;

/// <summary>
/// The cluster's status as Prometheus gauges. Each scrape starts afresh, so a node that has gone leaves no series
/// behind.
/// </summary>
internal static class ClusterMetrics
{
    public static Task WriteAsync(ApiParts node, HttpResponse response)
    {
        CollectorRegistry registry = Metrics.NewCustomRegistry();
        MetricFactory metrics = Metrics.WithCustomRegistry(registry);
        ClusterStatus status = StatusReport.Of(node.Link, node.Queue);
        int detached = node.Link.Peers.DetachedCount;
        AddNodes(metrics, status);
        metrics.CreateGauge("dmlc_workers_detached", "Workers that are kept out of the trees.").Set(detached);
        AddQueue(metrics, node.Queue);
        AddTagging(metrics, node.Batches);
        if (node.Queue.BeingRun?.Health?.Statistics is { } run)
            AddRunningJob(metrics, run);

        response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        return registry.CollectAndExportAsTextAsync(response.Body);
    }

    private static void AddNodes(MetricFactory metrics, ClusterStatus status)
    {
        metrics.CreateGauge("dmlc_workers", "Workers that are up.").Set(status.Workers);
        foreach (NodeStatus each in status.Nodes)
        {
            void Set(string name, string help, double value) =>
                metrics.CreateGauge("dmlc_node_" + name, help, "node").WithLabels(each.Address).Set(value);
            Set("partitions", "Partitions that the node holds.", each.Partitions);
            Set("entities", "Sharded entities on the node.", each.Entities);
            Set("busy_seconds", "Time that the node has computed since it joined.", each.BusySeconds);
            Set("heap_bytes", "Live managed memory at the last collection.", each.HeapBytes);
            Set("sent_bytes", "Bytes that the node has sent to other nodes since it joined.", each.SentBytes);
            Set("received_bytes", "Bytes that it has received from them.", each.ReceivedBytes);
        }
    }

    private static void AddQueue(MetricFactory metrics, JobQueue queue)
    {
        Job[] all = queue.All;
        Job? running = queue.BeingRun;
        Gauge jobs = metrics.CreateGauge("dmlc_jobs", "Jobs by state.", "state");
        foreach (JobState state in Enum.GetValues<JobState>())
            jobs.WithLabels(OptionNames.Of(state)).Set(all.Count(job => job.Summary.State == state));

        DateTimeOffset now = DateTimeOffset.UtcNow;
        IEnumerable<Job> waiting = all.Where(job => !job.Summary.IsFinished && job != running);
        TimeSpan oldest = waiting.Select(job => now - job.Summary.Submitted).DefaultIfEmpty().Max();
        void Set(string name, string help, double value) => metrics.CreateGauge("dmlc_" + name, help).Set(value);
        Set("oldest_waiting_job_seconds", "The age of the oldest job that waits for its turn.", oldest.TotalSeconds);
        Set("workers_set_aside", "Workers that get no work in the running job.", running?.Health?.Unused ?? 0);
        Set("data_free_bytes", "Free space on the disk of the coordinator's data folder.", queue.FreeBytes);
    }

    private static void AddTagging(MetricFactory metrics, BatchRelay relay)
    {
        void Set(string name, string help, double value) =>
            metrics.CreateGauge("dmlc_tagging_" + name, help).Set(value);
        Set("batches", "Batches of text that were tagged since the coordinator started.", relay.TaggedBatches);
        Set("bytes", "The size of those batches.", relay.TaggedBytes);
        Set("batches_under_way", "Batches that workers have now.", relay.BatchesUnderWay);
        Set("failed_tries", "How often a worker was lost, stalled or failed with a batch.", relay.FailedTries);
    }

    private static void AddRunningJob(MetricFactory metrics, RunStatistics run)
    {
        void Set(string name, string help, double value) =>
            metrics.CreateGauge("dmlc_running_job_" + name, help).Set(value);
        Set("passes", "Passes done.", run.Passes.Steps);
        Set("rounds", "DMLC rounds done.", run.Rounds.Steps);
        Set("sent_bytes", "Bytes sent to workers.", run.Passes.BytesSent + run.Rounds.BytesSent);
        Set("received_bytes", "Bytes of counts received.", run.Passes.BytesReceived + run.Rounds.BytesReceived);
        Set("moved_partitions", "Partitions that another worker had to take up.", run.MovedPartitions);
        Set("detached_workers", "How often a worker was taken out of the tree.", run.Detached);
    }
}
