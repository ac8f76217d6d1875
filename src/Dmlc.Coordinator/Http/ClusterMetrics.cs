using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Jobs;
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

        metrics.CreateGauge("dmlc_workers", "Workers that are up.").Set(status.Workers);
        Gauge jobs = metrics.CreateGauge("dmlc_jobs", "Jobs by state.", "state");
        foreach (JobState state in Enum.GetValues<JobState>())
            jobs.WithLabels(OptionNames.Of(state)).Set(status.Jobs.Count(job => job.State == state));

        foreach (NodeStatus each in status.Nodes)
        {
            void Set(string name, string help, double value) =>
                metrics.CreateGauge("dmlc_node_" + name, help, "node").WithLabels(each.Address).Set(value);
            Set("partitions", "Partitions that the node holds.", each.Partitions);
            Set("entities", "Sharded entities on the node.", each.Entities);
            Set("busy_seconds", "Time that the node has computed since it joined.", each.BusySeconds);
            Set("heap_bytes", "Live managed memory at the last collection.", each.HeapBytes);
        }

        Job? running = Array.Find(node.Queue.All, job => job.Summary.State == JobState.Running);
        if (running?.Detailed().Details?.Statistics is RunStatistics run)
        {
            void Set(string name, string help, double value) =>
                metrics.CreateGauge("dmlc_running_job_" + name, help).Set(value);
            Set("passes", "Passes done.", run.Passes.Steps);
            Set("rounds", "DMLC rounds done.", run.Rounds.Steps);
            Set("sent_bytes", "Bytes sent to workers.", run.Passes.BytesSent + run.Rounds.BytesSent);
            Set("received_bytes", "Bytes of counts received.", run.Passes.BytesReceived + run.Rounds.BytesReceived);
            Set("moved_partitions", "Partitions that another worker had to take up.", run.MovedPartitions);
        }
        response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        return registry.CollectAndExportAsTextAsync(response.Body);
    }
}
