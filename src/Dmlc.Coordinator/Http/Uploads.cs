using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Jobs;
using Dmlc.Coordinator.Tagging;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core.Features;

namespace Dmlc.Coordinator.Http;

/// <summary>What all routes with a body share: its limits, and the status of each refusal.</summary>
internal static class Uploads
{
    /// <param name="link">Has the coordinator's limits and its log.</param>
    /// <param name="largest">The route's own limit, in bytes.</param>
    /// <param name="handle">Reads the body and answers.</param>
    public static RequestDelegate Taking(ClusterLink link, long largest, Func<HttpContext, Upload, Task> handle) =>
        async context =>
        {
            long most = Math.Min(largest, link.Settings.MaxUpload);
            string remedy = most < largest ? " Raise dmlc.max-upload." : "";
            string tooLarge = $"The upload is larger than the coordinator's limit of {most} bytes.{remedy}";
            context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize = most;

            // The upload has its own limit on silence, and a slow one is no fault.
            context.Features.Get<IHttpMinRequestBodyDataRateFeature>()?.MinDataRate = null;
            try
            {
                if (context.Request.ContentLength > most)
                    throw TooLarge();
                var upload = new Upload(context.Request.Body, link.Settings.UploadTimeout);
                await handle(context, upload).ConfigureAwait(false);
            }
            catch (Exception error)
                when (!context.Response.HasStarted && RefusalFor(error, tooLarge) is var (status, reason))
            {
                link.Log.Warning("Refused an upload with {Status}: {Reason:l}", status, reason);
                await GuardedHost.Refuse(context, status, reason).ConfigureAwait(false);
            }
        };

    public static BadHttpRequestException TooLarge() => new("", StatusCodes.Status413PayloadTooLarge);

    private static (int Status, string Reason)? RefusalFor(Exception error, string tooLarge) =>
        error switch
        {
            BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } refused => (
                refused.StatusCode,
                tooLarge
            ),
            InsufficientMemoryException => (StatusCodes.Status413PayloadTooLarge, error.Message),
            BadHttpRequestException or InputException => (StatusCodes.Status400BadRequest, error.Message),
            TakenIdException => (StatusCodes.Status409Conflict, error.Message),
            TimeoutException => (StatusCodes.Status408RequestTimeout, error.Message),
            QueueFullException => (StatusCodes.Status429TooManyRequests, error.Message),
            BatchFailedException => (StatusCodes.Status500InternalServerError, error.Message),
            NoWorkerException => (StatusCodes.Status503ServiceUnavailable, error.Message),
            IOException or UnauthorizedAccessException => (
                StatusCodes.Status507InsufficientStorage,
                $"The coordinator cannot store the job: {error.Message.Split(" : ")[0]}. "
                    + "Free space in its data folder."
            ),
            _ => null,
        };
}
