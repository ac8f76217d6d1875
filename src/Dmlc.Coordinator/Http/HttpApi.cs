using System.Globalization;
using System.Net;
using Dmlc.Coordinator.Jobs;
using Dmlc.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static Dmlc.Coordinator.Http.GuardedHost;

namespace Dmlc.Coordinator.Http;

/// <summary>The coordinator's routes, which docs/cluster.md lists.</summary>
internal sealed class HttpApi(ApiParts node)
{
    public const int LongestName = 200;
    private const int LongestId = 64;

    private static readonly (string Route, string Resource, string Type)[] Page =
    [
        ("/", "index.html", "text/html"),
        ("/status.js", "status.js", "text/javascript"),
        ("/status.css", "status.css", "text/css"),
    ];

    public static WebApplication Build(ApiParts node, IPEndPoint endpoint, string? token)
    {
        string[] openRoutes = ["/healthz", "/readyz", .. Page.Select(file => file.Route)];
        WebApplication app = GuardedHost.Build(endpoint, node.Link.Settings.MaxUpload, token, openRoutes);
        new HttpApi(node).Map(app);
        new TaggingApi(node.Link, node.Taggers, node.Batches).Map(app);
        return app;
    }

    private static Task Show(HttpContext context, Job job) =>
        context.Response.WriteAsJsonAsync(job.Detailed(), ApiJson.Default.JobStatus);

    /// <summary>With <c>wait=SECONDS</c> in the query, it answers when the job ends, or after that long.</summary>
    private static Func<HttpContext, Job, Task> AfterWait(Func<HttpContext, Job, Task> handle) =>
        async (context, job) =>
        {
            const double LongestSeconds = 1_000_000;
            string wait = context.Request.Query["wait"].FirstOrDefault() ?? "0";
            bool isNumber = double.TryParse(wait, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds);
            if (!isNumber || seconds is not (>= 0 and <= LongestSeconds))
            {
                await Refuse(context, StatusCodes.Status400BadRequest, "wait is a number of seconds, up to a million.")
                    .ConfigureAwait(false);
                return;
            }

            await job.AwaitEndAsync(TimeSpan.FromSeconds(seconds), context.RequestAborted).ConfigureAwait(false);
            await handle(context, job).ConfigureAwait(false);
        };

    private static Task RefuseUnknownJob(HttpContext context) =>
        Refuse(context, StatusCodes.Status404NotFound, "There is no such job. 'dmlc status' lists them.");

    private static JobStatus ReadRequest(HttpRequest request, JobQuery query)
    {
        string id = request.RouteValues["id"] as string ?? "",
            name = query.Take("name") ?? "";
        if (id.Length > LongestId || !id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-'))
            throw new InputException($"A job's id is up to {LongestId} ASCII letters, digits and hyphens.");
        if (name.Length > LongestName)
            throw new InputException($"A job's name is up to {LongestName} characters.");

        string verticesText = query.Take("vertices") ?? "auto";
        if (OptionNames.Parse(typeof(VertexMode), verticesText) is not VertexMode vertices)
            throw new InputException("vertices is auto, token or packed.");

        string leastText = query.Take("minWorkers", "min-workers") ?? "1";
        if (!int.TryParse(leastText, NumberStyles.None, CultureInfo.InvariantCulture, out int least) || least < 1)
            throw new InputException("minWorkers is a whole number of 1 or more.");

        return new JobStatus(id, name, JobState.Queued, null) { Vertices = vertices, MinWorkers = least };
    }

    private void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/healthz", context => context.Response.WriteAsync("ok\n"));
        routes.MapGet("/readyz", context =>
            node.Link.Workers.Length > 0
                ? context.Response.WriteAsync("ok\n")
                : Refuse(context, StatusCodes.Status503ServiceUnavailable, "No worker is up.")
        );
        routes.MapGet("/metrics", context => ClusterMetrics.WriteAsync(node, context.Response));
        routes.MapGet("/api/status", context =>
            context.Response.WriteAsJsonAsync(StatusReport.Of(node.Link, node.Queue), ApiJson.Default.ClusterStatus)
        );
        routes.MapPut("/api/jobs/{id}", Uploads.Taking(node.Link, long.MaxValue, SubmitAsync));
        routes.MapGet("/api/jobs/{id}", WithJob(AfterWait(Show)));
        routes.MapGet("/api/jobs/{id}/model", WithJob(AfterWait(SendModelAsync)));
        routes.MapPost("/api/jobs/{id}/cancel", WithJob(Cancel));
        routes.MapDelete("/api/jobs/{id}", WithJob(Remove));
        MapPage(routes, typeof(HttpApi).Assembly, Page);
    }

    private RequestDelegate WithJob(Func<HttpContext, Job, Task> handle) =>
        context =>
            node.Queue.Find(context.Request.RouteValues["id"] as string ?? "") is { } job
                ? handle(context, job)
                : RefuseUnknownJob(context);

    private async Task SendModelAsync(HttpContext context, Job job)
    {
        JobStatus status = job.Summary;

        // Once the file is open it can be sent whole, even if the job is deleted meanwhile.
        using FileStream? model = status.State == JobState.Done ? JobFolder.Open(job.Folder.Model) : null;
        if (model is null)
        {
            await RefuseModel(context, job, status).ConfigureAwait(false);
            return;
        }

        context.Response.ContentType = "application/octet-stream";
        context.Response.ContentLength = model.Length;
        context.Response.Headers.ContentDisposition = "attachment; filename=\"model.dmlc\"";
        await model.CopyToAsync(context.Response.Body, context.RequestAborted).ConfigureAwait(false);
    }

    private Task RefuseModel(HttpContext context, Job job, JobStatus status)
    {
        const string Missing = "The job's model is missing from the coordinator's data folder. Submit the job again.";
        if (node.Queue.Find(status.Id) != job)
            return RefuseUnknownJob(context);
        if (status.State == JobState.Done)
            return Refuse(context, StatusCodes.Status410Gone, Missing);
        string reason = $"Job {status.Id} is {OptionNames.Of(status.State)}, so it has no model. {status.Error}";
        return Refuse(context, StatusCodes.Status409Conflict, reason.TrimEnd());
    }

    private Task Cancel(HttpContext context, Job job)
    {
        node.Queue.Cancel(job);
        return Show(context, job);
    }

    private Task Remove(HttpContext context, Job job)
    {
        if (!job.Summary.IsFinished)
            return Refuse(context, StatusCodes.Status409Conflict, "The job has not finished. Cancel it first.");
        node.Queue.Remove(job);
        context.Response.StatusCode = StatusCodes.Status204NoContent;
        return Task.CompletedTask;
    }

    private async Task SubmitAsync(HttpContext context, Upload upload)
    {
        var query = new JobQuery(context.Request.Query);
        JobStatus request = ReadRequest(context.Request, query);
        IJobBody body = upload;
        if (FormUpload.BoundaryOf(context.Request.ContentType) is { } boundary)
            body = new FormUpload(upload, boundary, query.Rest, node.Forms);
        else
            query.RefuseRest();
        Job job = await node.Queue.AcceptAsync(request, body, context.RequestAborted).ConfigureAwait(false);
        context.Response.StatusCode = StatusCodes.Status201Created;
        await Show(context, job).ConfigureAwait(false);
    }
}
