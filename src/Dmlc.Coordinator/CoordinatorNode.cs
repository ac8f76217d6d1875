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

    /// <summary>Without one, only packages are taken as jobs.</summary>
    public IFormReader? FormReader { get; init; }
}

/// <summary>The coordinator: its data folder, its actor system, the job queue and the HTTP API.</summary>
internal sealed class CoordinatorNode : IAsyncDisposable
{
    private readonly DataFolder data;
    private WebApplication? web;

    private CoordinatorNode(DataFolder data, ClusterLink link, IFormReader? formReader)
    {
        (this.data, Link) = (data, link);
        Queue = new JobQueue(data, link.Settings, link.Log);
        Dispatcher = new Dispatcher(Queue, link);
        Taggers = new TaggerShelf(link.Blobs);
        Forms = new FormPackager(formReader, link.Settings.MaxUpload);
    }

    public ClusterLink Link { get; }

    public JobQueue Queue { get; }

    public Dispatcher Dispatcher { get; }

    public TaggerShelf Taggers { get; }

    public FormPackager Forms { get; }

    public Uri Url => new(web!.Urls.First());

    public static async Task<CoordinatorNode> StartAsync(CoordinatorOptions options)
    {
        IPAddress address = options.Endpoint.ListenAddress();
        NodeSystem.CheckFree(address, options.HttpPort);
        var data = new DataFolder(options.DataFolder);
        CoordinatorNode? node = null;
        try
        {
            node = new CoordinatorNode(data, new ClusterLink(options.Settings, options.Endpoint), options.FormReader);
            string? token = options.Token ?? (IPAddress.IsLoopback(address) ? null : data.Token());
            var parts = new ApiParts(node.Link, node.Queue, node.Taggers, node.Forms);
            node.web = HttpApi.Build(parts, new IPEndPoint(address, options.HttpPort), token);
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
        Taggers.Dispose();
        await Link.DisposeAsync().ConfigureAwait(false);
        data.Dispose();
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
