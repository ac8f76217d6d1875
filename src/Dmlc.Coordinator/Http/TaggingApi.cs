using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Jobs;
using Dmlc.Coordinator.Tagging;
using Dmlc.Protocol;
using Dmlc.Text;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Dmlc.Coordinator.Http;

/// <summary>The routes of <c>dmlc tag --cluster</c>.</summary>
internal sealed class TaggingApi(ClusterLink link, TaggerShelf taggers, BatchRelay relay)
{
    /// <summary>Both kinds of body are held in memory.</summary>
    private const long LargestTagger = 1L << 30,
        LargestBatch = 2L * Limits.SentenceBytes;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost("/api/taggers", Uploads.Taking(link, LargestTagger, AddTaggerAsync));
        routes.MapPost("/api/taggers/{id}/batches", Uploads.Taking(link, LargestBatch, TagAsync));
    }

    private static async Task<(string Checksum, ByteString Content)> ReadAsync(HttpContext context, Upload upload)
    {
        using var body = new MemoryStream();
        string checksum = await upload.CopyAsync(body, context.RequestAborted).ConfigureAwait(false);
        return (checksum, UnsafeByteOperations.UnsafeWrap(body.GetBuffer().AsMemory(0, (int)body.Length)));
    }

    private async Task AddTaggerAsync(HttpContext context, Upload upload)
    {
        (string id, ByteString setup) = await ReadAsync(context, upload).ConfigureAwait(false);
        taggers.Put(id, setup);
        context.Response.StatusCode = StatusCodes.Status201Created;
        await context.Response.WriteAsJsonAsync(new AddedTagger(id), ApiJson.Default.AddedTagger).ConfigureAwait(false);
    }

    private async Task TagAsync(HttpContext context, Upload upload)
    {
        (_, ByteString batch) = await ReadAsync(context, upload).ConfigureAwait(false);
        string id = context.Request.RouteValues["id"] as string ?? "";
        TaggedBatch? tagged = await taggers
            .UseAsync(id, tagger => relay.TagAsync(tagger, batch, context.RequestAborted))
            .ConfigureAwait(false);
        if (tagged is null)
        {
            await GuardedHost
                .Refuse(context, StatusCodes.Status410Gone, "There is no such tagger. Send it again.")
                .ConfigureAwait(false);
            return;
        }

        byte[] reply = tagged.ToByteArray();
        (context.Response.ContentType, context.Response.ContentLength) = ("application/octet-stream", reply.Length);
        await context.Response.Body.WriteAsync(reply, context.RequestAborted).ConfigureAwait(false);
    }
}
