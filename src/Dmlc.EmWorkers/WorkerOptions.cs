using Dmlc.Node;
using Dmlc.Node.Files;
using Dmlc.Protocol;
using Dmlc.Storage;

namespace Dmlc.EmWorkers;

/// <summary>How a worker is set up.</summary>
internal sealed record WorkerOptions(NodeSettings Settings, NodeEndpoint Coordinator)
{
    /// <summary>As a host, this stands for the address from which this machine reaches the coordinator.</summary>
    public const string AutomaticHost = "auto";

    public NodeEndpoint Endpoint { get; init; } = new();

    public int Threads { get; init; } = Environment.ProcessorCount;

    public Scratch Scratch { get; init; } = new();

    public long HeapLimit { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public TextFolders TextFolders { get; init; } = new([]);

    public string Version { get; init; } = Hello.CurrentVersion;

    /// <summary>Called whenever the coordinator answers a worker that is ready.</summary>
    public Action? OnHealthy { get; init; }
}
