using System.Net;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Http;
using Dmlc.Coordinator.Jobs;
using Dmlc.Coordinator.Tagging;
using Dmlc.Node;
using Microsoft.AspNetCore.Builder;

namespace Dmlc.Coordinator;

/// <summary>How a coordinator is set up.</summary>
internal sealed record CoordinatorOptions(NodeSettings Settings, string DataFolder)
{
    public NodeEndpoint Endpoint { get; init; } = new();

    /// <summary>0 picks a free one.</summary>
    public int HttpPort { get; init; }

    /// <summary>Null means none on loopback, and elsewhere the one in the data folder.</summary>
    public string? Token { get; init; }

    /// <summary>The clock by which jobs judge their workers.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;
}

/// <summary>The coordinator: its data folder, its actor system, the job queue and the HTTP API.</summary>
internal sealed class CoordinatorNode : IAsyncDisposable
{
    private readonly DataFolder data;
    private readonly ApiParts parts;
    private WebApplication? web;

    private CoordinatorNode(DataFolder data, ApiParts parts, Dispatcher dispatcher) =>
        (this.data, this.parts, Dispatcher) = (data, parts, dispatcher);

    public ClusterLink Link => parts.Link;

    public JobQueue Queue => parts.Queue;

    public Dispatcher Dispatcher { get; }

    public Uri Url => new(web!.Urls.First());

    public static async Task<CoordinatorNode> StartAsync(CoordinatorOptions options)
    {
        IPAddress address = options.Endpoint.ListenAddress();
        NodeSystem.CheckFree(address, options.HttpPort);
        var data = DataFolder.Open(options.DataFolder);
        CoordinatorNode? node = null;
        try
        {
            node = StartJobs(options, data);
            string? token = options.Token ?? (IPAddress.IsLoopback(address) ? null : data.Token());
            node.web = HttpApi.Build(node.parts, new IPEndPoint(address, options.HttpPort), token);
            await node.web.StartAsync().ConfigureAwait(false);
            node.Announce(options, address);
            return node;
        }
        catch
        {
            if (node is not null)
                await node.DisposeAsync().ConfigureAwait(false);
            data.Dispose();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        Dispatcher.Dispose();
        if (web is not null)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
            await web.StopAsync(patience.Token).ConfigureAwait(false);
            await web.DisposeAsync().ConfigureAwait(false);
        }
        parts.Taggers.Dispose();
        await Link.DisposeAsync().ConfigureAwait(false);
        data.Dispose();
    }

    /// <summary>Starts all but the web server.</summary>
    private static CoordinatorNode StartJobs(CoordinatorOptions options, DataFolder data)
    {
        var link = ClusterLink.Start(options.Settings, options.Endpoint, options.Clock);
        var queue = JobQueue.Load(data, link.Settings, link.Log);
        var forms = new FormPackager(link.Settings);
        var parts = new ApiParts(link, queue, new TaggerShelf(link.Blobs), forms);
        return new CoordinatorNode(data, parts, Dispatcher.Start(queue, link));
    }

    private void Announce(CoordinatorOptions options, IPAddress address)
    {
        Link.Log.Information(
            "Workers join with --join {Address:l}; the API and status page are at {Url:l}",
            NodeSystem.AddressOf(Link.System).HostAndPort(),
            Url.ToString()
        );
        if (IPAddress.IsLoopback(address))
            return;
        if (options.Token is null)
            Link.Log.Information("The API needs the token in {File:l}", data.TokenFile);
        if (!options.Settings.UsesTls)
        {
            Link.Log.Warning(
                "Without dmlc.tls, whoever reaches the cluster's port can join it; keep that port on a private network"
            );
        }
    }
}
